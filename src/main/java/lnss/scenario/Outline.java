package lnss.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A scenario as the few keys that differ from the defaults. It is immutable, and is not checked
 * until it is read.
 *
 * @param values by dotted key, as {@code --set} takes them, such as {@code fault.1.prn}
 */
public record Outline(Map<String, String> values) {
  public static final Outline EMPTY = new Outline(Map.of());

  private static final Pattern IN_A_LIST = Pattern.compile("(\\w+)\\.(\\d+)\\.(.+)");

  public Outline {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /** The keys that were given in a section which has been read, with absolute paths. */
  public static Outline givenIn(Section root) {
    return new Outline(root.given().flat());
  }

  /** Whether it has that key, or any key in a table of that name. */
  public boolean mentions(String key) {
    return values.containsKey(key)
        || values.keySet().stream().anyMatch(own -> own.startsWith(key + "."));
  }

  public String get(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }

  public Outline with(String key, String value) {
    Map<String, String> changed = new LinkedHashMap<>(values);
    changed.put(key, value);
    return new Outline(changed);
  }

  /** Without that key, or the whole table or list of that name. */
  public Outline without(String key) {
    Map<String, String> changed = new LinkedHashMap<>(values);
    changed.keySet().removeIf(own -> own.equals(key) || own.startsWith(key + "."));
    return new Outline(changed);
  }

  /** The tables of a list, such as {@code fault}, in order. */
  public List<Outline> tables(String list) {
    SortedMap<Integer, Map<String, String>> tables = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          Matcher parts = IN_A_LIST.matcher(key);
          if (parts.matches() && parts.group(1).equals(list)) {
            tables
                .computeIfAbsent(Integer.valueOf(parts.group(2)), number -> new LinkedHashMap<>())
                .put(parts.group(3), value);
          }
        });
    return tables.values().stream().map(Outline::new).toList();
  }

  /** With those tables in place of the list's own. */
  public Outline withTables(String list, List<Outline> tables) {
    Map<String, String> changed = new LinkedHashMap<>(without(list).values);
    for (int k = 0; k < tables.size(); k++) {
      String prefix = list + "." + (k + 1) + ".";
      tables.get(k).values.forEach((key, value) -> changed.put(prefix + key, value));
    }
    return new Outline(changed);
  }

  /** The other's keys override these, and the tables of its lists follow these. */
  public Outline and(Outline other) {
    Map<String, String> plain = new LinkedHashMap<>(values);
    plain.putAll(other.plain());
    var joined = new Outline(plain);
    for (String list : other.lists()) {
      joined =
          joined.withTables(
              list, Stream.concat(tables(list).stream(), other.tables(list).stream()).toList());
    }
    return joined;
  }

  /** The values that are in no list. */
  public Map<String, String> plain() {
    Map<String, String> plain = new LinkedHashMap<>(values);
    plain.keySet().removeIf(IN_A_LIST.asMatchPredicate());
    return plain;
  }

  /** The names of its lists of tables. */
  public List<String> lists() {
    return values.keySet().stream()
        .map(IN_A_LIST::matcher)
        .filter(Matcher::matches)
        .map(parts -> parts.group(1))
        .distinct()
        .toList();
  }

  /** Ready to be read. Relative paths start from the folder of the file, which need not exist. */
  public Section section(Path file) {
    return TomlFile.parse(toml(), file);
  }

  /** One line for each plain key, and one for each table of a list. */
  public String toml() {
    Map<String, String> plain = plain();
    var text = new StringBuilder();
    plain.keySet().stream()
        .sorted(Comparator.comparing(key -> key.substring(0, key.indexOf('.') + 1)))
        .forEach(key -> text.append(assignment(key, requireNonNull(plain.get(key)))).append('\n'));
    for (String list : lists()) {
      String indent = ",\n" + " ".repeat(list.length() + 4);
      text.append(
          tables(list).stream()
              .map(Outline::inline)
              .collect(Collectors.joining(indent, list + " = [", "]\n")));
    }
    return text.toString();
  }

  private String inline() {
    return values.entrySet().stream()
        .map(each -> assignment(each.getKey(), each.getValue()))
        .collect(Collectors.joining(", ", "{ ", " }"));
  }

  private static String assignment(String key, String value) {
    String name =
        Arrays.stream(key.split("\\.", -1))
            .map(Keys::bareOrQuoted)
            .collect(Collectors.joining("."));
    return name + " = " + (Keys.isLiteral(value) ? value : Keys.quoted(value));
  }
}
