package lnss.study;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import lnss.config.Limit;
import lnss.config.Scenario;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.moon.TimeScales;
import lnss.orbit.Environment;
import lnss.orbit.Orbit;
import lnss.orbit.OrbitLost;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.rig.Verdict;
import lnss.stats.Envelope;
import lnss.stats.Tally;
import lnss.wire.Fix;

/** The geometry at one site over time, with its outages and each satellite's lowest altitude. */
public final class DopStudy implements Survey.Listener {
  private static final int OUTAGES_SHOWN = 20;

  private final Scenario scenario;
  private final CsvWriter table;
  private final CsvWriter outageTable;
  private final long start;
  private final Envelope hdop = new Envelope();
  private final Envelope vdop = new Envelope();
  private final Envelope visible = new Envelope();
  private final List<Json> firstOutages = new ArrayList<>();
  private final Tally outages = new Tally();
  private long outageStart = -1;
  private long last;

  private DopStudy(Scenario scenario, CsvWriter table, CsvWriter outageTable) {
    this.scenario = scenario;
    this.table = table;
    this.outageTable = outageTable;
    start = TimeScales.fromUtc(scenario.start());
  }

  /** If a satellite is lost, the summary says so in {@code stopped_by}. */
  public static Findings run(Scenario scenario, Supplier<OutputFolder> output, Progress progress) {
    Environment environment = scenario.environment();
    var survey =
        new Survey(scenario, environment, scenario.space().constellation().satellites(environment));
    List<Json> picture = survey.fleet.picture();
    OutputFolder folder = output.get();
    try (var table =
            new CsvWriter(folder.file("dop.csv"), "elapsed_s,visible,hdop,vdop,pdop,tdop,gdop");
        var outageTable =
            new CsvWriter(folder.file("outages.csv"), "time_utc,elapsed_s,duration_s")) {
      var study = new DopStudy(scenario, table, outageTable);
      Json summary;
      progress.begin("dop", scenario.epochs());
      try {
        summary = Findings.header(!survey.run(scenario.step(), study, progress));
      } catch (OrbitLost lost) {
        summary = Findings.header(true).put("stopped_by", lost.getMessage());
      }
      study.endOutage(study.last + scenario.step());
      survey.fleet.orbits.stream()
          .filter(orbit -> orbit.lowestAltitude() < Orbit.LOW_ALTITUDE)
          .forEach(orbit -> progress.say("warning: " + orbit.lowWarning()));
      return study.present(survey, summary, picture).write(folder);
    }
  }

  @Override
  public void epoch(long elapsed, int inView, double[] squares) {
    table.seconds(elapsed).integer(inView);
    for (double square : squares) {
      table.fixed(Math.sqrt(square), 5);
    }
    table.endRow();
    hdop.add(elapsed * 1e-9, Math.sqrt(squares[Fix.HDOP]));
    vdop.add(elapsed * 1e-9, Math.sqrt(squares[Fix.VDOP]));
    visible.add(elapsed * 1e-9, inView);
    last = elapsed;
    if (Service.isAvailable(squares)) {
      endOutage(elapsed);
    } else if (outageStart < 0) {
      outageStart = elapsed;
    }
  }

  private void endOutage(long end) {
    if (outageStart < 0) {
      return;
    }
    Instant began = TimeScales.toUtc(start + outageStart);
    outageTable.time(began).seconds(outageStart).seconds(end - outageStart).endRow();
    outages.add((end - outageStart) / 1e9);
    if (firstOutages.size() < OUTAGES_SHOWN) {
      firstOutages.add(
          new Json().put("time_utc", began).put("duration_s", (end - outageStart) / 1e9));
    }
    outageStart = -1;
  }

  private Findings present(Survey survey, Json summary, List<Json> picture) {
    List<Json> satellites =
        survey.fleet.orbits.stream()
            .map(
                orbit ->
                    new Json()
                        .put("prn", orbit.prn())
                        .put("min_altitude_km", orbit.lowestAltitude() / 1000))
            .toList();
    summary
        .putAll(survey.service.summary())
        .put("min_altitude_km", survey.fleet.lowestKm())
        .put("satellites", satellites)
        .put(
            "outages",
            new Json()
                .put("count", outages.count())
                .put("longest_s", outages.max())
                .put(
                    "first_s",
                    firstOutages.isEmpty()
                        ? null
                        : Duration.between(
                                scenario.start(),
                                (Instant) requireNonNull(firstOutages.get(0).get("time_utc")))
                            .toSeconds()));
    summary.put(
        "limits",
        Verdict.check(
            scenario.user(), summary, Set.of(Limit.MAX_HDOP, Limit.MIN_AVAILABILITY)::contains));
    TimeAxis time = TimeAxis.of(scenario.seconds());
    var page =
        new Page("lnss dop", scenario.describe())
            .fact("Epochs", summary.text("epochs"))
            .fact("Availability", Numbers.percent(summary.number("availability")))
            .fact("HDOP, RMS / max", summary.figures("hdop", 3, "rms", "max"))
            .fact("VDOP, RMS / max", summary.figures("vdop", 3, "rms", "max"))
            .fact("Satellites in view, least / most", summary.figures("visible", 0, "min", "max"))
            .fact(
                "Outages",
                outages.count()
                    + (outages.count() == 0
                        ? ""
                        : ", the longest " + Numbers.plain(outages.max()) + " s"))
            .fact("Lowest altitude", Numbers.fixed(survey.fleet.lowestKm(), 1) + " km");
    Verdict.broken(summary).forEach(sentence -> page.alert("LIMIT BROKEN: " + sentence));
    page.chart("HDOP", time.label(), "HDOP")
        .limit(Scenario.HDOP_LIMIT)
        .line("HDOP", hdop.points(time.seconds()));
    page.chart("VDOP", time.label(), "VDOP").logY().line("VDOP", vdop.points(time.seconds()));
    page.chart("Satellites in view", time.label(), "satellites")
        .line("above the mask", visible.points(time.seconds()));
    page.panel("orbits", "Constellation at the start (drag to turn)")
        .put("satellites", picture)
        .put("site", scenario.user().place().site().position());
    page.chart("Lowest altitude", "PRN", "km")
        .dots("lowest altitude", Chart.points(satellites, "prn", "min_altitude_km"));
    return new Findings(
        summary, page.table("First outages: HDOP over 3.5, or no fix", firstOutages));
  }
}
