package lnss.cli;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import lnss.board.Console;
import lnss.config.Scenario;
import lnss.config.ScenarioReader;
import lnss.config.Section;
import lnss.io.Json;
import lnss.report.Findings;
import lnss.study.Design;
import lnss.study.Optimizer;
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
  protected int run(Console console) {
    requireRange("--floor-km", floorKm, 0, 10_000);
    requireRange("--max-hdop", maxHdop, 0.1, 1000);
    List<String> defaults = optimize ? Optimizer.DEFAULTS : List.of();
    Scenario scenario = scenario(defaults);
    var met = new AtomicBoolean(true);
    study(
        "design",
        scenario,
        console,
        folder -> {
          Findings findings =
              optimize
                  ? new Optimizer(scenario, floorKm, maxHdop, threads.count(), console).run(folder)
                  : Design.run(scenario, folder, console);
          if (!findings.summary().flag("partial")) {
            output
                .folder("design")
                .write(
                    "scenario.toml",
                    ScenarioReader.read(adopt(section(defaults), findings.summary())).toml());
          }
          met.set(!optimize || findings.summary().flag("met"));
          return findings;
        });
    return met.get() ? 0 : LIMIT_BROKEN;
  }

  /** The scenario with the design in place of what was asked for. */
  private Section adopt(Section root, Json summary) {
    if (optimize) {
      List.of("inclination_deg", "phase_deg", "perilune_altitude_km")
          .forEach(key -> root.set("constellation." + key + "=" + summary.text("best." + key)));
      return root;
    }
    for (Json satellite : summary.objects("satellites")) {
      satellite.keys().stream()
          .filter(key -> !key.startsWith("mean_a_"))
          .forEach(
              key ->
                  root.set(
                      "satellite."
                          + satellite.text("prn")
                          + "."
                          + key
                          + "="
                          + satellite.text(key)));
    }
    return root.remove("constellation");
  }
}
