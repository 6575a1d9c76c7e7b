package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.OutputFolder;
import lnss.report.Findings;
import lnss.scenario.GivenKeys;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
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

  private boolean begun;
  private List<String> ownDefaults = List.of();

  /**
   * The keys that this command uses, with the options that it was given. It warns of all others.
   */
  abstract KeyUse keys(Scenario scenario);

  /** The option that chose among the command's modes, after a space; or nothing. */
  String mode() {
    return "";
  }

  /** {@link #study} calls this itself. */
  final void warnOfUnusedKeys(String command, Scenario scenario, Console console) {
    GivenKeys.of(scenario)
        .besides(ownDefaults)
        .warn("lnss " + command + mode(), keys(scenario), console);
  }

  /** The command's own defaults, then the file, then the command line. */
  final Section section(List<String> defaults) {
    ownDefaults = defaults;
    return layered(defaults);
  }

  /** The same, for defaults that are not those of the scenario whose keys are warned of. */
  final Section layered(List<String> defaults) {
    Section root = Section.empty();
    defaults.forEach(setting -> root.set(setting, "this command's default"));
    return overrides.apply(file == null ? root : root.overlay(TomlFile.read(file)));
  }

  final Scenario scenario(List<String> defaults) {
    return ScenarioReader.read(section(defaults));
  }

  /** Runs a study, keeps its scenario beside its results, and prints its figures. */
  final <S extends Record> Findings<S> study(
      String command,
      Scenario scenario,
      Console console,
      Function<Supplier<OutputFolder>, Findings<S>> study) {
    output.checkEarly();
    warnOfUnusedKeys(command, scenario, console);
    Findings<S> findings;
    try {
      findings =
          study.apply(
              () -> {
                output.folder(command).write("scenario.toml", scenario.toml());
                output.folder(command).write("summary.json", Findings.unfinished().pretty());
                begun = true;
                return output.folder(command);
              });
    } catch (RuntimeException | VirtualMachineError e) {
      RuntimeException failure = Breakdown.explained(e);
      note(command, failure);
      throw failure;
    }
    show(console, findings.page(), output.folder(command));
    return findings;
  }

  private void note(String command, RuntimeException failure) {
    try {
      if (begun) {
        output
            .folder(command)
            .write("summary.json", Findings.header(failure.getMessage()).pretty());
      }
    } catch (Breakdown diskToo) {
      failure.addSuppressed(diskToo);
    }
  }

  /** For a study that keeps its results so far when a satellite is lost. */
  static <S extends Record> S unlessLost(Findings<S> findings) {
    if (findings.stoppedBy() != null) {
      throw new BadInput(findings.stoppedBy());
    }
    return findings.figures();
  }
}
