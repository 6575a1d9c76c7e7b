package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.rig.score.LimitCheck;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.DopStudy;
import picocli.CommandLine.Command;

@Command(name = "dop", description = "Work out the geometry alone, from true orbits.")
final class DopCommand extends ScenarioAction {
  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.GEOMETRY.and("limits.max_hdop", "limits.min_availability");
  }

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    DopStudy.Summary found =
        unlessLost(
            study("dop", scenario, console, folder -> DopStudy.run(scenario, folder, console)));
    return LimitCheck.broken(found.limits()).isEmpty() ? 0 : LIMIT_BROKEN;
  }
}
