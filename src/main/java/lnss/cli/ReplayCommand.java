package lnss.cli;

import java.nio.file.Path;
import lnss.command.Action;
import lnss.command.AlgorithmOptions;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import lnss.link.recording.Recording;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.replay.RecordingSource;
import lnss.rig.score.RunResult;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.GivenKeys;
import lnss.scenario.KeyUse;
import lnss.scenario.RecordedScenario;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.world.terrain.Scenery;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Mixin private AlgorithmOptions algorithm = new AlgorithmOptions();

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private OutputOptions output = new OutputOptions();

  /** Of the keys that may differ from the recorded ones. */
  private KeyUse keys() {
    KeyUse use =
        KeyUse.of(
                "receiver",
                "limits",
                "checks",
                "user.mask_deg",
                "rig.score_after",
                "station.name",
                "station.receiver",
                "station.limits",
                "station.mask_deg")
            .but(
                "receiver.external",
                "receiver.measure_phase",
                "station.receiver.external",
                "station.receiver.measure_phase");
    // --plugin sets every receiver's jar, and has a warning of its own.
    return algorithm.plugin() == null ? use : use.keeping("receiver.jar", "station.receiver.jar");
  }

  @Override
  protected int run(Console console) {
    try (Recording recording = Recording.open(file)) {
      Scenario recorded = RecordedScenario.read(recording.scenario(), file);
      Section root =
          RecordedScenario.withReceivers(
              recording.scenario(), file, algorithm.one().orElse(null), algorithm.plugin());
      Scenario scenario = ScenarioReader.read(overrides.apply(root));
      RecordedScenario.requireSameWorld(recorded, scenario);
      AlgorithmOptions.warnOfIdle(
          this,
          scenario.stations().stream().map(station -> station.device().spec()).toList(),
          console);
      GivenKeys.of(scenario).besides(recorded).warn("lnss replay", keys(), console);
      OutputFolder folder = output.folder("replay");
      RunReport.begin(scenario, folder);
      var plots = new RunPlots(scenario, Scenery.NONE);
      RunResult result =
          Session.start(
                  scenario,
                  new Outputs(folder, plots, console),
                  context -> new RecordingSource(context, recording, recorded))
              .run();
      String name = RunCommand.name(file);
      return RunCommand.conclude(
          this::print, name, RunReport.page(name, result, plots), result, folder, console);
    }
  }
}
