package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lnss.api.Solution;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosisTest {
  private final Hearing world = new Hearing(Hearing.EXACT);

  /** Makes the error that unweighted least squares would make of those errors of measurement. */
  private void mislead(double[] values, IntToDoubleFunction error) {
    world.shift(
        values,
        world
            .cofactors(-1)
            .multiplyTransposed(world.design(-1))
            .operate(IntStream.range(0, 6).mapToDouble(error).toArray()));
  }

  private String cause(Check check, Consumer<Solution> spoil) {
    return world.play(1, fix -> spoil.accept(fix.solution)).failure(check).cause();
  }

  @ParameterizedTest
  @CsvSource({
    "1,the satellite's clock is left out",
    "2,the satellite's clock has the wrong sign",
    "1.3,the satellite's clock is left out",
    "1.4,''"
  })
  void aTermIsNamedOnlyIfItExplainsThreeQuartersOfTheError(double times, String cause) {
    assertThat(
            cause(
                Check.POSITION,
                out -> mislead(out.position, k -> -times * world.broadcasts.get(k).clockBias)))
        .isEqualTo(cause);
  }

  @Test
  void aTermIsNamedThoughTheDeviceGivesNoClock() {
    assertThat(
            cause(
                Check.POSITION,
                out -> {
                  mislead(out.position, k -> -world.broadcasts.get(k).clockBias);
                  out.position[3] = Double.NaN;
                }))
        .isEqualTo("the satellite's clock is left out");
  }

  @Test
  void pseudorangesInFloatsAreNamed() {
    assertThat(
            cause(
                Check.POSITION,
                out ->
                    mislead(
                        out.position,
                        k -> (float) world.observation.range[k] - world.observation.range[k])))
        .isEqualTo("the pseudoranges are held in single precision");
  }

  @Test
  void aPositionInFloatsIsNamed() {
    assertThat(
            cause(Check.POSITION, out -> Arrays.setAll(out.position, i -> (float) out.position[i])))
        .isEqualTo(Diagnosis.SINGLE);
    assertThat(Diagnosis.isSingle(new double[] {0, 0, -1_737_400})).as("the pole itself").isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "-1,Doppler has the wrong sign",
    "1.58182,the wavelength is that of GPS L1",
    "1.000692,c is rounded"
  })
  void aWrongScaleOfDopplerIsNamed(double factor, String cause) {
    assertThat(
            cause(
                Check.VELOCITY,
                out ->
                    mislead(
                        out.velocity,
                        k -> (1 - factor) * Hearing.WAVELENGTH * world.observation.doppler[k])))
        .startsWith(cause);
  }

  @Test
  void aTermOfTheRateIsNamed() {
    world.broadcasts.get(1).clockDrift = 0.5;
    world.observation.doppler[1] += 0.5 / Hearing.WAVELENGTH;
    assertThat(
            cause(
                Check.VELOCITY,
                out -> mislead(out.velocity, k -> -world.broadcasts.get(k).clockDrift)))
        .isEqualTo("the drift of the satellite's clock is left out");
  }

  @ParameterizedTest
  @CsvSource({
    "-1,it has the wrong sign",
    "1e-3,it is in kilometres",
    "3.3356e-9,it is in seconds",
    "3.3356,it is in nanoseconds",
    "0,it is always 0"
  })
  void aClockInAnotherUnitIsNamed(double factor, String cause) {
    assertThat(cause(Check.CLOCK, out -> out.position[3] *= factor)).startsWith(cause);
  }

  @Test
  void aVelocityInLocalAxesIsNamed() {
    assertThat(
            cause(
                Check.VELOCITY,
                out ->
                    IntStream.range(0, 3)
                        .forEach(i -> out.velocity[i] = world.truth.local(i, 1, -2, 3))))
        .startsWith("it is in east, north and up");
  }

  /** The fourth range has so little weight that the fix is that of the other five. */
  @Test
  void aTermIsNamedThoughTheDeviceWeightsItsRanges() {
    world.observation.rangeSigma[3] = 200;
    world.broadcasts.get(3).clockBias = 1e5;
    double[] errors =
        IntStream.of(0, 1, 2, 4, 5).mapToDouble(k -> -world.broadcasts.get(k).clockBias).toArray();
    assertThat(
            cause(
                Check.POSITION,
                out ->
                    world.shift(
                        out.position,
                        world.cofactors(3).multiplyTransposed(world.design(3)).operate(errors))))
        .isEqualTo("the satellite's clock is left out");
  }

  @Test
  void floatsAreNotBlamedForAnErrorThatATermExplains() {
    var noisy = new Hearing();
    noisy.play(
        1,
        fix -> {
          mislead(fix.solution.position, k -> -world.broadcasts.get(k).clockBias);
          Arrays.setAll(fix.solution.position, i -> (float) fix.solution.position[i]);
        });
    assertThat(noisy.failure(Check.POSITION).cause())
        .isEqualTo("the satellite's clock is left out");
  }
}
