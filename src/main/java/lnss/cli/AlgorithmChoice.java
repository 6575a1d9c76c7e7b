package lnss.cli;

import java.util.Optional;
import lnss.command.AlgorithmOptions;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import lnss.scenario.AlgorithmKeys;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.Station;
import picocli.CommandLine.Mixin;

/** The one algorithm that a command line puts in place of a scenario's. */
final class AlgorithmChoice {
  @Mixin private AlgorithmOptions algorithm = new AlgorithmOptions();

  /** Lays the command line over a scenario. An algorithm named there replaces the file's. */
  Section apply(Section root, Overrides overrides) {
    Optional<AlgorithmSpec> named = algorithm.one();
    named.ifPresent(spec -> AlgorithmKeys.makeWayFor(algorithm.written(), root));
    overrides.apply(root);
    named.ifPresent(
        spec -> {
          root.set("receiver.algorithm=" + spec.name(), "--algorithm");
          spec.settings()
              .forEach((key, value) -> root.set("receiver." + key + "=" + value, "--algorithm"));
        });
    if (algorithm.plugin() != null) {
      root.set("receiver.jar=" + algorithm.plugin(), "--plugin");
    }
    return root;
  }

  /** Refuses a plug-in that would not be the one under test. */
  void checkPlugin(Scenario scenario) {
    Station.Device device = scenario.user().device();
    if (algorithm.plugin() != null && (device.external() || device.spec().isBuiltIn())) {
      throw new BadInput(
          device.external()
              ? "--plugin has no effect on an external receiver. Give it to lnss receiver."
              : "--plugin is not used, since the algorithm is the built-in "
                  + device.spec().name()
                  + ". Name the plug-in's class with --algorithm.");
    }
  }
}
