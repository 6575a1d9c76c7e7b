package lnss.rig.view;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import lnss.io.Durations;
import lnss.io.RowSink;

/**
 * A table in memory, whose numbers are those that a CSV file of it would give. Every cell is a
 * double, and an empty one is NaN. A word is its index among its column's words.
 */
public final class MemoryTable implements RowSink {
  /** What a column holds. */
  public enum Kind {
    INTEGER,
    DECIMAL,
    WORD,
    /** The cell's bits are those of a long: nanoseconds since 1970. */
    TIME
  }

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(13).toArray();

  /** The cells are kept in blocks of so many rows, so that a growing table is never copied. */
  private static final int BLOCK_ROWS = 1024;

  public final List<String> columns;
  private final Kind[] kinds;
  private final List<List<String>> words;
  private final List<double[]> blocks = new ArrayList<>();
  private double[] block = new double[0];
  private int filled;
  private int column;
  private int rows;

  MemoryTable(String header) {
    columns = List.of(header.split(",", -1));
    kinds = columns.stream().map(name -> Kind.INTEGER).toArray(Kind[]::new);
    words = columns.stream().<List<String>>map(name -> new ArrayList<>()).toList();
  }

  public int rows() {
    return rows;
  }

  public Kind kind(int of) {
    return kinds[of];
  }

  public List<String> words(int of) {
    return words.get(of);
  }

  /** The cells, row by row. The last block may be longer than its rows. */
  public List<double[]> blocks() {
    return blocks;
  }

  @Override
  public RowSink integer(long value) {
    return add((double) value, Kind.INTEGER);
  }

  @Override
  public RowSink fixed(double value, int decimals) {
    double scaled = value * POWERS[decimals];
    return !Double.isFinite(value)
        ? word("")
        : add(
            Math.abs(scaled) < 9e18 ? (double) Math.round(scaled) / POWERS[decimals] : value,
            decimals == 0 ? Kind.INTEGER : Kind.DECIMAL);
  }

  @Override
  public RowSink seconds(long nanos) {
    return add((double) nanos / 1e9, nanos % Durations.SECOND == 0 ? Kind.INTEGER : Kind.DECIMAL);
  }

  @Override
  public RowSink time(Instant time) {
    return add(
        Double.longBitsToDouble(time.getEpochSecond() * Durations.SECOND + time.getNano()),
        Kind.TIME);
  }

  @Override
  public RowSink word(String word) {
    if (word.isEmpty()) {
      return add(Double.NaN, Kind.DECIMAL);
    }
    List<String> known = words.get(column);
    if (!known.contains(word)) {
      known.add(word);
    }
    return add(known.indexOf(word), Kind.WORD);
  }

  /** A column is of the last kind, in the order of their declaration, that any of its cells has. */
  private RowSink add(double value, Kind kind) {
    if (filled == block.length) {
      block = new double[BLOCK_ROWS * kinds.length];
      blocks.add(block);
      filled = 0;
    }
    if (kind.compareTo(kinds[column]) > 0) {
      kinds[column] = kind;
    }
    block[filled++] = value;
    column++;
    return this;
  }

  @Override
  public void endRow() {
    column = 0;
    rows++;
  }

  @Override
  public void close() {
    // The cells stay for whoever reads them.
  }
}
