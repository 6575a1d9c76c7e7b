package lnss.radio;

/** A table of the unit circle in 4096 steps. Its spurs lie at least 66 dB below a carrier. */
final class Turns {
  private static final int BITS = 12;

  /** The cosine and the sine of each step in turn. */
  private static final float[] TABLE = new float[2 << BITS];

  static {
    for (int k = 0; k < 1 << BITS; k++) {
      double angle = 2 * Math.PI * (k + 0.5) / (1 << BITS);
      TABLE[2 * k] = (float) StrictMath.cos(angle);
      TABLE[2 * k + 1] = (float) StrictMath.sin(angle);
    }
  }

  private Turns() {}

  /** A phase in units of 2⁻⁶⁴ cycle, which wraps around as a long does. */
  static long fixed(double cycles) {
    return (long) ((cycles - Math.floor(cycles)) * 0x1p62) << 2;
  }

  static float cos(long phase) {
    return TABLE[2 * (int) (phase >>> (64 - BITS))];
  }

  static float sin(long phase) {
    return TABLE[2 * (int) (phase >>> (64 - BITS)) + 1];
  }
}
