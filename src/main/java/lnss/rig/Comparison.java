package lnss.rig;

import java.util.Arrays;
import lnss.receiver.Dop;
import lnss.receiver.LocalAxes;
import lnss.wire.Fix;
import lnss.world.Truth;

/** One fix set against the truth, in east, north and up. Reused. */
final class Comparison {
  final double[] error = new double[3];
  double horizontal;
  double speedError;
  double horizontalSigma;
  double verticalSigma;

  /**
   * The error's squared length in units of the reported covariance: horizontally, and in all three.
   */
  double horizontalNees;

  double nees;

  private final double[][] axes = new double[3][3];
  private final boolean[] used = new boolean[256];
  private final Dop dop = new Dop();
  private final double[] dops = new double[5];

  /** Every figure is NaN without a fix. */
  void of(Fix fix, Truth truth) {
    double[] p = fix.solution.position;
    double[] v = fix.solution.velocity;
    double speed = 0;
    for (int i = 0; i < 3; i++) {
      error[i] =
          truth.local(i, p[0] - truth.state[0], p[1] - truth.state[1], p[2] - truth.state[2]);
      speed += (v[i] - truth.state[i + 3]) * (v[i] - truth.state[i + 3]);
      System.arraycopy(truth.axes, 3 * i, axes[i], 0, 3);
    }
    horizontal = Math.sqrt(error[0] * error[0] + error[1] * error[1]);
    speedError = Math.sqrt(speed);
    double ee = covariance(fix, 0, 0);
    double en = covariance(fix, 0, 1);
    double nn = covariance(fix, 1, 1);
    double eu = covariance(fix, 0, 2);
    double nu = covariance(fix, 1, 2);
    double uu = covariance(fix, 2, 2);
    horizontalSigma = Math.sqrt(ee + nn);
    verticalSigma = Math.sqrt(uu);
    // Each axis in turn, given the ones before it.
    double north = error[1] - en / ee * error[0];
    double northVariance = nn - en * en / ee;
    double link = nu - en * eu / ee;
    double up = error[2] - eu / ee * error[0] - link / northVariance * north;
    horizontalNees = error[0] * error[0] / ee + north * north / northVariance;
    nees = horizontalNees + up * up / (uu - eu * eu / ee - link * link / northVariance);
  }

  private double covariance(Fix fix, int a, int b) {
    return LocalAxes.project(axes[a], fix.solution.covariance, axes[b]);
  }

  /**
   * Whether the reported HDOP is better than the satellites that the device says it used can give.
   */
  boolean flattersHdop(Fix fix, Truth truth) {
    Arrays.fill(used, fix.tracked == 0);
    for (int i = 0; i < fix.tracked; i++) {
      used[fix.prn[i]] = fix.use[i] == Fix.Use.USED;
    }
    dop.clear();
    for (int i = 0; i < truth.count; i++) {
      if (used[truth.prn[i]]) {
        dop.add(truth.sky[4 * i], truth.sky[4 * i + 1], truth.sky[4 * i + 2]);
      }
    }
    if (fix.solution.heightAided) {
      dop.addHeight();
    }
    dop.compute(dops);
    // Near a singular geometry, a small shift in position changes the DOP a lot.
    return fix.dop[Fix.HDOP] < 20 && !(fix.dop[Fix.HDOP] > 0.95 * dops[Fix.HDOP]);
  }
}
