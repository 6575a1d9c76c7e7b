package lnss.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import lnss.io.Json;
import lnss.io.OutputFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindingsTest {
  public record Figures(double worstHdop) {}

  @ParameterizedTest
  @CsvSource({"false,,''", "true,,interrupted", "true,the disk is full,the disk is full"})
  void partialWorkSaysSoInBothTheSummaryAndThePage(
      boolean partial, String stoppedBy, String reason, @TempDir Path folder) throws IOException {
    var page = new Page("", "");
    new Findings<>(partial, stoppedBy, new Figures(2.5), page).write(new OutputFolder(folder));
    Json summary = Fixtures.json(folder.resolve("summary.json"));
    assertThat(
            List.of(
                summary.number("format"),
                summary.flag("partial"),
                summary.text("stopped_by"),
                summary.number("worst_hdop")))
        .containsExactly(1.0, partial, reason, 2.5);
    assertThat(page.digest()).isEqualTo(partial ? "PARTIAL: " + reason + "\n" : "");
    assertThat(Files.readString(folder.resolve("report.html")).contains("PARTIAL: " + reason))
        .isEqualTo(partial);
  }

  @Test
  void aKilledProcessLeavesASummaryThatIsNoPass() {
    assertThat(Findings.unfinished().flag("partial")).isTrue();
  }
}
