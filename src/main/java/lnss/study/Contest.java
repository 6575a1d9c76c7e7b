package lnss.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.config.Scenario;
import lnss.config.Station;
import lnss.device.Recipe;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.Result;
import lnss.rig.Rig;
import lnss.rig.Watcher;
import lnss.rig.World;
import lnss.stats.Distribution;
import lnss.view.RunReport;

/** Algorithms side by side, each as a receiver of its own on the user's antenna. */
public final class Contest {
  private Contest() {}

  /** The scenario with one station for each algorithm, and the base that they use, if any. */
  public static Scenario lineUp(Scenario scenario, List<Recipe> recipes) {
    List<Station> stations = new ArrayList<>();
    for (Recipe recipe : recipes) {
      String name = recipe.name().replaceAll("^.*\\.|[^\\w-]", "");
      boolean taken =
          Stream.concat(stations.stream(), scenario.stations().stream())
              .anyMatch(other -> other.name().equals(name));
      stations.add(scenario.user().twin(taken ? name + "-" + (stations.size() + 1) : name, recipe));
    }
    scenario.stations().stream()
        .filter(other -> other.name().equals(scenario.user().device().base()))
        .forEach(base -> stations.add(base.twin(base.name(), base.device().recipe())));
    return scenario.withStations(stations).unattended();
  }

  /** The rows of the first {@code count} stations. */
  static List<Json> rows(Scenario scenario, Result result, int count) {
    if (result.failure() != null) {
      throw result.failure();
    }
    return scenario.stations().stream()
        .limit(count)
        .map(station -> RunReport.row(station.name(), result.station(station.name())))
        .toList();
  }

  public static Findings run(
      Scenario original, List<Recipe> recipes, Supplier<OutputFolder> output, Progress progress) {
    Scenario scenario = lineUp(original, recipes);
    World world = World.of(scenario, progress);
    OutputFolder folder = output.get();
    Result result = Rig.run(world, Rig.Setup.inMemory(folder, Watcher.NONE, progress));
    folder.rename("epochs.csv", "epochs-" + scenario.user().name() + ".csv");
    List<Json> rows = rows(scenario, result, recipes.size());
    var page =
        new Page(
            "lnss compare",
            scenario.describe() + ", seed " + scenario.seed() + "; identical measurements for all");
    Chart horizontal = page.chart("Horizontal error", "m", "share of fixes").logX();
    Chart vertical = page.chart("Vertical error", "m", "share of fixes").logX();
    var details = new Json();
    for (int i = 0; i < rows.size(); i++) {
      Json row = rows.get(i);
      String name = row.text("name");
      details.put(
          name,
          result
              .station(name)
              .only(
                  key ->
                      !Set.of(
                              "format",
                              "partial",
                              "stopped_by",
                              "limits",
                              "stations",
                              "min_altitude_km")
                          .contains(key)));
      row.put("step_us", 1000 * result.station(name).number("latency_ms.device.p50"));
      horizontal.line(name, cumulative(result.scores().get(i).horizontal));
      vertical.line(name, cumulative(result.scores().get(i).vertical));
      page.fact(
          name,
          "RMS "
              + Numbers.fixed(row.number("horizontal_rms_m"), 2)
              + " m, fixes "
              + Numbers.percent(row.number("fix_share"))
              + ", in ellipse "
              + Numbers.percent(row.number("horizontal_95"))
              + ", "
              + Numbers.fixed(row.number("step_us"), 1)
              + " µs");
    }
    CsvWriter.write(folder.file("compare.csv"), rows);
    page.table("Algorithms", rows)
        .text(
            "Reading this",
            "horizontal_95 and position_95 are the shares of fixes whose own 95 % region holds the truth. Errors stay correlated for hours, so one run scatters widely about 0.95: use lnss campaign to judge it. step_us is the median of the whole receiver step; a plug-in's includes the handover to its watchdog thread, which lnss timing leaves out.");
    return new Findings(
            Findings.header(result.summary().flag("partial"))
                .put("algorithms", rows)
                .put("details", details),
            page)
        .write(folder);
  }

  private static List<double[]> cumulative(Distribution errors) {
    return IntStream.rangeClosed(1, 200)
        .mapToObj(k -> new double[] {errors.quantile(k / 200.0), k / 200.0})
        .filter(point -> point[0] > 0)
        .toList();
  }
}
