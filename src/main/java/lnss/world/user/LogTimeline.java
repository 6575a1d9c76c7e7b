package lnss.world.user;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.stat.regression.SimpleRegression;

/**
 * Divides a run into epochs by the times of a log's answers. Each answer stands for the time until
 * the next. Where one is overdue, by the log's own rate at that point or by the scenario's step,
 * the time goes to epochs without an answer. No single step is assumed, so rounding, jitter and
 * changes of rate cost nothing.
 */
public final class LogTimeline {
  /** The intervals on each side that show the rate there. */
  private static final int WINDOW = 15;

  /** An interval of this many periods is a gap. Rounding to half a period gives exactly 1.5. */
  private static final double OVERDUE = 1.51;

  /**
   * Answers repeat one epoch if they come within this many seconds, and this share of the intervals
   * around them.
   */
  private static final double REPEAT_SPAN = 0.2;

  private static final double REPEAT_SHARE = 0.2;
  private static final int MOST_REPEATS = 32;

  /**
   * Epochs weigh the same until their sum is off the true time by this share of one, so that a
   * steady log gives exact ratios.
   */
  private static final double SAME_WEIGHT = 0.35;

  /**
   * Gaps are filled at the log's rate with up to this many epochs, and ten more for each answer.
   * Past that they are filled at the scenario's step.
   */
  private static final long FINE_EPOCHS = 100_000;

  /**
   * One epoch.
   *
   * @param time in seconds from the start
   * @param nanos the time that it stands for
   * @param answers how many of the log's next answers belong to it; 0 in a gap
   */
  public record Epoch(double time, long nanos, int answers) {}

  /** Epochs that have no answer: so many, from that time on, at that spacing. */
  private record Gap(double from, double spacing, long count) {}

  /** The first answers, which come before the run. */
  final int early;

  private final double step;
  private final double[] times;
  private final int[] answers;

  /** By the epoch that each comes before. */
  private final Map<Integer, Gap> gaps = new HashMap<>();

  private final int first;
  private final int end;
  private int next;
  private long filled;
  private double weight = Double.NaN;

  /** The time that the epochs so far have lasted beyond their weights. */
  private double owed;

  /** The times are sorted, and there is at least one. All are in seconds. */
  LogTimeline(double[] sorted, double duration, double step) {
    this.step = step;
    int[] starts = groupRepeats(sorted);
    times = IntStream.range(0, starts.length - 1).mapToDouble(k -> sorted[starts[k]]).toArray();
    answers = IntStream.range(0, times.length).map(k -> starts[k + 1] - starts[k]).toArray();
    double opening = periodAtEnd(0, intervals(0, WINDOW));
    double closing =
        periodAtEnd(times.length - 2, intervals(times.length - 1 - WINDOW, times.length - 1));
    int from = 0;
    int to = times.length;
    while (from < to - 1 && times[from] < -opening / 2) {
      from++;
    }
    while (to > from + 1 && times[to - 1] > duration + closing / 2) {
      to--;
    }
    first = from;
    end = to;
    next = first;
    early = starts[first];
    // A little is added, since a stamp may fall just short of the instant that it stands for.
    long before = (long) (times[first] / opening + 0.05);
    addGap(first, times[first] - before * opening, opening, before);
    for (int k = first + 1; k < end; k++) {
      double interval = times[k] - times[k - 1];
      long periods = periodsIn(k - 1);
      addGap(k, times[k - 1] + interval / periods, interval / periods, periods - 1);
    }
    addGap(
        end,
        times[end - 1] + closing,
        closing,
        (long) ((duration - times[end - 1]) / closing + 0.05));
    if (missing() > FINE_EPOCHS + 10L * times.length) {
      gaps.replaceAll((k, gap) -> coarse(gap));
    }
  }

  /** The first answer of each epoch, and then the number of answers. */
  private static int[] groupRepeats(double[] sorted) {
    IntStream.Builder starts = IntStream.builder();
    for (int from = 0, last; from < sorted.length; from = last + 1) {
      starts.add(from);
      last = from;
      while (last + 1 < sorted.length && sorted[last + 1] == sorted[from]) {
        last++;
      }
      double before = from == 0 ? Double.POSITIVE_INFINITY : sorted[from] - sorted[from - 1];
      double most = Math.min(REPEAT_SPAN, REPEAT_SHARE * before);
      for (int k = last + 1, limit = Math.min(sorted.length, k + MOST_REPEATS);
          k < limit && sorted[k] - sorted[from] <= most;
          k++) {
        boolean apart =
            k + 1 < sorted.length
                ? sorted[k] - sorted[from] <= REPEAT_SHARE * (sorted[k + 1] - sorted[k])
                : from > 0;
        last = apart ? k : last;
      }
    }
    return starts.add(sorted.length).build().toArray();
  }

  private double[] intervals(int from, int to) {
    int low = Math.max(0, from);
    double[] intervals = new double[Math.max(0, Math.min(times.length - 1, to) - low)];
    Arrays.setAll(intervals, k -> times[low + k + 1] - times[low + k]);
    Arrays.sort(intervals);
    return intervals;
  }

  /**
   * The period over those intervals: the mean of the ones near a typical one, which rounding does
   * not bias. Lost epochs only lengthen intervals, so the typical one lies below the median.
   */
  private double period(double[] intervals) {
    if (intervals.length == 0) {
      return step;
    }
    double typical = intervals[(intervals.length - 1) / 3];
    return Arrays.stream(intervals)
        .filter(each -> each > typical / OVERDUE && each < typical * OVERDUE)
        .average()
        .orElseThrow();
  }

  /**
   * How many epochs the interval after that answer holds. The slower side sets the period, since
   * the rate may change here.
   */
  private long periodsIn(int k) {
    double interval = times[k + 1] - times[k];
    double[] left = intervals(k - WINDOW, k);
    double[] right = intervals(k + 1, k + 1 + WINDOW);
    boolean byLeft =
        Math.min(left.length, right.length) < 3
            ? left.length > right.length
            : period(left) > period(right);
    double[] side = byLeft ? left : right;
    double period = Math.min(step, period(side));
    // Jitter that shortens some intervals lengthens others as much.
    double jitter = side.length == 0 ? 0 : period - side[0];
    boolean overdue =
        interval > OVERDUE * step
            || (interval > OVERDUE * period
                && interval > period + 2 * jitter
                && !isRounding(k, period)
                && !isSlowSpell(k, period));
    return overdue ? Math.round(interval / period) : 1;
  }

  /**
   * Equal intervals in a row are a rate of their own, even if too few to set a side's period. They
   * must be as long as four periods or the scenario's step, since lost epochs often give shorter
   * ones. Three are needed, and fewer beside an outage or an end of the log.
   */
  private boolean isSlowSpell(int k, double period) {
    double interval = times[k + 1] - times[k];
    boolean atTheStep = interval > step / OVERDUE;
    if (!atTheStep && interval < 3.5 * period) {
      return false;
    }
    double tolerance = atTheStep ? 0.4 * interval : Math.max(period / 2, interval / 20);
    IntPredicate ends =
        j -> j < 0 || j >= times.length - 1 || times[j + 1] - times[j] > OVERDUE * step;
    IntPredicate alike =
        j ->
            !ends.test(j)
                && Math.abs(j - k) < 5
                && Math.abs(times[j + 1] - times[j] - interval) < tolerance;
    int from = k;
    int to = k + 1;
    while (alike.test(from - 1)) {
      from--;
    }
    while (alike.test(to)) {
      to++;
    }
    int sides = (ends.test(from - 1) ? 1 : 0) + (ends.test(to) ? 1 : 0);
    return !ends.test(k) && to - from >= 3 - sides;
  }

  /** The period at one end of the log, given that end's interval and those near it. */
  private double periodAtEnd(int k, double[] near) {
    double period = period(near);
    boolean slow =
        near.length > 1 && times[k + 1] - times[k] > OVERDUE * period && isSlowSpell(k, period);
    return Math.min(step, slow ? times[k + 1] - times[k] : period);
  }

  /**
   * Stamps that are rounded to about the period double some intervals, yet all stay within half a
   * period of one steady rate, as no outage lets them.
   */
  private boolean isRounding(int k, double period) {
    int from = Math.max(0, k - 2 * WINDOW);
    int to = Math.min(times.length - 1, k + 2 * WINDOW);
    var steady = new SimpleRegression();
    IntStream.rangeClosed(from, to).forEach(j -> steady.addData(j - k, times[j] - times[k]));
    DoubleSummaryStatistics off =
        IntStream.rangeClosed(from, to)
            .mapToDouble(j -> times[j] - times[k] - steady.predict(j - k))
            .summaryStatistics();
    return off.getMax() - off.getMin() < 1.1 * period
        && IntStream.range(from, to).filter(j -> times[j + 1] - times[j] > OVERDUE * period).count()
            > 4;
  }

  private void addGap(int before, double from, double spacing, long count) {
    if (count > 0) {
      gaps.put(before, new Gap(from, spacing, count));
    }
  }

  private Gap coarse(Gap gap) {
    double length = gap.spacing * gap.count;
    long count = Math.min(gap.count, (long) Math.ceil(length / step));
    return new Gap(gap.from, length / count, count);
  }

  /** The number of epochs without an answer. */
  public long missing() {
    return gaps.values().stream().mapToLong(Gap::count).sum();
  }

  public long epochs() {
    return end - first + missing();
  }

  /** The number of answers within the run. */
  public long answers() {
    return Arrays.stream(answers, first, end).asLongStream().sum();
  }

  /** The usual interval between epochs with an answer, in seconds. */
  public double usualInterval() {
    return period(intervals(first, end - 1));
  }

  public boolean hasNext() {
    return next < end || (gaps.containsKey(end) && filled < gaps.get(end).count);
  }

  public Epoch next() {
    Gap gap = gaps.get(next);
    if (gap != null && filled < gap.count) {
      return epoch(gap.from + gap.spacing * filled++, gap.spacing, 0);
    }
    int k = next++;
    filled = 0;
    Gap after = gaps.get(next);
    double until =
        after != null
            ? after.from
            : next < end ? times[next] : times[k] + (Double.isNaN(weight) ? step : weight);
    return epoch(times[k], until - times[k], answers[k]);
  }

  private Epoch epoch(double time, double length, int count) {
    boolean same = Math.abs(owed + length - weight) < SAME_WEIGHT * Math.min(length, weight);
    double given = same ? weight : Math.max(length / 2, length + owed);
    owed += length - given;
    weight = same ? weight : length;
    return new Epoch(time, Math.max(1, Math.round(1e9 * given)), count);
  }
}
