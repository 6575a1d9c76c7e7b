package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.scenario.Check;
import lnss.world.moon.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegrityChecksTest {
  private static Hearing faulty(int count) {
    return new Hearing(
        new Site(-55, 40, 0),
        count,
        "fault.1.kind=range-bias",
        "fault.1.prn=2",
        "fault.1.bias_m=100");
  }

  private static Consumer<Fix> claiming(Solution.Integrity integrity) {
    return fix -> fix.solution.integrity = integrity;
  }

  @ParameterizedTest
  @CsvSource({"true,99,true", "true,98,false", "false,9,true", "false,8,false"})
  void falseAlertsMayComeAtOnePercentOrInBurstsAtTen(boolean white, int quiet, boolean passes) {
    Hearing world =
        (white ? new Hearing(Hearing.WHITE) : new Hearing())
            .play(1, claiming(Solution.Integrity.ALERT));
    assertThat(world.play(quiet).passes(Check.FALSE_ALERTS)).isEqualTo(passes);
  }

  @Test
  void anExclusionMustLeaveASatelliteOut() {
    Hearing world = new Hearing().play(1, claiming(Solution.Integrity.EXCLUDED));
    assertThat(world.failure(Check.INTEGRITY).got()).isEqualTo("6 of 6");
    assertThat(world.failure(Check.FALSE_ALERTS).got()).isEqualTo("excluded");
  }

  @ParameterizedTest
  @CsvSource({
    "HORIZONTAL,0.99,PASSED,",
    "HORIZONTAL,1.01,PASSED,neither flagged nor excluded",
    "VERTICAL,1.01,UNCHECKED,neither flagged",
    "VERTICAL,0.99,EXCLUDED,",
    "VERTICAL,1.01,EXCLUDED,the wrong satellite",
    "VERTICAL,9,ALERT,"
  })
  void aFaultMustBeFlaggedOrStayWithinTwelveSigmasAndSlopes(
      Axis axis, double share, Solution.Integrity integrity, String cause) {
    Hearing world = faulty(6);
    world.play(
        1,
        claiming(integrity)
            .andThen(
                fix -> {
                  fix.visible = 7;
                  world.shift(
                      fix.solution.position,
                      axis,
                      share * 12 * (2 * world.dop(axis) + world.slope(axis)));
                }));
    assertThat(world.passes(Check.INTEGRITY)).isEqualTo(cause == null);
    assertThat(cause == null || world.failure(Check.INTEGRITY).cause().contains(cause)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"UNAVAILABLE,100,true", "PASSED,11.9,true", "PASSED,12.1,false"})
  void withoutASpareSatelliteAFaultMustNotBeVouchedFor(
      Solution.Integrity integrity, double sigmas, boolean passes) {
    Hearing world = faulty(4);
    world.play(
        1,
        claiming(integrity)
            .andThen(
                fix ->
                    world.shift(
                        fix.solution.position,
                        Axis.VERTICAL,
                        sigmas * 2 * world.dop(Axis.VERTICAL))));
    assertThat(world.passes(Check.INTEGRITY)).isEqualTo(passes);
    assertThat(world.result(Check.INTEGRITY).sentence().contains("no satellite to spare"))
        .isEqualTo(!passes);
  }

  @ParameterizedTest
  @CsvSource({
    "HORIZONTAL,19.9,PASSED,true",
    "HORIZONTAL,20.1,PASSED,false",
    "VERTICAL,19.9,PASSED,true",
    "VERTICAL,20.1,UNAVAILABLE,false",
    "VERTICAL,99,ALERT,true"
  })
  void aLevelMustBoundTheErrorUnlessThereIsAnAlert(
      Axis axis, double dops, Solution.Integrity integrity, boolean passes) {
    Hearing world = faulty(6).play(1);
    world.play(
        1,
        claiming(integrity)
            .andThen(fix -> world.shift(fix.solution.position, axis, dops * world.dop(axis))));
    assertThat(world.passes(Check.PROTECTION)).isEqualTo(passes);
    assertThat(world.result(Check.PROTECTION).sentence().contains("level above the error"))
        .isEqualTo(!passes);
  }

  /** The levels start at ten sigmas of least squares. */
  @ParameterizedTest
  @CsvSource({
    "0,1,2.01,true",
    "0,1,1.99,false",
    "0,0.25,1.01,true",
    "0,0.25,0.99,false",
    "0,NaN,1.99,false",
    "1,NaN,0.1,true"
  })
  void aLevelIsAtLeastTwoSigmasUnlessAFilterMayKnowBetter(
      int before, double varianceFactor, double sigmas, boolean passes) {
    Hearing world =
        new Hearing()
            .play(before)
            .play(
                1,
                fix -> {
                  Hearing.scale(fix.solution.covariance, varianceFactor);
                  fix.solution.horizontalProtection *= sigmas / 10;
                  fix.solution.verticalProtection *= sigmas / 10;
                });
    assertThat(world.passes(Check.PROTECTION)).isEqualTo(passes);
    assertThat(world.result(Check.PROTECTION).sentence().contains("two sigmas")).isEqualTo(!passes);
  }

  @ParameterizedTest
  @CsvSource({"0.99,false,true", "1.01,false,false", "1.5,true,true"})
  void aLevelMustBeSmallEnoughToBeOfUseUnlessTheFixIsDifferential(
      double share, boolean differential, boolean passes) {
    var world = new Hearing(Hearing.ROVER);
    world.play(
        1,
        fix -> {
          fix.differential = differential;
          fix.solution.horizontalProtection =
              share * 24 * (2 * world.dop(Axis.HORIZONTAL) + world.slope(Axis.HORIZONTAL));
          fix.solution.verticalProtection *= 3;
        });
    assertThat(world.passes(Check.PROTECTION)).isEqualTo(passes);
    assertThat(world.result(Check.PROTECTION).sentence().contains("horizontal level of at most"))
        .isEqualTo(!passes);
  }

  /** The protocol asks only that each level bounds its error. */
  @ParameterizedTest
  @CsvSource({"0.5,2.3", "2.3,0.5"})
  void theTwoLevelsNeedNotBeInProportion(double horizontal, double vertical) {
    Hearing world =
        new Hearing()
            .play(
                1,
                fix -> {
                  fix.solution.horizontalProtection *= horizontal;
                  fix.solution.verticalProtection *= vertical;
                });
    assertThat(world.passes(Check.PROTECTION)).isTrue();
  }

  /** Faults that agree with a wrong position leave nothing in the residuals. */
  @ParameterizedTest
  @CsvSource({"true,true", "false,false"})
  void twoFaultsMustBeFlaggedUnlessTheResidualsHideThem(boolean hidden, boolean passes) {
    var world = new Hearing("fault.1.kind=range-bias", "fault.1.bias_m=1");
    for (int k = 0; k < 6; k++) {
      world.observation.range[k] += hidden ? -900 * world.unit(k)[2] : k < 2 ? 900 : 0;
    }
    world.play(1, fix -> world.shift(fix.solution.position, 0, 0, 900, 0));
    assertThat(world.passes(Check.INTEGRITY)).isEqualTo(passes);
    assertThat(world.passes(Check.PROTECTION))
        .as("a level promises nothing under two faults")
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"5,UNCHECKED,true", "4,UNCHECKED,false", "5,UNAVAILABLE,false"})
  void levelsAreMissedOnlyWhereTheyCouldHaveBeenGiven(
      int count, Solution.Integrity integrity, boolean missed) {
    Hearing world =
        new Hearing(new Site(-55, 40, 0), count, "checks.require=protection")
            .play(
                1,
                claiming(integrity).andThen(fix -> fix.solution.verticalProtection = Double.NaN));
    assertThat(world.failed()).isEqualTo(missed ? List.of(Check.PROTECTION) : List.of());
  }

  @ParameterizedTest
  @CsvSource({"11.9,true", "12.1,false"})
  void aDeviceThatAdmitsToBeingVagueIsHeldToItsOwnSigma(double sigmas, boolean passes) {
    Hearing world = faulty(6);
    world.play(
        1,
        fix -> {
          Hearing.scale(fix.solution.covariance, 100);
          world.shift(fix.solution.position, Axis.VERTICAL, sigmas * 20 * world.dop(Axis.VERTICAL));
        });
    assertThat(world.passes(Check.INTEGRITY)).isEqualTo(passes);
  }

  @ParameterizedTest
  @CsvSource({"6,false", "60,true"})
  void anAlertIsNotFalseIfTheRangesTrulyDisagree(double error, boolean passes) {
    var world = new Hearing();
    world.observation.range[4] += error;
    assertThat(world.play(1, claiming(Solution.Integrity.ALERT)).passes(Check.FALSE_ALERTS))
        .isEqualTo(passes);
  }
}
