package lnss.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutlineTest {
  @TempDir Path folder;

  @Test
  void theGivenKeysOfEveryShippedScenarioReadBackAsThatScenarioFromAnotherFolder()
      throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("firmware-config"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .hasSizeGreaterThan(70)
          .allSatisfy(
              file -> {
                Section root = TomlFile.read(file);
                Scenario scenario = ScenarioReader.read(root);
                assertThat(
                        ScenarioReader.read(
                            Outline.givenIn(root).section(folder.resolve("a.toml"))))
                    .as("%s", file)
                    .isEqualTo(scenario);
              });
    }
  }

  @Test
  void aKeyOrATableTakesOneLineAndListsAreJoined() {
    Outline mine =
        Outline.EMPTY.with("user.mask_deg", "3").with("step", "1s").with("fault.1.kind", "outage");
    Outline theirs =
        Outline.EMPTY
            .with("step", "2s")
            .with("fault.1.kind", "unfit")
            .with("fault.1.prn", "3")
            .with("receiver.note", "a \"b\"\n");
    assertThat(mine.and(theirs).toml())
        .isEqualTo(
            """
        step = "2s"
        receiver.note = "a \\"b\\"\\n"
        user.mask_deg = 3
        fault = [{ kind = "outage" },
                 { kind = "unfit", prn = 3 }]
        """);
  }
}
