package lnss.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import lnss.api.Samples;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.GivenKeys;
import lnss.scenario.KeyUse;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import lnss.scenario.TooManySamples;

/** The scenarios that {@code accept} runs: their files, and how each is fitted to the device. */
final class SuiteFiles {
  private final Path shipped =
      Path.of(System.getProperty("lnss.home", "."), "firmware-config", "acceptance");
  private final Scope scope;

  /** By the scenario's name, in the order in which they run. */
  final Map<String, Path> files = new LinkedHashMap<>();

  /** The shipped suite stands in where no place is named. The scope and the soak add to either. */
  SuiteFiles(List<Path> places, Scope scope, boolean soak) {
    this.scope = scope;
    List<Path> all = new ArrayList<>(places.isEmpty() ? List.of(shipped) : places);
    if (all.stream().flatMap(AcceptCommand::files).findAny().isEmpty()) {
      throw new BadInput(places + " holds no .toml file. Name some scenarios.");
    }
    Stream.of(Vehicle.LANDER, Vehicle.ORBITER)
        .filter(scope.vehicle()::includes)
        .forEach(vehicle -> all.add(shipped.resolve(Spelling.of(vehicle))));
    if (scope.base()) {
      all.add(shipped.resolve("base"));
    }
    if (soak) {
      all.add(shipped.resolve("soak"));
    }
    for (Path file : all.stream().flatMap(AcceptCommand::files).toList()) {
      Path other = files.putIfAbsent(RunCommand.name(file), file);
      if (other != null && !absolute(other).equals(absolute(file))) {
        throw new BadInput("two scenarios are called " + RunCommand.name(file) + ". Rename one.");
      }
    }
  }

  private static Path absolute(Path file) {
    return file.toAbsolutePath().normalize();
  }

  /** Whether every scenario of the plain suite is among them. */
  boolean holdTheSuite() {
    List<Path> own = files.values().stream().map(SuiteFiles::absolute).toList();
    return Files.isDirectory(shipped)
        && AcceptCommand.files(shipped).map(SuiteFiles::absolute).allMatch(own::contains);
  }

  /**
   * Reads them all, but for any shipped one whose step is too long for the sensors that were set.
   *
   * @param overrides lays the command line over a file's keys
   */
  Map<String, Scenario> readAll(
      UnaryOperator<Section> overrides, Function<Section, Scenario> reader, Progress progress) {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    List<String> leftOut = new ArrayList<>();
    for (var entry : files.entrySet()) {
      try {
        scenarios.put(entry.getKey(), read(entry.getValue(), overrides, reader));
      } catch (TooManySamples e) {
        leftOut.add(entry.getKey());
        if (!absolute(entry.getValue()).startsWith(absolute(shipped))
            || leftOut.size() == files.size()) {
          throw new BadInput(entry.getValue() + ", with " + e.getMessage());
        }
      }
    }
    if (!leftOut.isEmpty()) {
      progress.warn(
          "these scenarios are left out, since a step of theirs would hold over "
              + Samples.MAX
              + " samples of a sensor: "
              + String.join(", ", leftOut)
              + ". A lower rate_hz keeps more of them");
    }
    leftOut.forEach(files::remove);
    return scenarios;
  }

  private Scenario read(
      Path file, UnaryOperator<Section> overrides, Function<Section, Scenario> reader) {
    Section root = section(file, overrides);
    Scenario scenario = reader.apply(section(file, overrides));
    int satellites = scenario.space().constellation().prns().size();
    if (scenario.user().device().maxSignals() > scope.maxSignals()
        && (satellites == 0 || satellites > scope.maxSignals())) {
      root.set("user.max_signals=" + scope.maxSignals(), "--max-signals");
      if (absolute(file).startsWith(absolute(shipped))) {
        // The shipped limits hold for every signal in the sky. The checks hold for any.
        root.truncate("satellite", scope.maxSatellites())
            .adopt(overrides.apply(Section.empty()), "limits");
      }
    }
    // The built-in filter takes its user to stand still, and one --set cannot suit every scenario.
    Place place = scenario.user().place();
    if (scenario.checks().enabled()
        && place.moves()
        && !root.table("receiver").mentions("dynamics")
        && scenario.user().device().spec().isFilter()) {
      root.set(
          "receiver.dynamics="
              + Spelling.of(place.course() == null ? Vehicle.ROVER : Vehicle.of(place.course())));
    }
    return reader.apply(root);
  }

  /** What is set for the frozen constellation passes by a scenario that lists its satellites. */
  private static Section section(Path file, UnaryOperator<Section> overrides) {
    Section own = TomlFile.read(file);
    boolean listed = own.mentions("satellite") && !own.mentions("constellation");
    return listed ? overrides.apply(own).remove("constellation") : overrides.apply(own);
  }

  /** A key that is set for the whole suite is rightly void in some of the shipped scenarios. */
  void warnOfUnused(Map<String, Scenario> scenarios, KeyUse use, Progress progress) {
    List<String> own =
        files.keySet().stream()
            .filter(
                name -> !absolute(requireNonNull(files.get(name))).startsWith(absolute(shipped)))
            .toList();
    for (String name : own.isEmpty() ? files.keySet().stream().limit(1).toList() : own) {
      GivenKeys.of(requireNonNull(scenarios.get(name))).warn("lnss accept", use, progress);
    }
  }
}
