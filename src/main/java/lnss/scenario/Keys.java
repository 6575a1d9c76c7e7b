package lnss.scenario;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/**
 * One table of a scenario after it has been read: every key that counts, with defaults filled in
 * and paths made absolute. It is immutable, and writes itself as TOML that reads back equal.
 *
 * @param values in the order in which they are written
 */
record Keys(Map<String, Value> values) {
  sealed interface Value {}

  /** A string. */
  record Text(String text) implements Value {}

  /** A number or a boolean. Two spellings of one number, such as 1e3 and 1000.0, are equal. */
  record Literal(String text) implements Value {
    private String canonical() {
      return text.matches("true|false|-?\\d+") ? text : Double.toString(Double.parseDouble(text));
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Literal literal && canonical().equals(literal.canonical());
    }

    @Override
    public int hashCode() {
      return canonical().hashCode();
    }
  }

  /** A list of strings, which only a key for several files takes. */
  record TextList(List<String> items) implements Value {}

  record Table(Keys keys) implements Value {}

  record TableList(List<Keys> tables) implements Value {}

  Keys {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  static String quoted(String text) {
    return '"' + Toml.tomlEscape(text).toString().replace("\\'", "'") + '"';
  }

  /** Whether TOML can hold the value without quotes. */
  static boolean isLiteral(String value) {
    return value.matches("-?(0|[1-9]\\d{0,17})(\\.\\d+)?([eE]-?\\d+)?|true|false");
  }

  static String bareOrQuoted(String key) {
    return key.matches("[\\w-]+") ? key : quoted(key);
  }

  /** How a file is named here, so that the scenario reads the same from any folder. */
  static String nameOf(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }

  /** Each value by its dotted key, as {@code --set} takes it. The map is the caller's to change. */
  Map<String, String> flat() {
    Map<String, String> out = new LinkedHashMap<>();
    values.forEach((key, value) -> flatten(key, value, out));
    return out;
  }

  private static void flatten(String name, Value value, Map<String, String> out) {
    if (value instanceof Table table) {
      table.keys.values.forEach((key, inner) -> flatten(name + "." + key, inner, out));
    } else if (value instanceof TableList list) {
      for (int i = 0; i < list.tables.size(); i++) {
        flatten(name + "." + (i + 1), new Table(list.tables.get(i)), out);
      }
    } else if (value instanceof TextList list) {
      out.put(name, String.join(",", list.items));
    } else {
      out.put(name, value instanceof Text text ? text.text : ((Literal) value).text);
    }
  }

  String toml() {
    var text = new StringBuilder();
    write("", text);
    return text.toString();
  }

  /** TOML needs a table's plain values ahead of the tables within it. */
  private void write(String prefix, StringBuilder out) {
    values.forEach(
        (key, value) -> {
          String plain = plain(value);
          if (plain != null) {
            out.append(bareOrQuoted(key)).append(" = ").append(plain).append('\n');
          }
        });
    values.forEach(
        (key, value) -> {
          if (value instanceof Table table && !table.keys.values.isEmpty()) {
            table.keys.write(prefix + key + ".", out.append("\n[" + prefix + key + "]\n"));
          } else if (value instanceof TableList list) {
            for (Keys table : list.tables) {
              table.write(prefix + key + ".", out.append("\n[[" + prefix + key + "]]\n"));
            }
          }
        });
  }

  private static @Nullable String plain(Value value) {
    if (value instanceof TextList list) {
      return list.items.stream().map(Keys::quoted).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Text text) {
      return quoted(text.text);
    }
    return value instanceof Literal literal ? literal.text : null;
  }
}
