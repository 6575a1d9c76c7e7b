package lnss.board.timing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.TextFile;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import org.jspecify.annotations.Nullable;

/** Pages for one timing result, and for several side by side. */
public final class TimingReport {
  private static final int MAX_CHARACTERS = 1_000_000;

  /** Without a baseline there are no regressions. */
  public record Summary(List<Row> results, boolean passed, List<String> regressions) {}

  public record Row(
      String name,
      String algorithm,
      @Nullable Integer satellites,
      double rateHz,
      double serviceP50Us,
      double stepP50Us,
      double stepP99Us,
      double stepMaxUs,
      long deadlineMisses,
      double allocatedBytesPerStep,
      double firstFixMs,
      double residentMb,
      double highestRateHz) {}

  private TimingReport() {}

  static Page single(TimingResult result) {
    TimingResult.Steps measured = result.measured();
    TimingResult.Percentiles step = measured.stepUs();
    var page =
        new Page(
                "lnss timing",
                result.algorithm()
                    + (result.satellites() == null
                        ? ""
                        : ", " + result.satellites() + " satellites")
                    + ", "
                    + measured.steps()
                    + " steps "
                    + (result.rateHz() > 0
                        ? "at " + Numbers.plain(result.rateHz()) + " Hz"
                        : "back to back")
                    + ", on "
                    + board(result))
            .fact(
                "Step, p50 / p99 / p99.9 / max",
                Numbers.slashed(1, step.p50(), step.p99(), step.p999(), step.max()) + " µs")
            .fact("Firmware alone, p50 / p99", service(result) + " µs")
            .fact("Slowest stage, p50", slowestStage(measured))
            .fact("Missed deadlines", String.valueOf(result.deadlineMisses()))
            .fact("Allocated a step", Numbers.fixed(result.allocatedBytesPerStep(), 3) + " bytes")
            .fact(
                "Collections / pause, ms",
                result.gc().collections() + " / " + result.gc().pauseMs())
            .fact("Highest rate that holds, Hz", Numbers.fixed(result.highestRateHz(), 0))
            .fact("JVM start to first fix", Numbers.fixed(result.firstFixMs(), 0) + " ms")
            .fact("Resident at most", Numbers.fixed(result.residentMb(), 0) + " MB")
            .fact("One timer reading", Numbers.fixed(result.timerNs(), 0) + " ns");
    if (result.partial()) {
      page.alert("PARTIAL: this stopped before its end");
    }
    if (measured.fixes() < measured.steps()) {
      page.alert(
          "Only "
              + measured.fixes()
              + " of "
              + measured.steps()
              + " steps gave a fix. "
              + result.note());
    }
    percentiles(page).line("step", curve(result));
    Chart slowest = page.chart("The slowest steps, by where the time went", "step", "µs").logY();
    result.outliers().stream()
        .collect(
            Collectors.groupingBy(TimingResult.Outlier::spentIn, TreeMap::new, Collectors.toList()))
        .forEach(
            (cause, rows) ->
                slowest.dots(
                    cause,
                    Chart.points(rows, TimingResult.Outlier::step, TimingResult.Outlier::us)));
    List<Json> steady = stages(measured);
    steady.add(named("wake-up jitter", result.wakeUpUs()));
    return page.table("Microseconds, after warm-up", steady)
        .table(
            "Microseconds in the " + result.warmUp().steps() + " steps of warm-up",
            stages(result.warmUp()))
        .table("The slowest steps", Json.rows(result.outliers()))
        .table("Machine", List.of(Json.of(result.machine())))
        .table(
            "Its condition",
            List.of(named("before", result.before()), named("after", result.after())));
  }

  private static String slowestStage(TimingResult.Steps steps) {
    return steps.stagesUs().entrySet().stream()
        .max(Comparator.comparingDouble(stage -> stage.getValue().p50()))
        .map(
            stage ->
                stage.getKey().replace('_', ' ')
                    + ", "
                    + Numbers.fixed(stage.getValue().p50(), 1)
                    + " µs")
        .orElse("none");
  }

  private static String board(TimingResult result) {
    return Objects.toString(result.machine().board(), "");
  }

  private static String service(TimingResult result) {
    return Numbers.slashed(
        1, result.measured().serviceUs().p50(), result.measured().serviceUs().p99());
  }

  private static List<double[]> curve(TimingResult result) {
    return Chart.points(result.curve(), TimingResult.Point::nines, TimingResult.Point::us);
  }

  private static Chart percentiles(Page page) {
    return page.chart(
            "Step time from the intended start", "nines: 1 is p90, 2 is p99, 3 is p99.9", "µs")
        .logY();
  }

  private static Json named(String name, Record figures) {
    return new Json().put("", name).putAll(Json.of(figures));
  }

  private static List<Json> stages(TimingResult.Steps phase) {
    List<Json> rows = new ArrayList<>();
    phase.stagesUs().forEach((stage, times) -> rows.add(named(stage.replace('_', ' '), times)));
    rows.add(named("all stages", phase.serviceUs()));
    rows.add(named("from the intended start", phase.stepUs()));
    return rows;
  }

  /** Takes a timing.json, or the folder that holds one. */
  public static TimingResult read(Path place) {
    Path file = Files.isDirectory(place) ? place.resolve("timing.json") : place;
    return Json.parse(TextFile.read(file, MAX_CHARACTERS))
        .flatMap(json -> json.as(TimingResult.class))
        .filter(result -> result.format() <= Findings.FORMAT)
        .orElseThrow(
            () ->
                new BadInput(
                    file
                        + " is not a result that this lnss can read. Give the folder that lnss timing wrote."));
  }

  /** A baseline comes first in the report, and the results are held to it. */
  public static Findings<Summary> together(
      List<TimingResult> measured,
      @Nullable Baseline baseline,
      boolean interrupted,
      OutputFolder folder) {
    List<TimingResult> results =
        Stream.concat(Stream.ofNullable(baseline).map(Baseline::stored), measured.stream())
            .toList();
    List<String> regressions = new ArrayList<>();
    var page = new Page("lnss timing: " + results.size() + " results", "Times are microseconds.");
    Chart curves = percentiles(page);
    List<Row> rows = new ArrayList<>();
    List<Json> stages = new ArrayList<>();
    for (TimingResult result : results) {
      String name =
          (rows.size() + 1) + ". " + (result.label().isEmpty() ? board(result) : result.label());
      if (baseline != null && !rows.isEmpty()) {
        baseline.regressions(result).forEach(worse -> regressions.add(name + ": " + worse + "."));
      }
      TimingResult.Percentiles step = result.measured().stepUs();
      rows.add(
          new Row(
              name,
              result.algorithm(),
              result.satellites(),
              result.rateHz(),
              result.measured().serviceUs().p50(),
              step.p50(),
              step.p99(),
              step.max(),
              result.deadlineMisses(),
              result.allocatedBytesPerStep(),
              result.firstFixMs(),
              result.residentMb(),
              result.highestRateHz()));
      var medians = new Json().put("", name);
      result.measured().stagesUs().forEach((stage, times) -> medians.put(stage, times.p50()));
      stages.add(
          medians.put("board", result.machine().board()).put("flags", result.machine().flags()));
      curves.line(name, curve(result));
      page.fact(name, service(result) + " µs at p50 / p99");
    }
    regressions.forEach(sentence -> page.alert("REGRESSION: " + sentence));
    if (baseline != null) {
      page.fact("Regressions against 1", String.valueOf(regressions.size()));
    }
    CsvWriter.write(folder.file("timing.csv"), Json.rows(rows));
    page.table("Results", Json.rows(rows)).table("Median of each stage", stages);
    return new Findings<>(
            interrupted || results.stream().anyMatch(TimingResult::partial),
            interrupted ? null : "one of its results was interrupted",
            new Summary(rows, regressions.isEmpty(), regressions),
            page)
        .write(folder);
  }
}
