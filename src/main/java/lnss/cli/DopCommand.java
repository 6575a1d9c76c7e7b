package lnss.cli;

import java.util.List;
import lnss.board.Console;
import lnss.config.Scenario;
import lnss.study.DopStudy;
import picocli.CommandLine.Command;

@Command(name = "dop", description = "Work out the geometry alone, from true orbits.")
final class DopCommand extends ScenarioAction {
  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    return study("dop", scenario, console, folder -> DopStudy.run(scenario, folder, console));
  }
}
