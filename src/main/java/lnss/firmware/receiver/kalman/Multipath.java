package lnss.firmware.receiver.kalman;

import lnss.api.Settings;

/**
 * The code multipath m in each satellite's block (offset 8, m), as a Gauss–Markov process:
 *
 * <pre>{@code
 * m ← k m + w   var w = σ² (1 − k²)   k = exp(−dt / 300 s),  σ = multipath_m
 * }</pre>
 *
 * <p>The states of the broadcast errors cover multipath while they are far larger. So the filter
 * has this state only where they do not: with carrier phase, and once a base has removed those
 * errors.
 *
 * <p>Source of the Gauss–Markov model: Brown and Hwang (2012), Introduction to Random Signals and
 * Applied Kalman Filtering, 4th ed. The constants are this project's own.
 */
final class Multipath {
  /** Offset in a satellite's block, after the broadcast errors. */
  static final int OFFSET = BroadcastErrors.STATES;

  /** Correlation time, in seconds. */
  private static final double TIME = 300;

  /** The default sigma without phases, in metres: that of an antenna 2 m above level ground. */
  private static final double USUAL_SIGMA = 0.1;

  /** The default with phases, where an error that is averaged away becomes a false convergence. */
  private static final double CAUTIOUS_SIGMA = 0.3;

  private final double sigma;

  /** Without phases, the setting stays out of the resolved scenario unless it is given. */
  Multipath(Settings settings, boolean phases) {
    double fallback = phases ? CAUTIOUS_SIGMA : USUAL_SIGMA;
    sigma =
        phases || settings.has("multipath_m")
            ? settings.number("multipath_m", fallback, 0, 1000)
            : fallback;
  }

  void start(StateEstimate state, int first) {
    state.reset(first + OFFSET, 0, sigma);
  }

  void predict(StateEstimate state, int first, double dt) {
    double kept = SatelliteStates.kept(dt / TIME);
    state.decay(first + OFFSET, kept, sigma * sigma * (1 - kept * kept));
  }
}
