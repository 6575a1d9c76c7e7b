package lnss.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.config.Scenario;
import lnss.device.Recipe;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.orbit.Environment;
import lnss.orbit.Satellite;
import lnss.report.Chart;
import lnss.report.Page;
import lnss.rig.Result;
import lnss.rig.Rig;
import lnss.rig.Watcher;
import lnss.rig.World;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * Monte Carlo over seeds. Epochs within a run are correlated, so intervals come from the spread
 * between seeds.
 */
public final class Campaign {
  private static final List<String> SHARES =
      List.of("availability", "fix_share", "horizontal_95", "position_95", "flagged_share");
  private static final List<String> OTHERS =
      List.of("horizontal_rms_m", "vertical_rms_m", "horizontal_p95_m", "misleading");

  private Campaign() {}

  /** The seeds count up from the scenario's. */
  public static Batch batch(Scenario original, List<Recipe> recipes, int seeds, Progress progress) {
    Scenario scenario = Contest.lineUp(original, recipes);
    Environment environment = scenario.environment();
    List<? extends Satellite> satellites = scenario.space().constellation().satellites(environment);
    new World(scenario, environment, satellites, progress).close();
    Json plan =
        Batch.plan("campaign", original, seeds)
            .put(
                "algorithms",
                recipes.stream()
                    .map(recipe -> recipe.name() + recipe.settings() + recipe.digest())
                    .toList());
    return new Batch(
        plan,
        index -> {
          Scenario seeded = scenario.withSeed(scenario.seed() + index);
          Result result =
              Rig.run(
                  new World(seeded, environment, satellites, Progress.NONE),
                  Rig.Setup.inMemory(null, Watcher.NONE, progress.muted()));
          return Contest.rows(seeded, result, recipes.size()).stream()
              .map(row -> new Json().put("seed", seeded.seed()).putAll(row))
              .toList();
        });
  }

  static void present(List<Json> rows, Json summary, Page page) {
    var algorithms = new Json();
    List<Json> table = new ArrayList<>();
    Chart errors = page.chart("Horizontal RMS of each seed", "seed", "m");
    Chart coverage = page.chart("Share inside the 95 % ellipse", "seed", "share");
    rows.stream()
        .collect(
            Collectors.groupingBy(row -> row.text("name"), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, runs) -> {
              var figures = new Json();
              Stream.concat(SHARES.stream(), OTHERS.stream())
                  .forEach(
                      figure -> {
                        figures.put(figure, interval(runs, figure));
                        table.add(
                            new Json()
                                .put("algorithm", name)
                                .put("figure", figure)
                                .putAll(figures.object(figure)));
                      });
              algorithms.put(name, figures);
              errors.dots(name, Chart.points(runs, "seed", "horizontal_rms_m"));
              coverage.dots(name, Chart.points(runs, "seed", "horizontal_95"));
              page.fact(name + ": horizontal RMS, m", spread(figures.object("horizontal_rms_m")))
                  .fact(
                      name + ": inside the 95 % ellipse", spread(figures.object("horizontal_95")));
            });
    summary.put("algorithms", algorithms);
    page.table("Means over seeds, with 95 % confidence intervals", table);
  }

  private static String spread(Json interval) {
    return Numbers.fixed(interval.number("mean"), 3)
        + " ("
        + Numbers.fixed(interval.number("low"), 3)
        + " to "
        + Numbers.fixed(interval.number("high"), 3)
        + ")";
  }

  /** Student's t. An RMS is pooled as a mean square. */
  private static Json interval(List<Json> runs, String figure) {
    double power = figure.contains("_rms_") ? 2 : 1;
    var values =
        new DescriptiveStatistics(
            runs.stream()
                .mapToDouble(run -> Math.pow(run.number(figure), power))
                .filter(Double::isFinite)
                .toArray());
    double half =
        values.getN() < 2
            ? Double.NaN
            : new TDistribution(values.getN() - 1.0).inverseCumulativeProbability(0.975)
                * values.getStandardDeviation()
                / Math.sqrt((double) values.getN());
    DoubleUnaryOperator back =
        value ->
            Math.pow(Math.max(0, SHARES.contains(figure) ? Math.min(1, value) : value), 1 / power);
    return new Json()
        .put("mean", back.applyAsDouble(values.getMean()))
        .put("low", back.applyAsDouble(values.getMean() - half))
        .put("high", back.applyAsDouble(values.getMean() + half))
        .put("seeds", values.getN());
  }
}
