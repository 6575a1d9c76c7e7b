package lnss.firmware.receiver.kalman;

import lnss.api.Signal;
import lnss.firmware.receiver.algorithm.PhaseDifferences;

/**
 * The state that carrier phase adds to each satellite's block: the float ambiguity N (offset 9, m).
 * N is not fixed to an integer, so a phase measures the change of range, to millimetres.
 *
 * <pre>{@code
 * N ← N + w      var w = q² dt              q = 3 mm/√s, or 0.5 mm/√s with a base
 * }</pre>
 *
 * <p>After a loss of lock or a cycle slip, N restarts at phase minus pseudorange, with a sigma of
 * 50 m.
 *
 * <p>Source of the random-walk model: Brown and Hwang (2012), Introduction to Random Signals and
 * Applied Kalman Filtering, 4th ed. The constants are this project's own.
 */
final class CarrierStates {
  /** Offset of the ambiguity in a satellite's block, after the multipath. */
  static final int AMBIGUITY = Multipath.OFFSET + 1;

  /** Initial sigma of an ambiguity, in metres. */
  private static final double NEW_SIGMA = 50;

  /** Random walk of an ambiguity, in m/√s, which covers the noise of the satellite's clock. */
  private static final double WANDER = 0.003;

  /** Random walk of an ambiguity with a base, in m/√s, where only multipath remains. */
  private static final double CORRECTED_WANDER = 0.0005;

  final PhaseDifferences differences = new PhaseDifferences();

  private final boolean[] known = new boolean[256];

  void predict(StateEstimate state, int first, double dt, boolean corrected) {
    double wander = corrected ? CORRECTED_WANDER : WANDER;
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
