package lnss.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.io.WorkingFolder;
import org.jspecify.annotations.Nullable;

/**
 * One table of a scenario. It knows where each value came from, so that a complaint can name the
 * line, and what was asked of it, so that it can refuse the rest and give the {@link Keys} that
 * were in effect.
 */
public final class Section {
  /**
   * The value is text, a list of texts, a section, or a list of sections. Paths in it start from
   * the folder.
   */
  record Entry(Object value, String where, Path folder) {}

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** Such as 1,500, whose comma may be for decimals or for thousands. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Set<String> asked = new LinkedHashSet<>();

  /** Each is a {@link Keys.Value}, a section, or a list of sections. */
  private final Map<String, Object> resolved = new LinkedHashMap<>();

  private final List<Path> files = new ArrayList<>();
  private final String prefix;
  private final String where;
  private boolean countsWhenEmpty;

  Section(String prefix, String where) {
    this.prefix = prefix;
    this.where = where;
  }

  public static Section empty() {
    return new Section("", "the scenario");
  }

  /** A section that holds those keys, to be changed and read again. */
  static Section of(Keys keys, String where) {
    return new Section("", where).fill(keys);
  }

  private Section fill(Keys keys) {
    keys.values()
        .forEach((key, value) -> put(key, new Entry(unresolved(key, value), where, Path.of(""))));
    return this;
  }

  private Object unresolved(String key, Keys.Value value) {
    if (value instanceof Keys.Table table) {
      return child(key, where).fill(table.keys());
    }
    if (value instanceof Keys.TableList list) {
      return list.tables().stream().map(table -> child(key, where).fill(table)).toList();
    }
    if (value instanceof Keys.TextList) {
      return value;
    }
    return value instanceof Keys.Text text ? text.text() : ((Keys.Literal) value).text();
  }

  /** Adds a table of plain values to the list under that key, and returns it. */
  Section append(String key, Map<String, String> values, String from) {
    Section table = numbered(key, list(key).size() + 1, from);
    values.forEach((name, value) -> table.put(name, new Entry(value, from, Path.of(""))));
    return table;
  }

  void put(String key, Entry entry) {
    entries.put(key, entry);
  }

  Section child(String key, String from) {
    return new Section(prefix + key + ".", from);
  }

  /** Takes the other's values over its own. */
  public Section overlay(Section other) {
    other.entries.forEach(
        (key, entry) -> {
          Entry mine = entries.get(key);
          if (mine != null
              && mine.value instanceof Section table
              && entry.value instanceof Section theirs) {
            table.overlay(theirs);
          } else {
            entries.put(key, entry);
          }
        });
    return this;
  }

  /**
   * Applies KEY=VALUE, with a dotted key. The tables of a list are numbered from 1, and the value
   * [] empties such a list. The value {} adds a table with no keys, unless it is there.
   */
  public Section set(String assignment) {
    return set(assignment, "--set " + assignment.split("=", 2)[0].strip());
  }

  /** The same, for a value that came from somewhere else than {@code --set}. */
  public Section set(String assignment, String from) {
    String[] halves = assignment.split("=", 2);
    if (halves.length < 2) {
      throw new BadInput(
          "--set "
              + BadInput.quote(assignment)
              + " has no value. Write KEY=VALUE, such as --set duration=2h.");
    }
    Section table = this;
    var keys = new ArrayDeque<>(List.of(halves[0].strip().split("\\.", -1)));
    if (keys.size() > TomlBounds.MAX_DEPTH) {
      throw new BadInput(
          "--set "
              + BadInput.quote(assignment)
              + " has more than the limit of "
              + TomlBounds.MAX_DEPTH
              + " parts in its key. Check its dots.");
    }
    while (keys.size() > 1) {
      String key = keys.remove();
      table =
          keys.element().matches("\\d{1,4}") && keys.size() > 1
              ? table.numbered(key, Integer.parseInt(keys.remove()), from)
              : table.nested(key, from);
    }
    String text = halves[1].strip();
    if (text.equals("{}") && !table.prefix.matches(".*receiver\\.")) {
      table.nested(keys.remove(), from);
      return this;
    }
    boolean empties = text.equals("[]") && !halves[0].contains(".");
    table.entries.put(
        keys.remove(),
        new Entry(
            empties ? List.of() : text.replaceFirst("^\"(.*)\"$", "$1"),
            from,
            WorkingFolder.resolve("")));
    return this;
  }

  private Section nested(String key, String from) {
    if (entries.computeIfAbsent(key, absent -> new Entry(child(key, from), from, Path.of(""))).value
        instanceof Section table) {
      return table;
    }
    throw new BadInput(
        from
            + ": "
            + prefix
            + key
            + " is not a single table. In a list, give the table's number, as in fault.1.prn.");
  }

  private Section numbered(String key, int number, String from) {
    List<Section> tables = new ArrayList<>(list(key));
    if (number < 1 || number > tables.size() + 1) {
      throw new BadInput(from + ": number the table from 1 to " + (tables.size() + 1) + ".");
    }
    if (number > tables.size()) {
      tables.add(child(key, from));
    }
    entries.put(key, new Entry(tables, from, Path.of("")));
    return tables.get(number - 1);
  }

  /** Has those keys as the other has them, or lacks them. */
  public Section adopt(Section other, String... keys) {
    for (String key : keys) {
      entries.compute(key, (same, mine) -> other.entries.get(key));
    }
    return this;
  }

  public Section remove(String key) {
    entries.remove(key);
    return this;
  }

  /** Removes all other keys. */
  public Section retain(Set<String> keys) {
    entries.keySet().retainAll(keys);
    return this;
  }

  /** Removes the tables of a list that come after so many. */
  public Section truncate(String key, int tables) {
    entries.computeIfPresent(
        key,
        (same, entry) ->
            new Entry(list(key).stream().limit(tables).toList(), entry.where, entry.folder));
    return this;
  }

  /**
   * The dotted names of the keys that it holds, whether or not they have been read. A list is one
   * key.
   */
  public List<String> names() {
    return entries.entrySet().stream()
        .flatMap(
            entry ->
                entry.getValue().value instanceof Section table
                    ? table.names().stream()
                    : Stream.of(prefix + entry.getKey()))
        .toList();
  }

  public boolean mentions(String key) {
    return entries.containsKey(key);
  }

  /** Without asking for it, which would set its place in the resolved scenario. */
  String peek(String key) {
    Entry entry = entries.get(key);
    return entry != null && entry.value instanceof String text ? text : "";
  }

  boolean has(String key) {
    asked.add(key);
    return entries.containsKey(key);
  }

  BadInput problem(String key, String what) {
    return new BadInput(where(key) + ": " + prefix + key + " " + what);
  }

  String where(String key) {
    Entry entry = entries.get(key);
    return entry == null ? where : entry.where;
  }

  /** A null fallback makes the key required. */
  private String raw(String key, @Nullable String fallback) {
    asked.add(key);
    Entry entry = entries.get(key);
    if (entry == null) {
      if (fallback != null) {
        return fallback;
      }
      Optional<String> misspelt =
          Spelling.nearest(
              key, entries.keySet().stream().filter(other -> !asked.contains(other)).toList());
      throw problem(
          key,
          "is missing. "
              + misspelt
                  .map(other -> "Is " + other + " (" + where(other) + ") meant for it?")
                  .orElse("Add it."));
    }
    if (entry.value instanceof String text) {
      return text;
    }
    throw problem(
        key,
        entry.value instanceof Keys.TextList
            ? "is a list. Give one value."
            : "takes one value, not a table.");
  }

  String text(String key, @Nullable String fallback) {
    String text = raw(key, fallback);
    resolved.put(key, new Keys.Text(text));
    return text;
  }

  /** A NaN fallback makes the key required. */
  double number(String key, double fallback, double min, double max) {
    String text = raw(key, Double.isNaN(fallback) ? null : Double.toString(fallback));
    String plain = AMBIGUOUS.matcher(text).matches() ? text : text.replace(',', '.');
    double value = isNumber(plain) ? Double.parseDouble(plain) : Double.NaN;
    if (!(value >= min && value <= max)) {
      throw problem(
          key,
          "is "
              + (isNumber(plain) ? text : BadInput.quote(text))
              + ". It must be a number from "
              + Numbers.plain(min)
              + " to "
              + Numbers.plain(max)
              + ".");
    }
    resolved.put(key, new Keys.Literal(Numbers.plain(value)));
    return value;
  }

  /**
   * It stays out of the resolved scenario unless it is given, so that the first release's journals
   * still match.
   */
  double optional(String key, double fallback, double min, double max) {
    return has(key) ? number(key, fallback, min, max) : fallback;
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  long whole(String key, double fallback, double min, double max) {
    double value = number(key, fallback, min, max);
    if (value != Math.rint(value)) {
      throw problem(key, "is " + value + ". It must be a whole number.");
    }
    return (long) value;
  }

  boolean flag(String key, boolean fallback) {
    String text = raw(key, String.valueOf(fallback)).toLowerCase(Locale.ROOT);
    if (!text.equals("true") && !text.equals("false")) {
      throw problem(key, "is " + BadInput.quote(text) + ". It must be true or false.");
    }
    resolved.put(key, new Keys.Literal(text));
    return text.equals("true");
  }

  /** In nanoseconds. */
  long span(String key, @Nullable String fallback, long min) {
    String text = text(key, fallback);
    long span;
    try {
      span = Durations.parse(text);
    } catch (BadInput e) {
      throw problem(key, "= " + e.getMessage());
    }
    if (span < min) {
      throw problem(key, "is " + text + ". It must be at least " + Durations.format(min) + ".");
    }
    return span;
  }

  <E extends Enum<E>> E choice(String key, @Nullable String fallback, E[] choices) {
    return Spelling.choose(where(key) + ": " + prefix + key, text(key, fallback), choices);
  }

  @Nullable Path path(String key) {
    if (!has(key)) {
      return null;
    }
    Path path = resolve(key, requireNonNull(entries.get(key)), raw(key, null));
    resolved.put(key, new Keys.Text(Keys.nameOf(path)));
    files.add(path);
    return path;
  }

  /** One file or a list of them. On the command line, commas divide them. */
  List<Path> paths(String key) {
    if (!has(key)) {
      return List.of();
    }
    Entry entry = requireNonNull(entries.get(key));
    List<String> names =
        entry.value instanceof Keys.TextList texts
            ? texts.items()
            : Files.exists(resolve(key, entry, raw(key, null)))
                ? List.of(raw(key, null))
                : Arrays.stream(raw(key, null).replaceAll("^\\[|]$", "").split(",", -1))
                    .map(name -> name.strip().replaceAll("^[\"']|[\"']$", ""))
                    .toList();
    List<Path> paths = names.stream().map(name -> resolve(key, entry, name)).toList();
    resolved.put(key, new Keys.TextList(paths.stream().map(Keys::nameOf).toList()));
    files.addAll(paths);
    return paths;
  }

  private Path resolve(String key, Entry entry, String name) {
    try {
      return entry.folder.resolve(name);
    } catch (InvalidPathException e) {
      throw problem(key, "is not a path: " + e.getReason() + ".");
    }
  }

  public Section table(String key) {
    asked.add(key);
    Entry entry =
        entries.computeIfAbsent(key, absent -> new Entry(child(key, where), where, Path.of("")));
    if (!(entry.value instanceof Section table)) {
      throw problem(key, "must be one table. Write [" + prefix + key + "] with its keys below it.");
    }
    resolved.put(key, table);
    return table;
  }

  /** For a table whose mere presence means something, which {@link #given} must therefore keep. */
  Section countingWhenEmpty() {
    countsWhenEmpty = true;
    return this;
  }

  public List<Section> tables(String key) {
    asked.add(key);
    resolved.put(key, list(key));
    return list(key);
  }

  private List<Section> list(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      return List.of();
    }
    if (entry.value instanceof List<?> list) {
      return list.stream().map(Section.class::cast).toList();
    }
    throw problem(
        key,
        "is a list of tables. Write [["
            + prefix
            + key
            + "]] above each one, or --set "
            + key
            + ".1.KEY=VALUE.");
  }

  Set<String> asked() {
    return Set.copyOf(asked);
  }

  /** The values that nothing has asked for yet. */
  Map<String, String> rest() {
    Map<String, String> rest = new LinkedHashMap<>();
    entries.keySet().stream()
        .filter(key -> !asked.contains(key))
        .toList()
        .forEach(key -> rest.put(key, raw(key, null)));
    return rest;
  }

  /** Records a value that someone else has checked. */
  void resolve(String key, String value) {
    resolved.put(key, Keys.isLiteral(value) ? new Keys.Literal(value) : new Keys.Text(value));
  }

  /** Refuses the first key, here or below, that nothing asked for. */
  void finish(Section root) {
    for (String key : entries.keySet()) {
      if (!asked.contains(key)) {
        Optional<String> elsewhere =
            root.all()
                .filter(table -> table.asked.contains(key))
                .map(
                    table ->
                        table.prefix.isEmpty()
                            ? "above the first table"
                            : "in [" + table.name() + "]")
                .findFirst();
        throw new BadInput(
            where(key)
                + ": unknown key "
                + BadInput.quote(prefix + key)
                + ". "
                + elsewhere
                    .map(place -> "It belongs " + place + ".")
                    .orElseGet(() -> Spelling.suggest(key, asked)));
      }
    }
    children().forEach(child -> child.finish(root));
  }

  private String name() {
    return prefix.substring(0, prefix.length() - 1);
  }

  private Stream<Section> children() {
    return resolved.values().stream()
        .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
        .filter(Section.class::isInstance)
        .map(Section.class::cast);
  }

  private Stream<Section> all() {
    return Stream.concat(Stream.of(this), children().flatMap(Section::all));
  }

  /** Every file that a key here or below has named. */
  List<Path> files() {
    return all().flatMap(table -> table.files.stream()).toList();
  }

  /** All that was asked for, with the values that it got. */
  Keys keys() {
    return keys(true);
  }

  /** The same, without the values that were left to their defaults. */
  Keys given() {
    return keys(false);
  }

  private Keys keys(boolean withDefaults) {
    Map<String, Keys.Value> values = new LinkedHashMap<>();
    resolved.forEach(
        (key, value) -> {
          if (withDefaults
              || entries.containsKey(key)
              || (countsWhenEmpty && entries.isEmpty() && values.isEmpty())) {
            values.put(key, frozen(value, withDefaults));
          }
        });
    return new Keys(values);
  }

  private static Keys.Value frozen(Object value, boolean withDefaults) {
    if (value instanceof List<?> list) {
      return new Keys.TableList(
          list.stream().map(table -> ((Section) table).keys(withDefaults)).toList());
    }
    return value instanceof Section table
        ? new Keys.Table(table.keys(withDefaults))
        : (Keys.Value) value;
  }
}
