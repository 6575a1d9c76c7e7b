package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.Propagation;
import lnss.world.orbit.OemWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "propagate", description = "Write the true orbits at every step.")
final class PropagateCommand extends ScenarioAction {
  @Option(names = "--oem", description = "Also write a CCSDS OEM file for each satellite.")
  private boolean oem;

  @Option(
      names = "--oem-gmat",
      description =
          "The same, in the form that GMAT reads: version 1.0, with Lagrange interpolation.")
  private boolean gmat;

  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.ORBITS;
  }

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    warnIf(
        gmat,
        console,
        "--oem-gmat writes the same files in another form. Give one of the two.",
        "--oem");
    OemWriter.Form form = gmat ? OemWriter.Form.GMAT : oem ? OemWriter.Form.STANDARD : null;
    unlessLost(
        study(
            "propagate",
            scenario,
            console,
            folder -> Propagation.run(scenario, form, folder, console)));
    return 0;
  }
}
