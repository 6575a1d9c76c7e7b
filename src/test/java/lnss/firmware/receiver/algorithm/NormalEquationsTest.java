package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import lnss.firmware.receiver.Scene;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

class NormalEquationsTest {
  private final NormalEquations equations = new NormalEquations();

  @Test
  void solutionMisfitAndCovarianceAreThoseOfTheMatrixFormulas() {
    var random = new Random(1);
    equations.add(new double[] {1, 2, 3}, 1, 4, 5);
    equations.clear();
    RealMatrix design = MatrixUtils.createRealMatrix(7, 4);
    RealVector values = new ArrayRealVector(7);
    for (int k = 0; k < 7; k++) {
      double[] r = random.doubles(5, -1, 1).toArray();
      double root = 1 + k;
      equations.add(r, r[3], r[4], root * root);
      design.setRow(k, new double[] {-root * r[0], -root * r[1], -root * r[2], root * r[3]});
      values.setEntry(k, root * r[4]);
    }
    RealMatrix normal = design.transposeMultiply(design);
    RealMatrix inverse = MatrixUtils.inverse(normal);
    RealVector expected = inverse.multiplyTransposed(design).operate(values);
    double[] found = new double[4];
    double[] covariance = new double[16];
    assertThat(equations.solve(found)).isTrue();
    equations.covariance(covariance);
    assertThat(found).containsExactly(expected.toArray(), within(1e-10));
    assertThat(covariance).containsExactly(Scene.flat(inverse), within(1e-10));
    assertThat(equations.misfit())
        .isCloseTo(Math.pow(design.operate(expected).getDistance(values), 2), within(1e-9));
    assertThat(equations.dilution(7))
        .isCloseTo(inverse.getTrace() * normal.getEntry(3, 3) / 7, within(1e-9));
  }

  @Test
  void anUnknownThatNothingMeasuresIsSingular() {
    equations.add(new double[] {1, 0, 0}, 1, 1, 1);
    assertThat(equations.solve(new double[4])).isFalse();
  }
}
