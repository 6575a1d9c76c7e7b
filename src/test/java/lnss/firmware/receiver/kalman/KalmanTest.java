package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.Scene;
import lnss.firmware.receiver.algorithm.PhaseDifferences;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KalmanTest {
  private final Scene scene = new Scene(6);
  private final Kalman filter = new Kalman();
  private final Solution out = new Solution();
  private Consumer<Measurements> change = in -> {};

  private Solution.Status step(double t) {
    Measurements in = scene.at(t);
    in.approximatePosition[0] += 300;
    change.accept(in);
    out.clear();
    filter.solve(in, out);
    return out.status;
  }

  /** Runs the epochs from 0 to 100 s. */
  private void settle(String... settings) {
    filter.configure(States.settings(settings));
    IntStream.rangeClosed(0, 10)
        .forEach(k -> assertThat(step(10 * k)).isEqualTo(Solution.Status.FIX));
  }

  private void assertTruth(double t, double metres) {
    assertThat(out.status).isEqualTo(Solution.Status.FIX);
    assertThat(out.position).containsExactly(scene.state(t), within(metres));
    assertThat(out.velocity).containsExactly(scene.rates(t), within(metres / 10));
  }

  private double variance() {
    return out.covariance[0] + out.covariance[5] + out.covariance[10];
  }

  @Test
  void theFirstFixHasTheCovarianceOfLeastSquares() {
    filter.configure(States.settings("dynamics", "rover", "bias_margin", "0"));
    scene.bias = 3e7;
    step(0);
    Measurements in = scene.at(0);
    assertTruth(0, 0.01);
    assertThat(out.covariance)
        .containsExactly(
            Scene.flat(
                MatrixUtils.inverse(
                    Scene.information(in, Scene.START, each -> Math.pow(each.noiseSigma, 2)))),
            within(0.005));
    assertThat(out.velocityCovariance)
        .containsExactly(
            Scene.flat(
                MatrixUtils.inverse(
                    Scene.information(in, Scene.START, each -> Math.pow(each.rateSigma, 2)))),
            within(1e-6));
  }

  @Test
  void broadcastErrorsAreNotAveragedAwayAsNoiseIs() {
    settle();
    double floor =
        MatrixUtils.inverse(Scene.information(scene.at(0), Scene.START, each -> 2.25))
            .getSubMatrix(0, 2, 0, 2)
            .getTrace();
    assertTruth(100, 0.01);
    assertThat(variance()).isBetween(0.9 * floor, 1.3 * floor);
  }

  @Test
  void aRoverCoastsThroughAnOutageUntilItIsTooVague() {
    scene.velocity = Scene.local(2, -1, 0);
    settle("dynamics", "rover", "max_sigma_m", "50");
    scene.count = 0;
    step(110);
    assertTruth(110, 0.05);
    assertThat(step(200)).isEqualTo(Solution.Status.NO_CONVERGENCE);
    assertThat(step(7000))
        .as("once the track is lost")
        .isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    scene.count = 6;
    step(7010);
    assertTruth(7010, 0.05);
  }

  @ParameterizedTest
  @CsvSource({"static,1,false", "static,2,true", "lander,3,false", "lander,4,true"})
  void aStartTakesTwoSatellitesOnTheGroundAndFourInFlight(String kind, int used, boolean started) {
    filter.configure(States.settings("dynamics", kind));
    change =
        in ->
            Arrays.stream(in.signals, 0, 6 - used)
                .forEach(
                    each -> {
                      each.used = false;
                      each.range = Double.NaN;
                    });
    assertThat(step(0) != Solution.Status.TOO_FEW_SATELLITES).isEqualTo(started);
    assertThat(Double.isFinite(out.position[3])).isEqualTo(started);
  }

  @Test
  void afterThreeEpochsThatNothingExplainsItStartsAgain() {
    settle();
    scene.start = Scene.START.add(Scene.local(2000, 1000, 0));
    assertThat(List.of(step(110), step(120), step(130)))
        .containsOnly(Solution.Status.NO_CONVERGENCE);
    step(140);
    assertTruth(140, 0.01);
  }

  @Test
  void heightAidingBoundsTheVerticalErrorByTheMapsSigma() {
    scene.count = 3;
    settle("height_aiding", "true");
    assertTruth(100, 0.05);
    assertThat(out.heightAided).isTrue();
    assertThat(Math.sqrt(LocalAxes.project(Scene.UP.toArray(), out.covariance, Scene.UP.toArray())))
        .isBetween(2.8, 3.1);
  }

  @Test
  void theMapsErrorAveragesOutOnlyAsTheUserCrossesItsCells() {
    double[] sigmas = new double[2];
    for (int k = 0; k < 2; k++) {
      var driven = new Scene(3);
      driven.velocity = Scene.local(0, k, 0);
      var rover = new Kalman();
      rover.configure(
          States.settings(
              "dynamics",
              "rover",
              "acceleration_mps2",
              "1e-6",
              "height_aiding",
              "true",
              "bias_margin",
              "0"));
      for (int t = 0; t <= 300; t += 30) {
        Measurements in = driven.at(t);
        in.heightMap = Scene.ground(east -> 0, 0);
        rover.solve(in, out);
      }
      sigmas[k] =
          Math.sqrt(LocalAxes.project(Scene.UP.toArray(), out.covariance, Scene.UP.toArray()));
    }
    assertThat(sigmas[0]).as("at rest, where the map cannot be bettered").isBetween(2.0, 100.0);
    assertThat(sigmas[1]).as("over eleven cells").isBetween(0.4, 1.3);
  }

  /** The filter predicts a fall at every step, but the user stays on one cell of the map. */
  @Test
  void aLanderThatStandsDoesNotAverageTheMapsErrorAway() {
    change =
        in -> {
          in.heightMap = Scene.ground(east -> 0, 0);
          IntStream.range(0, in.count).forEach(i -> in.signals[i].noiseSigma = 3);
        };
    filter.configure(
        States.settings("dynamics", "lander", "height_aiding", "true", "max_sigma_m", "1e4"));
    IntStream.rangeClosed(0, 100).forEach(k -> step(10 * k));
    assertThat(out.status).isEqualTo(Solution.Status.FIX);
    double sigma =
        Math.sqrt(LocalAxes.project(Scene.UP.toArray(), out.covariance, Scene.UP.toArray()));
    assertThat(sigma).as("no better than the map").isBetween(2.0, 5.0);
  }

  /** The code is made useless, so that only unbroken phases can show the user's small step. */
  @Test
  void thePhasesStillShowASmallMoveAcrossAHandover() {
    settle("carrier_phase", "true", "dynamics", "rover");
    scene.start = Scene.START.add(Scene.local(0.2, -0.2, 0.1));
    change =
        in -> {
          for (Signal signal : Arrays.copyOf(in.signals, 6)) {
            signal.ephemerisAge = 5;
            signal.ephemerisJump = 3.5 - signal.prn;
            signal.range += signal.ephemerisJump;
            signal.phase += signal.ephemerisJump;
            signal.noiseSigma = 1000;
          }
        };
    step(110);
    assertThat(out.note).isEmpty();
    assertThat(Fixtures.gap(out.position, scene.state(110), 0)).isCloseTo(0, within(0.03));
  }

  @Test
  void aLanderIsFoundAfreshLongBeforeARoverWouldBe() {
    filter.configure(States.settings("dynamics", "lander"));
    step(0);
    scene.count = 0;
    assertThat(step(10)).as("within 1 km").isNotEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    assertThat(step(60)).as("past 1 km").isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
  }

  @Test
  void withTheCarrierANoisyCodeBarelyMovesARoverAndASlipIsNoted() {
    settle("carrier_phase", "true", "dynamics", "rover");
    change = in -> in.signals[1].range += 2;
    step(110);
    assertTruth(110, 0.4);
    change = in -> in.signals[1].phase += 30;
    step(120);
    assertTruth(120, 0.4);
    assertThat(out.note).isEqualTo(PhaseDifferences.SLIP);
  }

  @Test
  void aRangeThatJumpsWithItsEphemerisIsNotTakenForAFault() {
    settle();
    Measurements in = scene.at(110);
    Signal signal = in.signals[1];
    signal.ephemerisAge = 5;
    signal.ephemerisJump = 10;
    signal.range += 10;
    filter.solve(in, out);
    assertThat(out.status).isEqualTo(Solution.Status.FIX);
    assertThat(signal.used).isTrue();
  }
}
