package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.scenario.Limit;
import lnss.world.signal.SignalInSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
  private final Score score = new Score(null);

  private double figure(Limit limit) {
    return score.summary("").figure(limit, new SignalInSpace.Figures(11, 12));
  }

  private void add(int count, Consumer<Fix> change) {
    for (int k = 0; k < count; k++) {
      Fix fix = Fixes.off(0, 0, 0, 0);
      change.accept(fix);
      score.add(fix, Fixes.error(fix), false, false, 1, fix.dop[Fix.HDOP]);
    }
  }

  private static List<LimitCheck> checks(double value, Predicate<Limit> applies, String... limits) {
    return LimitCheck.of(Fixtures.quick(limits).user(), applies, limit -> value);
  }

  /** There are 100 fixes whose errors are k m east and 2k m down, and 25 missing epochs. */
  @ParameterizedTest
  @CsvSource({
    "MAX_HDOP,2",
    "MIN_AVAILABILITY,0.72",
    "MIN_FIX_SHARE,0.8",
    "MAX_HORIZONTAL_RMS_M,58.17",
    "MAX_HORIZONTAL_P95_M,95",
    "MAX_HORIZONTAL_M,100",
    "MAX_VERTICAL_RMS_M,116.34",
    "MAX_VERTICAL_P95_M,190",
    "MAX_VERTICAL_M,200",
    "MAX_VELOCITY_P95_MPS,0.7",
    "MAX_UNFLAGGED_HORIZONTAL_M,90",
    "MAX_MISLEADING,74",
    "MAX_TIME_TO_FIRST_FIX_S,40",
    "MAX_LATENCY_P99_MS,49.5",
    "MAX_LATENCY_MS,50",
    "MAX_MISSED_DEADLINES,25",
    "MAX_FALSE_HDOP,3",
    "MAX_SISE_M,11",
    "MAX_SISE_MPS,12"
  })
  void eachLimitBoundsItsOwnFigure(Limit limit, double expected) {
    score.fixedAt(40, false);
    for (int k = 1; k <= 100; k++) {
      Fix fix = Fixes.off(0, k, 0, -2 * k);
      fix.solution.verticalProtection = 33;
      fix.solution.integrity = k > 90 ? Solution.Integrity.ALERT : Solution.Integrity.PASSED;
      score.add(fix, Fixes.error(fix), k <= 3, false, 1, fix.dop[Fix.HDOP]);
      score.time(k / 2.0, 0);
    }
    IntStream.range(0, 25).forEach(k -> score.unanswered(false, 1));
    assertThat(figure(limit)).isCloseTo(expected, withinPercentage(0.11));
  }

  @Test
  void aVelocityCountsOnlyIf95PercentOfTheFixesHaveOne() {
    add(19, fix -> {});
    add(1, fix -> fix.solution.velocity[0] = Double.NaN);
    assertThat(figure(Limit.MAX_VELOCITY_P95_MPS)).isCloseTo(0.7, within(1e-3));
    add(1, fix -> fix.solution.velocity[0] = Double.NaN);
    assertThat(figure(Limit.MAX_VELOCITY_P95_MPS)).isNaN();
  }

  @Test
  void noMisleadingFixCanBeClaimedOnlyWithLevelsOnEveryFix() {
    assertThat(figure(Limit.MAX_MISLEADING)).isNaN();
    assertThat(figure(Limit.MAX_FALSE_HDOP)).isNaN();
    add(1, fix -> {});
    assertThat(figure(Limit.MAX_MISLEADING)).isZero();
    add(1, fix -> fix.solution.horizontalProtection = Double.NaN);
    assertThat(figure(Limit.MAX_MISLEADING)).isNaN();
    add(1, fix -> fix.solution.position[0] += 100);
    assertThat(figure(Limit.MAX_MISLEADING)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0.4,true,false", "0.5,true,true", "0.6,false,true", "NaN,false,false"})
  void aBoundItselfPassesAndAMissingFigureNeverDoes(double value, boolean ceiling, boolean floor) {
    assertThat(
            checks(
                value,
                limit -> limit != Limit.MAX_FALSE_HDOP,
                "limits.max_hdop=0.5",
                "limits.min_fix_share=0.5"))
        .extracting(LimitCheck::limit, LimitCheck::passed)
        .containsExactlyInAnyOrder(tuple("max_hdop", ceiling), tuple("min_fix_share", floor));
  }

  @Test
  void theImpliedLimitOnAFalseHdopIsIdleWithoutAnHdop() {
    assertThat(checks(1, limit -> true, "limits.max_hdop=2"))
        .extracting(LimitCheck::limit)
        .contains("max_false_hdop");
    assertThat(checks(Double.NaN, limit -> true, "limits.max_hdop=2"))
        .extracting(LimitCheck::limit)
        .containsExactly("max_hdop");
    assertThat(checks(Double.NaN, limit -> true, "limits.max_false_hdop=2"))
        .extracting(LimitCheck::passed)
        .containsExactly(false);
  }

  @Test
  void aBrokenLimitSaysWhoseItIsAndWhatCame() {
    assertThat(
            LimitCheck.broken(
                List.of(
                    new LimitCheck("user", "max_hdop", 2, 1, true),
                    new LimitCheck("base", "max_misleading", 2, 3.14159265, false),
                    new LimitCheck("user", "max_hdop", 2, Double.NaN, false),
                    new LimitCheck("user", "max_misleading", 0, Double.NaN, false))))
        .containsExactly(
            "base: max_misleading is 2, but the run gave 3.14159",
            "max_hdop is 2, but the run gave no value",
            "max_misleading is 0, but the run gave no value, since the device leaves protection levels out");
  }
}
