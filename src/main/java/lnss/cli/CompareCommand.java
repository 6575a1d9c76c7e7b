package lnss.cli;

import java.util.List;
import lnss.board.Console;
import lnss.config.Scenario;
import lnss.device.Recipe;
import lnss.receiver.BuiltIn;
import lnss.study.Contest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "compare",
    description =
        "Run algorithms side by side on identical measurements. Default: the built-in ones and the scenario's.")
final class CompareCommand extends ScenarioAction {
  @Mixin private AlgorithmOptions algorithms = new AlgorithmOptions();

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    List<Recipe> recipes = algorithms.recipes(scenario, BuiltIn.NAMES);
    return study(
        "compare", scenario, console, folder -> Contest.run(scenario, recipes, folder, console));
  }
}
