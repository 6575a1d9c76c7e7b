package lnss.firmware.receiver.kalman;

/**
 * Allocates a block of the state vector to each satellite in use: 8 states, 9 with multipath, or 10
 * with carrier phase, laid out as in {@link Kalman}. A block is removed 20 minutes after its
 * satellite was last used, and the last block moves into its place. This class only keeps indices,
 * and has no model.
 */
final class SatelliteStates {
  /** How long a block is kept after its satellite was last used, in seconds. */
  private static final double GRACE = 1200;

  private int perSatellite;
  private final int[] firstOf = new int[256];
  private final int[] prnOf = new int[256];
  private final double[] lastSeen = new double[256];
  private int count;

  SatelliteStates(int perSatellite) {
    this.perSatellite = perSatellite;
  }

  /**
   * The decay factor exp(−x) for x ≥ 0, by the Padé approximant 1 / (1 + x + x²/2 + x³/6 + x⁴/24).
   * It needs no library function and stays between 0 and 1.
   */
  static double kept(double x) {
    return 1 / (1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x / 24))));
  }

  /** Whether the blocks have a state for multipath. */
  boolean holdMultipath() {
    return perSatellite > Multipath.OFFSET;
  }

  /** Removes all blocks, and gives later ones a state for multipath. */
  void addMultipath(StateEstimate state) {
    releaseGone(Double.POSITIVE_INFINITY, state);
    perSatellite = Multipath.OFFSET + 1;
  }

  int count() {
    return count;
  }

  int prn(int block) {
    return prnOf[block];
  }

  /** The index of a satellite's first state, or 0 if it has no block. */
  int first(int prn) {
    return firstOf[prn];
  }

  /**
   * Records that a satellite is in use. Returns true if its block is new and must be initialised.
   */
  boolean see(int prn, double time, StateEstimate state) {
    lastSeen[prn] = time;
    if (firstOf[prn] != 0) {
      return false;
    }
    prnOf[count++] = prn;
    firstOf[prn] = state.append(perSatellite);
    return true;
  }

  void releaseGone(double time, StateEstimate state) {
    for (int block = count - 1; block >= 0; block--) {
      int prn = prnOf[block];
      if (time - lastSeen[prn] > GRACE) {
        state.remove(firstOf[prn], perSatellite);
        prnOf[block] = prnOf[--count];
        firstOf[prnOf[block]] = firstOf[prn];
        firstOf[prn] = 0;
      }
    }
  }
}
