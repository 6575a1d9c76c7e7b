package lnss.receiver;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.wire.Ephemeris;

/**
 * An extended Kalman filter on range and Doppler. Each satellite has five Gauss–Markov states of
 * unit variance, for the errors of its broadcast position, clock and range rate. Taken as white,
 * those would be averaged away on paper. Taken as one bias, they would still fool the filter, since
 * a shifted orbit looks like a shifted user as the line of sight turns.
 */
public final class Kalman implements Algorithm {
  private static final int CLOCK = 3;
  private static final int VELOCITY = 4;
  private static final int DRIFT = 7;
  private static final int BIASES = 8;

  /** Each satellite's states: its position and clock errors, then the rate of its range error. */
  private static final int RATE_BIAS = 4;

  private static final int PER_SATELLITE = 5;

  /** Seconds for which an upload, and so the slope of its errors, holds. */
  private static final double ARC = 3600;

  private static final double GATE = 6;

  /** The filter starts again after this many epochs that refuse most of their ranges. */
  private static final int PATIENCE = 3;

  private static final double START_SIGMA = 10_000;

  /** The first of each PRN's states; 0 until it is seen. */
  private final int[] biasOf = new int[256];

  private final double[] direction = new double[3];
  private Gaussian state = new Gaussian(BIASES + 8 * PER_SATELLITE);
  private int states = BIASES;
  private double time = Double.NaN;
  private int refusals;
  private double speedSigma;
  private double accelerationDensity;
  private double clockDensity;
  private double driftDensity;
  private double correlationTime;
  private double orbitScale;
  private double clockScale;
  private double maxSigma;

  @Override
  public void configure(Settings settings) {
    String dynamics = settings.choice("dynamics", "static", "rover", "lander");
    double acceleration =
        settings.number(
            "acceleration_mps2",
            dynamics.equals("static") ? 0 : dynamics.equals("rover") ? 0.05 : 3,
            0,
            1000);
    speedSigma = dynamics.equals("static") ? 0 : dynamics.equals("rover") ? 5 : 2000;
    accelerationDensity = acceleration * acceleration;
    double white = Ephemeris.LIGHT_SPEED * settings.number("clock_white_fm", 1e-10, 0, 1e-6);
    double walk = Ephemeris.LIGHT_SPEED * settings.number("clock_walk_fm", 1e-12, 0, 1e-6);
    clockDensity = white * white;
    driftDensity = 3 * walk * walk;
    correlationTime = settings.number("correlation_time_s", 7200, 1, 1e7);
    // Within an upload the error is a line, which has 17 % more slow power than Gauss–Markov would.
    double margin = settings.number("bias_margin", 1.08, 0, 100);
    double orbitShare = settings.number("orbit_share", 0.5, 0, 1);
    orbitScale = margin * Math.sqrt(orbitShare);
    clockScale = margin * Math.sqrt(1 - orbitShare);
    maxSigma = settings.number("max_sigma_m", 500, 0, 1e7);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (Double.isNaN(time) || refusals >= PATIENCE) {
      if (in.count < 2) {
        return;
      }
      start(in);
    } else {
      predict(in.time - time);
      followClockJump(in);
    }
    time = in.time;
    int accepted = 0;
    for (int i = 0; i < in.count; i++) {
      in.signals[i].used = updateRange(in.signals[i]);
      accepted += in.signals[i].used ? 1 : 0;
    }
    for (int i = 0; i < in.count; i++) {
      if (in.signals[i].used) {
        updateRate(in.signals[i]);
      }
    }
    boolean atOdds = in.count > 1 && 2 * accepted <= in.count;
    refusals = atOdds ? refusals + 1 : 0;
    out.status =
        atOdds || positionVariance() > maxSigma * maxSigma
            ? Solution.Status.NO_CONVERGENCE
            : Solution.Status.FIX;
    for (int i = 0; i < 4; i++) {
      out.position[i] = state.mean.get(i);
      out.velocity[i] = state.mean.get(VELOCITY + i);
      System.arraycopy(state.covariance.data, i * state.size(), out.covariance, 4 * i, 4);
      System.arraycopy(
          state.covariance.data,
          (VELOCITY + i) * state.size() + VELOCITY,
          out.velocityCovariance,
          4 * i,
          4);
    }
  }

  private void start(Measurements in) {
    for (int i = 0; i < 3; i++) {
      state.reset(i, in.approximatePosition[i], START_SIGMA);
      state.reset(VELOCITY + i, 0, speedSigma);
    }
    state.reset(
        CLOCK,
        in.signals[0].range - LocalAxes.distance(in.signals[0].position, in.approximatePosition),
        10 * START_SIGMA);
    state.reset(DRIFT, 0, 3000);
    for (int bias = BIASES; bias < states; bias++) {
      state.reset(bias, 0, 1);
    }
  }

  private void predict(double dt) {
    for (int i = 0; i < 3; i++) {
      state.integrate(i, VELOCITY + i, dt, 0, accelerationDensity);
    }
    state.integrate(CLOCK, DRIFT, dt, clockDensity, driftDensity);
    for (int bias = BIASES; bias < states; bias++) {
      // A Padé form of exp(−dt/τ), which needs no library and stays between 0 and 1.
      double x = dt / ((bias - BIASES) % PER_SATELLITE == RATE_BIAS ? ARC / 2 : correlationTime);
      double factor = 1 / (1 + x * (1 + x * (0.5 + x / 6)));
      state.decay(bias, factor, 1 - factor * factor);
    }
  }

  /** When every range is off the same way by far more than it should be, the clock has jumped. */
  private void followClockJump(Measurements in) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double variance = 0;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      double offset =
          signal.range
              - LocalAxes.distance(signal.position, state.mean.data)
              - state.mean.get(CLOCK);
      least = Math.min(least, offset);
      most = Math.max(most, offset);
      variance = Math.max(variance, signal.rangeVariance());
    }
    double limit =
        GATE / 2 * Math.sqrt(variance + positionVariance() + state.covariance.get(CLOCK, CLOCK));
    if (in.count > 1 && (least > limit || most < -limit)) {
      state.reset(CLOCK, state.mean.get(CLOCK) + (least + most) / 2, most - least + 100 * limit);
    }
  }

  private boolean updateRange(Signal signal) {
    int bias = biasStates(signal.prn);
    double distance = signal.lineOfSight(state.mean.data, direction);
    state.partials.zero();

    for (int i = 0; i < 4; i++) {
      state.partials.set(i, i < 3 ? -direction[i] : 1);
      state.partials.set(
          bias + i, signal.biasSigma * (i < 3 ? orbitScale * direction[i] : clockScale));
    }
    // While the position is vague, the curvature of the wavefront acts as noise.
    double curvature = positionVariance() / distance;
    return state.update(
        signal.range - distance - state.mean.get(CLOCK) - broadcastError(bias),
        signal.noiseSigma * signal.noiseSigma + curvature * curvature,
        GATE);
  }

  private void updateRate(Signal signal) {
    double distance = signal.lineOfSight(state.mean.data, direction);
    int bias = biasOf[signal.prn];
    double rate = 0;
    for (int i = 0; i < 3; i++) {
      rate += direction[i] * (signal.velocity[i] - state.mean.get(VELOCITY + i));
    }
    state.partials.zero();
    for (int i = 0; i < 3; i++) {
      // Doppler depends on position too, which is what lets two satellites give a fix.
      state.partials.set(
          i, (rate * direction[i] - signal.velocity[i] + state.mean.get(VELOCITY + i)) / distance);
      state.partials.set(bias + i, -signal.biasSigma * orbitScale * state.partials.get(i));
      state.partials.set(VELOCITY + i, -direction[i]);
    }
    state.partials.set(DRIFT, 1);
    // Under a millimetre a second, but a day of Doppler averages its noise down to far less.
    state.partials.set(bias + RATE_BIAS, signal.biasSigma * Math.sqrt(2 / (correlationTime * ARC)));
    state.update(
        signal.rangeRate - rate - state.mean.get(DRIFT) - broadcastError(bias),
        signal.rateSigma * signal.rateSigma,
        GATE);
  }

  /** One satellite's share of the measurement whose partials are set. */
  private double broadcastError(int bias) {
    double sum = 0;
    for (int i = bias; i < bias + PER_SATELLITE; i++) {
      sum += state.partials.get(i) * state.mean.get(i);
    }
    return sum;
  }

  private int biasStates(int prn) {
    if (biasOf[prn] == 0) {
      state = states == state.size() ? state.grown(4 * PER_SATELLITE) : state;
      biasOf[prn] = states;
      for (int i = 0; i < PER_SATELLITE; i++) {
        state.reset(states++, 0, 1);
      }
    }
    return biasOf[prn];
  }

  private double positionVariance() {
    return state.covariance.get(0, 0) + state.covariance.get(1, 1) + state.covariance.get(2, 2);
  }
}
