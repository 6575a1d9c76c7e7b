package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.HeightConstraint;

/**
 * The filter's measurement equations, all linearised about one point in each pass. The states are
 * named as in {@link Kalman}. The satellite has position s and velocity w, u is the unit vector
 * towards it, and ε is its range error from {@link BroadcastErrors}.
 *
 * <pre>{@code
 * measurement    model                         noise variance
 * pseudorange    |s − r| + b + ε + m           σ² + (Pr / D)²
 * carrier phase  |s − r| + b + ε + N           σ² + (Pr / D)² + (4 mm)²
 * range rate     u · (w − v) + d + dε/dt       σ² + Pr (Pv + |du/dt|² Pr) / D²
 * map height     |r| + σh μ = R + height(r)    0.05 σh² + n (slope error)² Pr
 * }</pre>
 *
 * <p>Units are m and m/s. σ is the measurement's tracking noise, σh the map's sigma, R the Moon's
 * radius, D = |s − r|, and n is {@link #epochsOnASlope}. Pr and Pv are the traces of the posterior
 * position and velocity covariances; the terms in them cover the linearisation error. {@link
 * Multipath} says when the state m exists. Off the map, μ₀ is added to μ. While a base corrects
 * some signals, the others' pseudoranges have c added, and ε of a corrected one keeps only the
 * orbit error along u − (the base's u).
 *
 * <p>Source of the pseudorange, phase and Doppler models: Misra and Enge (2006), Global Positioning
 * System: Signals, Measurements, and Performance, 2nd ed. The map model and the added noise terms
 * are this project's own.
 */
final class MeasurementModels {
  /** Sigma of the multipath in a carrier phase, in metres. */
  private static final double PHASE_FLOOR = 0.004;

  /** The fraction of the map's variance that is white noise, as when a vehicle rocks. */
  private static final double HEIGHT_NOISE = 0.05;

  /** The linearisation point: position and velocity, at their indices in the state vector. */
  final double[] point = new double[Dynamics.STATES];

  /** Pr: the trace of the position covariance expected after the update, in m². */
  double positionVariance;

  /** Pv: the trace of the velocity covariance expected after the update, in m²/s². */
  double velocityVariance;

  /**
   * The number of epochs over which an error in the map's slope stays correlated. Its variance is
   * multiplied by this number, so that the filter does not average the error away.
   */
  double epochsOnASlope = 1;

  /** The t of {@link FalseParallax}, which adds to Pr in a range, in m². */
  double turn;

  /** Whether a base has corrected any of this epoch's signals. */
  boolean differential;

  /** No broadcast is trusted to less than this many metres, whatever it states. */
  double leastBroadcastSigma;

  private final BroadcastErrors errors;
  private final HeightConstraint height = new HeightConstraint();
  private final Update update;
  private final double[] direction = new double[3];

  MeasurementModels(BroadcastErrors errors, Update update) {
    this.errors = errors;
    this.update = update;
  }

  void range(Signal signal, int first, boolean withMultipath) {
    if (withMultipath) {
      update.partial(first + Multipath.OFFSET, 1);
    }
    update.partial(Dynamics.BASE_MEAN, differential && !signal.corrected ? 1 : 0);
    length(signal, first, signal.range, signal.noiseSigma * signal.noiseSigma);
  }

  void phase(Signal signal, int first) {
    update.partial(first + CarrierStates.AMBIGUITY, 1);
    length(
        signal,
        first,
        signal.phase,
        signal.phaseSigma * signal.phaseSigma + PHASE_FLOOR * PHASE_FLOOR);
  }

  private void length(Signal signal, int first, double measured, double variance) {
    double distance = signal.lineOfSight(point, direction);
    double progress = signal.ephemerisAge / BroadcastErrors.ARC;
    for (int i = 0; i < BroadcastErrors.CHANGE; i++) {
      update.partial(i, i < 3 ? -direction[i] : 1);
      update.partial(first + i, weight(signal, i));
      update.partial(first + BroadcastErrors.CHANGE + i, progress * weight(signal, i));
    }
    double curvature = (positionVariance + turn) / distance;
    update.take(
        measured - distance - LocalAxes.dot(direction, point), variance + curvature * curvature);
  }

  /** The metres of range error per unit of a normalised orbit or clock error. */
  private double weight(Signal signal, int axis) {
    if (!signal.corrected) {
      return broadcastSigma(signal) * share(axis);
    }
    return axis == BroadcastErrors.CLOCK
        ? 0
        : broadcastSigma(signal)
            * errors.orbitScale
            * (direction[axis] - signal.baseLineOfSight[axis]);
  }

  private double broadcastSigma(Signal signal) {
    return Math.max(leastBroadcastSigma, differential ? signal.uncorrectedSigma : signal.biasSigma);
  }

  private double share(int axis) {
    return axis == BroadcastErrors.CLOCK ? errors.clockScale : errors.orbitScale * direction[axis];
  }

  /** Processes a range rate. It also depends on position, which lets two satellites give a fix. */
  void doppler(Signal signal, int first) {
    double distance = signal.lineOfSight(point, direction);
    double progress = signal.ephemerisAge / BroadcastErrors.ARC;
    double rate = 0;
    for (int i = 0; i < 3; i++) {
      rate += direction[i] * (signal.velocity[i] - point[Dynamics.VELOCITY + i]);
    }
    double measured = signal.rangeRate - LocalAxes.dot(direction, signal.velocity);
    double turningSquared = 0;
    // A base corrects the range and not its rate, so the whole broadcast error counts here.
    double broadcast = broadcastSigma(signal);
    for (int i = 0; i < 3; i++) {
      double turning =
          (rate * direction[i] - signal.velocity[i] + point[Dynamics.VELOCITY + i]) / distance;
      double orbit = -broadcast * errors.orbitScale * turning;
      measured += turning * point[i];
      turningSquared += turning * turning;
      update.partial(i, turning);
      update.partial(Dynamics.VELOCITY + i, -direction[i]);
      update.partial(first + i, orbit);
      update.partial(
          first + BroadcastErrors.CHANGE + i,
          progress * orbit + broadcast * share(i) / BroadcastErrors.ARC);
    }
    update.partial(ClockModel.DRIFT, 1);
    update.partial(
        first + BroadcastErrors.CHANGE + BroadcastErrors.CLOCK,
        broadcast * share(BroadcastErrors.CLOCK) / BroadcastErrors.ARC);
    update.take(
        measured,
        signal.rateSigma * signal.rateSigma
            + positionVariance
                * (velocityVariance + turningSquared * positionVariance)
                / (distance * distance));
  }

  /**
   * Processes the map height. Its error is a state, because it is constant while the user is still.
   */
  void height(Measurements in) {
    height.linearise(in, point);
    for (int i = 0; i < 3; i++) {
      update.partial(i, height.normal[i]);
    }
    double slope = height.slopeError;
    update.partial(Dynamics.MAP, Math.sqrt(height.variance));
    update.partial(Dynamics.HEIGHT_OFFSET, height.mapped ? 0 : Math.sqrt(height.variance));
    update.take(
        height.residual + LocalAxes.dot(height.normal, point),
        HEIGHT_NOISE * height.variance + epochsOnASlope * slope * slope * positionVariance);
  }

  /**
   * Adds {@code sign} times the satellite's broadcast range error ε to the state {@code target}.
   */
  void addBroadcastError(
      StateEstimate state, int target, Signal signal, int first, double progress, double sign) {
    signal.lineOfSight(state.mean, direction);
    for (int i = 0; i < BroadcastErrors.CHANGE; i++) {
      state.add(target, first + i, sign * weight(signal, i));
      state.add(target, first + BroadcastErrors.CHANGE + i, sign * progress * weight(signal, i));
    }
  }
}
