package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.receiver.Scene;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each model is held to the numerical derivatives of the measurement that it linearises. */
class MeasurementModelsTest {
  private static final int FIRST = Dynamics.STATES;
  private static final int SIZE = FIRST + CarrierStates.AMBIGUITY + 1;

  private final StateEstimate state = States.zeros(SIZE);
  private final Update update = new Update(state);
  private final MeasurementModels models =
      new MeasurementModels(
          new BroadcastErrors(States.settings("orbit_share", "0.36"), false), update);
  private final Scene scene = new Scene(2);
  private Signal signal;

  /** The prior is the truth with a unit covariance, a quarter of the way through an upload. */
  @BeforeEach
  void prepare() {
    scene.velocity = Scene.local(100, -200, 50);
    signal = scene.at(0).signals[1];
    signal.ephemerisAge = 900;
    for (int i = 0; i < SIZE; i++) {
      state.reset(i, i < 4 ? scene.state(0)[i] : i < 8 ? scene.rates(0)[i - 4] : 0, 1);
    }
    System.arraycopy(state.mean, 0, models.point, 0, Dynamics.STATES);
    update.begin(1);
  }

  private static Vector3D at(double[] x, int first) {
    return new Vector3D(x[first], x[first + 1], x[first + 2]);
  }

  /** Of the stated 1.5 m, a unit error is 0.9 m for the orbit and 1.2 m for the clock. */
  private Vector3D line(double[] x) {
    return new Vector3D(
        1,
        Scene.vector(signal.position),
        0.9,
        at(x, FIRST),
        0.9 / 4,
        at(x, FIRST + 4),
        -1,
        at(x, 0));
  }

  private double length(double[] x) {
    return line(x).getNorm() + x[3] + 1.2 * (x[FIRST + 3] + x[FIRST + 7] / 4);
  }

  private double rate(double[] x) {
    Vector3D relative =
        new Vector3D(1, Scene.vector(signal.velocity), 0.9 / 3600, at(x, FIRST + 4), -1, at(x, 4));
    return line(x).normalize().dotProduct(relative) + x[7] + 1.2 * x[FIRST + 7] / 3600;
  }

  private void assertUpdate(ToDoubleFunction<double[]> model, double measured, double variance) {
    RealVector x = new ArrayRealVector(States.mean(state));
    double[] h = new double[SIZE];
    for (int i = 0; i < SIZE; i++) {
      RealVector step = new ArrayRealVector(SIZE);
      step.setEntry(i, 10);
      h[i] =
          (model.applyAsDouble(x.add(step).toArray())
                  - model.applyAsDouble(x.subtract(step).toArray()))
              / 20;
    }
    double innovation = measured - model.applyAsDouble(x.toArray());
    double spread = Arrays.stream(h).map(each -> each * each).sum() + variance;
    assertThat(update.misfit()).isCloseTo(innovation * innovation / spread, withinPercentage(1e-5));
    assertThat(IntStream.range(0, SIZE).mapToDouble(i -> update.mean[i] - state.mean[i]).toArray())
        .containsExactly(
            Arrays.stream(h).map(each -> each * innovation / spread).toArray(), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"false,0", "true,9e6"})
  void aRangeHasItsPartialsAndTheNoiseOfTheWavefrontsCurvature(
      boolean multipath, double vagueness) {
    signal.range += 3;
    models.positionVariance = vagueness;
    models.range(signal, FIRST, multipath);
    assertUpdate(
        x -> length(x) + (multipath ? x[FIRST + 8] : 0),
        signal.range,
        0.49 + Math.pow(vagueness / 4.5e6, 2));
  }

  @Test
  void aPhaseHasAnAmbiguityAndAFloorOfMultipath() {
    models.phase(signal, FIRST);
    assertUpdate(x -> length(x) + x[FIRST + 9], signal.phase, 0.005 * 0.005);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "4e9,3000"})
  void dopplerDependsOnPositionAsWellAsVelocity(double vagueness, double speedVariance) {
    signal.rangeRate += 3;
    models.positionVariance = vagueness;
    models.velocityVariance = speedVariance;
    models.doppler(signal, FIRST);
    double across =
        line(state.mean)
            .normalize()
            .crossProduct(Scene.vector(signal.velocity).subtract(scene.velocity))
            .getNorm();
    assertUpdate(
        this::rate,
        signal.rangeRate,
        0.022 * 0.022
            + vagueness
                * (speedVariance + Math.pow(across / 4.5e6, 2) * vagueness)
                / 4.5e6
                / 4.5e6);
  }

  @Test
  void theMapsErrorIsAStateAndItsSlopeErrorIsNotAveragedAway() {
    Measurements in = scene.at(0);
    in.heightMap = Scene.ground(east -> 3 + 0.2 * east, 0.2);
    models.positionVariance = 50;
    models.epochsOnASlope = 7;
    models.height(in);
    assertUpdate(
        x ->
            at(x, 0).getNorm()
                - Measurements.MOON_RADIUS
                - 0.2 * at(x, 0).dotProduct(Scene.EAST)
                + 2 * x[Dynamics.MAP],
        3,
        0.05 * 4 + 7 * 0.2 * 0.2 * 50);
  }

  @Test
  void theBroadcastErrorInARangeCanBeMovedIntoAnotherState() {
    double plain = length(state.mean);
    IntStream.range(0, 8).forEach(i -> state.mean[FIRST + i] = 0.1 * (i + 1));
    models.addBroadcastError(state, FIRST + 8, signal, FIRST, 0.25, -2);
    assertThat(state.mean[FIRST + 8]).isCloseTo(-2 * (length(state.mean) - plain), within(1e-6));
  }

  private void correctFrom(Vector3D base) {
    models.differential = true;
    signal.corrected = true;
    signal.uncorrectedSigma = signal.biasSigma;
    signal.biasSigma = 0.01;
    signal.lineOfSight(base.toArray(), signal.baseLineOfSight);
  }

  @Test
  void aBaseLeavesTheWholeBroadcastErrorInTheDoppler() {
    correctFrom(Scene.START);
    signal.rangeRate += 0.3;
    models.doppler(signal, FIRST);
    assertUpdate(this::rate, signal.rangeRate, signal.rateSigma * signal.rateSigma);
  }

  @Test
  void aCorrectedRangeKeepsTheOrbitErrorThatTheBaseSeesOtherwise() {
    Vector3D base = Scene.START.add(1e5, Scene.EAST);
    correctFrom(base);
    signal.range += 3;
    models.range(signal, FIRST, false);
    double told = Scene.vector(signal.position).distance(base);
    assertUpdate(
        x -> line(x).getNorm() + x[3] - (line(x).add(at(x, 0)).distance(base) - told),
        signal.range,
        0.49);
  }
}
