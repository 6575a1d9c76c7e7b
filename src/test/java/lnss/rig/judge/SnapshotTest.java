package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotTest {
  private final Hearing world = new Hearing();

  private List<TrackedSatellite> sky(int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> new TrackedSatellite(k + 1, k, world.unit(k), Double.NaN, Set.of(), null))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Axis.class)
  void sigmaAndSlopeAreThoseOfSolutionSeparation(Axis axis) {
    Snapshot snapshot = Snapshot.of(sky(6), each -> 2, Double.NaN, false);
    assertThat(snapshot.spare()).isEqualTo(2);
    assertThat(snapshot.sigma(axis)).isCloseTo(2 * world.dop(axis), within(1e-9));
    assertThat(snapshot.slope(axis)).isCloseTo(world.slope(axis), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unequalSigmasAndAMapHeightGoThroughTheRightGain(boolean weighted) {
    RealMatrix design = MatrixUtils.createRealMatrix(7, 4);
    design.setSubMatrix(world.design(-1).getData(), 0, 0);
    design.setEntry(6, 2, 1);
    RealMatrix noise =
        MatrixUtils.createRealDiagonalMatrix(new double[] {4, 9, 16, 25, 36, 49, 0.25});
    RealMatrix scaled =
        weighted ? design.transposeMultiply(MatrixUtils.inverse(noise)) : design.transpose();
    RealMatrix gain = MatrixUtils.inverse(scaled.multiply(design)).multiply(scaled);
    Snapshot snapshot = Snapshot.of(sky(6), each -> each.prn() + 1, 0.5, weighted);
    for (Axis axis : Axis.values()) {
      assertThat(snapshot.sigma(axis))
          .isCloseTo(
              Hearing.dop(gain.multiply(noise).multiplyTransposed(gain), axis), within(1e-9));
    }
    assertThat(snapshot.response(new double[] {3, -1, 4, 1, -5, 9}))
        .containsExactly(gain.operate(new double[] {3, -1, 4, 1, -5, 9, 0}), within(1e-9));
  }

  @Test
  void otherSigmasGoThroughTheSameGain() {
    Snapshot shared =
        Snapshot.of(sky(6), each -> 2, 3, false).withSigmas(sky(6), each -> each.prn() / 10.0, 0.1);
    Snapshot own = Snapshot.of(sky(6), each -> each.prn() / 10.0, 0.1, false);
    for (Axis axis : Axis.values()) {
      assertThat(shared.sigma(axis)).isPositive().isEqualTo(own.sigma(axis));
    }
  }

  @Test
  void tooFewRowsOrASingularGeometryGiveNoYardstick() {
    assertThat(Snapshot.of(sky(3), each -> 2, Double.NaN, false)).isNull();
    assertThat(Snapshot.of(sky(3), each -> 2, 1, false)).isNotNull();
    assertThat(Snapshot.of(Collections.nCopies(5, sky(1).get(0)), each -> 2, Double.NaN, false))
        .isNull();
  }
}
