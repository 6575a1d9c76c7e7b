package lnss.firmware.receiver.kalman;

import java.util.Arrays;

/**
 * The sequential measurement update of one epoch. It holds a trial copy of the state vector x and
 * one scaled gain vector g for each scalar measurement, and changes the estimate only in {@link
 * #commit}. So several hypotheses can be tried, and the covariance P is updated only once.
 *
 * <p>For a measurement z with partial derivatives h and noise variance R:
 *
 * <pre>{@code
 * p = P h − Σ gj (gj · h)      summed over the epoch's earlier measurements j
 * S = h · p + R                the innovation's variance
 * ν = (z − h · x) / √S         the normalised innovation
 * g = p / √S
 * x ← x + ν g
 *
 * on commit:  P ← P − Σ gj gjᵀ
 * }</pre>
 *
 * <p>An epoch of n measurements passes the innovation test if every |ν| is under 6 and Σ ν² is
 * under n + 5 √(2n) + 18.
 *
 * <p>Source of the sequential update: Brown and Hwang (2012), Introduction to Random Signals and
 * Applied Kalman Filtering, 4th ed. The test's thresholds are this project's own.
 */
final class Update {
  private static final int MAX_TERMS = 24;

  /** Gains and partials are used four at a time, and padded with zeros. */
  private static final int LANES = 4;

  private final StateEstimate state;
  private final int[] index = new int[MAX_TERMS];
  private final double[] partial = new double[MAX_TERMS];
  private final double[] factors = new double[LANES];
  private double[][] gains = new double[0][0];
  private int terms;
  private int taken;
  private double squares;
  private double worst;

  /** The trial state vector, after the measurements processed so far. */
  double[] mean = new double[0];

  Update(StateEstimate state) {
    this.state = state;
  }

  void begin(int measurements) {
    if (mean.length < state.mean.length || gains.length < measurements + LANES) {
      mean = new double[state.mean.length];
      gains = new double[Math.max(gains.length, measurements + 2 * LANES)][mean.length];
    }
    System.arraycopy(state.mean, 0, mean, 0, state.size());
    taken = 0;
    squares = 0;
    worst = 0;
  }

  /** Sets the next measurement's partial derivative with respect to one state. Most are zero. */
  void partial(int of, double value) {
    if (value != 0) {
      index[terms] = of;
      partial[terms++] = value;
    }
  }

  /**
   * Processes one measurement, whose partial derivatives have been set by {@link #partial(int,
   * double)}. Returns the normalised innovation.
   */
  double take(double measured, double variance) {
    for (; terms % LANES != 0; terms++) {
      partial[terms] = 0;
      index[terms] = 0;
    }
    double[] gain = gains[taken];
    double[][] p = state.covariance;
    Arrays.fill(gain, 0);
    for (int t = 0; t < terms; t += LANES) {
      System.arraycopy(partial, t, factors, 0, LANES);
      combine(gain, p[index[t]], p[index[t + 1]], p[index[t + 2]], p[index[t + 3]]);
    }
    for (int first = 0; first < taken; first += LANES) {
      for (int i = 0; i < LANES; i++) {
        factors[i] = first + i < taken ? -along(gains[first + i]) : 0;
      }
      combineGains(gain, first);
    }
    double innovation = measured - along(mean);
    double inverse = 1 / Math.sqrt(along(gain) + variance);
    double sigmas = innovation * inverse;
    for (int k = 0, size = state.size(); k < size; k++) {
      gain[k] *= inverse;
      mean[k] += sigmas * gain[k];
    }
    squares += sigmas * sigmas;
    worst = Math.max(worst, Math.abs(sigmas));
    taken++;
    terms = 0;
    return sigmas;
  }

  /**
   * The same for a measurement that is given as its residual at the estimate's own mean. Returns
   * the normalised innovation.
   */
  double takeResidual(double residual, double variance) {
    return take(residual + along(state.mean), variance);
  }

  private double along(double[] vector) {
    double sum = 0;
    for (int t = 0; t < terms; t++) {
      sum += partial[t] * vector[index[t]];
    }
    return sum;
  }

  private void combineGains(double[] sum, int first) {
    int last = taken - 1;
    combine(
        sum,
        gains[first],
        gains[Math.min(last, first + 1)],
        gains[Math.min(last, first + 2)],
        gains[Math.min(last, first + 3)]);
  }

  private void combine(double[] sum, double[] a, double[] b, double[] c, double[] d) {
    double fa = factors[0];
    double fb = factors[1];
    double fc = factors[2];
    double fd = factors[3];
    for (int k = 0, size = state.size(); k < size; k++) {
      sum[k] += (fa * a[k] + fb * b[k]) + (fc * c[k] + fd * d[k]);
    }
  }

  /** The χ² of the innovations. */
  double misfit() {
    return squares;
  }

  /**
   * Whether the innovations pass: none exceeds 6σ, and their χ² is under a threshold whose false
   * alarm probability is about 10⁻⁶.
   */
  boolean isSupported() {
    return worst < 6 && squares < taken + 5 * Math.sqrt(2.0 * taken) + 18;
  }

  /** The amount by which this update would reduce the variance of a state. */
  double learnt(int of) {
    double sum = 0;
    for (int i = 0; i < taken; i++) {
      sum += gains[i][of] * gains[i][of];
    }
    return sum;
  }

  /**
   * Applies the update to the estimate. Elements (i, j) and (j, i) receive the same products, so
   * the covariance stays exactly symmetric.
   */
  void commit() {
    System.arraycopy(mean, 0, state.mean, 0, state.size());
    for (int row = 0; row < state.size(); row++) {
      for (int first = 0; first < taken && state.variance(row) != 0; first += LANES) {
        for (int i = 0; i < LANES; i++) {
          factors[i] = first + i < taken ? -gains[first + i][row] : 0;
        }
        combineGains(state.covariance[row], first);
      }
    }
  }
}
