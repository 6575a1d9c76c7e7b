package lnss.rig.score;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.world.Truth;
import lnss.world.moon.Site;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A true state on no axis, and fixes whose errors are given in its east, north and up. */
final class Fixes {
  static final Site SITE = new Site(-55, 40, 0);

  private Fixes() {}

  /** Three satellites 30° up and 120° apart give an HDOP of 4/3 with the one overhead. */
  static Truth fill(Truth truth, int epoch) {
    truth.epoch = epoch;
    truth.skipped = false;
    System.arraycopy(SITE.position(), 0, truth.state, 0, 3);
    System.arraycopy(new double[] {1, -2, 3}, 0, truth.state, 3, 3);
    System.arraycopy(SITE.axes(), 0, truth.axes, 0, 9);
    truth.count = 4;
    for (int k = 0; k < 4; k++) {
      double elevation = Math.toRadians(k < 3 ? 30 : 90);
      truth.prn[k] = 11 + k;
      truth.sky[4 * k] = (float) (Math.cos(elevation) * Math.sin(Math.toRadians(120 * k + 10)));
      truth.sky[4 * k + 1] = (float) (Math.cos(elevation) * Math.cos(Math.toRadians(120 * k + 10)));
      truth.sky[4 * k + 2] = (float) Math.sin(elevation);
      truth.sky[4 * k + 3] = 40 + k;
    }
    return truth;
  }

  private static RealMatrix axes() {
    RealMatrix axes = MatrixUtils.createRealMatrix(3, 3);
    IntStream.range(0, 9).forEach(k -> axes.setEntry(k / 3, k % 3, SITE.axes()[k]));
    return axes;
  }

  /** Its velocity is 0.7 m/s off, its sigmas are 1 m, and its levels are 20 and 30 m. */
  static Fix off(int epoch, double east, double north, double up) {
    var fix = new Fix();
    Solution solution = fix.solution;
    double[] error = axes().preMultiply(new double[] {east, north, up});
    fix.epoch = epoch;
    fix.visible = 5;
    fix.used = 4;
    solution.status = Solution.Status.FIX;
    solution.integrity = Solution.Integrity.PASSED;
    Arrays.setAll(solution.position, i -> i < 3 ? SITE.position()[i] + error[i] : 1000);
    System.arraycopy(new double[] {1.2, -2.3, 3.6, 2}, 0, solution.velocity, 0, 4);
    Arrays.setAll(fix.dop, i -> 2 + i);
    state(fix, MatrixUtils.createRealIdentityMatrix(3));
    solution.horizontalProtection = 20;
    solution.verticalProtection = 30;
    return fix;
  }

  static Fix none(int epoch) {
    var fix = new Fix();
    fix.epoch = epoch;
    fix.visible = 2;
    Arrays.fill(fix.dop, Double.NaN);
    return fix;
  }

  /** Sets the covariance from one in east, north and up. */
  static void state(Fix fix, RealMatrix local) {
    RealMatrix p = axes().transposeMultiply(local).multiply(axes());
    IntStream.range(0, 9)
        .forEach(k -> fix.solution.covariance[4 * (k / 3) + k % 3] = p.getEntry(k / 3, k % 3));
  }

  /** Lists the satellites from PRN 11 on. */
  static Fix listing(Fix fix, Fix.Use... uses) {
    fix.tracked = uses.length;
    Arrays.setAll(fix.prn, k -> 11 + k);
    System.arraycopy(uses, 0, fix.use, 0, uses.length);
    return fix;
  }

  static FixError error(Fix fix) {
    var error = new FixError();
    error.of(fix, fill(new Truth(), 0));
    return error;
  }
}
