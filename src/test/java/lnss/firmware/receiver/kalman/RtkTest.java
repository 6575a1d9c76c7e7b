package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class RtkTest {
  /** The first fix of six satellites, of which so many have a corrected phase. */
  private static Solution solve(int phases, double bound) {
    var rtk = new Rtk();
    rtk.configure(States.settings("converged_m", String.valueOf(bound)));
    Measurements in = new Scene(6).at(0);
    Arrays.stream(in.signals, 0, phases + 1).forEach(signal -> signal.corrected = true);
    in.signals[0].phase = Double.NaN;
    var out = new Solution();
    rtk.solve(in, out);
    return out;
  }

  @Test
  void convergenceIsJudgedByTheMajorAxisOfThe95PercentEllipse() {
    double[] p = solve(4, 1).covariance;
    RealMatrix position =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, 3)
                .mapToObj(i -> Arrays.copyOfRange(p, 4 * i, 4 * i + 3))
                .toArray(double[][]::new));
    RealMatrix level =
        MatrixUtils.createRealMatrix(new double[][] {Scene.EAST.toArray(), Scene.NORTH.toArray()});
    double major =
        new EigenDecompositionSymmetric(
                level.multiply(position).multiplyTransposed(level), 1e-9, true)
            .getEigenvalue(0);
    double radius = Math.sqrt(-2 * Math.log(0.05) * major);
    assertThat(solve(4, 1.0001 * radius).converged).isTrue();
    assertThat(solve(4, 0.9999 * radius).converged).isFalse();
  }

  @Test
  void underFourCorrectedPhasesNeverConvergeAndSaySo() {
    assertThat(solve(4, 1000).note).isEmpty();
    assertThat(solve(3, 1000).converged).isFalse();
    assertThat(solve(3, 1000).note).contains("under 4 satellites");
  }
}
