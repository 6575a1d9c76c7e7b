package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.io.Json;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.Design;
import lnss.study.constellation.Optimizer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "design",
    description = "Design and trim a frozen constellation, and write it as a scenario.")
final class DesignCommand extends ScenarioAction {
  @Option(
      names = "--optimize",
      description =
          "Search inclination, phase and perilune for the scenario's site and duration (default 10y).")
  private boolean optimize;

  @Option(
      names = "--floor-km",
      paramLabel = "KM",
      description = "For --optimize: no satellite may go lower.")
  private double floorKm = 300;

  @Option(
      names = "--max-hdop",
      paramLabel = "HDOP",
      description = "For --optimize: no epoch may be worse.")
  private double maxHdop = Scenario.HDOP_LIMIT;

  @Mixin private ThreadOptions threads = new ThreadOptions();

  @Override
  KeyUse keys(Scenario scenario) {
    return optimize
        ? UsedKeys.GEOMETRY.without(
            "--optimize searches for the inclination, the phase and the perilune. Leave --optimize out to design with given values.",
            "constellation.inclination_deg",
            "constellation.phase_deg",
            "constellation.perilune_altitude_km")
        : UsedKeys.ORBITS.but("duration", "step");
  }

  @Override
  String mode() {
    return optimize ? " --optimize" : "";
  }

  @Override
  protected int run(Console console) {
    requireRange("--floor-km", floorKm, 0, 10_000);
    requireRange("--max-hdop", maxHdop, 0.1, 1000);
    warnIf(
        !optimize,
        console,
        "nothing is searched for. Add --optimize.",
        "--floor-km",
        "--max-hdop",
        "--threads");
    return optimize ? optimize(console) : design(console);
  }

  private int design(Console console) {
    Scenario scenario = scenario(List.of());
    Design.Summary design =
        study("design", scenario, console, folder -> Design.run(scenario, folder, console))
            .figures();
    Section root = section(List.of()).remove("constellation");
    for (Design.Trimmed satellite : design.satellites()) {
      adopt(root, "satellite." + satellite.elements().prn(), satellite.elements());
    }
    save(root);
    return 0;
  }

  private int optimize(Console console) {
    Scenario scenario = scenario(Optimizer.DEFAULTS);
    Optimizer.Summary found =
        study(
                "design",
                scenario,
                console,
                folder ->
                    new Optimizer(scenario, floorKm, maxHdop, threads.count(), console).run(folder))
            .figures();
    if (found.best() != null) {
      save(adopt(section(Optimizer.DEFAULTS), "constellation", found.best().geometry()));
    }
    return found.met() ? 0 : LIMIT_BROKEN;
  }

  /** The record's components are named as the table's keys are. */
  private static Section adopt(Section root, String table, Record values) {
    Json keys = Json.of(values);
    keys.keys().forEach(key -> root.set(table + "." + key + "=" + keys.text(key)));
    return root;
  }

  /** The design takes the place of the scenario that asked for it. */
  private void save(Section root) {
    output.folder("design").write("scenario.toml", ScenarioReader.read(root).toml());
  }
}
