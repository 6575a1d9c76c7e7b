package lnss.firmware.baseband;

/**
 * Interpolates the position of a peak from three equally spaced powers P₋, P₀ and P₊, from which
 * the caller has subtracted the noise floor. The result is the offset from the middle point, in
 * units of the spacing. The class has no state.
 *
 * <pre>{@code
 * code delay:  (√P₊ − √P₋) / (2 (√P₀ − min(√P₋, √P₊)))
 * frequency:   (P₊ − P₋) / (P₋ + P₀ + P₊)
 * }</pre>
 *
 * <p>The first is the apex of a symmetric triangle through the amplitudes, and the second is the
 * centroid of the powers. Both are elementary, and follow no particular source.
 */
final class Peaks {
  private Peaks() {}

  /** For a code's triangular correlation peak, which extends two spacings to each side. */
  static double ofTriangle(double before, double middle, double after) {
    double early = Math.sqrt(Math.max(0, before));
    double late = Math.sqrt(Math.max(0, after));
    double slope = Math.sqrt(middle) - Math.min(early, late);
    return slope > 0 ? (late - early) / (2 * slope) : 0;
  }

  /**
   * For Doppler bins spaced at half the distance to the first null. The centroid is close enough.
   */
  static double ofSinc(double before, double middle, double after) {
    double lower = before > 0 ? before : 0;
    double upper = after > 0 ? after : 0;
    return middle > 0 ? (upper - lower) / (lower + middle + upper) : 0;
  }
}
