package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.rig.score.LimitCheck;
import lnss.scenario.Scenario;
import lnss.study.constellation.DopStudy;
import picocli.CommandLine.Command;

@Command(name = "dop", description = "Work out the geometry alone, from true orbits.")
final class DopCommand extends ScenarioAction {
  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    DopStudy.Summary found =
        unlessLost(
            study("dop", scenario, console, folder -> DopStudy.run(scenario, folder, console)));
    return LimitCheck.broken(found.limits()).isEmpty() ? 0 : LIMIT_BROKEN;
  }
}
