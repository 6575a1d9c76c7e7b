package lnss.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      117c51f|false|1.2 (commit 117c51f)
      117c51f|true|1.2 (commit 117c51f, modified)
      ${git.commit.id.abbrev}|${git.dirty}|1.2 (commit unknown)
      """)
  void theNameSaysWhatIsKnownOfTheCommit(String commit, String modified, String name) {
    assertThat(Build.name("1.2", commit, modified)).isEqualTo(name);
  }

  @Test
  void theVersionAndEveryReportNameTheBuild(@TempDir Path out) {
    assertThat(Fixtures.lnss("--version").out().strip()).isEqualTo("lnss " + Build.NAME);
    for (String command : List.of("run --link memory", "dop")) {
      Json summary =
          Fixtures.done(out, command, "--force --set duration=0s --set constellation.trim=false");
      assertThat(summary.text("build")).isEqualTo(Build.NAME);
      assertThat(out.resolve("report.html")).content(UTF_8).contains("lnss " + Build.NAME);
    }
  }
}
