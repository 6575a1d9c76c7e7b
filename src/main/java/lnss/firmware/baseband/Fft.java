package lnss.firmware.baseband;

/**
 * The forward discrete Fourier transform of N = 8192 points. The values are laid out as a table of
 * R = 64 rows and C = 128 columns, with n = C r + c and k = R q + p:
 *
 * <pre>{@code
 * X[k] = Σ x[n] exp(−j 2π k n / N)
 *      = Σ over c of exp(−j 2π q c / C) · exp(−j 2π p c / N) · Σ over r of x[n] exp(−j 2π p r / R)
 * }</pre>
 *
 * <p>So it transforms the columns, multiplies by the middle factor, transposes, and transforms the
 * columns again. Each butterfly then joins two whole rows in a plain loop, which the JVM compiles
 * to vector instructions. They round as scalar ones do, so every processor gets the same bits. The
 * search spends nearly all its time here.
 *
 * <p>Source: Cooley and Tukey (1965), An Algorithm for the Machine Calculation of Complex Fourier
 * Series, Mathematics of Computation 19(90).
 */
public final class Fft {
  public static final int POINTS = 1 << 13;

  private static final int ROWS = 64;
  private static final int COLUMNS = POINTS / ROWS;

  /** The middle factor, by p and c. */
  private static final Table TWIDDLES = new Table(ROWS, COLUMNS);

  /** Of 2π k / C, for half a turn. */
  private static final double[] COS = new double[COLUMNS / 2];

  private static final double[] SIN = new double[COLUMNS / 2];

  static {
    for (int k = 0; k < COS.length; k++) {
      COS[k] = StrictMath.cos(2 * Math.PI * k / COLUMNS);
      SIN[k] = StrictMath.sin(2 * Math.PI * k / COLUMNS);
    }
    for (int p = 0; p < ROWS; p++) {
      for (int c = 0; c < COLUMNS; c++) {
        TWIDDLES.real[p][c] = StrictMath.cos(2 * Math.PI * p * c / POINTS);
        TWIDDLES.imaginary[p][c] = -StrictMath.sin(2 * Math.PI * p * c / POINTS);
      }
    }
  }

  private final Table in = new Table(ROWS, COLUMNS);
  private final Table out = new Table(COLUMNS, ROWS);

  /** Sets x[n]. Every n must be set before each transform, which uses them up. */
  public void set(int n, double real, double imaginary) {
    int row = in.places[n / COLUMNS];
    in.real[row][n % COLUMNS] = real;
    in.imaginary[row][n % COLUMNS] = imaginary;
  }

  /** Sets each x[n + shift], whose index wraps around, to X[n] of the last transform. */
  void setShifted(int shift) {
    for (int q = 0; q < COLUMNS; q++) {
      for (int p = 0; p < ROWS; ) {
        int n = (ROWS * q + p + shift) & (POINTS - 1);
        int row = in.places[n / COLUMNS];
        int count = Math.min(ROWS - p, COLUMNS - n % COLUMNS);
        System.arraycopy(out.real[q], p, in.real[row], n % COLUMNS, count);
        System.arraycopy(out.imaginary[q], p, in.imaginary[row], n % COLUMNS, count);
        p += count;
      }
    }
  }

  /**
   * Sets each x[n] to conj(a[n]) times the other's x[n].
   *
   * @param a as {@link #store} leaves it
   */
  void setProduct(float[] a, Fft other) {
    for (int r = 0; r < ROWS; r++) {
      int row = in.places[r];
      double[] real = in.real[row];
      double[] imaginary = in.imaginary[row];
      for (int c = 0; c < COLUMNS; c++) {
        real[c] = a[COLUMNS * r + c];
        imaginary[c] = -a[POINTS + COLUMNS * r + c];
      }
      in.multiply(row, other.in);
    }
  }

  public void transform() {
    in.transformColumns(0, ROWS);
    for (int p = 0; p < ROWS; p++) {
      in.multiply(p, TWIDDLES);
    }
    transpose(in.real, out.real);
    transpose(in.imaginary, out.imaginary);
    out.transformColumns(0, COLUMNS);
  }

  private void transpose(double[][] from, double[][] to) {
    // Taking four rows at a time saves most of the look-ups of a row.
    for (int p = 0; p < ROWS; p += 4) {
      double[] first = from[p];
      double[] second = from[p + 1];
      double[] third = from[p + 2];
      double[] fourth = from[p + 3];
      for (int c = 0; c < COLUMNS; c++) {
        double[] row = to[out.places[c]];
        row[p] = first[c];
        row[p + 1] = second[c];
        row[p + 2] = third[c];
        row[p + 3] = fourth[c];
      }
    }
  }

  /** The real part of X[k], after the transform. */
  double real(int k) {
    return out.real[k / ROWS][k % ROWS];
  }

  double imaginary(int k) {
    return out.imaginary[k / ROWS][k % ROWS];
  }

  /** |X[k]|², after the transform. */
  public double power(int k) {
    return real(k) * real(k) + imaginary(k) * imaginary(k);
  }

  /** Adds |X[k]|² to sums[k + turn], whose index wraps around, for as many k as there are sums. */
  void addPowers(double[] sums, int turn) {
    for (int q = 0; q < sums.length / ROWS; q++) {
      double[] real = out.real[q];
      double[] imaginary = out.imaginary[q];
      for (int p = 0; p < ROWS; p++) {
        sums[(ROWS * q + p + turn) & (sums.length - 1)] +=
            real[p] * real[p] + imaginary[p] * imaginary[p];
      }
    }
  }

  /** Writes the real parts of all X[k], and then the imaginary parts. */
  void store(float[] spectrum) {
    for (int k = 0; k < POINTS; k++) {
      spectrum[k] = (float) real(k);
      spectrum[POINTS + k] = (float) imaginary(k);
    }
  }

  /** Complex values, whose rows are separate arrays so that the compiler can vectorise. */
  private static final class Table {
    final double[][] real;
    final double[][] imaginary;

    /** Where each row must lie before a transform: at its number with the bits reversed. */
    final int[] places;

    Table(int rows, int columns) {
      real = new double[rows][columns];
      imaginary = new double[rows][columns];
      places = new int[rows];
      for (int row = 0; row < rows; row++) {
        places[row] = Integer.reverse(row) >>> (Integer.numberOfLeadingZeros(rows) + 1);
      }
    }

    /** Transforms each column of so many rows, by decimation in time. */
    void transformColumns(int first, int rows) {
      int half = rows / 2;
      if (half > 1) {
        transformColumns(first, half);
        transformColumns(first + half, half);
      }
      for (int k = 0; k < half; k++) {
        int turn = k * (COLUMNS / rows);
        butterfly(first + k, first + half + k, COS[turn], SIN[turn]);
      }
    }

    /** Replaces the rows a and b with a + w b and a − w b. */
    private void butterfly(int a, int b, double cos, double sin) {
      double[] ar = real[a];
      double[] ai = imaginary[a];
      double[] br = real[b];
      double[] bi = imaginary[b];
      for (int c = 0; c < ar.length; c++) {
        double x = ar[c];
        double y = ai[c];
        double u = br[c] * cos + bi[c] * sin;
        double v = bi[c] * cos - br[c] * sin;
        ar[c] = x + u;
        ai[c] = y + v;
        br[c] = x - u;
        bi[c] = y - v;
      }
    }

    /** Multiplies a row by the same row of the other, value by value. */
    void multiply(int row, Table other) {
      double[] ar = real[row];
      double[] ai = imaginary[row];
      double[] br = other.real[row];
      double[] bi = other.imaginary[row];
      for (int c = 0; c < ar.length; c++) {
        double x = ar[c] * br[c] - ai[c] * bi[c];
        double y = ar[c] * bi[c] + ai[c] * br[c];
        ar[c] = x;
        ai[c] = y;
      }
    }
  }
}
