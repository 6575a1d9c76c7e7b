package lnss.study.explore;

import java.util.LinkedHashSet;
import java.util.List;
import lnss.firmware.wire.Upload;
import lnss.scenario.Outline;

/** Draws the satellites, the errors of their signals, and the receiver's settings. */
final class SignalDraws {
  /**
   * What a trial may cost: its signals over all epochs, and its hours of each satellite's orbit.
   */
  private static final double MOST_SIGNALS = 5000;

  private static final double MOST_HOURS = 150;

  private SignalDraws() {}

  /**
   * Whether the default constellation, which serves the south, would leave this user without a fix.
   */
  static boolean needsGlobalCover(Draft draft) {
    return draft.latitude() > -50 || draft.has("user.in_orbit");
  }

  static void constellation(Draft draft) {
    Dice dice = draft.dice;
    int most = draft.envelope.scope.maxSatellites();
    boolean global = needsGlobalCover(draft) || dice.chance(0.15);
    if (dice.chance(0.12) && !draft.envelope.given.mentions("constellation")) {
      listed(draft, global);
      return;
    }
    int count =
        dice.chance(0.2) && draft.step() <= 600
            ? (int) dice.edged(24, most)
            : global ? dice.whole(18, 24) : dice.whole(dice.chance(0.2) ? 3 : 9, 18);
    int planes =
        Math.min(
            count,
            count % 8 == 0 && count > 24
                ? 8
                : dice.whole(global ? 3 : 1, global || dice.chance(0.2) ? 6 : 3));
    double inclination = global ? dice.uniform(39.3, 43) : dice.edged(40, 65);
    draft
        .set("constellation.planes", planes)
        .set("constellation.per_plane", Math.floorDiv(count, planes))
        .maybe(
            global ? 1 : 0.6,
            "constellation.inclination_deg",
            dice.chance(0.1) ? 180 - inclination : inclination)
        .maybe(
            global ? 1 : 0.4,
            "constellation.perilune_altitude_km",
            Math.rint(global ? dice.uniform(3000, 9000) : dice.scaled(300, 2000)))
        .maybe(0.8, "constellation.phase_deg", dice.whole(-60, 60));
    if (draft.step() <= 3600) {
      TimeDraws.limit(
          draft,
          Math.min(MOST_SIGNALS * Math.min(1, 24.0 / count), MOST_HOURS * 3600 / draft.step())
              / count);
    }
  }

  /** Orbits whose apolunes lie over the user's hemisphere. */
  private static void listed(Draft draft, boolean global) {
    Dice dice = draft.dice;
    var prns = new LinkedHashSet<Integer>();
    for (int count = dice.whole(6, global ? 12 : 9); prns.size() < count; ) {
      prns.add(
          dice.chance(0.4)
              ? dice.oneOf(List.of(1, 32, 33, 64, 127, 128, 254, 255))
              : dice.whole(1, 255));
    }
    for (int prn : prns) {
      draft.add(
          "satellite",
          Outline.EMPTY
              .with("prn", String.valueOf(prn))
              .with("a_km", Draft.brief(100 * dice.whole(60, 120)))
              .with("e", Draft.brief(dice.whole(0, 6) / 10.0))
              .with("i_deg", Draft.brief(dice.whole(40, 140)))
              .with("raan_deg", Draft.brief(dice.whole(0, 359)))
              .with("argp_deg", draft.latitude() > 0 ? "270" : "90")
              .with("mean_anomaly_deg", Draft.brief(dice.whole(90, 250))));
    }
  }

  static void forces(Draft draft) {
    Dice dice = draft.dice;
    draft
        .set("forces.gravity_degree", dice.whole(0, draft.step() > 600 ? 12 : 30))
        .set("forces.earth", String.valueOf(dice.chance(0.7)))
        .set("forces.sun", String.valueOf(dice.chance(0.7)))
        .maybe(0.4, "forces.srp_m2_per_kg", dice.edged(0, 0.05));
  }

  static void channels(Draft draft) {
    int most = draft.envelope.scope.maxSignals();
    draft.set(
        "user.max_signals",
        Math.min(most, draft.dice.chance(0.6) ? draft.dice.whole(4, 6) : draft.dice.whole(4, 12)));
  }

  /** False without errors, when their sizes would have no effect. */
  private static boolean isNoisy(Draft draft) {
    return draft.text("errors.enabled", "true").equals("true");
  }

  static void broadcast(Draft draft) {
    Dice dice = draft.dice;
    if (!isNoisy(draft)) {
      return;
    }
    double size = dice.chance(0.2) ? 0 : dice.scaled(0.1, 100);
    draft
        .set("errors.orbit_sigma_m", size * dice.edged(0.3, 1))
        .set("errors.clock_sigma_m", size * dice.edged(0.3, 1));
    if (size < 1 && dice.chance(0.6)) {
      draft.set("errors.satellite_clock_white_fm", 0).set("errors.satellite_clock_walk_fm", 0);
    }
    if (size > 0) {
      draft.maybe(0.15, "errors.accuracy_factor", dice.uniform(1, 3));
      if (dice.chance(0.3)) {
        draft
            .set("errors.broadcast", "flown")
            .maybe(draft.duration() > Upload.SPAN / 2.0 ? 1 : 0, "errors.accuracy_factor", 1.5);
      }
      if (dice.chance(0.3)) {
        draft.set("errors.correlation_time", Draft.span(600 * Math.rint(dice.scaled(3, 144))));
      }
    }
  }

  static void level(Draft draft) {
    Dice dice = draft.dice;
    if (dice.chance(0.6)) {
      draft.set("errors.cn0_dbhz", Math.rint(dice.edged(26, 70)));
    } else {
      draft
          .set("errors.eirp_dbw", Math.rint(dice.edged(0, 35)))
          .maybe(0.3, "errors.noise_temperature_k", Math.rint(dice.scaled(100, 1000)));
    }
  }

  static void clocks(Draft draft) {
    Dice dice = draft.dice;
    if (isNoisy(draft)) {
      // Only a built-in filter can be told that its clock is worse than the default.
      double worst = draft.envelope.features.contains(Feature.SETTINGS) ? 30 : 1;
      draft
          .set(
              "errors.receiver_clock_white_fm",
              dice.chance(0.2) ? 0 : dice.scaled(1e-12, worst * 1e-10))
          .maybe(
              0.7,
              "errors.receiver_clock_walk_fm",
              dice.chance(0.2) ? 0 : dice.scaled(1e-14, worst * 1e-12))
          .maybe(0.3, "errors.satellite_clock_white_fm", dice.edged(0, 1e-11))
          .maybe(0.3, "errors.satellite_clock_walk_fm", dice.edged(0, 1e-14));
    }
  }

  static void multipath(Draft draft) {
    if (isNoisy(draft)) {
      draft.set("errors.multipath", "true").set("user.antenna_height_m", draft.dice.edged(0.3, 2));
    }
  }

  static void issue(Draft draft) {
    Dice dice = draft.dice;
    draft.set(
        "rig.first_issue",
        dice.chance(0.8)
            ? dice.oneOf(List.of(255, 1023, 32_767, 32_767, 65_535, 65_535))
                - (dice.chance(0.8) ? 0 : 1)
            : dice.whole(0, 65_535));
  }

  static void settings(Draft draft) {
    Dice dice = draft.dice;
    switch (draft.text("receiver.algorithm", "")) {
      case "least-squares", "height-aided", "raim" -> {
        draft.maybe(0.6, "receiver.smoothing_s", Math.rint(dice.scaled(5, 100)));
        if (dice.chance(0.6)) {
          draft.set("receiver.velocity", "phase");
        }
      }
      case "kalman", "rtk" -> {
        if (draft.text("receiver.algorithm", "").equals("kalman") && dice.chance(0.5)) {
          draft.set("receiver.carrier_phase", "true");
        }
        if (dice.chance(0.4)) {
          draft.set("receiver.height_aiding", "true");
        }
        if (!draft.flies() && dice.chance(0.5)) {
          draft.set(
              "receiver.dynamics",
              dice.oneOf(
                  draft.moves()
                      ? List.of("rover", "lander")
                      : List.of("static", "rover", "lander")));
        }
      }
      case "inertial" -> {
        if (dice.chance(0.3)) {
          draft.set("receiver.carrier_phase", "true");
        }
        if (!draft.flies() && dice.chance(0.5)) {
          draft.set("receiver.dynamics", "rover");
        }
      }
      default -> {}
    }
  }
}
