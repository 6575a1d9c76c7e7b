package lnss.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.device.Recipe;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.receiver.Stage;
import lnss.report.Findings;
import lnss.report.Page;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** What the receiver costs on this machine. */
public final class TimingStudy {
  /** The rate is in steps a second; 0 for one straight after another. */
  public record Plan(
      String label,
      String algorithm,
      int satellites,
      double rate,
      long steps,
      long warmUpSteps,
      boolean spin,
      boolean findRate) {}

  private static final int INTERVALS = 10;
  private static final long WARM_UP_AT_MOST = 5 * Durations.SECOND;
  private static final double TRIAL_SECONDS = 0.3;

  private final Plan plan;
  private final Bench bench;
  private final Progress progress;
  private final Histogram[] intervals =
      Stream.generate(Phase::coarse).limit(INTERVALS).toArray(Histogram[]::new);

  public TimingStudy(Plan plan, Tape tape, Recipe recipe, Progress progress) {
    this.plan = plan;
    this.progress = progress;
    bench = new Bench(tape, recipe, plan.spin);
  }

  public Findings run(OutputFolder folder) {
    Json before = Machine.condition();
    var warmUp = new Phase();
    var measured = new Phase();
    progress.say("warming up");
    drive(warmUp, new Outliers(), plan.warmUpSteps, 0, WARM_UP_AT_MOST);
    Arrays.stream(intervals).forEach(Histogram::reset);
    // No progress bar: its thread would disturb what is being measured.
    progress.say("measuring " + plan.steps + " steps");
    var outliers = new Outliers();
    drive(measured, outliers, plan.steps, plan.rate, Long.MAX_VALUE);
    long steps = measured.step.getTotalCount();
    Json summary =
        Findings.header(steps < plan.steps)
            .put("label", plan.label)
            .put("algorithm", plan.algorithm)
            .put("satellites", plan.satellites == 0 ? null : plan.satellites)
            .put("rate_hz", plan.rate == 0 ? null : plan.rate)
            .putAll(measured.summary())
            .put("wake_up_us", Phase.microseconds(measured.wakeUp))
            .put("deadline_misses", measured.misses)
            .put("allocated_bytes_per_step", measured.allocated / (double) steps)
            .put("gc", outliers.collections())
            .put("outliers", outliers.rows())
            .put("warm_up", warmUp.summary())
            .put("timer_ns", timerCost())
            .put("first_fix_ms", bench.firstFix)
            .put("resident_mb", Machine.residentPeak())
            .put("machine", Machine.describe())
            .put("before", before)
            .put("after", Machine.condition())
            .put("note", bench.fix.solution.note)
            .put(
                "curve",
                IntStream.rangeClosed(1, 50)
                    .mapToObj(
                        k ->
                            new Json()
                                .put("nines", k / 10.0)
                                .put(
                                    "us",
                                    measured.step.getValueAtPercentile(
                                            100 - 100 * Math.pow(10, -k / 10.0))
                                        / 1e3))
                    .filter(point -> Math.pow(10, point.number("nines")) <= (double) steps)
                    .toList());
    summary.put("highest_rate_hz", plan.findRate ? highestRate(measured) : Double.NaN);
    folder.write("timing.json", summary.pretty());
    folder.write(
        "step.hlog",
        out ->
            log(
                out,
                Arrays.stream(intervals)
                    .filter(interval -> interval.getTotalCount() > 0)
                    .toList()));
    for (Stage stage : Bench.STAGES) {
      Histogram histogram = measured.stages[stage.ordinal()];
      histogram.setTag(Spelling.of(stage));
      histogram.setStartTimeStamp(intervals[0].getStartTimeStamp());
      histogram.setEndTimeStamp(
          Arrays.stream(intervals).mapToLong(Histogram::getEndTimeStamp).max().orElseThrow());
    }
    folder.write("stages.hlog", out -> log(out, List.of(measured.stages)));
    Page page = TimingReport.single(summary);
    page.write(folder);
    return new Findings(summary, page);
  }

  /** The schedule never slips: after a stall, the steps that queued up run at once. */
  private void drive(Phase phase, Outliers outliers, long steps, double rate, long limit) {
    double period = rate == 0 ? 0 : 1e9 / rate;
    long wallClock = System.currentTimeMillis();

    long origin = System.nanoTime();
    for (long index = 0;
        index < steps && bench.ended - origin < limit && !progress.cancelled();
        index++) {
      long due = origin + (long) ((double) (index + 1) * period);
      boolean slept = bench.step(due);
      long intended = rate == 0 ? bench.began : due;
      phase.add(bench, intended, slept, period);
      outliers.add(index, bench, intended, slept);
      Histogram interval = intervals[(int) (index * INTERVALS / steps)];
      if (interval.getTotalCount() == 0) {
        interval.setStartTimeStamp(wallClock + (bench.began - origin) / 1_000_000);
      }
      interval.setEndTimeStamp(wallClock + (bench.ended - origin) / 1_000_000);
      Phase.record(interval, bench.ended - intended);
    }
  }

  /**
   * Comes down from the rate that the median step would allow, until at most one step in 1000 is
   * late.
   */
  private double highestRate(Phase measured) {
    progress.say("finding the highest rate that holds");
    for (double rate = 1e9 / Math.max(100.0, (double) measured.service.getValueAtPercentile(50));
        rate >= 1 && !progress.cancelled();
        rate /= 1.4) {
      long steps = Math.max(20, (long) (rate * TRIAL_SECONDS));
      long misses = 0;
      long origin = System.nanoTime();
      for (long index = 1; index <= steps && misses <= steps / 1000; index++) {
        bench.step(origin + (long) (index * 1e9 / rate));
        misses += (double) (bench.ended - origin) > (index + 1) * 1e9 / rate ? 1 : 0;
      }
      if (misses <= steps / 1000) {
        return Numbers.round(rate, 2);
      }
    }
    return Double.NaN;
  }

  /** Each stage's figure includes one reading of the timer. */
  private static double timerCost() {
    long first = System.nanoTime();
    long last = first;
    for (int i = 0; i < 200_000; i++) {
      last = System.nanoTime();
    }
    return (last - first) / 200_000.0;
  }

  private static void log(OutputStream out, List<Histogram> histograms) {
    var printer = new PrintStream(out, false, UTF_8);
    var writer = new HistogramLogWriter(printer);
    writer.outputLogFormatVersion();
    writer.outputComment("Values are nanoseconds.");
    writer.outputLegend();
    histograms.forEach(writer::outputIntervalHistogram);
    printer.flush();
  }
}
