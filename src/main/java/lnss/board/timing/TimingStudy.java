package lnss.board.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.firmware.receiver.Stage;
import lnss.io.Build;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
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
  private final StepTimer timer;
  private final Progress progress;
  private final Histogram[] intervals =
      Stream.generate(Phase::coarse).limit(INTERVALS).toArray(Histogram[]::new);

  public TimingStudy(Plan plan, LoopedRecording stimulus, AlgorithmSpec spec, Progress progress) {
    this.plan = plan;
    this.progress = progress;
    timer = new StepTimer(stimulus, spec, plan.spin);
  }

  public Page run(OutputFolder folder) {
    Machine.Condition before = Machine.condition();

    var measured = new Phase();
    progress.say("warming up");
    drive(measured, new Outliers(), plan.warmUpSteps, 0, WARM_UP_AT_MOST);
    TimingResult.Steps warmUp = measured.summary();
    measured.reset();
    Arrays.stream(intervals).forEach(Histogram::reset);
    // No progress bar: its thread would disturb what is being measured.
    progress.say("measuring " + plan.steps + " steps");
    var outliers = new Outliers();
    drive(measured, outliers, plan.steps, plan.rate, Long.MAX_VALUE);
    long steps = measured.step.getTotalCount();
    var result =
        new TimingResult(
            Findings.FORMAT,
            Build.NAME,
            steps < plan.steps,
            steps < plan.steps ? Findings.INTERRUPTED : null,
            plan.label,
            plan.algorithm,
            plan.satellites == 0 ? null : plan.satellites,
            plan.rate == 0 ? Double.NaN : plan.rate,
            measured.summary(),
            Phase.microseconds(measured.wakeUp),
            measured.misses,
            measured.allocated / (double) steps,
            outliers.collections(),
            outliers.rows(),
            warmUp,
            timerCost(),
            timer.firstFix,
            Machine.residentPeak(),
            Machine.describe(),
            before,
            Machine.condition(),
            timer.fix.solution.note,
            curve(measured.step),
            // Last, since its trials would disturb the figures above.
            plan.findRate ? highestRate(measured) : Double.NaN);
    folder.write("timing.json", Json.of(result).pretty());
    folder.write(
        "step.hlog",
        out ->
            log(
                out,
                Arrays.stream(intervals)
                    .filter(interval -> interval.getTotalCount() > 0)
                    .toList()));
    for (Stage stage : StepTimer.STAGES) {
      Histogram histogram = measured.stages[stage.ordinal()];
      histogram.setTag(Spelling.of(stage));
      histogram.setStartTimeStamp(intervals[0].getStartTimeStamp());
      histogram.setEndTimeStamp(
          Arrays.stream(intervals).mapToLong(Histogram::getEndTimeStamp).max().orElseThrow());
    }
    folder.write("stages.hlog", out -> log(out, List.of(measured.stages)));
    Page page = TimingReport.single(result);
    page.write(folder);
    return page;
  }

  private static List<TimingResult.Point> curve(Histogram steps) {
    return IntStream.rangeClosed(1, 50)
        .mapToDouble(k -> k / 10.0)
        .filter(nines -> Math.pow(10, nines) <= (double) steps.getTotalCount())
        .mapToObj(
            nines ->
                new TimingResult.Point(
                    nines, steps.getValueAtPercentile(100 - 100 * Math.pow(10, -nines)) / 1e3))
        .toList();
  }

  /** The schedule never slips: after a stall, the steps that queued up run at once. */
  private void drive(Phase phase, Outliers outliers, long steps, double rate, long limit) {
    double period = rate == 0 ? 0 : 1e9 / rate;
    long wallClock = System.currentTimeMillis();

    long origin = System.nanoTime();
    for (long index = 0;
        index < steps && timer.ended - origin < limit && !progress.cancelled();
        index++) {
      long due = origin + (long) ((double) (index + 1) * period);
      boolean slept = timer.step(due);
      long intended = rate == 0 ? timer.began : due;
      phase.add(timer, intended, slept, period);
      outliers.add(index, timer, intended, slept);
      Histogram interval = intervals[(int) (index * INTERVALS / steps)];
      if (interval.getTotalCount() == 0) {
        interval.setStartTimeStamp(wallClock + (timer.began - origin) / 1_000_000);
      }
      interval.setEndTimeStamp(wallClock + (timer.ended - origin) / 1_000_000);
      Phase.record(interval, timer.ended - intended);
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
        timer.step(origin + (long) (index * 1e9 / rate));
        misses += (double) (timer.ended - origin) > (index + 1) * 1e9 / rate ? 1 : 0;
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
    // Each histogram that is written takes a buffer of its own, and Epsilon never gives one back.
    Histogram copy = Phase.coarse();
    for (Histogram histogram : histograms) {
      histogram.copyInto(copy);
      copy.setTag(histogram.getTag());
      writer.outputIntervalHistogram(copy);
    }
    printer.flush();
  }
}
