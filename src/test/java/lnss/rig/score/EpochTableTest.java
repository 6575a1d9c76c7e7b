package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.OutputFolder;
import lnss.io.TimeScales;
import lnss.world.Truth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EpochTableTest {
  @TempDir private Path folder;

  private List<Fixtures.Row> written(boolean relative, Consumer<EpochTable> rows) {
    try (var table =
        new EpochTable(
            Tables.in(new OutputFolder(folder)),
            "epochs",
            TimeScales.fromUtc(Instant.parse("2027-01-01T00:00:00Z")),
            (relative
                    ? Fixtures.quick(
                        "receiver.algorithm=rtk", "receiver.base=b", "station.1.name=b")
                    : Fixtures.quick())
                .user())) {
      rows.accept(table);
    }
    return Fixtures.table(folder.resolve("epochs.csv"));
  }

  @Test
  void eachValueStandsUnderItsOwnHeading() {
    Fix fix = Fixes.off(0, 3, -4, 7);
    Fixtures.Row row =
        written(
                false,
                table -> table.add(90_000_000_000L, "fix", fix, Fixes.error(fix), new Truth()))
            .get(0);
    assertThat(row.text("time_utc")).startsWith("2027-01-01T00:01:30");
    assertThat(
            row.numbers(
                "elapsed_s",
                "visible",
                "used",
                "fix",
                "hdop",
                "gdop",
                "clock_bias_m",
                "east_error_m",
                "up_error_m",
                "vx_mps",
                "clock_drift_mps",
                "horizontal_sigma_m",
                "vertical_sigma_m",
                "hpl_m",
                "vpl_m"))
        .containsExactly(90, 5, 4, 1, 2, 6, 1000, 3, 7, 1.2, 2, 1.414, 1, 20, 30);
    assertThat(row.cells())
        .containsEntry("status", "fix")
        .containsEntry("integrity", "passed")
        .doesNotContainKey("converged");
  }

  @Test
  void aSatelliteThatIsLeftOutIsNamedOnlyForAnExclusion() {
    Fix fix =
        Fixes.listing(
            Fixes.off(0, 0, 0, 0),
            Fix.Use.USED,
            Fix.Use.LEFT_OUT,
            Fix.Use.MASKED,
            Fix.Use.LEFT_OUT);
    fix.tracked = 3;
    assertThat(
            written(
                true,
                table -> {
                  table.add(0, "fix", fix, Fixes.error(fix), new Truth());
                  fix.solution.integrity = Solution.Integrity.EXCLUDED;
                  fix.solution.converged = true;
                  table.add(0, "fix", fix, Fixes.error(fix), new Truth());
                }))
        .extracting(row -> row.text("excluded_prn"), row -> row.text("converged"))
        .containsExactly(tuple("", "0"), tuple("12", "1"));
  }

  @Test
  void anUnansweredEpochHasEveryColumnAndNoNumbers() {
    Fixtures.Row row =
        written(true, table -> table.unanswered(90_000_000_000L, "missing", new Truth())).get(0);
    assertThat(row.text("time_utc")).startsWith("2027-01-01T00:01:30");
    assertThat(row.cells())
        .containsEntry("status", "missing")
        .containsEntry("fix", "0")
        .containsEntry("converged", "0");
    assertThat(row.cells().values()).filteredOn(cell -> !cell.isEmpty()).hasSize(5);
  }
}
