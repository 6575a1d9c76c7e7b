package lnss.firmware.receiver.kalman;

import java.util.Arrays;

/**
 * A Kalman filter's mean and covariance, with the few operations that change them. Rows are arrays
 * of their own, so that the compiler can vectorise the loops over them.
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
   * Adds states that are known to be zero, and returns the first. It allocates only past its
   * largest size so far.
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

  /** Drops those states, and moves as many from the end into their place. */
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

  /** Forgets all about one state. */
  void reset(int state, double value, double sigma) {
    Arrays.fill(covariance[state], 0, size, 0);
    mirror(state);
    mean[state] = value;
    covariance[state][state] = sigma * sigma;
  }

  /** One step of a Gauss–Markov state. */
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

  /** Process noise that two states share, or that one has alone. */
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
