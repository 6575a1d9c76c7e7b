package lnss.cli;

import java.nio.file.Path;
import lnss.board.Action;
import lnss.board.Console;
import lnss.board.OutputOptions;
import lnss.config.RecordedScenario;
import lnss.config.Scenario;
import lnss.config.ScenarioReader;
import lnss.config.Section;
import lnss.device.Recipe;
import lnss.io.OutputFolder;
import lnss.recording.Recording;
import lnss.rig.Replay;
import lnss.view.RunReport;
import lnss.view.Trace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Feed a recording to the receiver again, or to another algorithm.")
final class ReplayCommand extends Action {
  @Parameters(
      paramLabel = "RECORDING",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "From run --record.")
  private Path file = Path.of("");

  @Option(
      names = "--algorithm",
      paramLabel = "NAME[:KEY=VALUE,...]",
      description = "Takes the place of the recorded one, with all its settings.")
  private @Nullable String algorithm;

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Where plug-ins are found. A jar that the recording names is never loaded.")
  private @Nullable Path plugin;

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    try (Recording recording = Recording.open(file)) {
      Scenario recorded = RecordedScenario.read(recording.scenario(), file);
      Section root =
          RecordedScenario.withReceivers(
              recording.scenario(),
              file,
              algorithm == null ? null : Recipe.parse(algorithm, plugin),
              plugin);
      Scenario scenario = ScenarioReader.read(overrides.apply(root));
      RecordedScenario.requireSameWorld(recorded, scenario);
      OutputFolder folder = output.folder("replay");
      RunReport.begin(scenario, folder);
      var trace = new Trace(scenario, null);
      return RunCommand.conclude(
          this::print,
          RunCommand.name(file),
          scenario,
          new Replay(scenario, folder, trace, console).run(recording, console),
          trace,
          folder,
          console);
    }
  }
}
