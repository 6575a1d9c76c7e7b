package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.io.Durations;
import lnss.io.Spelling;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.Stability;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Integrator;
import lnss.world.orbit.Satellite;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stability",
    description = "Follow one orbit's elements; by default the paper's Table 3 orbit for 20 years.")
final class StabilityCommand extends ScenarioAction {
  @Option(
      names = "--forces",
      split = ",",
      paramLabel = "SET",
      description = "earth, earth-j2, or full for the scenario's own.")
  private List<String> forces = List.of("earth", "earth-j2");

  @Option(
      names = "--rk4",
      paramLabel = "STEP",
      description = "Use classical RK4 at this step, such as 300s.")
  private @Nullable String rk4;

  @Option(
      names = "--prn",
      paramLabel = "N",
      description = "Which of the scenario's satellites; 0 is the first.")
  private int prn = 0;

  private List<Stability.ForceSet> sets() {
    return forces.stream()
        .map(name -> Spelling.choose("--forces", name, Stability.ForceSet.values()))
        .distinct()
        .toList();
  }

  @Override
  KeyUse keys(Scenario scenario) {
    Constellation constellation = scenario.space().constellation();
    // A trim, and the legs between the states of an OEM file, use the scenario's forces too.
    boolean ownForces =
        sets().contains(Stability.ForceSet.FULL)
            || (constellation instanceof Constellation.Frozen frozen && frozen.trimWindow() > 0)
            || (constellation instanceof Constellation.Listed listed
                && listed.list().stream().anyMatch(Satellite.OemFile.class::isInstance));
    return UsedKeys.ORBITS
        .unless(
            prn <= 1,
            "the first satellite's orbit does not depend on the others. Choose another with --prn.",
            "constellation.planes",
            "constellation.per_plane",
            "constellation.phase_deg")
        .unless(
            !ownForces,
            "--forces chooses the forces. Add full to it to fly under the scenario's.",
            "forces");
  }

  @Override
  protected int run(Console console) {
    Section root = section(Stability.DEFAULTS);
    if (!root.mentions("satellite") && !root.mentions("constellation")) {
      Stability.TABLE_3.forEach(root::set);
    }
    Scenario scenario = ScenarioReader.read(root);
    List<Stability.ForceSet> sets = sets();
    Integrator integrator =
        rk4 == null
            ? Integrator.FAST
            : new Integrator(Integrator.Method.RK4, Durations.parse(rk4) / 1e9);
    if (rk4 != null) {
      requireRange("--rk4, in seconds,", integrator.step(), 0.1, 3600);
    }
    study(
        "stability",
        scenario,
        console,
        folder -> Stability.run(scenario, prn, sets, integrator, folder, console));
    return 0;
  }
}
