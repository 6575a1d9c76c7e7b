package lnss.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Streams a table as spreadsheets save it: any usual delimiter, decimal commas, title rows. */
public final class CsvReader implements AutoCloseable {
  private static final int MAX_TITLE_ROWS = 100;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', ' ');

  /** Thousands that cannot be mistaken, since decimals follow with another mark. */
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}([,. '])\\d{3}(?:\\1\\d{3})*(?!\\1)[,.]\\d+");

  /**
   * What a spreadsheet writes for a formula that failed, in any language, or for a column too
   * narrow.
   */
  private static final Pattern ERROR_CELL =
      Pattern.compile(
          "(?U)\"?#(N/[ABD]|NV|I/T|\u041d/\u0414|#{2,}|[\u00a1\u00bf]?[\\p{Lu}/0_]{3,}[!?]|GETTING_DATA|PUUTTUU|SAKNAS|NIC|YOK)\"?");

  private final TextFile file;
  private List<String> header = List.of();
  private List<String> row = List.of();
  private char delimiter;
  private boolean begun;
  private boolean decimalCommas;

  /** The decimals of the last cell, and the rows in a row that had as many. */
  private int lastDecimals;

  private long sameDecimals;
  private boolean lostDecimals;

  private List<String> unitRow = List.of();
  private final Map<String, Cell> cells = new HashMap<>();

  /** Where a column is, and its unit: "" if the table gives none. */
  private record Cell(int index, String unit, double factor) {}

  /** Opens the file and finds its header: the first row that names all the columns of a layout. */
  public CsvReader(Path path, List<List<Column>> layouts) {
    file = TextFile.open(path);
    try {
      findHeader(path, layouts);
    } catch (BadInput e) {
      file.close();
      throw e;
    }
  }

  /** For a table without a header, of which {@link #bareRow} has read the first line. */
  public CsvReader(Path path, BareRow first, List<Column> columns) {
    file = TextFile.open(path);
    delimiter = first.delimiter;
    header = columns.stream().map(Column::key).toList();
  }

  /** A row of numbers alone. */
  public record BareRow(char delimiter, List<Double> numbers) {}

  public static Optional<BareRow> bareRow(String line, int count) {
    return DELIMITERS.stream()
        .flatMap(
            delimiter ->
                split(line, delimiter)
                    .filter(
                        row ->
                            row.size() == count
                                && row.stream()
                                    .allMatch(
                                        cell ->
                                            cell.matches(
                                                "[+-]?(\\d+[.,]?\\d*|\\.\\d+)([eE][+-]?\\d+)?")))
                    .map(
                        row ->
                            new BareRow(
                                delimiter,
                                row.stream()
                                    .map(cell -> Double.valueOf(cell.replace(',', '.')))
                                    .toList()))
                    .stream())
        .findFirst();
  }

  private void findHeader(Path path, List<List<Column>> layouts) {
    List<Column> fewestMissing = layouts.get(0);
    for (String line = file.next();
        line != null && file.line() <= MAX_TITLE_ROWS;
        line = file.next()) {
      for (char candidate : DELIMITERS) {
        delimiter = candidate;
        // Where spaces divide the cells, a unit in brackets still belongs to its name.
        String names = candidate == ' ' ? line.replaceAll("\\s+(?=[(\\[])|^\\s*[#%]", "") : line;
        header =
            split(names, delimiter).orElse(List.of()).stream().map(CsvReader::columnName).toList();
        for (List<Column> layout : layouts) {
          List<Column> missing = layout.stream().filter(column -> !has(column)).toList();
          if (missing.isEmpty()) {
            return;
          }
          if (missing.size() < fewestMissing.size()) {
            fewestMissing = missing;
          }
        }
      }
    }
    throw new BadInput(
        path
            + ": found no column "
            + keys(fewestMissing, " or ")
            + ". The table needs a header row that names "
            + layouts.stream()
                .map(layout -> keys(layout, ", "))
                .collect(Collectors.joining("; or "))
            + ".");
  }

  private static String keys(List<Column> columns, String between) {
    return columns.stream().map(Column::key).collect(Collectors.joining(between));
  }

  /** "Latitude (deg)" and "LatitudeDeg" both name latitude_deg. */
  private static String columnName(String cell) {
    return cell.replaceAll("(?<=[a-z])(?=[A-Z])", "_")
        .replace("°", "_deg")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  private static Optional<List<String>> split(String line, char delimiter) {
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

  public boolean has(Column column) {
    return header.stream().anyMatch(heading -> column.unitIn(heading).isPresent());
  }

  /** The column's heading, and the unit that it is read in, for the user to check. */
  public String describe(Column column, String assumedUnit) {
    Cell cell = cell(column);
    String heading = header.get(cell.index);
    return cell.unit.isEmpty()
        ? heading + (assumedUnit.isEmpty() ? "" : " taken as " + assumedUnit)
        : heading.endsWith("_" + cell.unit) ? heading : heading + " in " + cell.unit;
  }

  public boolean hasUnit(Column column) {
    return !cell(column).unit.isEmpty();
  }

  private Cell cell(Column column) {
    return cells.computeIfAbsent(column.key(), key -> find(column));
  }

  private Cell find(Column column) {
    int[] found =
        IntStream.range(0, header.size())
            .filter(
                i ->
                    header.contains(column.key())
                        ? header.get(i).equals(column.key())
                        : column.unitIn(header.get(i)).isPresent())
            .toArray();
    if (found.length > 1) {
      throw problem(
          "the header names "
              + column.key()
              + " twice, as "
              + header.get(found[0])
              + " and "
              + header.get(found[1])
              + ". Remove or rename one of the two.");
    }
    String heading = header.get(found[0]);
    String unit = column.unitIn(heading).orElse("");
    String below = found[0] < unitRow.size() ? columnName(unitRow.get(found[0])) : "";
    Map<String, Double> units = column.units();
    if (units.containsKey(below)
        && units.containsKey(unit)
        && !Objects.equals(units.get(below), units.get(unit))) {
      throw problem("the unit below " + heading + " is " + below + ". Make the two agree.");
    }
    unit = unit.isEmpty() ? below : unit;
    return new Cell(found[0], unit, unit.isEmpty() ? 1 : units.getOrDefault(unit, Double.NaN));
  }

  /** Moves to the next row that holds data. */
  public boolean next() {
    for (String line = file.next(); line != null; line = file.next()) {
      if (isComment(line)) {
        continue;
      }
      row =
          split(line, delimiter)
              .orElseThrow(
                  () -> problem("a quotation mark is not closed. Keep each row on one line."));
      boolean units =
          !begun
              && line.chars().noneMatch(Character::isDigit)
              && row.stream().noneMatch(ERROR_CELL.asMatchPredicate());
      // A logger that restarts writes its header again.
      if (row.stream().allMatch(String::isEmpty) || (begun && row.equals(header))) {
        continue;
      }
      if (units) {
        unitRow = row;
        continue;
      }
      begun = true;
      String last = row.get(row.size() - 1);
      int point = Math.max(last.lastIndexOf('.'), last.lastIndexOf(','));
      int decimals = point < 0 ? 0 : last.length() - point - 1;
      lostDecimals = sameDecimals > 2 && decimals < lastDecimals;
      sameDecimals = decimals == lastDecimals ? sameDecimals + 1 : 1;
      lastDecimals = decimals;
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

  /**
   * A row that begins with an error cell is none. A rule of # signs that has no data beside it is
   * one.
   */
  private boolean isComment(String line) {
    if (!line.stripLeading().startsWith("#")) {
      return false;
    }
    List<String> parts = split(line, delimiter).orElse(List.of(""));
    return !ERROR_CELL.matcher(parts.get(0)).matches()
        || (parts.get(0).startsWith("##")
            && parts.stream().skip(1).noneMatch(cell -> cell.matches("[+-]?[\\d.,]+")));
  }

  /**
   * Whether the file ends within the last number of this row: it has no line end, and fewer
   * decimals than those above it.
   */
  public boolean isCutInANumber() {
    return lostDecimals && isUnfinished();
  }

  /** As {@link TextFile#isUnfinished}. */
  public boolean isUnfinished() {
    return file.isUnfinished();
  }

  /** Whether the row leaves it empty, or writes NaN. */
  public boolean isBlank(Column column) {
    int index = cell(column).index;
    return index >= row.size()
        || row.get(index).isEmpty()
        || row.get(index).equalsIgnoreCase("nan");
  }

  public String text(Column column) {
    int index = cell(column).index;
    if (index >= row.size() || row.get(index).isEmpty()) {
      throw problem(header.get(index) + " is empty. Fill it in or remove the row.");
    }
    if (ERROR_CELL.matcher(row.get(index)).matches()) {
      throw problem(
          header.get(index)
              + " is "
              + BadInput.quote(row.get(index))
              + ", a spreadsheet's error. Mend the cell or remove the row.");
    }
    return row.get(index);
  }

  /** In the unit of the column's key, as the bounds are. */
  public double number(Column wanted, double least, double most) {
    String text = text(wanted);
    Cell cell = cell(wanted);
    String column = header.get(cell.index);
    if (Double.isNaN(cell.factor)) {
      throw problem(
          "the unit of "
              + column
              + " is "
              + BadInput.quote(cell.unit)
              + ", which is unknown. Give it as "
              + wanted.key()
              + ".");
    }
    double min = least / cell.factor;
    double max = most / cell.factor;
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
    // An angle in radians may be rounded to just past its bound.
    double slack = cell.factor == 1 ? 0 : 1e-6;
    if (value < min - slack || value > max + slack) {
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
    return Math.max(least, Math.min(most, value * cell.factor));
  }

  public long line() {
    return file.line();
  }

  public BadInput problem(String what) {
    return file.problem(what);
  }

  @Override
  public void close() {
    file.close();
  }
}
