package lnss.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.io.BadInput;
import lnss.io.TextFile;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Parses TOML into sections, forgiving what word processors and decimal commas do to it. */
public final class TomlFile {
  private static final int MAX_CHARACTERS = 500_000;
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile(
          "(?m)^([ \\t]*[\\w.]+[ \\t]*=[ \\t]*)([+-]?\\d+,\\d+(?:[eE][+-]?\\d+)?)(?=[ \\t]*(#|$))");
  private static final Pattern CURLY_QUOTES =
      Pattern.compile("(?m)^([ \\t]*[\\w.]+[ \\t]*=[ \\t]*)[“„‘]([^\"“”’\\n]*)[”“’]");

  private TomlFile() {}

  public static Section read(Path file) {
    return parse(TextFile.read(file, MAX_CHARACTERS), file);
  }

  /** The path names the text in messages, and paths in the text start from its folder. */
  public static Section parse(String text, Path file) {
    TomlBounds.check(text, file);
    TomlParseResult toml;
    try {
      toml =
          Toml.parse(
              DECIMAL_COMMA
                  .matcher(CURLY_QUOTES.matcher(text).replaceAll("$1\"$2\""))
                  .replaceAll("$1\"$2\""));
    } catch (StackOverflowError | RuntimeException e) {
      throw new BadInput(file + " cannot be read as TOML. Is it the right file?");
    }
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      String line = text.lines().skip(error.position().line() - 1L).findFirst().orElse("");
      throw BadInput.at(
          file,
          error.position().line(),
          BadInput.quote(line.strip())
              + " is not TOML: "
              + String.valueOf(error.getMessage()).replaceAll(", expected .*", "")
              + ". "
              + (line.contains("\\")
                  ? "Write paths with / or in 'single quotes'."
                  : "Write each key once, as key = value, with text and spans in \"quotes\"."));
    }
    return fill(new Section("", file.toString()), toml, file);
  }

  private static Section fill(Section section, TomlTable table, Path file) {
    for (String key : table.keySet()) {
      int line = requireNonNull(table.inputPositionOf(List.of(key))).line();
      Object value = requireNonNull(table.get(List.of(key)));
      if (value instanceof TomlTable nested) {
        value = fill(section.child(key, file + ":" + line), nested, file);
      } else if (value instanceof TomlArray array
          && !array.isEmpty()
          && array.toList().stream().allMatch(String.class::isInstance)) {
        value = new Keys.TextList(array.toList().stream().map(String.class::cast).toList());
      } else if (value instanceof TomlArray array) {
        if (!array.toList().stream().allMatch(TomlTable.class::isInstance)) {
          throw BadInput.at(file, line, BadInput.quote(key) + " is a list. Give one value.");
        }
        value =
            IntStream.range(0, array.size())
                .mapToObj(
                    i ->
                        fill(
                            section.child(key, file + ":" + array.inputPositionOf(i).line()),
                            array.getTable(i),
                            file))
                .toList();
      } else {
        value = value.toString();
      }
      section.put(key, new Section.Entry(value, file + ":" + line, file.resolveSibling("")));
    }
    return section;
  }
}
