package lnss.scenario;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import lnss.plugin.Plugins;
import org.jspecify.annotations.Nullable;

/** The scenario inside a recording. A recording is data: it can never cause code to be loaded. */
public final class RecordedScenario {
  private RecordedScenario() {}

  private static List<Section> receivers(Section root) {
    return Stream.concat(Stream.of(root), root.tables("station").stream())
        .map(owner -> owner.table("receiver").remove("jar"))
        .toList();
  }

  /** With every receiver taken as external, so that no plug-in is needed. */
  public static Scenario read(String toml, Path recording) {
    Section root = TomlFile.parse(toml, recording);
    receivers(root).forEach(receiver -> receiver.set("external=true"));
    return ScenarioReader.read(root);
  }

  /**
   * With every receiver in this process, plug-ins from the given jar, and the user's algorithm
   * replaced if one is given.
   */
  public static Section withReceivers(
      String toml, Path recording, @Nullable AlgorithmSpec algorithm, @Nullable Path jar) {
    Section root = TomlFile.parse(toml, recording);
    for (Section receiver : receivers(root)) {
      receiver.remove("external");
      if (jar != null) {
        receiver.set("jar=" + jar, "--plugin");
      }
    }
    if (algorithm != null) {
      Section receiver = root.table("receiver");
      AlgorithmSpec own = read(toml, recording).user().device().spec();
      // Python can give the recorded algorithm again only by naming it.
      if (jar == null || !Plugins.isPython(jar) || !own.name().equals(algorithm.name())) {
        own.settings().keySet().forEach(receiver::remove);
      }
      receiver.set("algorithm=" + algorithm.name(), "--algorithm");
      algorithm.settings().forEach((key, value) -> receiver.set(key + "=" + value, "--algorithm"));
    }
    return root;
  }

  public static void requireSameWorld(Scenario recorded, Scenario changed) {
    Function<Scenario, List<Object>> world =
        scenario ->
            List.of(
                scenario.start(),
                scenario.duration(),
                scenario.step(),
                scenario.seed(),
                scenario.space().constellation(),
                scenario.space().forces(),
                scenario.space().terrain(),
                scenario.space().eirpDbw(),
                scenario.errors(),
                scenario.faults(),
                scenario.stations().stream()
                    .map(
                        station ->
                            Arrays.asList(
                                station.place().site(),
                                station.place().aboveGround(),
                                station.place().trajectory(),
                                station.place().course(),
                                station.device().maxSignals(),
                                station.place().horizon()))
                    .toList());
    if (!world.apply(recorded).equals(world.apply(changed))) {
      throw new BadInput(
          "a replay cannot change what was measured. Set only [receiver], [limits], user.mask_deg or rig.score_after, or make a new run.");
    }
  }
}
