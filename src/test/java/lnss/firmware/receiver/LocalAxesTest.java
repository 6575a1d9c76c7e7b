package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.world.moon.Site;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalAxesTest {
  private final LocalAxes axes = new LocalAxes(70);

  private double[] at(Site site) {
    axes.moveTo(site.position());
    return Stream.of(axes.east, axes.north, axes.up).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A latitude of 89.96° is 1.2 km from the axis. */
  @ParameterizedTest
  @CsvSource({"-55,40", "10,-130", "89.96,45", "-89.96,-120"})
  void awayFromAPoleTheAxesAreThoseOfTheSite(double latitude, double longitude) {
    var site = new Site(latitude, longitude, 500);
    assertThat(at(site)).containsExactly(site.axes(), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"-90,0", "-89.97,140", "89.97,-30"})
  void withinAKilometreOfTheAxisTheAnnouncedMeridianSetsNorth(double latitude, double longitude) {
    assertThat(at(new Site(latitude, longitude, 0)))
        .containsExactly(new Site(Math.copySign(90, latitude), 70, 0).axes(), within(1e-3));
    assertThat(Scene.vector(axes.east).getNorm()).isCloseTo(1, within(1e-12));
    assertThat(Scene.vector(axes.east).crossProduct(Scene.vector(axes.north)).toArray())
        .containsExactly(axes.up, within(1e-12));
  }

  @Test
  void aProjectionLeavesTheClocksRowAndColumnOut() {
    double[] p = new Random(1).doubles(16).toArray();
    RealMatrix block = MatrixUtils.createRealMatrix(3, 3);
    IntStream.range(0, 9).forEach(k -> block.setEntry(k / 3, k % 3, p[4 * (k / 3) + k % 3]));
    double[] a = {2, -3, 5};
    double[] b = {7, 11, -13};
    assertThat(LocalAxes.project(a, p, b))
        .isCloseTo(
            new ArrayRealVector(block.operate(b)).dotProduct(new ArrayRealVector(a)),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,-2", "3,0", "-3,3", "0.414,1", "0.415,1", "-1,-0.414"})
  void theAngleHoldsOnTheAxesAndWhereItsSeriesIsWeakest(double y, double x) {
    assertThat(LocalAxes.angle(y, x)).isCloseTo(Math.atan2(y, x), within(1e-9));
  }
}
