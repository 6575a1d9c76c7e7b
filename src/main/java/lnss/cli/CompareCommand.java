package lnss.cli;

import java.util.List;
import lnss.api.Sensor;
import lnss.command.AlgorithmOptions;
import lnss.command.Console;
import lnss.plugin.AlgorithmSpec;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.receiver.AlgorithmComparison;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "compare",
    description =
        "Run algorithms side by side on identical measurements. Default: the built-in ones and the scenario's.")
final class CompareCommand extends ScenarioAction {
  @Mixin private AlgorithmOptions algorithms = new AlgorithmOptions();

  private List<AlgorithmSpec> specs = List.of();

  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.sideBySide(scenario, specs);
  }

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(List.of());
    boolean hasBase = !scenario.user().device().base().isEmpty();
    boolean hasImu = scenario.user().place().equipment().has(Sensor.IMU);
    specs =
        algorithms.several(
            scenario.user().device().spec(),
            AlgorithmSpec.BUILT_IN.stream()
                .filter(name -> hasImu || !AlgorithmSpec.parse(name, null).isInertial())
                .filter(
                    name ->
                        hasBase
                            || !AlgorithmSpec.parse(name, null)
                                .checked(List.of())
                                .usesCarrierCorrections())
                .toList());
    AlgorithmOptions.warnOfIdle(this, specs, console);
    study(
        "compare",
        scenario,
        console,
        folder -> AlgorithmComparison.run(scenario, specs, folder, console));
    return 0;
  }
}
