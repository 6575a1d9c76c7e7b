package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import lnss.firmware.receiver.Scene;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StateEstimateTest {
  private final StateEstimate state = States.zeros(5);
  private final RealMatrix p = MatrixUtils.createRealMatrix(5, 5);
  private final RealMatrix f = MatrixUtils.createRealIdentityMatrix(5);
  private final double[] x = {1, -2, 3, -4, 5};

  @BeforeEach
  void fill() {
    for (int i = 0; i < 5; i++) {
      state.mean[i] = x[i];
      for (int j = 0; j < 5; j++) {
        state.covariance[i][j] = (i + 2.0) * (j + 2) / (1 + Math.abs(i - j));
        p.setEntry(i, j, state.covariance[i][j]);
      }
    }
  }

  /** The mean must be Fx, and the covariance FPFᵀ with that noise on the second state. */
  private void assertTransformed(RealMatrix by, double noise) {
    RealMatrix expected = by.multiply(p).multiplyTransposed(by);
    expected.addToEntry(1, 1, noise);
    assertThat(States.mean(state)).containsExactly(by.operate(x), within(1e-12));
    assertThat(States.covariance(state, IntStream.range(0, state.size()).toArray()))
        .containsExactly(Scene.flat(expected), within(1e-12));
  }

  @Test
  void addingOneStateToAnotherIsALinearMap() {
    state.add(1, 3, 0.7);
    f.setEntry(1, 3, 0.7);
    assertTransformed(f, 0);
  }

  @Test
  void decayScalesTheCrossTermsOnceAndTheVarianceTwice() {
    state.decay(1, 0.7, 3);
    f.setEntry(1, 1, 0.7);
    assertTransformed(f, 3);
  }

  @Test
  void aResetForgetsTheCrossTerms() {
    state.reset(1, 0, 3);
    f.setEntry(1, 1, 0);
    assertTransformed(f, 9);
  }

  @Test
  void removalMovesTheLastStatesInAndLeavesNothingForTheNext() {
    state.remove(1, 2);
    assertThat(state.append(9)).isEqualTo(3);
    RealMatrix kept = MatrixUtils.createRealMatrix(12, 5);
    kept.setSubMatrix(new double[][] {f.getRow(0), f.getRow(3), f.getRow(4)}, 0, 0);
    assertTransformed(kept, 0);
  }
}
