package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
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

  /**
   * Solves at those times, with Doppler that is 3 cm/s off to the east, and returns the last
   * velocity's error.
   */
  private Vector3D velocityError(Consumer<Measurements> last, double... times) {
    Algorithm solver = configured(new LeastSquares(), "velocity", "phase");
    scene.velocity = Scene.local(3, 1, 0);
    scene.acceleration = Scene.local(0.5, -0.25, 0.1);
    double end = times[times.length - 1];
    for (double t : times) {
      Measurements in = scene.at(t);
      for (Signal signal : Arrays.copyOf(in.signals, in.count)) {
        signal.rangeRate +=
            1
                + 0.03
                    * Scene.vector(Scene.row(signal, Scene.START).toArray()).dotProduct(Scene.EAST);
      }
      if (t == end) {
        last.accept(in);
      }
      solver.solve(in, out);
    }
    assertThat(out.velocity[3])
        .as("the drift stays Doppler's")
        .isCloseTo(scene.drift + 1, within(0.01));
    return Scene.vector(out.velocity).subtract(Scene.vector(scene.rates(end)));
  }

  @Test
  void velocityFromPhaseIsThatOfTheEpochOnceThereAreThreeDifferences() {
    assertThat(velocityError(in -> {}, 0, 2, 5).getNorm()).isCloseTo(0.03, within(1e-3));
    assertThat(velocityError(in -> {}, 0, 2, 5, 7).getNorm()).isLessThan(1e-4);
    assertThat(Math.sqrt(out.velocityCovariance[0])).isLessThan(0.01);
  }

  /** The user has moved 5 cm more than a steady acceleration would have taken it. */
  @Test
  void aChangeOfAccelerationWidensTheSigmaOfAVelocityFromPhase() {
    velocityError(in -> {}, 0, 2, 4, 6);
    double steady =
        Scene.variance(MatrixUtils.createRealMatrix(rows(out.velocityCovariance)), Scene.NORTH);
    velocityError(
        in ->
            Arrays.stream(in.signals, 0, in.count)
                .forEach(
                    signal ->
                        signal.phase +=
                            0.05
                                * Scene.vector(Scene.row(signal, Scene.START).toArray())
                                    .dotProduct(Scene.NORTH)),
        0,
        2,
        4,
        6);
    assertThat(
            Scene.variance(MatrixUtils.createRealMatrix(rows(out.velocityCovariance)), Scene.NORTH)
                - steady)
        .isCloseTo(Math.pow(0.05 / 2 / 3, 2), withinPercentage(5));
  }

  private static double[][] rows(double[] flat) {
    return IntStream.range(0, 4)
        .mapToObj(row -> Arrays.copyOfRange(flat, 4 * row, 4 * row + 4))
        .toArray(double[][]::new);
  }
}
