package lnss.study.receiver;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.radio.Sampling;
import lnss.report.Chart;
import lnss.report.Page;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.radio.BasebandSource;
import lnss.rig.score.RunResult;
import lnss.rig.score.TestFigure;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.scenario.StandardTest;
import lnss.study.Batch;
import lnss.world.Truth;

/**
 * The standard tests of the software receiver, each over several trials. A trial has its own seed,
 * and starts at its own second of a frame, on which the time to a first fix depends.
 */
public final class DataSheet {
  public static final Batch.Kind<Row, Summary> KIND =
      new Batch.Kind<>("characterise", Row.class, DataSheet::present);

  /**
   * Any twelve trials in a row start at all twelve seconds of a frame, and fewer are spread out.
   */
  private static final int STRIDE = 5;

  /**
   * One trial. Its seed and start repeat it.
   *
   * @param increment between the levels of its staircase; for a time, the step
   */
  public record Row(
      @Json.Inline TestFigure.Result figure, double increment, long seed, String startUtc) {}

  /**
   * One test over all its trials.
   *
   * @param interval of the trials' values. It is widened by the increment of the staircase
   * @param bound how the true mean relates to it, which is exact only if every trial's value is
   */
  public record Line(
      String unit,
      @Json.Inline Interval interval,
      double least,
      double most,
      TestFigure.Bound bound,
      String note) {
    String text() {
      String range =
          Double.isNaN(interval.low())
              ? ""
              : " ("
                  + Numbers.fixed(interval.low(), 1)
                  + " to "
                  + Numbers.fixed(interval.high(), 1)
                  + ")";
      return bound.qualify(Numbers.fixed(interval.mean(), 1) + " " + unit + range, note);
    }
  }

  public record Summary(Map<String, Line> tests) {}

  private DataSheet() {}

  /**
   * Plans the trials.
   *
   * @param base the scenario that the user gave
   * @param tests one for each test, with its {@code [test]}
   * @param setups give a run's setup for its world
   * @param title says what was tested
   * @param options all else that the results depend on
   */
  public static Batch<Row, Summary> batch(
      Scenario base,
      List<Scenario> tests,
      int trials,
      Function<TruthModel, BasebandSource.Setup> setups,
      String title,
      Json options,
      Progress progress) {
    return KIND.batch(
        base,
        title,
        tests.size() * trials,
        options.put("trials", trials).put("tests", tests.stream().map(Scenario::digest).toList()),
        job -> {
          Scenario test = tests.get(job / trials);
          int trial = job % trials;
          return List.of(
              run(
                  test.with(
                      "seed=" + (test.seed() + trial),
                      "start="
                          + test.start().plusSeconds((long) STRIDE * trial % Afs.FRAME_SECONDS)),
                  setups,
                  progress.muted()));
        });
  }

  /** Names the samples and the settings that the figures depend on most. */
  public static String title(Scenario base, Sampling sampling, Tuning tuning) {
    return String.join(
        ", ",
        sampling.describe(),
        "PLL " + Numbers.plain(tuning.pllBandwidth()) + " Hz",
        "DLL " + Numbers.plain(tuning.dllBandwidth()) + " Hz",
        "integration " + Durations.format(tuning.periods() * Afs.PERIOD_NANOS),
        tuning.searchRate() + " FFTs a second",
        base.user().device().spec().name());
  }

  private static Row run(
      Scenario scenario, Function<TruthModel, BasebandSource.Setup> setups, Progress progress) {
    StandardTest test = requireNonNull(scenario.test());
    var figure = new TestFigure(test, scenario.seconds());
    TruthModel world = TruthModel.underTest(scenario, progress);
    Session<BasebandSource> session =
        BasebandSource.start(world, setups.apply(world), new Outputs(null, figure, progress));
    while (session.isRunning() && !figure.isSettled()) {
      session.step();
    }
    RunResult result = session.finish();
    result.rethrow();
    List<Double> levels = test.levels();
    return new Row(
        figure.result(),
        levels.size() < 2 ? scenario.step() / 1e9 : Math.abs(levels.get(1) - levels.get(0)),
        scenario.seed(),
        scenario.start().toString());
  }

  /** The PRN of the highest satellite at the start, which stays in view the longest. */
  public static int highest(Scenario scenario, Progress progress) {
    try (TruthModel world = TruthModel.of(scenario, progress)) {
      world.advanceTo(0, new EventLog(RunListener.NONE, Progress.NONE, null));
      Truth truth = world.truth(0, 0);
      return IntStream.range(0, truth.count)
          .boxed()
          .max(Comparator.comparingDouble(k -> truth.sky[4 * k + 2]))
          .map(k -> truth.prn[k])
          .orElseThrow(
              () ->
                  new BadInput(
                      "no satellite is in view at the start. Choose another start or place."));
    }
  }

  private static Summary present(List<Row> rows, Page page) {
    Map<String, Line> lines = new LinkedHashMap<>();
    List<Json> table = new ArrayList<>();
    Map<String, Chart> charts = new LinkedHashMap<>();
    rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> Spelling.of(row.figure.kind()), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, trials) -> {
              Line line = line(trials);
              lines.put(name, line);
              table.add(new Json().put("test", name).putAll(Json.of(line)));
              page.fact(name, line.text());
              charts
                  .computeIfAbsent(
                      line.unit, unit -> page.chart("Each trial, in " + unit, "seed", unit))
                  .dots(name, Chart.points(trials, Row::seed, row -> row.figure.value()));
            });
    page.table("Means over the trials, with 95 % confidence intervals", table);
    return new Summary(lines);
  }

  static Line line(List<Row> trials) {
    List<TestFigure.Result> figures = trials.stream().map(Row::figure).toList();
    List<TestFigure.Bound> bounds = figures.stream().map(TestFigure.Result::bound).toList();
    boolean mixed =
        bounds.contains(TestFigure.Bound.OR_BETTER) && bounds.contains(TestFigure.Bound.WORSE);
    TestFigure.Bound bound =
        mixed
            ? TestFigure.Bound.NONE
            : bounds.stream().max(Comparator.naturalOrder()).orElseThrow();
    double[] values =
        bound == TestFigure.Bound.NONE
            ? new double[0]
            : figures.stream().mapToDouble(TestFigure.Result::value).toArray();
    Interval spread = Interval.of(Arrays.stream(values), 1, Double.POSITIVE_INFINITY);
    // Trials that all stop at one level have no spread, and yet do not give the figure exactly.
    double grain = trials.get(0).increment / 2;
    boolean exact = bound == TestFigure.Bound.EXACT;
    return new Line(
        figures.get(0).unit(),
        new Interval(
            spread.mean(),
            exact ? Math.max(0, spread.low() - grain) : Double.NaN,
            exact ? spread.high() + grain : Double.NaN,
            spread.seeds()),
        Arrays.stream(values).min().orElse(Double.NaN),
        Arrays.stream(values).max().orElse(Double.NaN),
        bound,
        figures.stream()
            .map(TestFigure.Result::note)
            .filter(note -> !note.isEmpty())
            .findFirst()
            .orElse(mixed ? "some trials failed the first level, and some passed the last" : ""));
  }
}
