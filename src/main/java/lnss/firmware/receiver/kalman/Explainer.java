package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.wire.Ephemeris;

/**
 * Fault detection and adaptation for the filter. It runs the iterated measurement update under one
 * hypothesis after another, and keeps the first whose innovations pass the test in {@link Update}.
 * It owns no states, but a hypothesis may inflate their variances:
 *
 * <pre>{@code
 * AS_EXPECTED  the model as it is
 * RATES        a jump of the clock or velocity: b is reset from the pseudoranges, and
 *              Pbb += (1 km)² + 100 trace(Prr),  Pdd += (100 m/s)²,  Pvv += M / 100
 * SATELLITE    one faulty satellite: the exclusion that passes with the least χ²
 * MANOEUVRE    a hard manoeuvre, with at least 4 satellites:  Prr += M dt²,  Pvv += M
 * PHASES       undetected cycle slips: all carrier phases are left out
 * }</pre>
 *
 * <p>M is {@link Dynamics#manoeuvreVariance}. Each attempt relinearises about its own result, for
 * up to eight passes.
 *
 * <p>The sequence of hypotheses is this project's own.
 */
final class Explainer {
  /** The hypothesis that passed the innovation test, or {@code NONE}. */
  enum Finding {
    AS_EXPECTED,
    RATES,
    SATELLITE,
    MANOEUVRE,
    PHASES,
    NONE
  }

  /**
   * The iteration ends when the position is within this many metres of the linearisation point. The
   * linearisation error is then about a millimetre or less.
   */
  private static final double LINEAR = 100;

  /** The position tolerance with height aiding, in metres. */
  private static final double LINEAR_ON_A_MAP = 2;

  /** The velocity tolerance of the iteration, in m/s. */
  private static final double LINEAR_SPEED = 10;

  private static final int MAX_PASSES = 8;
  private static final int NOBODY = -1;

  private final StateEstimate state;
  private final SatelliteStates satellites;
  private final Update update;
  private final MeasurementModels models;
  private final boolean carrier;

  /** Whether the map height is used at this epoch. */
  boolean aided;

  private final double[] variances = new double[Dynamics.STATES];
  private final double[] position = new double[4];
  private boolean phases;

  Explainer(
      StateEstimate state,
      SatelliteStates satellites,
      Update update,
      MeasurementModels models,
      boolean carrier) {
    this.state = state;
    this.satellites = satellites;
    this.update = update;
    this.models = models;
    this.carrier = carrier;
  }

  /**
   * Returns the first hypothesis that passes, and leaves its update ready to commit. An excluded
   * satellite is marked as not used.
   */
  Finding explain(Measurements in, double manoeuvreVariance, double dt) {
    phases = carrier;
    if (attempt(in, NOBODY)) {
      return Finding.AS_EXPECTED;
    }
    save();
    loosenClock(in);
    // When all satellites are overhead, vertical velocity and clock drift are hard to separate, so
    // the variances of both are inflated.
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      state.disturb(v, v, manoeuvreVariance / 100);
    }
    if (attempt(in, NOBODY)) {
      return Finding.RATES;
    }
    restore();
    if (excludeOne(in)) {
      return Finding.SATELLITE;
    }
    for (int i = 0; i < 3; i++) {
      state.disturb(i, i, manoeuvreVariance * dt * dt);
      state.disturb(Dynamics.VELOCITY + i, Dynamics.VELOCITY + i, manoeuvreVariance);
    }
    // Without a redundant measurement, the manoeuvre hypothesis would fit any data.
    if (manoeuvreVariance > 0 && LeastSquares.countUsed(in) > 3 && attempt(in, NOBODY)) {
      return Finding.MANOEUVRE;
    }
    restore();
    phases = false;
    return carrier && attempt(in, NOBODY) ? Finding.PHASES : Finding.NONE;
  }

  private void save() {
    System.arraycopy(state.mean, 0, position, 0, 4);
    for (int i = 0; i < variances.length; i++) {
      variances[i] = state.variance(i);
    }
  }

  private void restore() {
    System.arraycopy(position, 0, state.mean, 0, 4);
    for (int i = 0; i < variances.length; i++) {
      state.covariance[i][i] = variances[i];
    }
  }

  /**
   * Allows for a clock jump. The bias is first reset to the mean pseudorange residual, because a
   * variance large enough to cover the jump would lose the carrier phases' precision to rounding.
   */
  private void loosenClock(Measurements in) {
    double sum = 0;
    for (int i = 0; i < in.count; i++) {
      sum +=
          in.signals[i].used
              ? in.signals[i].range - LocalAxes.distance(in.signals[i].position, state.mean)
              : 0;
    }
    double jump = sum / LeastSquares.countUsed(in) - state.mean[ClockModel.BIAS];
    state.mean[ClockModel.BIAS] += jump;
    // A clock that has jumped ahead takes its measurements that much earlier. On a vehicle with
    // sensors only the clock's reading jumps, and the measurements keep their pace.
    for (int i = 0; i < 3 && in.sensors == null; i++) {
      state.mean[i] -= state.mean[Dynamics.VELOCITY + i] * jump / Ephemeris.LIGHT_SPEED;
    }
    state.disturb(ClockModel.BIAS, ClockModel.BIAS, 1e6 + 100 * Dynamics.positionVariance(state));
    state.disturb(ClockModel.DRIFT, ClockModel.DRIFT, 1e4);
  }

  private boolean excludeOne(Measurements in) {
    int best = NOBODY;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < in.count && LeastSquares.countUsed(in) > 2; i++) {
      if (in.signals[i].used && attempt(in, i) && update.misfit() < least) {
        best = i;
        least = update.misfit();
      }
    }
    if (best == NOBODY) {
      return false;
    }
    in.signals[best].used = false;
    return attempt(in, NOBODY);
  }

  /**
   * Runs the update without the signal at index {@code without}, and returns whether it passes. It
   * iterates, as Gauss–Newton does, until the estimate stays near the linearisation point and the
   * posterior position variance agrees with the one assumed for the measurement noise.
   */
  private boolean attempt(Measurements in, int without) {
    System.arraycopy(state.mean, 0, models.point, 0, Dynamics.STATES);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      update.begin(3 * in.count + 1);
      models.turn = FalseParallax.turn(in, state, models.point);
      for (int i = 0; i < in.count; i++) {
        Signal signal = in.signals[i];
        int first = satellites.first(signal.prn);
        if (signal.used && i != without) {
          models.range(signal, first, satellites.holdMultipath());
          models.doppler(signal, first);
          if (phases && !Double.isNaN(signal.phase)) {
            models.phase(signal, first);
          }
        }
      }
      if (aided) {
        models.height(in);
      }
      double assumed = models.positionVariance;
      models.positionVariance = remaining(0);
      models.velocityVariance = remaining(Dynamics.VELOCITY);
      boolean misjudged =
          Math.abs(models.positionVariance - assumed)
              > LINEAR * LINEAR + Math.min(models.positionVariance, assumed);
      if (!misjudged
          && LocalAxes.distance(update.mean, models.point)
              < (aided && pass < MAX_PASSES / 2 ? LINEAR_ON_A_MAP : LINEAR)
          && speedChange() < LINEAR_SPEED) {
        return update.isSupported();
      }
      System.arraycopy(update.mean, 0, models.point, 0, Dynamics.STATES);
    }
    return false;
  }

  private double speedChange() {
    double sum = 0;
    for (int i = Dynamics.VELOCITY; i < Dynamics.VELOCITY + 3; i++) {
      sum += Math.abs(update.mean[i] - models.point[i]);
    }
    return sum;
  }

  /** The sum of the posterior variances of three consecutive states. */
  private double remaining(int first) {
    double sum = 0;
    for (int i = first; i < first + 3; i++) {
      sum += state.variance(i) - update.learnt(i);
    }
    return sum > 0 ? sum : 0;
  }
}
