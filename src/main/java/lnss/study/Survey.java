package lnss.study;

import java.util.List;
import lnss.config.Scenario;
import lnss.config.Station;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.moon.Vectors;
import lnss.orbit.Constellation;
import lnss.orbit.Environment;
import lnss.orbit.OrbitLost;
import lnss.orbit.Satellite;
import lnss.receiver.Dop;
import lnss.world.Horizon;
import lnss.world.Motion;

/** Flies a constellation over the scenario's user, and sums up the geometry. */
final class Survey {
  /** Hears of each epoch. The DOPs are squared. */
  interface Listener {
    void epoch(long elapsed, int inView, double[] squares);
  }

  private static final int BATCH = 4096;

  final Service service = new Service();
  final Fleet fleet;
  private final Scenario scenario;

  Survey(Scenario scenario, Environment environment, List<? extends Satellite> satellites) {
    this.scenario = scenario;
    fleet = new Fleet(environment, satellites, scenario.seconds());
    if (scenario.user().place().livePose()) {
      throw new BadInput("user.live_pose needs a rig. For a study, give a site or a trajectory.");
    }
  }

  /** One flat row for a design. One that hits the Moon gets the worst figures, and the reason. */
  static Json rate(
      Scenario scenario,
      Environment environment,
      Constellation.Frozen design,
      long step,
      Progress progress) {
    var row =
        new Json()
            .put("satellites", design.planes() * design.perPlane())
            .put("inclination_deg", design.inclinationDeg())
            .put("phase_deg", design.phaseDeg())
            .put("perilune_altitude_km", design.periluneKm());
    try {
      var survey = new Survey(scenario, environment, design.satellites(environment));
      survey.run(step, (elapsed, inView, squares) -> {}, progress);
      Json found = survey.service.summary();
      return row.put("rms_hdop", survey.service.strictRms())
          .put("rms_hdop_of_fixes", found.number("hdop.rms"))
          .put("max_hdop", found.number("hdop.max"))
          .put("availability", found.number("availability"))
          .put("epochs_without_fix", found.get("epochs_without_fix"))
          .put("min_visible", found.number("visible.min"))
          .put("min_altitude_km", survey.fleet.lowestKm())
          .put("note", "");
    } catch (OrbitLost lost) {
      return row.put("rms_hdop", Dop.SINGULAR)
          .put("rms_hdop_of_fixes", null)
          .put("max_hdop", null)
          .put("availability", 0)
          .put("epochs_without_fix", null)
          .put("min_visible", null)
          .put("min_altitude_km", 0)
          .put("note", lost.getMessage());
    }
  }

  /** False if it was cancelled. */
  boolean run(long step, Listener listener, Progress progress) {
    Station.Place place = scenario.user().place();
    Horizon horizon = place.skyline();
    double sinMask = Math.sin(Math.toRadians(place.maskDeg()));
    double[] user = new double[6];
    double[] squares = new double[5];
    var dop = new Dop();
    long epochs = scenario.duration() / step + 1;
    try (Motion motion = place.motion(scenario, progress)) {
      for (long first = 0; first < epochs && !progress.cancelled(); first += BATCH) {
        long end = Math.min(epochs, first + BATCH);
        for (long epoch = first; epoch < end; epoch++) {
          double t = (epoch * step) * 1e-9;
          fleet.moveTo(t);
          motion.state(t, user);
          fleet.look(motion.axes(user), Vectors.norm(user), sinMask, horizon, dop);
          dop.squares(squares);
          service.add(dop.count(), squares);
          listener.epoch(epoch * step, dop.count(), squares);
        }
        progress.advance(end - first);
        if (end == epochs) {
          return true;
        }
      }
    }
    return false;
  }
}
