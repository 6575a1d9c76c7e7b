package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.api.Settings;
import lnss.api.Signal;

/**
 * The errors of each satellite's broadcast position and clock. Treating them as white noise would
 * make the covariance too small. One range bias for each satellite would not do either, because an
 * orbit error looks like a user position error as the line of sight turns.
 *
 * <p>Within an upload, the x, y, z and clock errors are linear in time. A satellite's block holds
 * their four values e at the start of the ephemeris (offsets 0 to 3) and their four changes Δ over
 * T = 3600 s (offsets 4 to 7). All are dimensionless, with a mean square of one over an upload.
 * With u the unit vector to the satellite and σ its broadcast accuracy, the range error in metres
 * is:
 *
 * <pre>{@code
 * E = e + Δ (age of the ephemeris) / T
 * ε = σ (orbitScale u · E[x, y, z] + clockScale E[clock])
 * }</pre>
 *
 * <p>For the correlation time τ, the two ends of an upload have the correlation ρ = exp(−T / τ),
 * and e has the variance V = 3 / (2 + ρ). At a handover, t seconds after the old ephemeris began:
 *
 * <pre>{@code
 * e ← k (e + Δ min(1, t / T)) + w     var w = max(V (1 − k²), j / 2)
 * Δ ← (1 − f) (ρ − 1) e + w′          var w′ = V (1 − ρ² + f)
 * k = max(0, 1 − j / 2V) exp(−max(0, t − T) / τ)
 * }</pre>
 *
 * <p>The jump between two ephemerides is measured, not assumed. j is the running mean of the
 * normalised squared jumps, or a quarter of this satellite's own if that is larger. f runs from 0,
 * if each upload continues the errors of the last, to 1, if they are independent.
 *
 * <p>The model is this project's own.
 */
final class BroadcastErrors {
  /** Offset of the clock error in a satellite's block, after the x, y and z errors. */
  static final int CLOCK = 3;

  /** Offset from an error's starting value to its change over the upload. */
  static final int CHANGE = 4;

  static final int STATES = 8;

  /** The span of one upload, in seconds. */
  static final double ARC = 3600;

  /**
   * Random walk of the normalised clock error, as variance per second. It covers what is not linear
   * in time, such as the satellite clock's own noise.
   */
  private static final double WANDER = 1e-5;

  /**
   * The random walk for a user in flight, who also sees satellites near perilune, where the
   * broadcast fits its upload least well.
   */
  private static final double WANDER_IN_FLIGHT = 3e-4;

  /** Sigma of the orbit error on each axis, per metre of broadcast accuracy. */
  final double orbitScale;

  /** Sigma of the clock error, per metre of broadcast accuracy. */
  final double clockScale;

  private final double correlationTime;
  private final boolean averaging;

  /** ρ: the correlation between an error's values at the start and the end of an upload. */
  private final double correlation;

  /** V: the variance at the start of an upload that gives a mean square of one over the upload. */
  private final double variance;

  /** For each PRN, the start of the ephemeris that its states refer to, in seconds of the run. */
  private final double[] began = new double[256];

  /** For each PRN, the start of its latest pass, in seconds of the run. */
  private final double[] rose = new double[256];

  /** f: how independent successive uploads are, from 0 to 1. It is 0.5 until the first handover. */
  private double fresh = 0.5;

  /** The running mean of the normalised squared jumps at handovers. */
  private double jumps;

  private int jumpsSeen;

  /**
   * Reads the settings of the error model.
   *
   * @param averaging whether the user is static, so that its position averages over uploads and
   *     passes
   */
  BroadcastErrors(Settings settings, boolean averaging) {
    this.averaging = averaging;
    correlationTime = settings.number("correlation_time_s", 7200, 1, 1e7);
    double margin = settings.number("bias_margin", 1, 0, 100);
    double orbitShare = settings.number("orbit_share", 0.5, 0, 1);
    orbitScale = margin * Math.sqrt(orbitShare);
    clockScale = margin * Math.sqrt(1 - orbitShare);
    correlation = SatelliteStates.kept(ARC / correlationTime);
    variance = 3 / (2 + correlation);
    jumps = variance;
    Arrays.fill(rose, Double.NEGATIVE_INFINITY);
  }

  /**
   * Initialises the states of a satellite that has just risen. Its errors may still be correlated,
   * by α, with those of its previous pass, whose states have been removed. A static user averages
   * over passes, so for that user the variance is inflated by (1 + α) / (1 − α).
   */
  void start(StateEstimate state, int first, Signal signal, double time) {
    double alike =
        averaging
            ? Math.min(0.8, SatelliteStates.kept((time - rose[signal.prn]) / correlationTime))
            : 0;
    for (int i = first; i < first + CHANGE; i++) {
      state.reset(i, 0, Math.sqrt(variance * (1 + alike) / (1 - alike)));
      drawChange(state, i);
    }
    began[signal.prn] = time - signal.ephemerisAge;
    rose[signal.prn] = time;
  }

  /**
   * Sets the prior of an error's change Δ. An error that continues from the last upload tends back
   * to zero, whereas an independent one tends to grow.
   */
  private void drawChange(StateEstimate state, int value) {
    state.reset(value + CHANGE, 0, Math.sqrt(variance * (1 - correlation * correlation + fresh)));
    state.add(value + CHANGE, value, (1 - fresh) * (correlation - 1));
  }

  void predict(StateEstimate state, int first, double dt, boolean flying) {
    state.disturb(first + CLOCK, first + CLOCK, (flying ? WANDER_IN_FLIGHT : WANDER) * dt);
  }

  /** Whether the signal's ephemeris differs from the one that the satellite's states refer to. */
  boolean isRenewed(Signal signal, double time) {
    return Math.abs(time - signal.ephemerisAge - began[signal.prn]) > 0.5;
  }

  /**
   * The age of the ephemeris that the satellite's states refer to, as a fraction of {@link #ARC}.
   */
  double progress(int prn, double time) {
    return (time - began[prn]) / ARC;
  }

  /**
   * Adds a handover's jump to the running mean. Call it for all of an epoch's handovers before
   * calling {@link #renew} for any of them.
   */
  void noteJump(Signal signal) {
    double jump = jump(signal);
    if (jump > 0) {
      jumpsSeen = Math.min(jumpsSeen + 1, 30);
      jumps += (jump - jumps) / jumpsSeen;
    }
  }

  private double jump(Signal signal) {
    double scale =
        signal.biasSigma * signal.biasSigma * (orbitScale * orbitScale + clockScale * clockScale);
    // A base hides most of the jump, so what is left says little of its size.
    return scale > 0 && !signal.corrected && !Double.isNaN(signal.ephemerisJump)
        ? signal.ephemerisJump * signal.ephemerisJump / scale
        : 0;
  }

  /** Carries the errors over to a new upload. */
  void renew(StateEstimate state, int first, Signal signal, double time) {
    double start = time - signal.ephemerisAge;
    double elapsed = Math.abs(start - began[signal.prn]);
    // The difference of two errors with variance V and correlation k has variance 2V(1 − k).
    double jump = Math.max(jumps, jump(signal) / 4);
    double overlap = SatelliteStates.kept(Math.max(0, ARC - elapsed) / correlationTime);
    // Even continuous errors jump a little, because the old upload overlaps the new one.
    fresh = Math.max(0, Math.min(1, jumps / (2 * variance) - (1 - overlap)));
    double kept =
        Math.max(0, 1 - jump / (2 * variance))
            * SatelliteStates.kept(Math.max(0, elapsed - ARC) / correlationTime);
    for (int i = first; i < first + CHANGE; i++) {
      state.add(i, i + CHANGE, Math.min(1, elapsed / ARC));
      state.decay(i, kept, Math.max(variance * (1 - kept * kept), jump / 2));
      drawChange(state, i);
    }
    began[signal.prn] = start;
  }
}
