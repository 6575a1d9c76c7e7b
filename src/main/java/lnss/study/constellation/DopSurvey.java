package lnss.study.constellation;

import java.util.List;
import lnss.firmware.receiver.Dop;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Satellite;
import lnss.world.terrain.Obstruction;
import lnss.world.user.Motion;

/** Flies a constellation over the scenario's user, and sums up the geometry. */
public final class DopSurvey {
  /** Hears of each epoch. The DOPs are squared. */
  interface Listener {
    void epoch(long elapsed, int inView, double[] squares);
  }

  private static final int BATCH = 4096;

  final DopStatistics statistics = new DopStatistics();
  final ConstellationGeometry fleet;
  private final Scenario scenario;
  private final Environment environment;

  DopSurvey(Scenario scenario, Environment environment, List<? extends Satellite> satellites) {
    this(
        scenario,
        environment,
        new ConstellationGeometry(environment, satellites, scenario.seconds()));
  }

  /**
   * The fleet may fly from another start than the user, whose scenario and environment these are.
   */
  DopSurvey(Scenario scenario, Environment environment, ConstellationGeometry fleet) {
    this.scenario = scenario;
    this.environment = environment;
    this.fleet = fleet;
    if (scenario.user().place().livePose()) {
      throw new BadInput("user.live_pose needs a rig. For a study, give a site or a trajectory.");
    }
  }

  /** False if it was cancelled. */
  boolean run(long step, Listener listener, Progress progress) {
    Place place = scenario.user().place();
    Obstruction obstruction = place.obstruction(environment.terrain(), progress);
    double sinMask = Math.sin(Math.toRadians(place.maskDeg()));
    double[] user = new double[6];
    double[] squares = new double[5];
    var dop = new Dop();
    long epochs = scenario.duration() / step + 1;
    try (Motion motion = place.motion(environment, scenario.seconds(), progress)) {
      for (long first = 0; first < epochs && !progress.cancelled(); first += BATCH) {
        long end = Math.min(epochs, first + BATCH);
        for (long epoch = first; epoch < end; epoch++) {
          double t = (epoch * step) * 1e-9;
          fleet.moveTo(t);
          motion.state(t, user);
          fleet.look(user, Vectors.norm(user), motion.axes(user), sinMask, obstruction, dop);
          dop.squares(squares);
          statistics.add(dop.count(), squares);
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
