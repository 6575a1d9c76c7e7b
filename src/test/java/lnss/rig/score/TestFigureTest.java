package lnss.rig.score;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import lnss.Fixtures;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.rig.event.ScoredEpoch;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.StandardTest;
import lnss.scenario.TomlFile;
import lnss.study.receiver.DataSheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TestFigureTest {
  /** The function gives the error at each second in metres; NaN for no fix. */
  private static String figure(String kind, int seconds, DoubleUnaryOperator error) {
    Scenario scenario = Fixtures.quick("step=1s", "errors.cn0_dbhz=40", "test.kind=" + kind);
    var figure = new TestFigure(requireNonNull(scenario.test()), seconds);
    for (int t = 0; t <= seconds; t++) {
      double up = error.applyAsDouble(t);
      String status = Double.isNaN(up) ? "too-few-satellites" : "fix";
      figure.epoch(
          new ScoredEpoch(t, status, 6, 1, 0, 0, up, 1, 1, 0, new float[0], new double[3]));
    }
    return figure.result().text();
  }

  /** The staircase falls from 36 dB-Hz at 40 s, by 1 dB every 4 s. */
  @ParameterizedTest
  @CsvSource({
    "20, 60, 124, 32 dB-Hz",
    "20, 63, 124, 32 dB-Hz",
    "20, 64, 124, 31 dB-Hz",
    "20, 42, 124, worse than 36 dB-Hz",
    "20, 124, 124, 16 dB-Hz or better",
    "20, 124, 50, 35 dB-Hz or better",
    "45, 124, 124, 'no figure, since there was no fix at the end of the lead-in. Lengthen test.lead_in'",
    "20, 124, 42, 'no figure, since the run ends before the test has begun. Lengthen the duration'"
  })
  void aLevelCountsIfItAndAllBeforeItHaveFixes(int first, int last, int seconds, String text) {
    assertThat(
            figure("tracking-sensitivity", seconds, t -> t >= first && t <= last ? 1 : Double.NaN))
        .isEqualTo(text);
  }

  @Test
  void aWrongFixOrALaterRecoveryDoesNotCount() {
    assertThat(figure("tracking-sensitivity", 124, t -> t == 50 ? 101 : 1)).isEqualTo("35 dB-Hz");
    assertThat(figure("cold-start", 60, t -> t < 17 ? 5000 : 1)).isEqualTo("17 s");
    assertThat(figure("cold-start", 60, t -> Double.NaN)).isEqualTo("worse than 60 s");
  }

  @Test
  void aReacquisitionIsTimedFromTheEndOfTheOutage() {
    assertThat(figure("reacquisition", 110, t -> t > 41 && t < 53 ? Double.NaN : 1))
        .isEqualTo("3 s");
  }

  @ParameterizedTest
  @CsvSource({"30, 28 dB-Hz or better", "100, 30 dB-Hz", "600, worse than 40 dB-Hz"})
  void anAcquisitionHasTheLevelOfItsFirstFix(int first, String text) {
    assertThat(figure("acquisition-sensitivity", 520, t -> t >= first ? 1 : Double.NaN))
        .isEqualTo(text);
  }

  @ParameterizedTest
  @EnumSource(StandardTest.Kind.class)
  void eachShippedScenarioIsTheOneThatCharacteriseRuns(StandardTest.Kind kind) {
    Scenario shipped =
        ScenarioReader.read(
            TomlFile.read(Path.of("firmware-config/tests", Spelling.of(kind) + ".toml")));
    Section own = Section.empty();
    kind.settings().forEach(own::set);
    if (kind == StandardTest.Kind.DYNAMIC_RANGE) {
      own.set("test.prn=" + DataSheet.highest(shipped, Progress.NONE));
    }
    assertThat(shipped.toml()).isEqualTo(ScenarioReader.read(own).toml());
  }
}
