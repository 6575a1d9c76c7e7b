package lnss.firmware.baseband;

/**
 * The forward discrete Fourier transform of 8192 points, in place:
 *
 * <pre>{@code
 * X[k] = Σ x[n] exp(−j 2π k n / 8192)
 * }</pre>
 *
 * <p>It decimates in time, by six passes of radix 4 and a last one of radix 2. Each x[n] is put in
 * its bit-reversed place as it is set, so no pass is spent on reordering. The search spends nearly
 * all its time here.
 *
 * <p>Source: Cooley and Tukey (1965), An Algorithm for the Machine Calculation of Complex Fourier
 * Series, Mathematics of Computation 19(90).
 */
public final class Fft {
  public static final int POINTS = 1 << 13;

  /** The real and the imaginary part of each value in turn. */
  final double[] values = new double[2 * POINTS];

  /**
   * For each pass of radix 4 after the first, and each k: w, w² and w³ with w = exp(−j 2π k / 4L).
   */
  private static final double[][] TWIDDLES = new double[6][];

  private static final double[] LAST_TWIDDLES = new double[POINTS];

  /** The place of every fourth value. */
  private static final char[] PLACES = new char[POINTS / 4];

  static {
    for (int k = 0; k < PLACES.length; k++) {
      PLACES[k] = (char) place(4 * k);
    }
    for (int pass = 1; pass < TWIDDLES.length; pass++) {
      int length = 1 << (2 * pass);
      TWIDDLES[pass] = new double[6 * length];
      for (int k = 0; k < 3 * length; k++) {
        int turns = (k / 3) * (k % 3 + 1);
        put(TWIDDLES[pass], k, turns / (4.0 * length));
      }
    }
    for (int k = 0; k < POINTS / 2; k++) {
      put(LAST_TWIDDLES, k, k / (double) POINTS);
    }
  }

  private static void put(double[] table, int index, double cycles) {
    table[2 * index] = StrictMath.cos(2 * Math.PI * cycles);
    table[2 * index + 1] = -StrictMath.sin(2 * Math.PI * cycles);
  }

  private static int place(int n) {
    return Integer.reverse(n) >>> 19;
  }

  /** Sets x[n]. Every n must be set before each transform. */
  public void set(int n, double real, double imaginary) {
    values[2 * place(n)] = real;
    values[2 * place(n) + 1] = imaginary;
  }

  /** |X[k]|², after the transform. */
  public double power(int k) {
    return values[2 * k] * values[2 * k] + values[2 * k + 1] * values[2 * k + 1];
  }

  public void transform() {
    double[] x = values;
    for (int at = 0; at < 2 * POINTS; at += 8) {
      butterfly(x, at, 2, x[at + 4], x[at + 5], x[at + 2], x[at + 3], x[at + 6], x[at + 7]);
    }
    finish();
  }

  /**
   * Transforms the product conj(a[n + shift]) b[n], whose indices wrap around. It gathers the
   * factors within the first pass.
   *
   * @param a the real and the imaginary part of each value in turn
   * @param b as {@link #reorder} leaves it
   */
  void transformProduct(float[] a, int shift, Fft b) {
    double[] x = values;
    double[] y = b.values;
    for (int at = 0; at < 2 * POINTS; at += 8) {
      int k0 = 2 * (PLACES[at >> 3] + shift) & (2 * POINTS - 1);
      int k1 = (k0 + POINTS / 2) & (2 * POINTS - 1);
      int k2 = k0 ^ POINTS;
      int k3 = k1 ^ POINTS;
      x[at] = a[k0] * y[at] + a[k0 + 1] * y[at + 1];
      x[at + 1] = a[k0] * y[at + 1] - a[k0 + 1] * y[at];
      butterfly(
          x,
          at,
          2,
          a[k1] * y[at + 4] + a[k1 + 1] * y[at + 5],
          a[k1] * y[at + 5] - a[k1 + 1] * y[at + 4],
          a[k2] * y[at + 2] + a[k2 + 1] * y[at + 3],
          a[k2] * y[at + 3] - a[k2 + 1] * y[at + 2],
          a[k3] * y[at + 6] + a[k3 + 1] * y[at + 7],
          a[k3] * y[at + 7] - a[k3 + 1] * y[at + 6]);
    }
    finish();
  }

  /** Sets each x[n] to the other's X[n]. */
  void reorder(Fft other) {
    for (int n = 0; n < POINTS; n++) {
      set(n, other.values[2 * n], other.values[2 * n + 1]);
    }
  }

  private void finish() {
    double[] x = values;
    for (int at = 0; at < 2 * POINTS; at += 32) {
      // A loop of four turns would cost more to enter than to run.
      butterfly(x, at, 8, x[at + 16], x[at + 17], x[at + 8], x[at + 9], x[at + 24], x[at + 25]);
      twiddled(x, at + 2, 8, TWIDDLES[1], 6);
      twiddled(x, at + 4, 8, TWIDDLES[1], 12);
      twiddled(x, at + 6, 8, TWIDDLES[1], 18);
    }
    for (int pass = 2; pass < TWIDDLES.length; pass++) {
      int apart = 2 << (2 * pass);
      for (int start = 0; start < 2 * POINTS; start += 4 * apart) {
        combine(x, start, apart, TWIDDLES[pass]);
      }
    }
    lastPass(x);
  }

  private static void combine(double[] x, int start, int apart, double[] w) {
    for (int k = 0; k < apart / 2; k++) {
      twiddled(x, start + 2 * k, apart, w, 6 * k);
    }
  }

  /**
   * Joins one value each of four transforms that lie {@code apart} apart, in the order 0, 2, 1, 3.
   */
  private static void twiddled(double[] x, int at, int apart, double[] w, int k) {
    int second = at + apart;
    int first = second + apart;
    int third = first + apart;
    butterfly(
        x,
        at,
        apart,
        x[first] * w[k] - x[first + 1] * w[k + 1],
        x[first] * w[k + 1] + x[first + 1] * w[k],
        x[second] * w[k + 2] - x[second + 1] * w[k + 3],
        x[second] * w[k + 3] + x[second + 1] * w[k + 2],
        x[third] * w[k + 4] - x[third + 1] * w[k + 5],
        x[third] * w[k + 5] + x[third + 1] * w[k + 4]);
  }

  /** The transform of four points: the value at {@code at}, and b, c and d. */
  private static void butterfly(
      double[] x,
      int at,
      int apart,
      double br,
      double bi,
      double cr,
      double ci,
      double dr,
      double di) {
    double sumReal = x[at] + cr;
    double sumImaginary = x[at + 1] + ci;
    double lessReal = x[at] - cr;
    double lessImaginary = x[at + 1] - ci;
    x[at] = sumReal + (br + dr);
    x[at + 1] = sumImaginary + (bi + di);
    x[at + apart] = lessReal + (bi - di);
    x[at + apart + 1] = lessImaginary - (br - dr);
    x[at + 2 * apart] = sumReal - (br + dr);
    x[at + 2 * apart + 1] = sumImaginary - (bi + di);
    x[at + 3 * apart] = lessReal - (bi - di);
    x[at + 3 * apart + 1] = lessImaginary + (br - dr);
  }

  private static void lastPass(double[] x) {
    double[] w = LAST_TWIDDLES;
    for (int at = 0; at < POINTS; at += 2) {
      double real = x[at + POINTS] * w[at] - x[at + POINTS + 1] * w[at + 1];
      double imaginary = x[at + POINTS] * w[at + 1] + x[at + POINTS + 1] * w[at];
      x[at + POINTS] = x[at] - real;
      x[at + POINTS + 1] = x[at + 1] - imaginary;
      x[at] += real;
      x[at + 1] += imaginary;
    }
  }
}
