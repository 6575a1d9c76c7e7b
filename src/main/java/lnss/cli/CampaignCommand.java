package lnss.cli;

import java.util.List;
import lnss.command.AlgorithmOptions;
import lnss.command.Console;
import lnss.plugin.AlgorithmSpec;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.Batch;
import lnss.study.receiver.Campaign;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "campaign",
    description =
        "Repeat a run over many seeds, on all cores. Run it again with the same --out to resume.")
final class CampaignCommand extends BatchAction {
  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "They count up from the scenario's seed.")
  private int seeds = 100;

  @Mixin private AlgorithmOptions algorithms = new AlgorithmOptions();

  private List<AlgorithmSpec> specs = List.of();

  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.withoutLateFaults(UsedKeys.sideBySide(scenario, specs), scenario);
  }

  @Override
  protected int run(Console console) {
    requireRange("--seeds", seeds, 1, Batch.MAX_JOBS);
    Scenario scenario = scenario(List.of());
    specs = algorithms.several(scenario.user().device().spec(), List.of());
    AlgorithmOptions.warnOfIdle(this, specs, console);
    return batch(scenario, Campaign.batch(scenario, specs, seeds, console), console);
  }
}
