package lnss.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lnss.firmware.wire.Announcement;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The algorithms that a command line names, and where plug-ins are found. */
public final class AlgorithmOptions {
  private static final int MAX_ALGORITHMS = 32;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME[:KEY=VALUE,...]",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Takes the place of the scenario's, the recorded or the announced one. compare and campaign take several.")
  private List<String> names = List.of();

  @Option(
      names = "--plugin",
      paramLabel = "FILE",
      description =
          "The jar or Python file that holds plug-ins. One that a recording or a rig names is never loaded.")
  private @Nullable Path plugin;

  public @Nullable Path plugin() {
    if (plugin != null && !Files.isRegularFile(plugin)) {
      throw new BadInput("--plugin " + plugin + " is not a file. Check the path.");
    }
    return plugin;
  }

  /** For a command that runs one algorithm. It is not yet checked. */
  public Optional<AlgorithmSpec> one() {
    if (names.size() > 1) {
      throw new BadInput(
          "--algorithm is given " + names.size() + " times. Give it once, or use lnss compare.");
    }
    Path jar = plugin();
    return names.stream().findFirst().map(name -> AlgorithmSpec.parse(name, jar));
  }

  /** The {@link #one} algorithm as it was written, with any settings. */
  public String written() {
    return names.get(0);
  }

  /** The one that a rig announced, from the user's jar if it is a plug-in. */
  public AlgorithmSpec announced(Announcement run) {
    return new AlgorithmSpec(run.algorithm(), run.settings(), plugin);
  }

  /**
   * The named ones, checked; or else the defaults and the scenario's own. The name of the
   * scenario's own, without settings, gets the scenario's settings.
   */
  public List<AlgorithmSpec> several(AlgorithmSpec own, List<String> defaults) {
    List<String> wanted =
        names.isEmpty()
            ? Stream.concat(defaults.stream(), Stream.of(own.name())).distinct().toList()
            : names;
    if (wanted.size() > MAX_ALGORITHMS) {
      throw new BadInput(
          "--algorithm is given more than the limit of " + MAX_ALGORITHMS + " times.");
    }
    Path jar = plugin == null ? own.jar() : plugin();
    return wanted.stream()
        .map(
            name ->
                name.equals(own.name())
                    ? new AlgorithmSpec(name, own.settings(), jar)
                    : AlgorithmSpec.parse(name, jar))
        .map(spec -> spec.checked(List.of()))
        .toList();
  }

  /** Warns of a jar from which none of the algorithms that will run is loaded. */
  public static void warnOfIdle(Action command, List<AlgorithmSpec> running, Console console) {
    command.warnIf(
        running.stream().allMatch(AlgorithmSpec::isBuiltIn),
        console,
        "only built-in algorithms run. Name the plug-in's class with --algorithm.",
        "--plugin",
        "--timeout");
  }

  /** The same options, for another process. */
  public Stream<String> arguments() {
    return Stream.concat(
        names.stream().map(name -> "--algorithm=" + name),
        Stream.ofNullable(plugin).map(jar -> "--plugin=" + jar));
  }
}
