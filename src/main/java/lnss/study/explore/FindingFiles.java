package lnss.study.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.Breakdown;
import lnss.io.OutputFolder;

/** The folder {@code findings}, which holds one scenario for each distinct failure. */
public final class FindingFiles {
  public static final String FOLDER = "findings";

  /** Only files that begin so are ever deleted. */
  private static final String MARK = "# Found by lnss explore. ";

  private final OutputFolder folder;

  FindingFiles(OutputFolder results) {
    folder = results.child(FOLDER);
  }

  static String path(Finding finding) {
    return FOLDER + "/" + finding.name() + ".toml";
  }

  void write(Finding finding) {
    String why = (finding.check() + ": " + finding.why()).replaceAll("\\p{Cntrl}", " ");
    folder.write(finding.name() + ".toml", MARK + why + "\n" + finding.scenario());
  }

  /** Leaves just these findings in the folder, and the map that trials may name. */
  void prepare(Causes causes) {
    causes.all().forEach(cause -> write(cause.finding()));
    Set<String> current =
        causes.all().stream()
            .map(cause -> cause.finding().name() + ".toml")
            .collect(Collectors.toSet());
    try (Stream<Path> files = Files.list(folder.path())) {
      for (Path file : files.toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.endsWith(".toml")
            && !current.contains(name)
            && new String(Files.readAllBytes(file), UTF_8).startsWith(MARK)) {
          folder.delete(name);
        }
      }
    } catch (IOException e) {
      throw Breakdown.unwritable(folder.path(), e);
    }
    SyntheticTerrain.write(folder);
  }

  /**
   * The same at the end of a search, without the map unless a finding or another scenario names it.
   */
  void finish(Causes causes, Stream<String> otherScenarios) {
    prepare(causes);
    if (Stream.concat(
            causes.all().stream().map(cause -> cause.finding().scenario()), otherScenarios)
        .noneMatch(text -> text.contains(SyntheticTerrain.FILE))) {
      folder.delete(SyntheticTerrain.FILE);
    }
  }
}
