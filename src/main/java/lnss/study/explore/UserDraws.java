package lnss.study.explore;

import java.util.List;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Outline;
import lnss.scenario.Station;
import lnss.world.moon.Moon;
import lnss.world.terrain.NamedSite;

/** Draws where the user is, how it moves, and the station that it works with. */
final class UserDraws {
  /** In m/s². A rover turns gently; a lander's engine also has to bear its weight. */
  static final double ROVER_ACCELERATION = 0.05;

  static final double LANDER_ACCELERATION = 3;

  private static final double METRES_PER_DEGREE = Math.toRadians(Moon.RADIUS);

  private UserDraws() {}

  static void site(Draft draft) {
    draft.set("user.site", Spelling.of(draft.dice.oneOf(List.of(NamedSite.values()))));
  }

  static void terrain(Draft draft) {
    if (draft.has("user.site")) {
      return;
    }
    draft
        .set("data.terrain", SyntheticTerrain.FILE)
        .maybe(0.3, "user.height_above_ground_m", draft.dice.scaled(0.5, 30));
    nearThePole(draft, SyntheticTerrain.REACH / 2);
  }

  static void place(Draft draft) {
    Dice dice = draft.dice;
    if (draft.has("user.site") || draft.has("data.terrain")) {
      return;
    }
    if (dice.chance(0.15)) {
      nearThePole(draft, 3000);
      return;
    }
    draft.set(
        "user.latitude_deg",
        dice.chance(0.35)
            ? dice.uniform(-90, -55)
            : dice.chance(0.15) ? dice.oneOf(List.of(0.0, 90.0, 89.99)) : dice.uniform(-55, 90));
    draft.maybe(
        0.85,
        "user.longitude_deg",
        dice.chance(0.25)
            ? dice.oneOf(List.of(-180.0, 180.0, 90.0, -90.0, 359.9))
            : dice.uniform(-180, 180));
  }

  private static void nearThePole(Draft draft, double metres) {
    draft
        .set(
            "user.latitude_deg",
            Numbers.fixed(-90 + draft.dice.uniform(0, metres) / METRES_PER_DEGREE, 4))
        .set("user.longitude_deg", draft.dice.uniform(-180, 180));
  }

  private static boolean mayFly(Draft draft) {
    return !draft.moves() && !draft.has("user.site") && !draft.has("data.terrain");
  }

  static void orbiter(Draft draft) {
    if (mayFly(draft)) {
      draft
          .set("user.in_orbit", "true")
          .set("user.height_m", Math.rint(draft.dice.scaled(20, 500)) * 1000)
          .set("user.heading_deg", draft.dice.uniform(0, 360));
    }
  }

  static void lander(Draft draft) {
    if (!mayFly(draft)) {
      return;
    }
    Dice dice = draft.dice;
    double speed = dice.edged(0, Vehicle.LANDER_SPEED);
    double height = Math.rint(dice.scaled(30, 100_000));
    double shortest =
        Math.max(
            10, Math.max(speed / LANDER_ACCELERATION, Math.sqrt(6 * height / LANDER_ACCELERATION)));
    draft
        .set("user.land_after", Draft.span(Math.ceil(shortest * dice.scaled(1.01, 3))))
        .set("user.speed_mps", speed)
        .set("user.height_m", height)
        .set("user.heading_deg", dice.uniform(0, 360));
  }

  static void motion(Draft draft) {
    if (draft.moves()) {
      return;
    }
    Dice dice = draft.dice;
    boolean flight =
        draft.envelope.scope.vehicle().includes(Vehicle.LANDER)
            && mayFly(draft)
            && dice.chance(0.25);
    double speed =
        flight
            ? dice.scaled(10, Vehicle.LANDER_SPEED)
            : dice.chance(0.6)
                ? dice.edged(1, Vehicle.ROVER_SPEED)
                : dice.scaled(0.01, Vehicle.ROVER_SPEED);
    double tightest =
        Math.max(1, speed * speed / (flight ? LANDER_ACCELERATION : ROVER_ACCELERATION));
    draft
        .set("user.speed_mps", speed)
        .maybe(0.85, "user.heading_deg", dice.uniform(0, 360))
        .maybe(
            0.4,
            "user.turn_radius_m",
            dice.sign() * Math.min(1e6, Math.ceil(tightest * dice.scaled(1.01, 10))));
  }

  static void height(Draft draft) {
    if (!draft.has("user.height_m") && !draft.has("user.site") && !draft.has("data.terrain")) {
      draft.set(
          "user.height_m",
          Math.rint(
              draft.flies() ? draft.dice.scaled(100, 100_000) : draft.dice.edged(-10_000, 10_000)));
    }
  }

  /** Most are low, since a high mask leaves many trials without a fix. */
  static void mask(Draft draft) {
    Dice dice = draft.dice;
    double mask =
        dice.chance(0.2)
            ? 0
            : dice.chance(0.3) ? dice.edged(-5, 0) : dice.edged(0, dice.chance(0.25) ? 40 : 15);
    draft.set("user.mask_deg", Math.rint(10 * mask) / 10);
    // Only from a height are there signals below the horizontal.
    if (mask < 0
        && draft.envelope.features.contains(Feature.HEIGHT)
        && !draft.has("user.height_m")
        && !draft.has("user.site")
        && !draft.has("data.terrain")) {
      draft.set("user.height_m", 10_000);
    }
  }

  static void asBase(Draft draft) {
    if (!draft.moves()) {
      draft.add("station", neighbour(draft, "rover").with("receiver.base", Station.MAIN));
    }
  }

  static void corrections(Draft draft) {
    if (!draft.has("station")) {
      draft.set("receiver.base", "base").add("station", neighbour(draft, "base"));
    }
  }

  private static Outline neighbour(Draft draft, String name) {
    Dice dice = draft.dice;
    double apart =
        dice.scaled(10, draft.has("data.terrain") ? SyntheticTerrain.REACH / 4 : 100_000)
            / METRES_PER_DEGREE;
    Outline station =
        Outline.EMPTY
            .with("name", name)
            .with(
                "latitude_deg",
                Numbers.fixed(draft.latitude() - Math.copySign(apart, draft.latitude()), 4))
            .with("longitude_deg", draft.text("user.longitude_deg", "0"));
    return dice.chance(0.3) ? station.with("mask_deg", Draft.brief(dice.whole(0, 30))) : station;
  }
}
