package lnss.world.user;

import java.nio.file.Path;
import java.util.stream.IntStream;
import lnss.api.Solution;
import lnss.io.BadInput;
import org.jspecify.annotations.Nullable;

/** Streams another receiver's log: NMEA, a table or an RTKLIB solution. */
public final class FixLog implements AutoCloseable {
  /**
   * What a first reading shows.
   *
   * @param inside the number of answers within the run
   * @param outside the number of answers outside the run
   * @param first seconds from the start to the first answer of all
   * @param interval the usual one between answers, in nanoseconds; 0 if there is none
   * @param hasHdop whether every fix states one
   */
  public record Survey(
      String layout, long inside, long outside, double first, long interval, boolean hasHdop) {}

  /** Intervals are told apart to the millisecond, up to this many. */
  private static final int LONGEST_INTERVAL = 600_000;

  private final Path file;
  private final PathReader reader;
  private final double ahead;
  private double last = Double.NEGATIVE_INFINITY;

  /**
   * The start is in TT nanoseconds since J2000. The log's times are that many seconds ahead of UTC.
   */
  public FixLog(Path file, long start, double ahead) {
    this.file = file;
    this.ahead = ahead;
    reader = PathReader.open(file, start, false, true);
  }

  public @Nullable LoggedFix next() {
    LoggedFix fix = reader.nextFix();
    if (fix != null) {
      fix.time -= ahead;
      if (fix.time < last) {
        throw BadInput.at(file, fix.line, "the time goes back here. Give one run, in order.");
      }
      last = fix.time;
    }
    return fix;
  }

  /** Reads it to its end. */
  public Survey survey(double from, double to) {
    int[] intervals = new int[LONGEST_INTERVAL + 1];
    long inside = 0;
    long outside = 0;
    boolean hasHdop = true;
    double first = Double.NaN;
    double before = Double.NaN;
    for (LoggedFix fix = next(); fix != null; fix = next()) {
      first = Double.isNaN(first) ? fix.time : first;
      if (fix.time < from || fix.time > to) {
        outside++;
        continue;
      }
      inside++;
      hasHdop &= fix.solution.status != Solution.Status.FIX || !Double.isNaN(fix.hdop);
      intervals[(int) Math.min(LONGEST_INTERVAL, Math.round(1000 * (fix.time - before)))]++;
      before = fix.time;
    }
    int usual =
        IntStream.rangeClosed(1, LONGEST_INTERVAL)
            .reduce((a, b) -> intervals[b] > intervals[a] ? b : a)
            .orElseThrow();
    return new Survey(
        reader.layout(),
        inside,
        outside,
        first,
        intervals[usual] == 0 || usual == LONGEST_INTERVAL ? 0 : usual * 1_000_000L,
        hasHdop);
  }

  @Override
  public void close() {
    reader.close();
  }
}
