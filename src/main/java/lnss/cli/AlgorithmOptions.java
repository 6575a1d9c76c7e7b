package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lnss.config.Scenario;
import lnss.device.Recipe;
import lnss.io.BadInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The algorithms to set side by side. */
final class AlgorithmOptions {
  private static final int MAX_ALGORITHMS = 32;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME[:KEY=VALUE,...]",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Repeatable. A name without settings gets the scenario's, if it is the scenario's algorithm.")
  private List<String> algorithms = List.of();

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Where plug-ins are found. Default: receiver.jar.")
  private @Nullable Path plugin;

  /** The named ones; or else the defaults and the scenario's own. */
  List<Recipe> recipes(Scenario scenario, List<String> defaults) {
    Recipe own = scenario.user().device().recipe();
    List<String> names =
        algorithms.isEmpty()
            ? Stream.concat(defaults.stream(), Stream.of(own.name())).distinct().toList()
            : algorithms;
    if (names.size() > MAX_ALGORITHMS) {
      throw new BadInput(
          "--algorithm is given more than the limit of " + MAX_ALGORITHMS + " times.");
    }
    Path jar = plugin == null ? own.jar() : plugin;
    return names.stream()
        .map(
            name ->
                (name.equals(own.name())
                        ? new Recipe(name, own.settings(), jar)
                        : Recipe.parse(name, jar))
                    .checked(List.of()))
        .toList();
  }
}
