package lnss.world.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;

/** The keywords of a PDS3 label, each under the name of its innermost object. */
final class PdsLabel {
  private static final int MAX_BYTES = 1 << 18;
  private static final Pattern STATEMENT =
      Pattern.compile(
          "/\\*.*?\\*/|(\\^?[A-Za-z][\\w:]*)(?:\\s*=\\s*(\"[^\"]*\"|'[^']*'|\\([^)]*\\)|\\{[^}]*}|[^\\s<]+(?:[ \\t]*<[^>]*>)?))?",
          Pattern.DOTALL);

  final Path path;
  private final Map<String, String> values = new HashMap<>();

  PdsLabel(Path path) throws IOException {
    this.path = path;
    Deque<String> objects = new ArrayDeque<>(List.of(""));
    try (InputStream in = Files.newInputStream(path)) {
      Matcher statement = STATEMENT.matcher(new String(in.readNBytes(MAX_BYTES), ISO_8859_1));
      while (statement.find() && !"END".equals(statement.group(1))) {
        String key = Objects.toString(statement.group(1), "").toUpperCase(Locale.ROOT);
        String value = Objects.toString(statement.group(2), "");
        if (key.equals("OBJECT")) {
          objects.push(value.toUpperCase(Locale.ROOT));
        } else if (key.equals("END_OBJECT") && objects.size() > 1) {
          objects.pop();
        } else {
          values.putIfAbsent(objects.element() + "." + key, value);
          values.putIfAbsent(key, value);
        }
      }
    }
  }

  /**
   * As it is written; "" if it is absent or not applicable. The key is OBJECT.KEY, or KEY for its
   * first use.
   */
  String raw(String key) {
    return values
        .getOrDefault(key, "")
        .replaceAll("^[\"']|[\"']$", "")
        .replaceFirst("^N/A$", "")
        .strip();
  }

  String word(String key) {
    return raw(key).toUpperCase(Locale.ROOT).replaceAll("[\\s_]+", " ");
  }

  /** A NaN fallback makes the key required. */
  double number(String key, double fallback) {
    String text = raw(key).replaceFirst("\\s*<.*", "");
    if (text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
      return Double.parseDouble(text);
    }
    if (!text.isEmpty() || Double.isNaN(fallback)) {
      throw problem(key, "It must be a number.");
    }
    return fallback;
  }

  /** In metres. PDS takes a length without a unit for kilometres. */
  double length(String key) {
    return number(key, Double.NaN) * (word(key).matches(".*<M.*") ? 1 : 1000);
  }

  BadInput problem(String key, String cure) {
    return new BadInput(
        path
            + ": "
            + key.replaceFirst(".*\\.", "")
            + " is "
            + (raw(key).isEmpty() ? "missing" : BadInput.quote(raw(key)))
            + ". "
            + cure);
  }
}
