package lnss.rig.judge;

import java.util.Arrays;
import lnss.api.Solution;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/**
 * A device's position and clock bias, or their rates, against the truth.
 *
 * @param reported in ME, as it came
 * @param truth in ME
 * @param error in east, north, up and clock
 * @param covariance the device's, in those axes
 * @param snapshot what this epoch's measurements allow; or the last epoch's that allowed a solution
 * @param drift the sigma that {@link DeadReckoning} has added since that epoch
 */
record Estimate(
    double[] reported,
    double[] truth,
    double[] error,
    double[] covariance,
    @Nullable Snapshot snapshot,
    double drift) {
  /** The order is 0 for position and 1 for velocity. */
  static Estimate of(
      Solution solution, Truth truth, int order, @Nullable Snapshot snapshot, double drift) {
    double[] reported = order == 0 ? solution.position : solution.velocity;
    double[] right = Arrays.copyOfRange(truth.state, 3 * order, 3 * order + 4);
    right[3] = truth.clock[order];
    double[] miss = new double[4];
    Arrays.setAll(miss, i -> reported[i] - right[i]);
    double[] covariance = (order == 0 ? solution.covariance : solution.velocityCovariance).clone();
    // A device may give the variances alone.
    Arrays.setAll(covariance, i -> i % 5 != 0 && Double.isNaN(covariance[i]) ? 0 : covariance[i]);
    return new Estimate(
        reported,
        right,
        toLocal(truth, miss, 0),
        turned(truth, turned(truth, covariance)),
        snapshot,
        drift);
  }

  Estimate withoutSnapshot() {
    return new Estimate(reported, truth, error, covariance, null, drift);
  }

  static double[] toLocal(Truth truth, double[] values, int at) {
    double[] local = Arrays.copyOfRange(values, at, at + 4);
    for (int axis = 0; axis < 3; axis++) {
      local[axis] = truth.local(axis, values[at], values[at + 1], values[at + 2]);
    }
    return local;
  }

  /** Turns each row, and transposes. Twice over, that turns the matrix. */
  private static double[] turned(Truth truth, double[] matrix) {
    double[] out = new double[16];
    for (int row = 0; row < 4; row++) {
      double[] local = toLocal(truth, matrix, 4 * row);
      for (int column = 0; column < 4; column++) {
        out[4 * column + row] = local[column];
      }
    }
    return out;
  }

  /** The larger of the snapshot's sigma and the device's own, whose size is checked apart. */
  double sigma(Axis axis) {
    double own = axis.sigma(covariance);
    double last = snapshot == null ? 0 : snapshot.sigma(axis);
    return own > 0 ? Math.max(last, own) : last + drift;
  }
}
