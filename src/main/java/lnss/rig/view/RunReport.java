package lnss.rig.view;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Notices;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.stats.Distribution;
import lnss.rig.judge.CheckResult;
import lnss.rig.score.JunitXml;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunResult;
import lnss.rig.score.RunSummary;
import lnss.scenario.Scenario;
import lnss.world.orbit.Orbit;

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
        Findings.unfinished() + " ".repeat(32_768 + 4096 * scenario.stations().size()) + "\n");
  }

  /** Also puts the warnings on the page, and writes the notices beside it. */
  public static void finish(
      String name, RunResult result, Page page, Notices notices, OutputFolder folder) {
    notices.warnings().forEach(page::alert);
    finish(name, result, page, folder);
    notices.writeTo(folder);
  }

  /** The small files go first, so that they still appear on a disk that is nearly full. */
  public static void finish(String name, RunResult result, Page page, OutputFolder folder) {
    folder.delete("summary.json");
    folder.write("summary.json", Json.of(result.summary()).pretty());
    folder.write("junit.xml", JunitXml.of(List.of(JunitXml.Suite.of(name, result.summary(), ""))));
    folder.write("scenario.toml", result.scenario().toml());
    if (!result.events().isEmpty()) {
      CsvWriter.write(folder.file("events.csv"), Json.rows(result.events()));
    }
    page.write(folder);
  }

  public static Page page(String name, RunResult result, RunPlots plots) {
    Scenario scenario = result.scenario();
    RunSummary summary = result.summary();
    ReceiverSummary user = summary.user();
    var page =
        new Page(
            "lnss run: " + name,
            scenario.describe()
                + ", "
                + scenario.user().device().label()
                + ", seed "
                + scenario.seed());
    addFacts(page, summary);
    if (summary.partial()) {
      page.alert(
          "PARTIAL: the run stopped after "
              + user.epochs()
              + " of "
              + scenario.epochs()
              + " epochs");
    }
    if (summary.minAltitudeKm() < Orbit.LOW_ALTITUDE / 1000) {
      page.alert("LOW ORBIT: a satellite comes within 50 km of the surface");
    }
    summary.broken().forEach(sentence -> page.alert("LIMIT BROKEN: " + sentence));
    summary.failed().forEach(sentence -> page.alert("CHECK FAILED: " + sentence));
    plots.draw(page, scenario.user().place(), false);
    page.table("Limits", Json.rows(summary.limits()))
        .table(
            "Checks",
            summary.checks().stream()
                .map(
                    check ->
                        new Json()
                            .put("check", check.check())
                            .put("outcome", check.outcome().text())
                            .put("tried", check.epochs())
                            .put("bad", check.badEpochs()))
                .toList());
    if (!summary.stations().isEmpty()) {
      page.table(
          "Receivers",
          scenario.stations().stream()
              .limit(1L + summary.stations().size())
              .map(station -> Json.of(summary.station(station.name()).headline(station.name())))
              .toList());
    }
    page.table("Epochs by status", List.of(Json.of(user.status()).putAll(Json.of(user.delivery()))))
        .table("Messages that the receiver dropped", List.of(Json.of(user.dropped())))
        .table("Answers that the rig rejected", List.of(Json.of(user.rejected())))
        .table("The receiver's notes", Json.rows(user.notes()));
    if (summary.stoppedBy() != null) {
      page.text("Why it stopped", summary.stoppedBy());
    }
    return page.table(
        result.events().size() > EVENTS_SHOWN ? "First events (events.csv has more)" : "Events",
        result.events().stream().limit(EVENTS_SHOWN).map(Json::of).toList());
  }

  private static void addFacts(Page page, RunSummary summary) {
    ReceiverSummary user = summary.user();
    page.fact("Fixes", user.fixes() + " of " + user.epochs() + " epochs")
        .fact("Availability", Numbers.percent(user.availability()))
        .fact(
            "Satellites in view",
            Numbers.fixed(user.visible().min(), 0)
                + " to "
                + Numbers.fixed(user.visible().max(), 0))
        .fact("HDOP, RMS / max", user.hdop().text(3))
        .fact("Horizontal error, RMS / 95 % / max", metres(user.horizontalErrorM()))
        .fact("Vertical error, RMS / 95 % / max", metres(user.verticalErrorM()))
        .fact("Inside the 95 % ellipse", Numbers.percent(user.consistency().inEllipse()))
        .fact("Lowest altitude", Numbers.fixed(summary.minAltitudeKm(), 1) + " km");
    page.fact(
        "Signal-in-space error, 95 %",
        Numbers.fixed(summary.sise().position(), 2)
            + " m, "
            + Numbers.fixed(1000 * summary.sise().velocity(), 2)
            + " mm/s");
    if (user.converged().fixes() > 0) {
      page.fact(
          "Converged first at / error then, 95 %",
          Numbers.fixed(user.converged().firstS(), 0)
              + " s / "
              + Numbers.fixed(user.converged().horizontalErrorM().p95(), 2)
              + " m");
    }
    ReceiverSummary.Inertial inertial = user.inertial();
    if (inertial != null && inertial.fixesWithAttitude() > 0) {
      Distribution.Errors errors = inertial.attitudeErrorDeg();
      page.fact(
              "Attitude error, RMS / 95 % / max",
              Numbers.slashed(4, errors.rms(), errors.p95(), errors.max()) + "°")
          .fact(
              "Attitude / biases inside 95 %",
              Numbers.percent(inertial.attitudeInside())
                  + " / "
                  + Numbers.percent(inertial.biasInside()));
    }
    ReceiverSummary.Latency latency = user.latencyMs();
    if (latency.roundTrip().p50() > 0) {
      page.fact(
          "Round trip / device / transport, median",
          Numbers.slashed(
                  3, latency.roundTrip().p50(), latency.device().p50(), latency.transport().p50())
              + " ms");
    }
    ReceiverSummary.Deadlines delivery = user.delivery();
    if (delivery.missedDeadlines() > 0) {
      page.fact(
          "Late / missing / skipped",
          delivery.late() + " / " + delivery.missing() + " / " + delivery.skipped());
    }
    ReceiverSummary.Integrity integrity = user.integrity();
    if (integrity.unchecked() < user.fixes()) {
      page.fact(
          "Excluded / alerts / misleading",
          integrity.excluded() + " / " + integrity.alert() + " / " + integrity.misleading());
    }
    long rejected = user.rejected().values().stream().mapToLong(Long::longValue).sum();
    if (rejected > 0) {
      page.fact("Answers rejected", String.valueOf(rejected));
    }
    if (!summary.checks().isEmpty()) {
      page.fact(
          "Checks failed / not checked / passed",
          Stream.of(CheckResult.Outcome.values())
              .map(
                  outcome ->
                      String.valueOf(
                          summary.checks().stream()
                              .filter(check -> check.outcome() == outcome)
                              .count()))
              .collect(Collectors.joining(" / ")));
    }
    if (!summary.limits().isEmpty()) {
      page.fact(
          "Limits", summary.broken().isEmpty() ? "all met" : summary.broken().size() + " broken");
    }
  }

  private static String metres(Distribution.Errors errors) {
    return Numbers.slashed(2, errors.rms(), errors.p95(), errors.max()) + " m";
  }
}
