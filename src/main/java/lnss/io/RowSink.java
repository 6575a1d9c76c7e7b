package lnss.io;

import java.time.Instant;

/**
 * Takes a table a cell at a time. A number that is not finite, or an empty word, is an empty cell.
 */
public interface RowSink extends AutoCloseable {
  RowSink integer(long value);

  RowSink fixed(double value, int decimals);

  /** Takes nanoseconds, and stores seconds. */
  RowSink seconds(long nanos);

  RowSink time(Instant time);

  RowSink word(String word);

  void endRow();

  @Override
  void close();
}
