package lnss.firmware.receiver.kalman;

import lnss.api.Settings;
import lnss.api.Signal;
import lnss.firmware.receiver.algorithm.PhaseDifferences;

/**
 * The two states that carrier phase adds to each satellite's block: the float ambiguity N (offset
 * 8, m) and the code multipath m (offset 9, m). N is not fixed to an integer, so a phase measures
 * the change of range, to millimetres.
 *
 * <pre>{@code
 * N ← N + w      var w = q² dt              q = 3 mm/√s, or 0.5 mm/√s with a base
 * m ← k m + w′   var w′ = σ² (1 − k²)       k = exp(−dt / 300 s),  σ = multipath_m
 * }</pre>
 *
 * <p>After a loss of lock or a cycle slip, N restarts at phase minus pseudorange, with a sigma of
 * 50 m.
 *
 * <p>Source of the Gauss–Markov and random-walk models: Brown and Hwang (2012), Introduction to
 * Random Signals and Applied Kalman Filtering, 4th ed. The constants are this project's own.
 */
final class CarrierStates {
  /** Offset of the ambiguity in a satellite's block, after the broadcast errors. */
  static final int AMBIGUITY = BroadcastErrors.STATES;

  static final int MULTIPATH = AMBIGUITY + 1;
  static final int STATES = 2;

  /** Initial sigma of an ambiguity, in metres. */
  private static final double NEW_SIGMA = 50;

  /** Correlation time of the code multipath, in seconds. */
  private static final double MULTIPATH_TIME = 300;

  /** Random walk of an ambiguity, in m/√s, which covers the noise of the satellite's clock. */
  private static final double WANDER = 0.003;

  /** Random walk of an ambiguity with a base, in m/√s, where only multipath remains. */
  private static final double CORRECTED_WANDER = 0.0005;

  final PhaseDifferences differences = new PhaseDifferences();
  private final double multipath;
  private final boolean[] known = new boolean[256];

  CarrierStates(Settings settings) {
    multipath = settings.number("multipath_m", 0.3, 0, 1000);
  }

  void start(StateEstimate state, int first, int prn) {
    state.reset(first + MULTIPATH, 0, multipath);
    known[prn] = false;
  }

  void predict(StateEstimate state, int first, double dt, boolean corrected) {
    double kept = SatelliteStates.kept(dt / MULTIPATH_TIME);
    double wander = corrected ? CORRECTED_WANDER : WANDER;
    state.decay(first + MULTIPATH, kept, multipath * multipath * (1 - kept * kept));
    state.disturb(first + AMBIGUITY, first + AMBIGUITY, wander * wander * dt);
  }

  /** Resets the ambiguity unless the phase has been continuous since the last epoch. */
  void follow(StateEstimate state, int first, Signal signal) {
    if (!known[signal.prn]
        || !differences.isUnbroken(signal.prn)
        || Double.isNaN(signal.ephemerisJump)) {
      known[signal.prn] = !Double.isNaN(signal.phase);
      state.reset(
          first + AMBIGUITY, known[signal.prn] ? signal.phase - signal.range : 0, NEW_SIGMA);
    }
  }

  void forget(int prn) {
    known[prn] = false;
  }
}
