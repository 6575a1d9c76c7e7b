package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import lnss.board.Action;
import lnss.board.Console;
import lnss.board.OutputOptions;
import lnss.config.Scenario;
import lnss.config.ScenarioReader;
import lnss.config.Section;
import lnss.config.TomlFile;
import lnss.io.BadInput;
import lnss.io.OutputFolder;
import lnss.report.Findings;
import lnss.rig.Verdict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that reads a scenario and writes a folder. */
abstract class ScenarioAction extends Action {
  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description = "A TOML file. Every key is optional.")
  @Nullable Path file;

  @Mixin Overrides overrides = new Overrides();
  @Mixin OutputOptions output = new OutputOptions();

  /** The command's own defaults, then the file, then the command line. */
  final Section section(List<String> defaults) {
    Section root = Section.empty();
    defaults.forEach(setting -> root.set(setting, "this command's default"));
    return overrides.apply(file == null ? root : root.overlay(TomlFile.read(file)));
  }

  final Scenario scenario(List<String> defaults) {
    return ScenarioReader.read(section(defaults));
  }

  /** Runs a study, keeps its scenario beside its results, and prints its figures. */
  final int study(
      String command,
      Scenario scenario,
      Console console,
      Function<Supplier<OutputFolder>, Findings> study) {
    output.checkEarly();
    Findings findings =
        study.apply(
            () -> {
              output.folder(command).write("scenario.toml", scenario.toml());
              output.folder(command).write("summary.json", Findings.header(true).pretty());
              return output.folder(command);
            });
    show(console, findings.page(), output.folder(command));
    if (!findings.summary().text("stopped_by").isEmpty()) {
      throw new BadInput(findings.summary().text("stopped_by"));
    }
    return Verdict.broken(findings.summary()).isEmpty() ? 0 : LIMIT_BROKEN;
  }
}
