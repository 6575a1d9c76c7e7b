package lnss.rig.score;

import java.util.Arrays;
import lnss.firmware.wire.Fix;
import lnss.rig.judge.TrueDop;
import lnss.world.Truth;

/** One fix set against the truth, in east, north and up. Reused. */
final class FixError {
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

  private final boolean[] used = new boolean[256];
  private final TrueDop dop = new TrueDop();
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
    }
    horizontal = Math.sqrt(error[0] * error[0] + error[1] * error[1]);
    speedError = Math.sqrt(speed);
    double ee = covariance(fix, truth, 0, 0);
    double en = covariance(fix, truth, 0, 1);
    double nn = covariance(fix, truth, 1, 1);
    double eu = covariance(fix, truth, 0, 2);
    double nu = covariance(fix, truth, 1, 2);
    double uu = covariance(fix, truth, 2, 2);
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

  /** The reported covariance between two of the true east, north and up. */
  private static double covariance(Fix fix, Truth truth, int a, int b) {
    double[] p = fix.solution.covariance;
    return truth.local(
        a,
        truth.local(b, p[0], p[1], p[2]),
        truth.local(b, p[4], p[5], p[6]),
        truth.local(b, p[8], p[9], p[10]));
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
        dop.addRange(truth.sky[4 * i], truth.sky[4 * i + 1], truth.sky[4 * i + 2]);
      }
    }
    if (fix.solution.heightAided) {
      dop.addHeight();
    }
    dop.compute(dops);
    // Near a singular geometry, a small shift in position changes the DOP a lot.
    return fix.dop[Fix.HDOP] < 20 && !(fix.dop[Fix.HDOP] > 0.95 * dops[Fix.HDOP]);
  }

  /** The best that the satellites could give, as {@link #flattersHdop} last found. */
  double bestHdop() {
    return dops[Fix.HDOP];
  }
}
