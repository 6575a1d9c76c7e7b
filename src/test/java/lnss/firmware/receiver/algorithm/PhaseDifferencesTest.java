package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PhaseDifferencesTest {
  private final PhaseDifferences differences = new PhaseDifferences();
  private final Scene scene = new Scene(8);

  /** Remembers a true fix with sigmas of 2 m on each axis at 10 s, and gives the epoch at 14 s. */
  private Measurements next(int count) {
    scene.count = count;
    scene.velocity = Scene.local(30, -20, 5);
    var out = new Solution();
    out.status = Solution.Status.FIX;
    System.arraycopy(scene.state(10), 0, out.position, 0, 4);
    Arrays.fill(out.covariance, 4);
    differences.remember(scene.at(10), out);
    return scene.at(14);
  }

  private List<Integer> broken() {
    return IntStream.rangeClosed(1, scene.count)
        .filter(prn -> !differences.isUnbroken(prn))
        .boxed()
        .toList();
  }

  private void assertTrueMove() {
    assertThat(differences.moved).isTrue();
    assertThat(differences.move)
        .containsExactly(
            Arrays.stream(scene.rates(0)).map(rate -> 4 * rate).toArray(), within(1e-4));
  }

  /** Two phases, multipath, the satellite's clock, the ageing orbit, and a vague start. */
  private double variance(Signal signal) {
    double turned =
        Scene.row(signal, Scene.vector(scene.state(14)))
            .getDistance(
                Scene.row(scene.at(10).signals[signal.prn - 1], Scene.vector(scene.state(10))));
    return 2 * 9e-6
        + 4e-6
        + (signal.corrected ? 0 : 4 * 9e-6)
        + Math.pow(1.5 * 4 / 3000, 2)
        + 6 * turned * turned;
  }

  private RealMatrix covariance(Measurements in) {
    return MatrixUtils.inverse(
        Scene.information(in, Scene.vector(scene.state(14)), this::variance));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 7})
  void thePhasesGiveTheMoveAndItsCovariance(int count) {
    Measurements in = next(count);
    in.signals[1].corrected = true;
    assertThat(differences.detectSlips(in)).isFalse();
    assertThat(broken()).isEmpty();
    assertTrueMove();
    assertThat(differences.covariance).containsExactly(Scene.flat(covariance(in)), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"5,0.97,false", "5,1.03,true", "8,0.97,false", "8,1.03,true"})
  void aSlipIsFoundAtAFalseAlarmRateOfOneInTenThousand(int count, double share, boolean found) {
    Measurements in = next(count);
    Signal signal = in.signals[4];
    RealVector row = Scene.row(signal, Scene.START);
    double shown = variance(signal) - row.dotProduct(covariance(in).operate(row));
    signal.phase +=
        variance(signal)
            * Math.sqrt(
                share
                    * new ChiSquaredDistribution(count - 4).inverseCumulativeProbability(1 - 1e-4)
                    / shown);
    assertThat(differences.detectSlips(in)).isEqualTo(found);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 8})
  void onlyThePhaseThatSlippedIsGivenUp(int count) {
    Measurements in = next(count);
    in.signals[4].phase += 1.2;
    assertThat(differences.detectSlips(in)).isTrue();
    assertThat(broken()).containsExactly(5);
    assertTrueMove();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 7})
  void slipsThatCannotBePinnedOnOnePhaseBreakThemAll(int count) {
    Measurements in = next(count);
    in.signals[4].phase += 2.4;
    in.signals[1].phase -= 1.2;
    assertThat(differences.detectSlips(in)).isTrue();
    assertThat(broken()).hasSize(count);
    assertThat(differences.moved).isFalse();
  }

  /** Six sigmas of the difference of two codes with 0.6 m of noise are 5.09 m. */
  @ParameterizedTest
  @CsvSource({"5.0,false", "-5.2,true"})
  void theCodeShowsALargeSlipWithoutASpareSatellite(double slip, boolean found) {
    Measurements in = next(3);
    in.signals[0].phase += slip;
    assertThat(differences.detectSlips(in)).isEqualTo(found);
    assertThat(differences.isUnbroken(1)).isEqualTo(!found);
    assertThat(differences.moved).isFalse();
  }

  @Test
  void aBreakThatTheTrackerKnowsOfIsNoSlip() {
    Measurements in = next(8);
    in.signals[4].lockTime = 3.9;
    in.signals[5].phase = Double.NaN;
    in.signals[6].used = false;
    in.signals[7].lockTime = 3.9995;
    assertThat(differences.detectSlips(in)).isFalse();
    assertThat(broken()).containsExactly(5, 6, 7);
    assertTrueMove();
  }

  @Test
  void aNewEphemerisIsNoSlip() {
    Measurements in = next(7);
    in.signals[1].phase += 2;
    in.signals[1].ephemerisJump = 2;
    in.signals[2].phase += 1;
    in.signals[2].ephemerisJump = Double.NaN;
    assertThat(differences.detectSlips(in)).isFalse();
    assertThat(broken()).isEmpty();
    assertTrueMove();
  }

  @Test
  void withoutAFixToStartFromThereIsNoMove() {
    differences.remember(scene.at(10), new Solution());
    assertThat(differences.detectSlips(scene.at(14))).isFalse();
    assertThat(differences.moved).isFalse();
  }
}
