package lnss.study.receiver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.plugin.AlgorithmSpec;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.stats.Distribution;
import lnss.rig.LinkSource;
import lnss.rig.Outputs;
import lnss.rig.event.RunListener;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.scenario.Station;

/** Algorithms side by side, each as a receiver of its own on the user's antenna. */
public final class AlgorithmComparison {
  public record Summary(List<Row> algorithms, Map<String, ReceiverSummary> details) {}

  public record Row(@Json.Inline ReceiverSummary.Headline figures, double stepUs) {}

  private AlgorithmComparison() {}

  /** The scenario with one station for each algorithm, and the base that they use, if any. */
  public static Scenario lineUp(Scenario scenario, List<AlgorithmSpec> specs) {
    List<Station> stations = new ArrayList<>();
    for (AlgorithmSpec spec : specs) {
      String name = spec.name().replaceAll("^.*\\.|[^\\w-]", "");
      boolean taken =
          Stream.concat(stations.stream(), scenario.stations().stream())
              .anyMatch(other -> other.name().equals(name));
      stations.add(scenario.user().twin(taken ? name + "-" + (stations.size() + 1) : name, spec));
    }
    scenario.stations().stream()
        .filter(other -> other.name().equals(scenario.user().device().base()))
        .forEach(base -> stations.add(base.twin(base.name(), base.device().spec())));
    Scenario lineUp = scenario.inLockstep().withStations(stations);
    lineUp.requireSelfContained();
    return lineUp;
  }

  /** The rows of the first {@code count} stations. */
  static List<ReceiverSummary.Headline> headlines(Scenario scenario, RunResult result, int count) {
    result.rethrow();
    return scenario.stations().stream()
        .limit(count)
        .map(station -> result.summary().station(station.name()).headline(station.name()))
        .toList();
  }

  public static Findings<Summary> run(
      Scenario original,
      List<AlgorithmSpec> specs,
      Supplier<OutputFolder> output,
      Progress progress) {
    Scenario scenario = lineUp(original, specs);
    TruthModel world = TruthModel.of(scenario, progress);
    OutputFolder folder = output.get();
    RunResult result =
        LinkSource.inMemory(world, new Outputs(folder, RunListener.NONE, progress)).run();
    folder.rename("epochs.csv", "epochs-" + scenario.user().name() + ".csv");
    List<ReceiverSummary.Headline> headlines = headlines(scenario, result, specs.size());
    var page =
        new Page(
            "lnss compare",
            scenario.describe() + ", seed " + scenario.seed() + "; identical measurements for all");
    Chart horizontal = page.chart("Horizontal error", "m", "share of fixes").logX();
    Chart vertical = page.chart("Vertical error", "m", "share of fixes").logX();
    Map<String, ReceiverSummary> details = new LinkedHashMap<>();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < headlines.size(); i++) {
      String name = headlines.get(i).name();
      ReceiverSummary own = result.summary().station(name);
      var row = new Row(headlines.get(i), 1000 * own.latencyMs().device().p50());
      details.put(name, own);
      rows.add(row);
      horizontal.line(name, cumulative(result.scores().get(i).horizontal));
      vertical.line(name, cumulative(result.scores().get(i).vertical));
      Double attitude = row.figures.attitudeRmsDeg();
      page.fact(
          name,
          "RMS "
              + Numbers.fixed(row.figures.horizontalRmsM(), 2)
              + " m, fixes "
              + Numbers.percent(row.figures.fixShare())
              + ", in ellipse "
              + Numbers.percent(row.figures.inEllipse())
              + (attitude == null || attitude.isNaN()
                  ? ""
                  : ", attitude " + Numbers.fixed(attitude, 3) + "° RMS")
              + ", "
              + Numbers.fixed(row.stepUs, 1)
              + " µs");
    }
    CsvWriter.write(folder.file("compare.csv"), Json.rows(rows));
    page.table("Algorithms", Json.rows(rows))
        .text(
            "Reading this",
            "horizontal_95 and position_95 are the shares of fixes whose own 95 % region holds the truth. Errors stay correlated for hours, so one run scatters widely about 0.95: use lnss campaign to judge it. step_us is the median of the whole receiver step; a plug-in's includes the handover to its watchdog thread, which lnss timing leaves out.");
    return new Findings<>(result.summary().partial(), new Summary(rows, details), page)
        .write(folder);
  }

  private static List<double[]> cumulative(Distribution errors) {
    return IntStream.rangeClosed(1, 200)
        .mapToObj(k -> new double[] {errors.quantile(k / 200.0), k / 200.0})
        .filter(point -> point[0] > 0)
        .toList();
  }
}
