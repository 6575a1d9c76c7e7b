package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.HorizonStudy;
import picocli.CommandLine.Command;

@Command(
    name = "horizon",
    description = "Work out the user's skyline from the maps in data.terrain.")
final class HorizonCommand extends ScenarioAction {
  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.SITE.and("user.height_m", "user.mask_deg");
  }

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    study("horizon", scenario, console, folder -> HorizonStudy.run(scenario, folder, console));
    return 0;
  }
}
