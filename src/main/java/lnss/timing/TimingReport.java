package lnss.timing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.TextFile;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;

/** Pages for one timing result, and for several side by side. */
public final class TimingReport {
  private static final int MAX_CHARACTERS = 1_000_000;

  private TimingReport() {}

  static Page single(Json result) {
    var page =
        new Page(
                "lnss timing",
                result.text("algorithm")
                    + (result.text("satellites").isEmpty()
                        ? ""
                        : ", " + result.text("satellites") + " satellites")
                    + ", "
                    + result.text("steps")
                    + " steps "
                    + (result.number("rate_hz") > 0
                        ? "at " + Numbers.plain(result.number("rate_hz")) + " Hz"
                        : "back to back")
                    + ", on "
                    + result.text("machine.board"))
            .fact(
                "Step, p50 / p99 / p99.9 / max",
                result.figures("step_us", 1, "p50", "p99", "p999", "max") + " µs")
            .fact(
                "Firmware alone, p50 / p99", result.figures("service_us", 1, "p50", "p99") + " µs")
            .fact("Missed deadlines", result.text("deadline_misses"))
            .fact(
                "Allocated a step",
                Numbers.fixed(result.number("allocated_bytes_per_step"), 3) + " bytes")
            .fact("Collections / pause, ms", result.figures("gc", 0, "collections", "pause_ms"))
            .fact("Highest rate that holds, Hz", Numbers.fixed(result.number("highest_rate_hz"), 0))
            .fact("JVM start to first fix", Numbers.fixed(result.number("first_fix_ms"), 0) + " ms")
            .fact("Resident at most", Numbers.fixed(result.number("resident_mb"), 0) + " MB")
            .fact("One timer reading", Numbers.fixed(result.number("timer_ns"), 0) + " ns");
    if (result.flag("partial")) {
      page.alert("PARTIAL: this stopped before its end");
    }
    if (result.number("fixes") < result.number("steps")) {
      page.alert(
          "Only "
              + result.text("fixes")
              + " of "
              + result.text("steps")
              + " steps gave a fix. "
              + result.text("note"));
    }
    percentiles(page).line("step", Chart.points(result.objects("curve"), "nines", "us"));
    Chart slowest = page.chart("The slowest steps, by where the time went", "step", "µs").logY();
    result.objects("outliers").stream()
        .collect(
            Collectors.groupingBy(row -> row.text("spent_in"), TreeMap::new, Collectors.toList()))
        .forEach((cause, rows) -> slowest.dots(cause, Chart.points(rows, "step", "us")));
    List<Json> steady = stages(result);
    steady.add(named("wake-up jitter", result.object("wake_up_us")));
    return page.table("Microseconds, after warm-up", steady)
        .table(
            "Microseconds in the " + result.text("warm_up.steps") + " steps of warm-up",
            stages(result.object("warm_up")))
        .table("The slowest steps", result.objects("outliers"))
        .table("Machine", List.of(result.object("machine")))
        .table(
            "Its condition",
            List.of(
                named("before", result.object("before")), named("after", result.object("after"))));
  }

  private static Chart percentiles(Page page) {
    return page.chart(
            "Step time from the intended start", "nines: 1 is p90, 2 is p99, 3 is p99.9", "µs")
        .logY();
  }

  private static Json named(String name, Json figures) {
    return new Json().put("", name).putAll(figures);
  }

  private static List<Json> stages(Json phase) {
    List<Json> rows = new ArrayList<>();
    phase
        .object("stages_us")
        .keys()
        .forEach(
            stage -> rows.add(named(stage.replace('_', ' '), phase.object("stages_us." + stage))));
    rows.add(named("all stages", phase.object("service_us")));
    rows.add(named("from the intended start", phase.object("step_us")));
    return rows;
  }

  /** Takes a timing.json, or the folder that holds one. */
  public static Json read(Path place) {
    Path file = Files.isDirectory(place) ? place.resolve("timing.json") : place;
    return Json.parse(TextFile.read(file, MAX_CHARACTERS))
        .filter(
            result ->
                result.number("format") <= Findings.FORMAT && result.keys().contains("step_us"))
        .orElseThrow(
            () ->
                new BadInput(
                    file
                        + " is not a result that this lnss can read. Give the folder that lnss timing wrote."));
  }

  public static Findings together(List<Json> results, OutputFolder folder) {
    var page = new Page("lnss timing: " + results.size() + " results", "Times are microseconds.");
    Chart curves = percentiles(page);
    List<Json> rows = new ArrayList<>();
    List<Json> stages = new ArrayList<>();
    for (Json result : results) {
      String name =
          (rows.size() + 1)
              + ". "
              + (result.text("label").isEmpty()
                  ? result.text("machine.board")
                  : result.text("label"));
      rows.add(
          new Json()
              .put("name", name)
              .putAll(result.only(Set.of("algorithm", "satellites", "rate_hz")::contains))
              .put("service_p50_us", result.number("service_us.p50"))
              .put("step_p50_us", result.number("step_us.p50"))
              .put("step_p99_us", result.number("step_us.p99"))
              .put("step_max_us", result.number("step_us.max"))
              .putAll(
                  result.only(
                      Set.of(
                              "deadline_misses",
                              "allocated_bytes_per_step",
                              "highest_rate_hz",
                              "first_fix_ms",
                              "resident_mb")
                          ::contains)));
      var medians = new Json();
      result
          .object("stages_us")
          .keys()
          .forEach(stage -> medians.put(stage, result.number("stages_us." + stage + ".p50")));
      stages.add(
          named(name, medians)
              .putAll(result.object("machine").only(Set.of("board", "flags")::contains)));
      curves.line(name, Chart.points(result.objects("curve"), "nines", "us"));
      page.fact(name, result.figures("service_us", 1, "p50", "p99") + " µs at p50 / p99");
    }
    CsvWriter.write(folder.file("timing.csv"), rows);
    return new Findings(
            Findings.header(results.stream().anyMatch(result -> result.flag("partial")))
                .put("results", rows),
            page.table("Results", rows).table("Median of each stage", stages))
        .write(folder);
  }
}
