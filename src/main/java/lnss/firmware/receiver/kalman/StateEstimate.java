package lnss.firmware.receiver.kalman;

import java.util.Arrays;

/**
 * The state vector x and its covariance P, laid out as in {@link Kalman}. The time update is
 * composed of three elementary operations on states i and j, each applied to both x and P:
 *
 * <pre>{@code
 * add      x[i] ← x[i] + k x[j]    P ← F P Fᵀ, where F is that row operation
 * decay    x[i] ← k x[i]           P ← F P Fᵀ, then P[i][i] ← P[i][i] + q
 * disturb                          P[i][j] ← P[i][j] + q, keeping P symmetric
 * }</pre>
 *
 * <p>Each row of P is an array of its own, so that the compiler can vectorise the loops over it.
 *
 * <p>Source: Brown and Hwang (2012), Introduction to Random Signals and Applied Kalman Filtering,
 * 4th ed.
 */
final class StateEstimate {
  double[] mean = new double[0];
  double[][] covariance = new double[0][0];
  private int size;

  int size() {
    return size;
  }

  double variance(int state) {
    return covariance[state][state];
  }

  /**
   * The variance of a weighted sum of states. It then clears the factors, of which most are zero.
   */
  double variance(double[] factors) {
    double sum = 0;
    for (int i = 0; i < factors.length; i++) {
      double factor = factors[i];
      if (factor != 0) {
        double along = factor * covariance[i][i];
        for (int j = i + 1; j < factors.length; j++) {
          along += 2 * factors[j] * covariance[i][j];
        }
        sum += factor * along;
        factors[i] = 0;
      }
    }
    return Math.max(0, sum);
  }

  /**
   * Appends states with zero mean and zero variance, and returns the index of the first. It
   * allocates only when the state outgrows the arrays.
   */
  int append(int count) {
    int first = size;
    size += count;
    if (size > mean.length) {
      int room = size + Math.max(2 * count, size / 2);
      double[][] old = covariance;
      mean = Arrays.copyOf(mean, room);
      covariance = new double[room][];
      Arrays.setAll(
          covariance, row -> row < old.length ? Arrays.copyOf(old[row], room) : new double[room]);
    }
    for (int state = first; state < size; state++) {
      reset(state, 0, 0);
    }
    return first;
  }

  /**
   * Removes {@code count} states from index {@code first}, and moves the last states into the gap.
   */
  void remove(int first, int count) {
    for (int i = 0, from = size - count; i < count && from != first; i++) {
      mean[first + i] = mean[from + i];
      System.arraycopy(covariance[from + i], 0, covariance[first + i], 0, size);
    }
    for (int row = 0; row < size; row++) {
      System.arraycopy(covariance[row], size - count, covariance[row], first, count);
    }
    size -= count;
  }

  /** Sets one state's mean and sigma, and clears its correlations with all other states. */
  void reset(int state, double value, double sigma) {
    Arrays.fill(covariance[state], 0, size, 0);
    mirror(state);
    mean[state] = value;
    covariance[state][state] = sigma * sigma;
  }

  /** One step of a first-order Gauss–Markov state; {@code noise} is the variance that is added. */
  void decay(int state, double factor, double noise) {
    double[] row = covariance[state];
    mean[state] *= factor;
    for (int k = 0; k < size; k++) {
      row[k] *= factor;
    }
    row[state] = factor * row[state] + noise;
    mirror(state);
  }

  /** Adds a multiple of one state to another. */
  void add(int target, int source, double factor) {
    double[] row = covariance[target];
    double[] other = covariance[source];
    mean[target] += factor * mean[source];
    for (int k = 0; k < size; k++) {
      row[k] += factor * other[k];
    }
    row[target] += factor * row[source];
    mirror(target);
  }

  /**
   * Adds a multiple of each other state to one state, as one row operation, and then clears the
   * factors. They are indexed by state, and most are zero.
   */
  void add(int target, double[] factors) {
    double[] row = covariance[target];
    for (int source = 0; source < factors.length; source++) {
      double factor = factors[source];
      double[] other = covariance[source];
      if (factor != 0) {
        mean[target] += factor * mean[source];
        for (int k = 0; k < size; k++) {
          row[k] += factor * other[k];
        }
      }
    }
    for (int source = 0; source < factors.length; source++) {
      row[target] += factors[source] * row[source];
      factors[source] = 0;
    }
    mirror(target);
  }

  /** Adds process noise to the covariance of two states, or to a variance if they are the same. */
  void disturb(int a, int b, double noise) {
    covariance[a][b] += noise;
    covariance[b][a] = covariance[a][b];
  }

  private void mirror(int state) {
    double[] row = covariance[state];
    for (int k = 0; k < size; k++) {
      covariance[k][state] = row[k];
    }
  }
}
