package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.report.Page;
import lnss.world.moon.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixTableTest {
  @TempDir private Path folder;

  private static Fix at(Site site) {
    var fix = new Fix();
    fix.solution.status = Solution.Status.FIX;
    System.arraycopy(site.position(), 0, fix.solution.position, 0, 3);
    return fix;
  }

  @Test
  void aFixGetsItsLunarCoordinatesAndAnUndatedEpochNoTime() {
    try (var table = new FixTable(folder.resolve("fixes.csv"))) {
      table.add(null, 0, new Fix());
      table.add(
          Instant.parse("2027-01-01T00:00:02Z"), 2_000_000_000L, at(new Site(-55.5, 140.25, 120)));
    }
    List<Fixtures.Row> rows = Fixtures.table(folder.resolve("fixes.csv"));
    assertThat(rows.get(0).cells())
        .containsEntry("time_utc", "")
        .containsEntry("fix", "0")
        .containsEntry("latitude_deg", "")
        .containsEntry("status", "too-few-satellites");
    assertThat(rows.get(1).numbers("elapsed_s", "fix", "latitude_deg", "longitude_deg", "height_m"))
        .containsExactly(2, 1, -55.5, 140.25, 120);
  }

  @Test
  void anOutageAtTheEndDoesNotWipeTheLastFixAndMovesAreFromTheFirst() {
    var page = new Page("", "");
    try (var table = new FixTable(folder.resolve("fixes.csv"))) {
      table.add(null, 0, new Fix());
      table.add(null, 1_000_000_000L, at(new Site(-55.5, 140.25, 120)));
      table.add(null, 2_000_000_000L, at(new Site(-55.5, 140.25, 127)));
      table.add(null, 3_000_000_000L, new Fix());
      table.addTo(page);
    }
    assertThat(page.model().objects("facts"))
        .extracting(fact -> fact.text("value"))
        .containsExactly("2 of 4 epochs", "1 s", "-55.500000°, 140.2500°, 127.0 m");
    assertThat(
            page.model().objects("panels").get(0).objects("series").stream()
                .mapToDouble(series -> ((double[]) ((List<?>) series.get("points")).get(2))[1])
                .toArray())
        .containsExactly(new double[] {0, 0, 7}, within(1e-6));
  }
}
