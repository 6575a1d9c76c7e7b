package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.api.SensorSuite;

/**
 * The states of three gyros or three accelerometers: the turn-on biases b (offsets 0 to 2), the
 * in-run biases m (3 to 5), and the matrix M of scale errors and misalignments (6 to 14, row by
 * row). An increment over h seconds is corrected as:
 *
 * <pre>{@code
 * true = (I − M) (measured − (b + m) h)
 * }</pre>
 *
 * <p>b and M are constant, and m is a first-order Gauss–Markov process.
 */
final class TriadErrors {
  static final int STATES = 15;

  private static final int IN_RUN = 3;
  private static final int MATRIX = 6;

  /** The corrected increments since the covariance was last propagated, in body axes. */
  final double[] sum = new double[3];

  private final StateEstimate state;
  private final double[] lastBias = new double[3];
  private final double[] marked = new double[3];
  private final int first;
  private final SensorSuite.Triad sheet;

  TriadErrors(StateEstimate state, int first, SensorSuite.Triad sheet) {
    this.state = state;
    this.first = first;
    this.sheet = sheet;
    for (int i = 0; i < 3; i++) {
      state.reset(first + i, 0, sheet.bias());
      state.reset(first + IN_RUN + i, 0, sheet.instability());
    }
    for (int k = 0; k < 9; k++) {
      state.reset(first + MATRIX + k, 0, k % 4 == 0 ? sheet.scale() : sheet.misalignment());
    }
  }

  /** Corrects the three increments that begin at that index. */
  void correct(double[] measured, int from, double h, double[] out) {
    double[] mean = state.mean;
    double x = measured[from] - h * bias(0);
    double y = measured[from + 1] - h * bias(1);
    double z = measured[from + 2] - h * bias(2);
    for (int i = 0, m = first + MATRIX; i < 3; i++, m += 3) {
      out[i] = (i == 0 ? x : i == 1 ? y : z) - (mean[m] * x + mean[m + 1] * y + mean[m + 2] * z);
      sum[i] += out[i];
    }
  }

  /**
   * Sets the partial derivatives, with respect to these states, of one ME component of that share
   * of the summed increments. They took h seconds, at the mean attitude matrix given.
   */
  void partials(double[] attitude, int axis, double h, double share, double[] factors) {
    for (int i = 0; i < 3; i++) {
      double along = -share * attitude[3 * axis + i];
      biasPartials(i, along * h, factors);
      for (int j = 0; j < 3; j++) {
        boolean exists = (i == j ? sheet.scale() : sheet.misalignment()) > 0;
        factors[first + MATRIX + 3 * i + j] = exists ? along * sum[j] : 0;
      }
    }
  }

  /** Sets the partial derivative with respect to both biases of one axis. */
  void biasPartials(int axis, double value, double[] factors) {
    factors[first + axis] = value;
    factors[first + IN_RUN + axis] = sheet.instability() > 0 ? value : 0;
  }

  /** Propagates the in-run biases over h seconds, and begins a new sum. */
  void predict(double h) {
    double kept = SatelliteStates.kept(h / sheet.correlationTime());
    for (int i = 0; i < 3 && sheet.instability() > 0; i++) {
      state.decay(
          first + IN_RUN + i, kept, sheet.instability() * sheet.instability() * (1 - kept * kept));
    }
    Arrays.fill(sum, 0);
  }

  /**
   * The variance that noise adds to a sum of increments over h seconds. The quantisation error does
   * not accumulate, so it counts once for each end of the span.
   */
  double noise(double h) {
    return sheet.randomWalk() * sheet.randomWalk() * h + sheet.quantum() * sheet.quantum() / 6;
  }

  /** Allows for a step of that variance in each bias. */
  void loosen(double variance) {
    for (int i = first; i < first + 3; i++) {
      state.disturb(i, i, variance);
    }
  }

  /** Notes how well the biases are known, for {@link #doubt}. */
  void mark() {
    for (int i = 0; i < 3; i++) {
      marked[i] = biasVariance(i);
    }
  }

  /**
   * A rate of that variance has passed for a bias since the {@link #mark}. It has entered each bias
   * by the share of that bias which was learnt meanwhile.
   */
  void doubt(double variance) {
    for (int i = 0; i < 3; i++) {
      double learnt = marked[i] > biasVariance(i) ? 1 - biasVariance(i) / marked[i] : 0;
      state.disturb(first + i, first + i, learnt * learnt * variance);
    }
  }

  /** The sum of the three biases' variances. */
  double biasVariance() {
    return biasVariance(0) + biasVariance(1) + biasVariance(2);
  }

  /** The squared change of the estimated biases since the last call. */
  double squaredCorrection() {
    double squared = 0;
    for (int i = 0; i < 3; i++) {
      double bias = state.mean[first + i];
      squared += (bias - lastBias[i]) * (bias - lastBias[i]);
      lastBias[i] = bias;
    }
    return squared;
  }

  double bias(int axis) {
    return state.mean[first + axis] + state.mean[first + IN_RUN + axis];
  }

  double biasVariance(int axis) {
    int b = first + axis;
    return Math.max(
        0, state.variance(b) + 2 * state.covariance[b][b + IN_RUN] + state.variance(b + IN_RUN));
  }
}
