package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyChecksTest {
  private static Hearing erring(Hearing world, Check check, Axis axis, double size) {
    return world.play(
        1,
        fix ->
            world.shift(
                check == Check.POSITION || check == Check.CLOCK
                    ? fix.solution.position
                    : fix.solution.velocity,
                axis,
                size * world.dop(axis)));
  }

  @ParameterizedTest
  @CsvSource({
    "POSITION,HORIZONTAL,2,0.012",
    "POSITION,VERTICAL,2,0.012",
    "CLOCK,CLOCK,2,0.012",
    "VELOCITY,HORIZONTAL,0.05,0.00015",
    "VELOCITY,VERTICAL,0.05,0.00015",
    "CLOCK_DRIFT,CLOCK,0.05,0.00015"
  })
  void theBoundIsSixSigmasOrWithoutErrorsTheBroadcastsRounding(
      Check check, Axis axis, double sigma, double rounding) {
    assertThat(erring(new Hearing(), check, axis, 5.99 * sigma).failed()).isEmpty();
    assertThat(erring(new Hearing(), check, axis, 6.01 * sigma).failed()).containsExactly(check);
    assertThat(erring(new Hearing(Hearing.EXACT), check, axis, 0.99 * rounding).failed()).isEmpty();
    assertThat(erring(new Hearing(Hearing.EXACT), check, axis, 1.01 * rounding).failed())
        .containsExactly(check);
  }

  @Test
  void aComplaintGivesTheBoundAndTheError() {
    var world = new Hearing();
    erring(
        erring(world, Check.POSITION, Axis.VERTICAL, 13),
        Check.CLOCK,
        Axis.CLOCK,
        50 / world.dop(Axis.CLOCK));
    assertThat(world.result(Check.POSITION).sentence())
        .contains(
            "a vertical error of at most "
                + Hearing.brief(12 * world.dop(Axis.VERTICAL))
                + " m, but got "
                + Hearing.brief(13 * world.dop(Axis.VERTICAL))
                + " m");
    assertThat(world.result(Check.CLOCK).sentence())
        .contains(
            "1000.0000 ± " + Hearing.brief(12 * world.dop(Axis.CLOCK)) + " m, but got 950.0000 m");
  }

  @ParameterizedTest
  @CsvSource({
    "2.25,17.9,true",
    "2.25,18.1,false",
    "0.25,11.9,true",
    "NaN,11.9,true",
    "NaN,12.1,false"
  })
  void theDevicesOwnSigmaCountsOnlyIfItIsTheLarger(
      double varianceFactor, double dops, boolean passes) {
    var world = new Hearing();
    world.play(
        1,
        fix -> {
          Hearing.scale(fix.solution.covariance, varianceFactor);
          world.shift(fix.solution.position, Axis.VERTICAL, dops * world.dop(Axis.VERTICAL));
        });
    assertThat(world.passes(Check.POSITION)).isEqualTo(passes);
  }

  @Test
  void aFilterHasAQuarterOfARunWithoutErrorsToSettleIn() {
    assertThat(
            erring(new Hearing(Hearing.EXACT), Check.POSITION, Axis.VERTICAL, 1).play(3).failed())
        .isEmpty();
  }

  @Test
  void aClockThatIsLeftOutIsNotChecked() {
    Hearing world = new Hearing().play(1, fix -> fix.solution.position[3] = Double.NaN);
    assertThat(world.result(Check.CLOCK).outcome()).isEqualTo(CheckResult.Outcome.NOT_CHECKED);
    assertThat(world.passes(Check.POSITION)).isTrue();
  }

  @Test
  void theDifferentialFlagNeedsABase() {
    assertThat(
            new Hearing().play(1, fix -> fix.differential = true).failure(Check.CORRECTIONS).got())
        .isEqualTo("the flag");
  }

  /** A corrected range has 1.5 times the noise of 1.2 m, and 5 % of the broadcast's 20 m. */
  @ParameterizedTest
  @CsvSource({"5.99,true", "6.01,false"})
  void aRoverIsHeldToCorrectedRangesButNotToTheClock(double sigmas, boolean passes) {
    var world = new Hearing(Hearing.ROVER);
    world.broadcasts.forEach(each -> each.accuracy = 20);
    world.play(
        1,
        fix -> {
          fix.differential = true;
          Arrays.fill(fix.solution.covariance, Double.NaN);
          world.shift(
              fix.solution.position,
              0,
              0,
              sigmas * Math.hypot(1.8, 1) * world.dop(Axis.VERTICAL),
              500);
        });
    assertThat(world.failed()).isEqualTo(passes ? List.of() : List.of(Check.CORRECTIONS));
    assertThat(world.result(Check.CORRECTIONS).sentence().contains("wrong sign or issue"))
        .isEqualTo(!passes);
  }

  @Test
  void aRoverThatHasOnceAppliedCorrectionsMayDoWithout() {
    Hearing world = new Hearing(Hearing.ROVER).play(6);
    assertThat(world.result(Check.CORRECTIONS).outcome())
        .isEqualTo(CheckResult.Outcome.NOT_CHECKED);
    assertThat(world.play(1, fix -> fix.differential = true).play(6).passes(Check.CORRECTIONS))
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"119,true", "121,false"})
  void variancesAloneStillGiveTheDeviceItsOwnSigma(double error, boolean passes) {
    var world = new Hearing();
    world.play(
        1,
        fix -> {
          Arrays.setAll(fix.solution.covariance, k -> k % 5 == 0 ? 400 : Double.NaN);
          world.shift(fix.solution.position, Axis.VERTICAL, error);
        });
    assertThat(world.passes(Check.POSITION)).isEqualTo(passes);
  }
}
