package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.junit.jupiter.api.Test;

class CarrierAidingTest {
  private final Scene scene = new Scene(6);
  private final Solution out = new Solution();

  private static Algorithm configured(Algorithm algorithm, String key, String value) {
    algorithm.configure(new Settings(Map.of(key, value)));
    return algorithm;
  }

  /** Returns the first signal's error and sigma after smoothing. */
  private double[] smooth(Algorithm solver, double t, double noise, double slip) {
    Measurements in = scene.at(t);
    double exact = in.signals[0].range;
    in.signals[0].range += noise;
    in.signals[0].phase += slip;
    out.clear();
    solver.solve(in, out);
    return new double[] {in.signals[0].range - exact, in.signals[0].noiseSigma};
  }

  @Test
  void itIsOffUnlessASettingAsksForIt() {
    assertThat(CarrierAiding.of(new Settings(Map.of()))).isNull();
    assertThat(CarrierAiding.of(new Settings(Map.of("smoothing_s", "0", "velocity", "doppler"))))
        .isNull();
  }

  @Test
  void hatchsFilterIsAMeanUntilItsWindowIsFullAndThenForgets() {
    Algorithm solver = configured(new HeightAided(), "smoothing_s", "6");
    assertThat(smooth(solver, 0, 0.9, 0)).containsExactly(new double[] {0.9, 0.6}, within(1e-7));
    assertThat(smooth(solver, 2, -0.3, 0))
        .containsExactly(new double[] {0.3, Math.sqrt(0.36 / 2 + 9e-6)}, within(1e-7));
    assertThat(smooth(solver, 4, 1.2, 0))
        .containsExactly(new double[] {0.6, Math.sqrt(0.36 / 3 + 9e-6)}, within(1e-7));
    assertThat(smooth(solver, 6, -0.3, 0))
        .containsExactly(
            new double[] {0.3, Math.sqrt(0.12 * 4 / 9 + 0.36 / 9 + 9e-6)}, within(1e-7));
    assertThat(out.note).isEmpty();
  }

  @Test
  void aSlipRestartsTheSmoothingAndIsNoted() {
    Algorithm solver = configured(new Raim(), "smoothing_s", "100");
    smooth(solver, 0, 0.9, 0);
    assertThat(smooth(solver, 2, -0.3, 20)).containsExactly(new double[] {-0.3, 0.6}, within(1e-7));
    assertThat(out.note).isEqualTo(PhaseDifferences.SLIP);
  }

  /** Doppler has a bias of 1 m/s here, which shows in the drift for as long as Doppler serves. */
  @Test
  void velocityFromPhaseIsThatOfTheEpochAndDoesNotLag() {
    Algorithm solver = configured(new LeastSquares(), "velocity", "phase");
    scene.velocity = Scene.local(3, 1, 0);
    scene.acceleration = Scene.local(0.5, -0.25, 0.1);
    var differences = new PhaseDifferences();
    for (double t : new double[] {0, 2, 5}) {
      Measurements in = scene.at(t);
      Arrays.stream(in.signals).forEach(signal -> signal.rangeRate += 1);
      differences.detectSlips(in);
      solver.solve(in, out);
      differences.remember(in, out);
      double[] expected = scene.rates(t);
      expected[3] += t < 5 ? 1 : 0;
      assertThat(out.velocity).containsExactly(expected, within(1e-4));
    }
    // The velocity is 1.6/3 of the last move less 0.6/2 of the one before.
    double gain = Math.pow(1.6 / 3, 2) + Math.pow(0.6 / 2, 2);
    assertThat(out.velocityCovariance)
        .containsExactly(
            Arrays.stream(differences.covariance).map(each -> gain * each).toArray(),
            within(1e-12));
  }
}
