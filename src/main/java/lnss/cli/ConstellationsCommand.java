package lnss.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lnss.command.Console;
import lnss.io.BadInput;
import lnss.scenario.GivenKeys;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.ConstellationComparison;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "constellations",
    description =
        "Compare constellations at the scenario's site, by default over 30 days, or along its route.")
final class ConstellationsCommand extends ScenarioAction {
  private static final String[] ADOPTED = {"constellation", "satellite", "forces", "start"};

  @Option(
      names = "--with",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "A scenario whose satellites to compare with the scenario's own. Repeatable. Default: those in firmware-config/missions.")
  private List<Path> others = List.of();

  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.GEOMETRY;
  }

  @Override
  protected int run(Console console) {
    List<String> defaults =
        scenario(List.of()).user().place().moves() ? List.of() : ConstellationComparison.AT_A_SITE;
    Section own = section(defaults);
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    scenarios.put(
        own.mentions("satellite") || own.mentions("constellation") ? "scenario" : "paper",
        scenario(defaults));
    Path shipped = Path.of(System.getProperty("lnss.home", "."), "firmware-config", "missions");
    for (Path other : others.isEmpty() ? AcceptCommand.files(shipped).toList() : others) {
      // Its satellites hold for its own start and forces; all else is the user's.
      Section merged = section(defaults).adopt(TomlFile.read(other), ADOPTED);
      if (scenarios.put(RunCommand.name(other), ScenarioReader.read(merged)) != null) {
        throw new BadInput(
            "two constellations are called " + RunCommand.name(other) + ". Rename one.");
      }
    }
    others.forEach(other -> warnOfRest(other, console));
    study(
        "constellations",
        scenario(defaults),
        console,
        folder -> ConstellationComparison.run(scenarios, folder, console));
    return 0;
  }

  private static void warnOfRest(Path other, Console console) {
    String command = "lnss constellations --with " + other;
    try {
      GivenKeys.of(ScenarioReader.read(TomlFile.read(other), (station, written, keys) -> written))
          .warn(command, KeyUse.of(ADOPTED).but("satellite.eirp_dbw"), console);
    } catch (BadInput e) {
      console.warn(
          command
              + " uses only the satellites, forces and start. The rest has a mistake: "
              + e.getMessage());
    }
  }
}
