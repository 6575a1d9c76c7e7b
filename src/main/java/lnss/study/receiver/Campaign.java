package lnss.study.receiver;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.plugin.AlgorithmSpec;
import lnss.report.Chart;
import lnss.report.Page;
import lnss.rig.LinkSource;
import lnss.rig.Outputs;
import lnss.rig.event.RunListener;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.study.Batch;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * Monte Carlo over seeds. Epochs within a run are correlated, so intervals come from the spread
 * between seeds.
 */
public final class Campaign {
  public static final Batch.Kind<Row, Summary> KIND =
      new Batch.Kind<>("campaign", Row.class, Campaign::present);

  public record Row(long seed, @Json.Inline ReceiverSummary.Headline figures) {}

  public record Summary(Map<String, Means> algorithms) {}

  public record Means(
      Interval availability,
      Interval fixShare,
      @Json.Key("horizontal_95") Interval inEllipse,
      @Json.Key("position_95") Interval inEllipsoid,
      Interval flaggedShare,
      Interval horizontalRmsM,
      Interval verticalRmsM,
      Interval horizontalP95M,
      Interval misleading,
      @Json.MayLack @Json.UnlessNull @Nullable Interval attitudeRmsDeg) {}

  private Campaign() {}

  /** The seeds count up from the scenario's. */
  public static Batch<Row, Summary> batch(
      Scenario original, List<AlgorithmSpec> specs, int seeds, Progress progress) {
    Scenario scenario = AlgorithmComparison.lineUp(original, specs);
    Environment environment = scenario.environment(progress);
    List<? extends Satellite> satellites = scenario.satellites(environment, progress);
    new TruthModel(scenario, environment, satellites, progress).close();
    Json options =
        new Json()
            .put(
                "algorithms",
                specs.stream().map(spec -> spec.name() + spec.settings() + spec.digest()).toList());
    return KIND.batch(
        original,
        seeds,
        options,
        index -> {
          Scenario seeded =
              AlgorithmComparison.lineUp(original.withSeed(original.seed() + index), specs);
          RunResult result =
              LinkSource.inMemory(
                      new TruthModel(seeded, environment, satellites, Progress.NONE),
                      new Outputs(null, RunListener.NONE, progress.muted()))
                  .run();
          return AlgorithmComparison.headlines(seeded, result, specs.size()).stream()
              .map(row -> new Row(seeded.seed(), row))
              .toList();
        });
  }

  private static Summary present(List<Row> rows, Page page) {
    Map<String, Means> algorithms = new LinkedHashMap<>();
    List<Json> table = new ArrayList<>();
    Chart errors = page.chart("Horizontal RMS of each seed", "seed", "m");
    Chart coverage = page.chart("Share inside the 95 % ellipse", "seed", "share");
    rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.figures.name(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, runs) -> {
              Means means = means(runs.stream().map(Row::figures).toList());
              algorithms.put(name, means);
              Json each = Json.of(means);
              each.keys()
                  .forEach(
                      figure ->
                          table.add(
                              new Json()
                                  .put("algorithm", name)
                                  .put("figure", figure)
                                  .putAll(each.object(figure))));
              errors.dots(name, Chart.points(runs, Row::seed, row -> row.figures.horizontalRmsM()));
              coverage.dots(name, Chart.points(runs, Row::seed, row -> row.figures.inEllipse()));
              page.fact(name + ": horizontal RMS, m", means.horizontalRmsM.text())
                  .fact(name + ": inside the 95 % ellipse", means.inEllipse.text());
            });
    page.table("Means over seeds, with 95 % confidence intervals", table);
    return new Summary(algorithms);
  }

  private static Means means(List<ReceiverSummary.Headline> runs) {
    double any = Double.POSITIVE_INFINITY;
    return new Means(
        interval(runs, run -> run.availability(), 1, 1),
        interval(runs, run -> run.fixShare(), 1, 1),
        interval(runs, run -> run.inEllipse(), 1, 1),
        interval(runs, run -> run.inEllipsoid(), 1, 1),
        interval(runs, run -> run.flaggedShare(), 1, 1),
        interval(runs, run -> run.horizontalRmsM(), 2, any),
        interval(runs, run -> run.verticalRmsM(), 2, any),
        interval(runs, run -> run.horizontalP95M(), 1, any),
        interval(runs, run -> (double) run.misleading(), 1, any),
        runs.get(0).attitudeRmsDeg() == null
            ? null
            : interval(runs, run -> requireNonNull(run.attitudeRmsDeg()), 2, any));
  }

  private static Interval interval(
      List<ReceiverSummary.Headline> runs,
      ToDoubleFunction<ReceiverSummary.Headline> figure,
      double power,
      double most) {
    return Interval.of(runs.stream().mapToDouble(figure), power, most);
  }
}
