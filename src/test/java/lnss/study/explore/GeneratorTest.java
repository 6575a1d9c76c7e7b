package lnss.study.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.TextFile;
import lnss.plugin.AlgorithmSpec;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import lnss.world.Fault;
import lnss.world.user.Course;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
  private static final Scope ALL = new Scope(Vehicle.ORBITER, 128, true);

  private static List<Trial> trials(int count, Outline given, Scope scope) {
    return trials(count, new Envelope(given, scope, List.of(), Path.of("")));
  }

  private static List<Trial> trials(int count, Envelope envelope) {
    var generator = new Generator(envelope, Set.of());
    return IntStream.range(0, count)
        .mapToObj(index -> generator.fresh(new Dice(7, index)))
        .toList();
  }

  private static final List<Trial> MANY =
      Stream.concat(
              trials(1500, Outline.EMPTY.with("checks.require", "reconnection"), ALL).stream(),
              trials(100, new Envelope(Outline.EMPTY, ALL, List.of(), Path.of(""), true)).stream())
          .toList();

  @Test
  void everyFeatureEdgeAndKindOfFaultIsReached() {
    assertThat(MANY.stream().flatMap(trial -> Feature.allIn(trial.drawn()).stream()).distinct())
        .containsExactlyInAnyOrder(Feature.values());
    assertThat(Edge.ALL)
        .allSatisfy(
            edge ->
                assertThat(MANY)
                    .as(edge.name())
                    .anyMatch(trial -> edge.isReachedBy().test(trial.scenario())));
    assertThat(
            MANY.stream()
                .flatMap(trial -> trial.scenario().faults().stream())
                .map(Fault::kind)
                .distinct())
        .containsExactlyInAnyOrder(Fault.Kind.values());
    assertThat(
            MANY.stream().map(trial -> trial.scenario().user().device().spec().name()).distinct())
        .containsExactlyInAnyOrderElementsOf(AlgorithmSpec.BUILT_IN);
  }

  /** A new key must join the generator, or this list with its reason. */
  @Test
  void everyKeyOfTheManualIsDrawn() {
    Set<String> others =
        Set.of(
            // They name the user's files or programs.
            "almanac",
            "oem",
            "spk",
            "pck",
            "gravity",
            "horizon",
            "trajectory",
            "live_pose",
            "jar",
            "timeout",
            "external",
            // They say how the rig runs, and nothing of the world.
            "format",
            "pace",
            "start_timeout",
            "device_timeout",
            "score_after",
            "trim_window",
            // They are other spellings of orbits that are drawn.
            "frame",
            "true_anomaly_deg",
            "x_km",
            "y_km",
            "z_km",
            "vx_kmps",
            "vy_kmps",
            "vz_kmps",
            "gravity_order",
            // A height that is told wrongly is no fault of the receiver's.
            "map_height_m");
    Set<String> drawn =
        MANY.stream()
            .flatMap(trial -> trial.whole().values().keySet().stream())
            .map(key -> key.replaceFirst(".*\\.", ""))
            .collect(Collectors.toSet());
    assertThat(
            TextFile.read(Path.of("docs/scenario.md"), 100_000)
                .replaceFirst("(?s)## \\[limits.*", "")
                .lines()
                .filter(line -> line.startsWith("| `"))
                .flatMap(
                    line -> Pattern.compile("`(\\w+)`").matcher(line.split("\\|", -1)[1]).results())
                .map(match -> match.group(1))
                .filter(key -> !others.contains(key)))
        .hasSizeGreaterThan(40)
        .allSatisfy(key -> assertThat(drawn).contains(key));
  }

  @Test
  void aSeedRepeatsItsTrials() {
    assertThat(trials(20, Outline.EMPTY, ALL))
        .isEqualTo(trials(20, Outline.EMPTY, ALL))
        .doesNotHaveDuplicates();
  }

  @Test
  void noTrialOrVariantAsksMoreThanTheDeviceIsMeantFor() {
    var envelope =
        new Envelope(Outline.EMPTY, new Scope(Vehicle.ROVER, 10, false), List.of(), Path.of(""));
    var generator = new Generator(envelope, Set.of());
    Trial trial = generator.plain();
    for (int index = 0; index < 300; index++) {
      trial =
          index % 5 == 0
              ? generator.fresh(new Dice(1, index))
              : generator.variant(trial.drawn(), true, new Dice(1, index));
      Scenario scenario = trial.scenario();
      Course course = scenario.user().place().course();
      int satellites = scenario.space().constellation().prns().size();
      assertThat(course == null || (course.speed() <= 7 && !course.flies())).isTrue();
      assertThat(satellites).isLessThanOrEqualTo(24);
      assertThat(Math.min(satellites, scenario.user().device().maxSignals()))
          .isLessThanOrEqualTo(10);
      assertThat(scenario.isBase(scenario.user())).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rover",
        "landing",
        "crater",
        "rtk",
        "integrity",
        "seven-in-view",
        "early-service",
        "differential",
        "second-world",
        "missions/lcrns-3.1"
      })
  void theUsersOwnKeysStayAndTheRestStillVaries(String name) {
    Section root = TomlFile.read(Path.of("firmware-config", name + ".toml"));
    ScenarioReader.read(root);
    Outline given = Outline.givenIn(root);
    List<Trial> trials = trials(25, given, ALL);
    assertThat(trials)
        .allSatisfy(
            trial -> {
              assertThat(trial.whole().plain()).containsAllEntriesOf(given.plain());
              given
                  .lists()
                  .forEach(
                      list ->
                          assertThat(trial.whole().tables(list)).containsAll(given.tables(list)));
            });
    assertThat(
            trials.stream()
                .flatMap(trial -> Feature.allIn(trial.drawn()).stream())
                .distinct()
                .count())
        .isGreaterThan(8);
  }
}
