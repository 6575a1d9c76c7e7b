package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeastSquaresTest {
  private final Solution out = new Solution();

  @Test
  void aGuessFarOffStillGivesTheTruePositionAndVelocity() {
    var scene = new Scene(6);
    scene.velocity = Scene.local(3, -4, 5);
    scene.bias = 3e7;
    Measurements in = scene.at(0);
    in.approximatePosition[1] += 100e3;
    in.signals[2].range += 1e4;
    in.signals[2].rangeRate += 10;
    in.signals[2].used = false;
    new LeastSquares().solve(in, out);
    assertThat(out.position).containsExactly(scene.state(0), within(1e-4));
    assertThat(out.velocity).containsExactly(scene.rates(0), within(5e-3));
    assertThat(out.velocityCovariance)
        .containsExactly(
            Scene.flat(
                MatrixUtils.inverse(
                    Scene.information(in, Scene.START, signal -> Math.pow(signal.rateSigma, 2)))),
            within(1e-7));
    assertThat(out.heightAided).isFalse();
  }

  @Test
  void theMapHeightIsOneMoreMeasurementOfHeightAndOfClimb() {
    Measurements in = new Scene(4).at(0);
    in.mapHeight = 2;
    new HeightAided().solve(in, out);
    RealMatrix p =
        MatrixUtils.inverse(
            Scene.information(in, Scene.START, Signal::rangeVariance)
                .add(Scene.information(Scene.UP, 9)));
    RealMatrix rates =
        Scene.information(in, Scene.START, signal -> Math.pow(signal.rateSigma, 2))
            .add(Scene.information(Scene.UP, 0.01));
    assertThat(out.heightAided).isTrue();
    assertThat(out.covariance).containsExactly(Scene.flat(p), within(1e-6));
    assertThat(Scene.vector(out.position).subtract(Scene.START).dotProduct(Scene.UP))
        .isCloseTo(2 * Scene.variance(p, Scene.UP) / 9, within(1e-5));
    assertThat(out.velocityCovariance)
        .containsExactly(Scene.flat(MatrixUtils.inverse(rates)), within(1e-9));
  }

  @Test
  void threeSatellitesFindTheUserOnASlopeOfTheMap() {
    var scene = new Scene(3);
    Measurements in = scene.at(0);
    in.mapHeight = 500;
    in.heightMap = Scene.ground(east -> 0.1 * east, 0.1);
    in.approximatePosition[0] += 300;
    new HeightAided().solve(in, out);
    assertThat(out.status).isEqualTo(Solution.Status.FIX);
    assertThat(out.position).containsExactly(scene.state(0), within(1e-3));
  }

  /** With five satellites, the limit on χ² is 25 + 3 × 5. */
  @ParameterizedTest
  @CsvSource({"39,true", "41,false"})
  void aMapThatTheRangesContradictIsGivenUp(double misfit, boolean aided) {
    Measurements in = new Scene(5).at(0);
    Arrays.stream(in.signals).forEach(signal -> signal.biasSigma = 30);
    double vertical =
        Scene.variance(
            MatrixUtils.inverse(Scene.information(in, Scene.START, Signal::rangeVariance)),
            Scene.UP);
    in.heightMap = Scene.ground(east -> Math.sqrt(misfit * (vertical + 4)), 0);
    new HeightAided().solve(in, out);
    assertThat(out.status).isEqualTo(Solution.Status.FIX);
    assertThat(out.heightAided).isEqualTo(aided);
  }

  @ParameterizedTest
  @CsvSource({"2,TOO_FEW_SATELLITES", "3,AMBIGUOUS", "4,FIX"})
  void groundThatFitsEverywhereNeedsAFourthSatellite(int count, Solution.Status status) {
    Measurements in = new Scene(count).at(0);
    in.heightMap = Scene.ground(east -> 100 * east, 100);
    new HeightAided().solve(in, out);
    assertThat(out.status).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"100,true", "101,false", "15000,false"})
  void aVagueHeightIsNotUsed(double sigma, boolean used) {
    Measurements in = new Scene(3).at(0);
    in.mapHeightSigma = sigma;
    var answer = new Solution();
    new HeightAided().solve(in, answer);
    assertThat(answer.status == Solution.Status.FIX).isEqualTo(used);
    assertThat(answer.heightAided).isEqualTo(used);
  }

  @Test
  void aLandersClimbIsNotHeldToZero() {
    var descent = new Scene(5);
    descent.velocity = Scene.local(200, 0, -30);
    var answer = new Solution();
    new HeightAided().solve(descent.at(0), answer);
    assertThat(answer.velocity).containsExactly(descent.rates(0), within(0.01));
  }
}
