package lnss.cli;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.command.Action;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.wiring.RigOptions;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code accept} and {@code explore} are told about the device under test. */
final class DeviceOptions {
  @Option(
      names = "--require",
      paramLabel = "CHECK,...|all",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Fail a device that leaves these out, such as velocity,protection.")
  private List<String> require = List.of();

  @Option(
      names = "--vehicle",
      paramLabel = "rover|lander|orbiter",
      description = "The fastest user that the device must serve. Each includes those before it.")
  private String vehicle = "rover";

  @Option(
      names = "--max-signals",
      paramLabel = "N",
      description = "The most signals that an observation may hold.")
  private int maxSignals = Measurements.MAX_SIGNALS;

  @Option(names = "--base", description = "Also test the device as a base.")
  private boolean base;

  @Mixin private AlgorithmChoice algorithm = new AlgorithmChoice();

  @Mixin private Overrides overrides = new Overrides();

  /** The keys that the command line sets in every scenario. */
  List<String> overridden() {
    return overrides.apply(Section.empty()).names();
  }

  Scope scope() {
    Action.requireRange("--max-signals", maxSignals, 4, Measurements.MAX_SIGNALS);
    return new Scope(Spelling.choose("--vehicle", vehicle, Vehicle.values()), maxSignals, base);
  }

  /** The optional checks to require. {@code all} means all that this wiring can make. */
  Set<Check> required(RigOptions rig) {
    Set<Check> required = Check.parse("--require", String.join(",", require));
    if (!rig.canDropDevice()) {
      if (named().contains(Check.RECONNECTION)) {
        throw new BadInput(
            "--require reconnection needs a device on the embedded broker, which can drop its clients. Leave out --broker, --device and --link memory, or do not require it.");
      }
      required.remove(Check.RECONNECTION);
    }
    return required;
  }

  /** Those that were required by name. A verdict that lacks one of them is not a pass. */
  Set<Check> named() {
    return Check.parse(
        "--require",
        Stream.of(String.join(",", require).split(",", -1))
            .filter(name -> !name.strip().equalsIgnoreCase("all"))
            .collect(Collectors.joining(",")));
  }

  Section apply(Section root) {
    return algorithm.apply(root, overrides);
  }

  void checkPlugin(Scenario scenario) {
    algorithm.checkPlugin(scenario);
  }
}
