package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeightConstraintTest {
  private static final double SHARE = 0.99;

  private final HeightConstraint height = new HeightConstraint();
  private final Measurements in = new Scene(0).at(0);
  private final Solution out = new Solution();

  /** The covariance of a fix that can only move along one line, so far east for each metre up. */
  private static RealMatrix alongLine(double east, double variance) {
    RealVector line = new ArrayRealVector(Scene.local(east, 0, 1).toArray()).append(0.5);
    return line.outerProduct(line).scalarMultiply(variance);
  }

  /** The map's variance is 4 m², and the fix takes 99 % of its height from the map. */
  private boolean settle(DoubleUnaryOperator ground, double east, double misfit) {
    in.heightMap = Scene.ground(ground, 0);
    Scene.set(out.position, Scene.START);
    System.arraycopy(Scene.flat(alongLine(east, 4 * SHARE)), 0, out.covariance, 0, 16);
    height.linearise(in, out.position);
    return height.settle(in, misfit, out);
  }

  @Test
  void offTheMapTheAnnouncedHeightServes() {
    in.mapHeight = 30;
    for (HeightMap map : new HeightMap[] {null, Scene.ground(east -> Double.NaN, 0.5)}) {
      in.heightMap = map;
      height.linearise(in, Scene.START.add(10, Scene.UP).toArray());
      assertThat(height.mapped).isFalse();
      assertThat(new double[] {height.residual, height.variance, height.slopeError})
          .containsExactly(new double[] {20, 9, 0}, within(1e-6));
      assertThat(height.normal).containsExactly(Scene.UP.toArray(), within(1e-12));
    }
  }

  @Test
  void onTheMapTheNormalLeansAwayFromTheRisingGround() {
    in.heightMap = Scene.ground(east -> 7, 0.5);
    height.linearise(in, Scene.START.add(10, Scene.UP).toArray());
    assertThat(new double[] {height.residual, height.variance, height.slopeError})
        .containsExactly(new double[] {-3, 4, 0.1 + 0.25}, within(1e-6));
    assertThat(height.normal).containsExactly(Scene.local(-0.5, 0, 1).toArray(), within(1e-12));
  }

  /** An error in height comes back times the feedback f, so it sums to 1/(1 − f) of itself. */
  @Test
  void theCovarianceAllowsForTheSlopeThatTheMapDoesNotShow() {
    assertThat(settle(east -> 0, 2, 0)).isTrue();
    // The fix is also to the side by what the ranges leave, where the slope of 0.1 is unknown.
    double aside = 4 * 4 * SHARE * (1 - SHARE);
    double grown = (4 + 0.01 * aside) / Math.pow(1 - 0.1 * 2 * SHARE, 2);
    assertThat(out.covariance)
        .containsExactly(
            Scene.flat(alongLine(2, 4 * SHARE + (grown - 4) * SHARE * SHARE)), within(1e-9));
  }

  @Test
  void feedbackThatCouldRunAwayIsRefused() {
    assertThat(settle(east -> 0, 7.0, 0)).isTrue();
    assertThat(settle(east -> 0, 7.2, 0)).isFalse();
  }

  /**
   * The ranges alone give the height to 19.9 m, so five sigmas are 199 m to the side. A misfit of
   * 11 makes that √11 + 6 sigmas, or 371 m.
   */
  @ParameterizedTest
  @CsvSource({
    "185,0,false",
    "205,0,true",
    "-185,0,false",
    "-205,0,true",
    "355,11,false",
    "380,11,true",
    "35,0,false"
  })
  void otherGroundOnTheLineIsARivalAsFarAsTheRangesAllow(
      double where, double misfit, boolean settled) {
    DoubleUnaryOperator ridge = east -> Math.abs(east - where) < 3 ? Math.copySign(1000, where) : 0;
    assertThat(settle(ridge, 2, misfit)).isEqualTo(settled);
  }

  @ParameterizedTest
  @CsvSource({"5.8,false", "6.1,true"})
  void groundWithinThreeSigmasOfTheLineIsARival(double below, boolean settled) {
    assertThat(settle(east -> east > 100 ? east / 2 - below : 0, 2, 0)).isEqualTo(settled);
  }

  @Test
  void theSearchForARivalEndsAtAVoid() {
    assertThat(settle(east -> east > 100 ? 1000 : east > 50 ? Double.NaN : 0, 2, 0)).isTrue();
  }
}
