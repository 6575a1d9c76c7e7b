package lnss.scenario;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.Durations;
import lnss.io.Notice;
import lnss.io.Progress;
import lnss.io.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a scenario whose values are not the defaults, named as {@code --set} names them. A
 * scenario.toml with every default filled in therefore has only the keys that its author chose.
 *
 * <p>Some things count as one key each: {@code satellite} for all orbits, {@code fault.N} for a
 * fault, the table of an antenna, a sensor or a test, and {@code receiver.algorithm} for another
 * algorithm than the default with its settings.
 */
public final class GivenKeys {
  /** The defaults of the keys that a resolved scenario holds only if they were given. */
  private static final List<String> UNWRITTEN =
      List.of(
          "errors.broadcast=chords",
          "errors.accuracy_factor=1",
          "rig.first_issue=0",
          "receiver.measure_phase=true",
          "user.antenna_height_m=2",
          "user.max_signals=128",
          "user.speed_mps=0",
          "user.heading_deg=0",
          "user.turn_radius_m=0",
          "user.height_above_ground_m=2");

  private static final String EQUIPMENT =
      "(?:station\\.\\d+\\.)?(?:antenna|" + String.join("|", EquipmentKeys.SENSORS) + ")";

  private static final Map<String, String> DEFAULTS = defaults();

  private final Scenario scenario;
  private final Map<String, String> values;

  private GivenKeys(Scenario scenario, Map<String, String> values) {
    this.scenario = scenario;
    this.values = values;
  }

  public static GivenKeys of(Scenario scenario) {
    Map<String, String> values = scenario.ownKeys().flat();
    for (int id = 0; id < scenario.stations().size(); id++) {
      String table = VoidKeys.table(id, "receiver");
      Station.Device device = scenario.stations().get(id).device();
      if (!device.spec().name().equals(DEFAULTS.get("receiver.algorithm"))) {
        device.spec().settings().keySet().forEach(key -> values.remove(table + "." + key));
      }
    }
    if (scenario.space().forces().order() == scenario.space().forces().degree()) {
      values.remove("forces.gravity_order");
    }
    // A key that has no written default is a flag that is off, or else is absent by default.
    values
        .entrySet()
        .removeIf(
            key -> same(key.getValue(), DEFAULTS.getOrDefault(asUsers(key.getKey()), "false")));
    Map<String, String> folded = new LinkedHashMap<>();
    values.forEach(
        (key, value) ->
            folded.merge(
                key.replaceFirst(
                    "^(satellite)\\.\\d+\\.(?!eirp_dbw).*|^(fault\\.\\d+|test|"
                        + EQUIPMENT
                        + ")\\..*",
                    "$1$2"),
                value,
                String::concat));
    return new GivenKeys(scenario, folded);
  }

  /** Without those that have the value of one of these KEY=VALUE settings, a command's own. */
  public GivenKeys besides(List<String> settings) {
    return besides(assignments(settings));
  }

  /** Without those that were already given in the scenario that this one was made from. */
  public GivenKeys besides(Scenario original) {
    Map<String, String> earlier = new LinkedHashMap<>(of(original).values);
    // A recorded scenario is read with every receiver external, whatever it was.
    earlier.keySet().removeIf(key -> key.endsWith("receiver.external"));
    return besides(earlier);
  }

  private GivenKeys besides(Map<String, String> others) {
    Map<String, String> rest = new LinkedHashMap<>(values);
    rest.entrySet().removeIf(key -> same(key.getValue(), others.get(key.getKey())));
    return new GivenKeys(scenario, rest);
  }

  /**
   * Warns once of all the keys that a command does not use, and once for each setting that makes
   * others void.
   *
   * @param command as the sentence names it, such as "lnss dop"
   */
  public void warn(String command, KeyUse use, Progress progress) {
    KeyUse voids = VoidKeys.of(scenario);
    Map<String, List<String>> byReason =
        values.keySet().stream()
            .filter(key -> reason(key, use, voids).isPresent())
            .collect(
                Collectors.groupingBy(
                    key -> reason(key, use, voids).orElseThrow(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byReason.forEach(
        (why, keys) ->
            progress.tell(
                new Notice(
                    Notice.Kind.UNUSED,
                    why.isEmpty() ? unused(command, keys) : Spelling.noEffect(keys, why))));
  }

  private static Optional<String> reason(String key, KeyUse use, KeyUse voids) {
    return use.whyNot(key).or(() -> use.keeps(key) ? Optional.empty() : voids.whyNot(key));
  }

  private static String unused(String command, List<String> keys) {
    boolean judges = keys.stream().anyMatch(key -> key.matches("(.*\\.)?(limits|checks)\\..*"));
    return command
        + " does not use "
        + Spelling.list(keys)
        + ". "
        + (judges ? "A limit or check that is named here is not evaluated, and cannot fail. " : "")
        + (keys.size() == 1 ? "Leave it out, or give it" : "Leave them out, or give them")
        + " to a command that does, such as lnss run"
        + (command.startsWith("lnss run") ? " over MQTT." : ".");
  }

  /** The user's key that has the same default as a station's. */
  private static String asUsers(String key) {
    return key.replaceFirst("^station\\.\\d+\\.(?=\\w+\\.)", "")
        .replaceFirst("^station\\.\\d+\\.", "user.");
  }

  /** Whether they spell one word, number, date or span. */
  private static boolean same(String value, @Nullable String other) {
    return other != null
        && (value.equalsIgnoreCase(other) || meaning(value).equals(meaning(other)));
  }

  private static Object meaning(String text) {
    if (Section.isNumber(text)) {
      return Double.parseDouble(text) + 0.0;
    }
    try {
      return Dates.parse(text).map(Object.class::cast).orElseGet(() -> Durations.parse(text));
    } catch (BadInput noSpan) {
      return text;
    }
  }

  private static Map<String, String> defaults() {
    Map<String, String> defaults = ScenarioReader.read(Section.empty()).ownKeys().flat();
    defaults.putAll(assignments(UNWRITTEN));
    return Map.copyOf(defaults);
  }

  private static Map<String, String> assignments(List<String> settings) {
    return settings.stream()
        .map(setting -> setting.split("=", 2))
        .collect(Collectors.toMap(halves -> halves[0], halves -> halves[1]));
  }
}
