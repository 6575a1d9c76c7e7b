package lnss.view;

import java.util.List;
import java.util.Map;
import lnss.config.Scenario;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.orbit.Orbit;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.Result;
import lnss.rig.Verdict;

/** The files that a run or a replay leaves. */
public final class RunReport {
  private static final int EVENTS_SHOWN = 200;

  private RunReport() {}

  /**
   * Marks the folder as unfinished, in case the process is killed. The padding holds disk space for
   * the real summary.
   */
  public static void begin(Scenario scenario, OutputFolder folder) {
    List.of("report.html", "junit.xml", "events.csv").forEach(folder::delete);
    folder.write("scenario.toml", scenario.toml());
    folder.write(
        "summary.json",
        Findings.header(true) + " ".repeat(16_384 + 4096 * scenario.stations().size()) + "\n");
  }

  /** The small files go first, so that they still appear on a disk that is nearly full. */
  public static void finish(String name, Result result, Page page, OutputFolder folder) {
    folder.delete("summary.json");
    folder.write("summary.json", result.summary().pretty());
    folder.write("junit.xml", Verdict.junit(Map.of(name, result.summary())));
    folder.write("scenario.toml", result.toml());
    if (!result.events().isEmpty()) {
      CsvWriter.write(folder.file("events.csv"), result.events());
    }
    page.write(folder);
  }

  public static Page page(String name, Scenario scenario, Result result, Trace trace) {
    Json summary = result.summary();
    var page =
        new Page(
            "lnss run: " + name,
            scenario.describe()
                + ", "
                + scenario.user().device().recipe().name()
                + ", seed "
                + scenario.seed());
    page.fact("Fixes", summary.text("fixes") + " of " + summary.text("epochs") + " epochs")
        .fact("Availability", Numbers.percent(summary.number("availability")))
        .fact(
            "Satellites in view",
            Numbers.fixed(summary.number("visible.min"), 0)
                + " to "
                + Numbers.fixed(summary.number("visible.max"), 0))
        .fact("HDOP, RMS / max", summary.figures("hdop", 3, "rms", "max"))
        .fact(
            "Horizontal error, RMS / 95 % / max",
            summary.figures("horizontal_error_m", 2, "rms", "p95", "max") + " m")
        .fact(
            "Vertical error, RMS / 95 % / max",
            summary.figures("vertical_error_m", 2, "rms", "p95", "max") + " m")
        .fact(
            "Inside the 95 % ellipse", Numbers.percent(summary.number("consistency.horizontal_95")))
        .fact("Lowest altitude", Numbers.fixed(summary.number("min_altitude_km"), 1) + " km");
    if (summary.number("latency_ms.round_trip.p50") > 0) {
      page.fact(
          "Round trip / device / transport, median",
          summary.figures("latency_ms", 3, "round_trip.p50", "device.p50", "transport.p50")
              + " ms");
    }
    if (summary.number("delivery.missed_deadlines") > 0) {
      page.fact(
          "Late / missing / skipped", summary.figures("delivery", 0, "late", "missing", "skipped"));
    }
    if (summary.number("integrity.unchecked") < summary.number("fixes")) {
      page.fact(
          "Excluded / alerts / misleading",
          summary.figures("integrity", 0, "excluded", "alert", "misleading"));
    }
    if (!summary.objects("limits").isEmpty()) {
      page.fact("Limits", result.passed() ? "all met" : Verdict.broken(summary).size() + " broken");
    }
    if (summary.flag("partial")) {
      page.alert(
          "PARTIAL: the run stopped after "
              + summary.text("epochs")
              + " of "
              + scenario.epochs()
              + " epochs");
    }
    if (summary.number("min_altitude_km") < Orbit.LOW_ALTITUDE / 1000) {
      page.alert("LOW ORBIT: a satellite comes within 50 km of the surface");
    }
    Verdict.broken(summary).forEach(sentence -> page.alert("LIMIT BROKEN: " + sentence));
    trace.draw(page, scenario.user().place(), false);
    page.table("Limits", summary.objects("limits"));
    if (scenario.stations().size() > 1) {
      page.table(
          "Receivers",
          scenario.stations().stream()
              .map(station -> row(station.name(), result.station(station.name())))
              .toList());
    }
    page.table(
        "Epochs by status",
        List.of(new Json().putAll(summary.object("status")).putAll(summary.object("delivery"))));
    page.table("Messages that the receiver dropped", List.of(summary.object("dropped")))
        .table("The receiver's notes", summary.objects("notes"));
    if (result.failure() != null) {
      page.text("Why it stopped", summary.text("stopped_by"));
    }
    return page.table(
        result.events().size() > EVENTS_SHOWN ? "First events (events.csv has more)" : "Events",
        result.events().stream().limit(EVENTS_SHOWN).toList());
  }

  /** One receiver's main figures, flat. */
  public static Json row(String name, Json summary) {
    return new Json()
        .put("name", name)
        .put("availability", summary.number("availability"))
        .put("fix_share", summary.number("fix_share"))
        .put("horizontal_rms_m", summary.number("horizontal_error_m.rms"))
        .put("horizontal_p95_m", summary.number("horizontal_error_m.p95"))
        .put("vertical_rms_m", summary.number("vertical_error_m.rms"))
        .put("horizontal_95", summary.number("consistency.horizontal_95"))
        .put("position_95", summary.number("consistency.position_95"))
        .put(
            "flagged_share",
            (summary.number("integrity.alert") + summary.number("integrity.excluded"))
                / summary.number("epochs"))
        .put("misleading", summary.number("integrity.misleading"));
  }
}
