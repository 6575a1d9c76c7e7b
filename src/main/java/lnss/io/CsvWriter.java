package lnss.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Streams a CSV file. It formats numbers itself, because {@code String.format} would cost more than
 * the rest of an epoch. Only whole rows reach the disk, even when the disk fills.
 */
public final class CsvWriter implements RowSink {
  private static final int FLUSH_AT = 32_768;
  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(13).toArray();

  private final Path path;
  private final RandomAccessFile file;
  private final byte[] digits = new byte[24];
  private byte[] buffer = new byte[2 * FLUSH_AT];
  private int size;
  private long written;
  private long cachedDay = Long.MIN_VALUE;
  private String cachedDate = "";

  public CsvWriter(Path path, String header) {
    this.path = path;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
      file.setLength(0);
    } catch (IOException e) {
      throw Breakdown.unwritable(path, e);
    }
    append(header + "\n");
  }

  /** Writes flat objects as a table, with the first one's keys as its columns. */
  public static void write(Path path, List<Json> rows) {
    Set<String> columns = rows.isEmpty() ? Set.of() : rows.get(0).keys();
    try (var csv = new CsvWriter(path, String.join(",", columns))) {
      for (Json row : rows) {
        for (String column : columns) {
          if (row.get(column) instanceof Number value) {
            csv.word(
                Double.isFinite(value.doubleValue())
                    ? Numbers.plain(Numbers.round(value.doubleValue(), 15))
                    : "");
          } else {
            csv.text(row.text(column));
          }
        }
        csv.endRow();
      }
    }
  }

  @Override
  public CsvWriter integer(long value) {
    return scaled(value, 0);
  }

  /** An empty cell for a value that does not exist. */
  @Override
  public CsvWriter fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return end();
    }
    double scaled = value * (double) POWERS[decimals];
    return Math.abs(scaled) < 9e18
        ? scaled(Math.round(scaled), decimals)
        : word(Double.toString(value));
  }

  /** Nanoseconds as seconds, without trailing zeros. */
  @Override
  public CsvWriter seconds(long nanos) {
    int decimals = 0;
    while (nanos % POWERS[9 - decimals] != 0) {
      decimals++;
    }
    return scaled(nanos / POWERS[9 - decimals], decimals);
  }

  /** As {@link Instant#toString} gives it. */
  @Override
  public CsvWriter time(Instant time) {
    long day = Math.floorDiv(time.getEpochSecond(), 86_400);
    int second = Math.floorMod(time.getEpochSecond(), 86_400);
    if (day != cachedDay) {
      cachedDay = day;
      cachedDate = LocalDate.ofEpochDay(day) + "T";
    }
    append(cachedDate);
    padded(second / 3600, 2);
    buffer[size++] = ':';
    padded(second / 60 % 60, 2);
    buffer[size++] = ':';
    padded(second % 60, 2);
    int nanos = time.getNano();
    if (nanos != 0) {
      int width = nanos % 1_000_000 == 0 ? 3 : nanos % 1000 == 0 ? 6 : 9;
      buffer[size++] = '.';
      padded((int) (nanos / POWERS[9 - width]), width);
    }
    buffer[size++] = 'Z';
    return end();
  }

  /** ASCII that needs no quoting. */
  @Override
  public CsvWriter word(String word) {
    append(word);
    return end();
  }

  /** Any text: quoted as needed, and kept from being read as a spreadsheet formula. */
  public CsvWriter text(String text) {
    String safe = text.matches("(?s)[=+\\-@\\t\\r].*") ? "'" + text : text;
    byte[] bytes =
        (safe.matches("[^\",\\r\\n]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"')
            .getBytes(UTF_8);
    reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
    return end();
  }

  @Override
  public void endRow() {
    buffer[size - 1] = '\n';
    if (size >= FLUSH_AT) {
      flush();
    }
  }

  private CsvWriter scaled(long value, int decimals) {
    reserve(digits.length);
    int at = digits.length;
    long rest = Math.abs(value);
    for (int place = 0; place <= decimals || rest > 0; place++) {
      if (place == decimals && place > 0) {
        digits[--at] = '.';
      }
      digits[--at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    if (value < 0) {
      digits[--at] = '-';
    }
    System.arraycopy(digits, at, buffer, size, digits.length - at);
    size += digits.length - at;
    return end();
  }

  private void padded(int value, int width) {
    for (int i = width - 1, rest = value; i >= 0; i--, rest /= 10) {
      buffer[size + i] = (byte) ('0' + rest % 10);
    }
    size += width;
  }

  private void append(String ascii) {
    reserve(ascii.length());
    for (int i = 0; i < ascii.length(); i++) {
      buffer[size++] = (byte) ascii.charAt(i);
    }
  }

  private void reserve(int bytes) {
    if (size + bytes + 32 > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (size + bytes + 32));
    }
  }

  private CsvWriter end() {
    reserve(1);
    buffer[size++] = ',';
    return this;
  }

  private void flush() {
    int length = size;
    size = 0;
    try {
      file.write(buffer, 0, length);
      written += length;
    } catch (IOException full) {
      try {
        file.setLength(written);
      } catch (IOException alsoFailed) {
        full.addSuppressed(alsoFailed);
      }
      throw Breakdown.unwritable(path, full);
    }
  }

  @Override
  public void close() {
    try (file) {
      flush();
    } catch (IOException e) {
      throw Breakdown.unwritable(path, e);
    }
  }
}
