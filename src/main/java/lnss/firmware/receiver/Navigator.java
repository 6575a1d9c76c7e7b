package lnss.firmware.receiver;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.Solution;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.SensorData;

/** The receiver's navigation processing for one run, which turns each observation into a fix. */
final class Navigator {
  /** Below this speed in m/s, the user's part in the rate of the light time is under 0.3 mm/s. */
  private static final double FAST = 50;

  private static final double[] AT_REST = new double[3];

  /**
   * If the pseudorange residuals at the last position spread by more than this, in metres, the
   * receiver makes a cold start.
   */
  private static final double LOST = 50e3;

  /**
   * Azimuths and elevations are recomputed if the fix is this many metres from the approximate
   * position.
   */
  private static final double FAR = 500;

  /**
   * The same after a long gap, or where the last epoch had no fix and four satellites now allow a
   * better start.
   */
  private static final double DOUBTFUL = 2000;

  /** In this many seconds, a rover can go further than a filter allows for when it starts. */
  private static final double LONG_GAP = 1800;

  final Differential differential = new Differential();
  final Correction correction = new Correction();
  private final Announcement run;
  private final Algorithm algorithm;
  private final Consumer<Stage> finished;
  private final SignalModel model;
  private final Measurements measurements = new Measurements();
  final SensorData sensorData = new SensorData(measurements::samples);
  private final ColdStart coldStart = new ColdStart();
  private final double[] velocity = new double[3];
  private boolean located;
  private boolean fixed;
  private boolean fast;

  Navigator(Announcement run, Algorithm algorithm, Consumer<Stage> finished) {
    this.run = run;
    this.algorithm = algorithm;
    this.finished = finished;
    model = new SignalModel(run);
    measurements.mapHeight = run.mapHeight();
    measurements.mapHeightSigma = run.mapHeightSigma();
    measurements.sensors = run.sensors();
    correction.run = run.run();
    correction.receiver = run.receiver();
    System.arraycopy(run.surveyed(), 0, correction.position, 0, 3);
  }

  void step(Observation observation, EphemerisStore store, Fix fix) {
    fix.epoch = observation.epoch;
    fix.solution.clear();
    sensorData.select(observation.epoch);
    model.correct(observation, store, measurements, fix);
    finished.accept(Stage.SATELLITE_STATES);

    Solution.Status search = approximate((observation.time - run.start()) * 1e-9);
    if (located) {
      model.place(measurements, fast ? velocity : AT_REST, fix);
    }
    Arrays.fill(velocity, 0);
    fix.visible = measurements.count;
    if (run.isBase()) {
      correction.epoch = observation.epoch;
      correction.time = observation.time;
      Differential.measure(measurements, model, correction);
    }
    fix.differential =
        located
            && run.base() != Announcement.NO_BASE
            && differential.apply(
                measurements,
                model,
                observation.time,
                algorithm.needs().contains(Need.ALL_CORRECTIONS));
    finished.accept(Stage.GEOMETRY);

    if (located) {
      solve(fix.solution);
    } else {
      solveWithoutSignals(fix, search);
    }
    if (fix.isFix()) {
      follow(fix);
    }
    if (located) {
      model.rate(measurements, fix);
    } else {
      fix.used = 0;
      Arrays.fill(fix.dop, Double.NaN);
    }
    fixed = fix.isFix();
    finished.accept(Stage.INTEGRITY);
  }

  private Solution.Status approximate(double time) {
    boolean recent = time - measurements.time <= LONG_GAP;
    for (int i = 0; i < 3; i++) {
      measurements.approximatePosition[i] =
          run.isBase()
              ? run.surveyed()[i]
              : measurements.approximatePosition[i] + velocity[i] * (time - measurements.time);
    }
    measurements.time = time;
    takeInitialPosition();
    boolean known =
        run.isBase()
            || (located
                && SignalModel.disagreement(measurements)
                    < (recent && (fixed || measurements.count < 4) ? LOST : DOUBTFUL));
    Solution.Status search = known ? Solution.Status.FIX : coldStart.search(measurements);
    // A faulty range can make the cold start fail. The last position is then used instead, but only
    // if the previous epoch had a fix. Where several places fit the ranges, a last position that is
    // so far off cannot choose among them.
    located =
        search == Solution.Status.FIX
            || (located && fixed && recent && !ColdStart.isUndecided(search));
    return search;
  }

  /** A cold start from few satellites takes the user to be at rest, and may land far away. */
  private void takeInitialPosition() {
    Samples initial = measurements.samples(Sensor.INITIAL_STATE);
    if (initial.count() > 0 && !Double.isNaN(initial.value(0, 4))) {
      for (int i = 0; i < 3; i++) {
        measurements.approximatePosition[i] = initial.value(0, 4 + i);
      }
      located = true;
    }
  }

  /**
   * Signals cannot be corrected without an approximate position. An algorithm with sensors must
   * still get every sample, and a fix that it makes from those locates the receiver.
   */
  private void solveWithoutSignals(Fix fix, Solution.Status search) {
    if (run.sensors() != null) {
      int withheld = measurements.count;
      measurements.count = 0;
      model.forgetSignals();
      solve(fix.solution);
      located = fix.isFix();
      if (located) {
        countUnused(fix, withheld);
      }
    }
    if (!located && fix.solution.status != Solution.Status.ALGORITHM_FAILED) {
      fix.solution.status = search;
    }
  }

  /** Looks at the sky from a fix that was made without those signals. */
  private void countUnused(Fix fix, int signals) {
    follow(fix);
    measurements.count = signals;
    model.place(measurements, AT_REST, fix);
    fix.visible = measurements.count;
    for (int i = 0; i < measurements.count; i++) {
      measurements.signals[i].used = false;
    }
  }

  private void solve(Solution solution) {
    int count = measurements.count;
    try {
      algorithm.solve(measurements, solution);
      finished.accept(Stage.SOLVE);
      algorithm.monitor(measurements, solution);
      requireNonNull(solution.status, "status");
      requireNonNull(solution.integrity, "integrity");
      requireNonNull(solution.note, "note");
      for (Solution.SensorUse use : solution.sensorUse) {
        requireNonNull(use, "sensorUse");
      }
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError thrown) {
      fail(
          solution,
          "threw "
              + thrown
              + (thrown.getStackTrace().length == 0 ? "" : " at " + thrown.getStackTrace()[0]));
    }
    measurements.count = count;
    if (solution.status != Solution.Status.FIX) {
      withdraw(solution, solution.status, solution.note);
    } else if (!Double.isFinite(LocalAxes.dot(solution.position, solution.position))) {
      fail(solution, "returned a fix whose position is NaN or infinite");
    }
  }

  private void fail(Solution solution, String what) {
    withdraw(solution, Solution.Status.ALGORITHM_FAILED, run.algorithm() + " " + what);
  }

  /** Clears the solution, so that an epoch without a fix reports no position. */
  private static void withdraw(Solution solution, Solution.Status status, String note) {
    solution.clear();
    solution.status = status;
    solution.note = note;
  }

  private void follow(Fix fix) {
    Solution solution = fix.solution;
    double radius = Math.sqrt(LocalAxes.dot(solution.position, solution.position));
    if (radius < 0.9 * Measurements.MOON_RADIUS || radius > 2 * Measurements.MOON_RADIUS) {
      return;
    }
    if (LocalAxes.distance(solution.position, measurements.approximatePosition) > FAR) {
      model.lookFrom(solution.position, measurements, fix);
    }
    for (int i = 0; i < 3; i++) {
      measurements.approximatePosition[i] = solution.position[i];
      // Speeds under 2 m/s are not extrapolated, since over a long step their noise would make the
      // approximate position worse.
      velocity[i] =
          LocalAxes.dot(solution.velocity, solution.velocity) > 4 ? solution.velocity[i] : 0;
    }
    // In a poor geometry, noise alone can give a standing user such a speed.
    double[] p = solution.velocityCovariance;
    double squared = LocalAxes.dot(velocity, velocity);
    fast = squared > FAST * FAST && !(squared < 25 * (p[0] + p[5] + p[10]));
  }
}
