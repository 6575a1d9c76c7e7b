package lnss.world.user;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Another receiver's log: NMEA, a table or an RTKLIB solution. A first reading keeps only the
 * times, from which the epochs follow. A second streams the answers in order.
 */
public final class FixLog implements AutoCloseable {
  /** With a larger share of its fixes out of order, a log holds more than one run. */
  private static final double MOST_STRAYS = 0.1;

  private final Path file;
  private final long start;
  private final double ahead;
  private final double from;
  private final double to;
  private final LogOrder order;
  private final LogTimeline timeline;
  private final Deque<LoggedFix> strays = new ArrayDeque<>();
  private final PathReader reader;
  private @Nullable LoggedFix pending;

  /** The number of the next answer within the run. */
  private int number;

  private long outside;
  private double firstOutside = Double.NaN;
  private long estimated;
  private boolean hasHdop = true;

  /** The line at which the time of a fix first goes back; 0 if it never does. */
  private long backAt;

  private int stepsBack;

  /**
   * Reads the log through, and tells the user how it was understood.
   *
   * @param start in TT nanoseconds since J2000
   * @param ahead the seconds by which the log's times are ahead of UTC, if it does not say so
   *     itself
   * @param duration of the run, in seconds
   * @param step the longest time for which one answer can stand, in seconds
   */
  public FixLog(
      Path file, long start, double ahead, double duration, double step, Progress progress) {
    this.file = file;
    this.start = start;
    this.ahead = ahead;
    from = -step / 2;
    to = duration + step / 2;
    var positions = new BitSet();
    try (PathReader first = PathReader.openLog(file, start)) {
      double[] times = survey(first, positions);
      requireAnswers(first, times.length, duration);
      order = new LogOrder(times, positions);
      int count = positions.cardinality();
      // A filter that runs backwards writes its whole log in reverse.
      boolean reversed = count > 3 && stepsBack == count - 1;
      if (!reversed
          && order.farStrays > MOST_STRAYS * count
          && (order.farStrays > 1 || count < 4)) {
        throw BadInput.at(file, backAt, "the time goes back here. Give one run, in order.");
      }
      double[] sorted =
          IntStream.range(0, times.length)
              .filter(k -> order.inOrder.get(k) || order.strays.get(k))
              .mapToDouble(k -> times[k])
              .sorted()
              .toArray();
      timeline = new LogTimeline(sorted, duration, step);
      outside += sorted.length - timeline.answers();
      tell(first, times.length - sorted.length, step, progress);
    }
    collectStrays();
    reader = PathReader.openLog(file, start);
    for (int k = 0; k < timeline.early; k++) {
      next();
    }
  }

  private @Nullable LoggedFix read(PathReader source) {
    LoggedFix fix = source.nextFix();
    if (fix != null && !source.namesGpsTime()) {
      fix.time -= ahead;
    }
    return fix;
  }

  private boolean isInside(LoggedFix fix) {
    return fix.time >= from && fix.time <= to;
  }

  private @Nullable LoggedFix readInside(PathReader source) {
    LoggedFix fix = read(source);
    while (fix != null && !isInside(fix)) {
      fix = read(source);
    }
    return fix;
  }

  /** Returns the times of the answers within the run, and marks those that have a position. */
  private double[] survey(PathReader source, BitSet positions) {
    DoubleStream.Builder times = DoubleStream.builder();
    double last = Double.NEGATIVE_INFINITY;
    boolean dated = false;
    int count = 0;
    for (LoggedFix fix = read(source); fix != null; fix = read(source)) {
      if (!isInside(fix)) {
        outside++;
        firstOutside = dated || (!fix.hasPosition() && outside > 1) ? firstOutside : fix.time;
        dated |= fix.hasPosition();
        continue;
      }
      times.add(fix.time);
      positions.set(count++, fix.hasPosition());
      if (fix.hasPosition()) {
        backAt = backAt == 0 && fix.time < last ? fix.line : backAt;
        stepsBack += fix.time < last ? 1 : 0;
        last = fix.time;
        estimated += fix.estimated ? 1 : 0;
        hasHdop &= fix.estimated || !Double.isNaN(fix.hdop);
      }
    }
    return times.build().toArray();
  }

  private void requireAnswers(PathReader source, int inside, double duration) {
    if (inside == 0 && outside == 0) {
      throw new BadInput(
          file
              + " holds no answer with a time. "
              + (source.leftOut().isEmpty()
                  ? "Name the receiver's log."
                  : "Left out: " + source.leftOut() + ". Check the receiver's output."));
    }
    if (inside == 0) {
      throw new BadInput(
          file
              + " begins "
              + Numbers.fixed(firstOutside, 0)
              + " s from the scenario's start, and has nothing within its "
              + Durations.format(Math.round(1e9 * duration))
              + ". Name the scenario that the receiver was given, or correct its start.");
    }
  }

  private void tell(PathReader source, int untimely, double step, Progress progress) {
    progress.note(file + ": " + source.layout() + "; " + timeline.answers() + " answers");
    if (!source.leftOut().isEmpty()) {
      progress.warn(file + ": left out " + source.leftOut());
    }
    if (untimely > 0) {
      progress.warn(file + ": left out " + untimely + " without a fix whose time is out of order");
    }
    if (backAt > 0) {
      progress.warn(
          file
              + ":"
              + backAt
              + ": the time goes back. Each fix is scored at the time that it states");
    }
    if (outside > 0) {
      progress.warn(
          outside == 1
              ? "1 answer lies outside the scenario, and is not scored"
              : outside + " answers lie outside the scenario, and are not scored");
    }
    if (estimated > 0) {
      progress.warn(
          file
              + ": "
              + estimated
              + " positions are marked as estimated. Their errors count, but they are not fixes");
    }
    if (timeline.usualInterval() > 1.1 * step) {
      progress.warn(
          "the log has an answer only every "
              + Numbers.plain(Numbers.round(timeline.usualInterval(), 3))
              + " s, and the scenario's step asks for more. Set step to that");
    }
    if (!hasHdop) {
      progress.note(
          file
              + " does not give the HDOP of every fix, so that of the satellites above the mask is used");
    }
  }

  private void collectStrays() {
    if (order.strays.isEmpty()) {
      return;
    }
    List<LoggedFix> found = new ArrayList<>();
    try (PathReader source = PathReader.openLog(file, start)) {
      for (int k = 0; k < order.strays.length(); k++) {
        LoggedFix fix = require(readInside(source));
        if (order.strays.get(k)) {
          found.add(fix);
        }
      }
    }
    found.sort(Comparator.comparingDouble(fix -> fix.time));
    strays.addAll(found);
  }

  public LogTimeline timeline() {
    return timeline;
  }

  /** Whether every fix states one. */
  public boolean hasHdop() {
    return hasHdop;
  }

  /** The next of the answers that the timeline counts. */
  public LoggedFix next() {
    while (pending == null && number < order.inOrder.length()) {
      LoggedFix fix = require(readInside(reader));
      pending = order.inOrder.get(number++) ? fix : null;
    }
    LoggedFix fix = pending;
    if (fix == null || (!strays.isEmpty() && strays.getFirst().time < fix.time)) {
      return require(strays.poll());
    }
    pending = null;
    return fix;
  }

  private LoggedFix require(@Nullable LoggedFix fix) {
    if (fix == null) {
      throw new BadInput(file + " changed while it was read. Score a copy of it.");
    }
    return fix;
  }

  @Override
  public void close() {
    reader.close();
  }
}
