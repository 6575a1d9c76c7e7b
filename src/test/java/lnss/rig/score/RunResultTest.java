package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import lnss.rig.judge.CheckResult;
import lnss.scenario.Check;
import lnss.scenario.Limit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunResultTest {
  @Test
  void eachStationIsSummedUpAndHeldToItsOwnLimits() {
    RunResult result =
        Runs.whole(
            "station.1.name=far",
            "station.1.receiver.algorithm=raim",
            "station.1.limits.max_hdop=0.1",
            "limits.max_hdop=99");
    RunSummary summary = result.summary();
    assertThat(summary.stations()).containsOnlyKeys("far");
    assertThat(List.of(summary.station("far").algorithm(), summary.station("user").algorithm()))
        .containsExactly("raim", "least-squares");
    assertThat(summary.broken()).singleElement().asString().startsWith("far: max_hdop is 0.1");
    assertThat(result.scores()).hasSize(2).doesNotContainNull();
    assertThat(List.of(result.held(), summary.passed())).containsOnly(false);
  }

  @Test
  void oneLimitCanBeLeftOut() {
    assertThat(Runs.whole("limits.max_hdop=99").summary().without(Limit.MAX_FALSE_HDOP).limits())
        .extracting(LimitCheck::limit)
        .containsExactly("max_hdop");
  }

  @Test
  void aFailedCheckFailsTheRun() {
    RunResult result = Runs.whole("checks.enabled=true", "checks.require=protection");
    assertThat(result.summary().failed())
        .singleElement()
        .asString()
        .startsWith("protection: at epoch 0");
    assertThat(List.of(result.held(), result.summary().passed())).containsOnly(false);
  }

  @Test
  void aRunThatBrokeDownSaysWhyAndIsNoPass() {
    RunSummary summary = Runs.broken("the disk is full").summary();
    assertThat(summary.stoppedBy()).isEqualTo("the disk is full");
    assertThat(summary.passed()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSuiteExcusesMissingLevelsAndShowsThemOnceAsNotChecked(boolean judged) {
    RunResult result = Runs.whole("limits.max_misleading=0", "checks.enabled=" + judged);
    RunSummary excused = result.summary().excusingProtection();
    assertThat(List.of(result.held(), result.with(excused).held(), excused.passed()))
        .containsExactly(false, true, true);
    assertThat(excused.limits()).extracting(LimitCheck::limit).containsExactly("max_false_hdop");
    assertThat(excused.checks())
        .filteredOn(check -> check.check() == Check.PROTECTION)
        .extracting(CheckResult::outcome)
        .containsExactly(CheckResult.Outcome.NOT_CHECKED);
  }

  @Test
  void nothingIsExcusedWithoutALimitOnMisleadingFixes() {
    RunSummary summary = Runs.whole("limits.max_hdop=99").summary();
    assertThat(summary.excusingProtection()).isSameAs(summary);
  }

  @Test
  void theEndOfARunFlushesItsTable(@TempDir Path folder) {
    assertThat(Fixtures.epochs(Fixtures.quick("duration=20s"), folder))
        .extracting(row -> row.number("elapsed_s"))
        .containsExactly(0.0, 10.0, 20.0);
  }
}
