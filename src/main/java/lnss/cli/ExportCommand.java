package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.link.recording.Recording;
import lnss.rig.replay.Export;
import lnss.scenario.RecordedScenario;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Write a recording's measurements, satellite states and truth as CSV.")
final class ExportCommand extends Action {
  @Parameters(
      paramLabel = "RECORDING",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "From run --record.")
  private Path file = Path.of("");

  @Option(names = "--station", paramLabel = "NAME", description = "Whose measurements.")
  private String station = Station.MAIN;

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    try (Recording recording = Recording.open(file)) {
      Scenario scenario = RecordedScenario.read(recording.scenario(), file);
      List<String> names = scenario.stations().stream().map(Station::name).toList();
      if (!names.contains(station)) {
        throw new BadInput(
            file
                + " has no station "
                + BadInput.quote(station)
                + ". "
                + Spelling.suggest(station, names));
      }
      Export.write(recording, names.indexOf(station), scenario.step(), output.folder("export"));
      recording.damage().ifPresent(damage -> console.warn(damage));
    }
    print("Tables: " + output.folder("export").path() + "\n");
    return 0;
  }
}
