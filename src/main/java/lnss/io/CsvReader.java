package lnss.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Streams a table as spreadsheets save it: any usual delimiter, decimal commas, title rows. */
public final class CsvReader implements AutoCloseable {
  private static final int MAX_TITLE_ROWS = 100;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', ' ');

  /** Thousands that cannot be mistaken, since decimals follow with another mark. */
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}([,. '])\\d{3}(?:\\1\\d{3})*(?!\\1)[,.]\\d+");

  private final TextFile file;
  private List<String> header = List.of();
  private List<String> row = List.of();
  private char delimiter;
  private boolean begun;
  private boolean decimalCommas;

  /** Opens the file and finds its header: the first row that names all the required columns. */
  public CsvReader(Path path, String... required) {
    file = TextFile.open(path);
    try {
      findHeader(path, List.of(required));
    } catch (BadInput e) {
      file.close();
      throw e;
    }
  }

  private void findHeader(Path path, List<String> required) {
    List<String> fewestMissing = required;
    for (int rows = 0; rows < MAX_TITLE_ROWS; rows++) {
      String line = file.next();
      if (line == null) {
        break;
      }
      for (char candidate : DELIMITERS) {
        delimiter = candidate;
        header = split(line).orElse(List.of()).stream().map(CsvReader::columnName).toList();
        List<String> missing = required.stream().filter(name -> !header.contains(name)).toList();
        if (missing.isEmpty()) {
          return;
        }
        if (missing.size() < fewestMissing.size()) {
          fewestMissing = missing;
        }
      }
    }
    throw new BadInput(
        path
            + ": found no column "
            + String.join(" or ", fewestMissing)
            + ". The table needs a header row that names "
            + String.join(", ", required)
            + ".");
  }

  /** "Latitude (deg)" and "LatitudeDeg" both name latitude_deg. */
  private static String columnName(String cell) {
    return cell.replaceAll("(?<=[a-z])(?=[A-Z])", "_")
        .replace("°", "_deg")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  private Optional<List<String>> split(String line) {
    String text = delimiter == ' ' ? line.strip().replaceAll("\\s+", " ") : line;
    if (text.indexOf('"') < 0) {
      return Optional.of(
          Arrays.stream(text.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1))
              .map(String::strip)
              .toList());
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .setTrim(true)
            .get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      return parser.stream().findFirst().map(cells -> cells.toList());
    } catch (IOException | UncheckedIOException unbalancedQuote) {
      return Optional.empty();
    }
  }

  public boolean has(String column) {
    return header.contains(column);
  }

  /** Moves to the next row that holds data. */
  public boolean next() {
    for (String line = file.next(); line != null; line = file.next()) {
      if (line.stripLeading().startsWith("#")) {
        continue;
      }
      row =
          split(line)
              .orElseThrow(
                  () -> problem("a quotation mark is not closed. Keep each row on one line."));
      boolean units = !begun && line.chars().noneMatch(Character::isDigit);
      if (units || row.stream().allMatch(String::isEmpty)) {
        continue;
      }
      begun = true;
      decimalCommas |=
          delimiter != ','
              && row.stream()
                  .anyMatch(cell -> cell.indexOf(',') > 0 && cell.matches("[+-]?\\d+,\\d+"));
      if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw problem(
            "the row has "
                + row.size()
                + " cells but the header has "
                + header.size()
                + ". With decimal commas, separate the cells by semicolons.");
      }
      return true;
    }
    return false;
  }

  public String text(String column) {
    int index = header.indexOf(column);
    if (index != header.lastIndexOf(column)) {
      throw problem("the header names " + column + " twice. Remove one of the two.");
    }
    if (index >= row.size() || row.get(index).isEmpty()) {
      throw problem(column + " is empty. Fill it in or remove the row.");
    }
    return row.get(index);
  }

  public double number(String column, double min, double max) {
    String text = text(column);
    boolean doubtful = text.indexOf(',') > 0 ? delimiter != ';' : decimalCommas;
    if (doubtful
        && text.matches("[+-]?[1-9]\\d{0,2}[,.]\\d{3}")
        && Math.abs(file.number(column, text.replaceAll("[,.]", ""))) <= max) {
      throw problem(
          column
              + " is "
              + BadInput.quote(text)
              + ", where the mark may be for decimals or thousands. Write numbers with a decimal point and no grouping.");
    }
    Matcher grouped = GROUPED.matcher(text);
    String plain = grouped.matches() ? text.replace(grouped.group(1), "") : text;
    double value = file.number(column, plain.indexOf('.') < 0 ? plain.replace(',', '.') : plain);
    if (value < min || value > max) {
      throw problem(
          column
              + " is "
              + text
              + ". It must be from "
              + Numbers.plain(min)
              + " to "
              + Numbers.plain(max)
              + ".");
    }
    return value;
  }

  public BadInput problem(String what) {
    return file.problem(what);
  }

  @Override
  public void close() {
    file.close();
  }
}
