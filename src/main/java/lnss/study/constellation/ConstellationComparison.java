package lnss.study.constellation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lnss.firmware.wire.Fix;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.report.stats.Envelope;
import lnss.scenario.Scenario;
import lnss.world.orbit.Environment;
import lnss.world.orbit.OrbitLost;

/** The geometry that each of several constellations gives one user. */
public final class ConstellationComparison {
  public static final List<String> AT_A_SITE = List.of("duration=30d", "step=5min");

  public record Summary(List<Row> constellations) {}

  /**
   * How one constellation did.
   *
   * @param rmsHdop of the epochs with a fix
   */
  public record Row(
      String name,
      int satellites,
      String start,
      double availability,
      double fixShare,
      double rmsHdop,
      double minVisible,
      double longestOutageS) {}

  /** Follows one constellation's epochs. */
  private static final class Trace implements DopSurvey.Listener {
    final Envelope hdop = new Envelope();
    final Envelope visible = new Envelope();
    long outage;
    long longest;

    @Override
    public void epoch(long elapsed, int inView, double[] squares) {
      hdop.add(elapsed * 1e-9, Math.sqrt(squares[Fix.HDOP]));
      visible.add(elapsed * 1e-9, inView);
      outage = DopStatistics.isAvailable(squares) ? 0 : outage + 1;
      longest = Math.max(longest, outage);
    }
  }

  private ConstellationComparison() {}

  /**
   * The scenarios differ only in their satellites, forces and start. The first is the user's own: a
   * dated path is read against its start, so that every constellation sees the same route over the
   * Moon.
   */
  public static Findings<Summary> run(
      Map<String, Scenario> scenarios, Supplier<OutputFolder> output, Progress progress) {
    Scenario first = scenarios.values().iterator().next();
    TimeAxis time = TimeAxis.of(first.seconds());
    var page =
        new Page("lnss constellations", first.describe().replace(" from " + first.start(), ""));
    List<Row> rows = new ArrayList<>();
    Map<String, Trace> traces = new LinkedHashMap<>();
    Environment home = first.environment(progress);
    first.user().place().survey(home, first.seconds(), progress);
    progress.begin("constellations", (long) first.epochs() * scenarios.size());
    scenarios.forEach(
        (name, scenario) -> {
          Environment environment = scenario.environment(progress);

          var survey =
              new DopSurvey(
                  first,
                  home,
                  new ConstellationGeometry(
                      environment, scenario.satellites(environment, progress), scenario.seconds()));
          var trace = new Trace();
          boolean whole;
          try {
            whole = survey.run(scenario.step(), trace, progress);
          } catch (OrbitLost lost) {
            throw new BadInput(name + ": " + lost.getMessage());
          }
          DopStatistics.Summary found = survey.statistics.summary();
          if (whole) {
            traces.put(name, trace);
            rows.add(
                new Row(
                    name,
                    survey.fleet.orbits.size(),
                    scenario.start().toString(),
                    found.availability(),
                    1 - found.epochsWithoutFix() / (double) found.epochs(),
                    found.hdop().rms(),
                    found.visible().min(),
                    trace.longest * scenario.step() / 1e9));
          }
        });
    rows.forEach(
        row ->
            page.fact(
                row.name,
                Numbers.percent(row.availability)
                    + " available, longest outage "
                    + Numbers.plain(Math.rint(row.longestOutageS / 6) / 10)
                    + " min"));
    page.table("Constellations: available means an HDOP of 3.5 or less", Json.rows(rows));
    traces.forEach(
        (name, trace) ->
            page.chart("HDOP: " + name, time.label(), "HDOP")
                .limit(Scenario.HDOP_LIMIT)
                .line("HDOP", trace.hdop.points(time.seconds())));
    Chart visible = page.chart("Satellites in view", time.label(), "satellites");
    traces.forEach((name, trace) -> visible.line(name, trace.visible.points(time.seconds())));
    OutputFolder folder = output.get();
    CsvWriter.write(folder.file("constellations.csv"), Json.rows(rows));
    return new Findings<>(progress.cancelled(), new Summary(rows), page).write(folder);
  }
}
