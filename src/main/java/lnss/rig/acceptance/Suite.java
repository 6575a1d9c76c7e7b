package lnss.rig.acceptance;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.link.Transport;
import lnss.rig.LinkSource;
import lnss.rig.Outputs;
import lnss.rig.delivery.Silence;
import lnss.rig.judge.CheckResult;
import lnss.rig.score.LimitCheck;
import lnss.rig.score.RunResult;
import lnss.rig.score.RunSummary;
import lnss.rig.truth.TruthModel;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/** Runs scenarios one after another against one device. */
public final class Suite {
  /**
   * One scenario's run.
   *
   * @param required the optional checks that it demanded
   */
  public record Run(
      String name, RunSummary summary, Set<Check> required, @Nullable RuntimeException failure) {
    /** In a few words. */
    public String verdict() {
      if (summary.partial()) {
        return "STOPPED";
      }
      return summary.passed()
          ? "passed"
          : Stream.concat(
                  summary.checks().stream()
                      .filter(CheckResult::failed)
                      .map(check -> Spelling.of(check.check())),
                  summary.limits().stream().filter(limit -> !limit.passed()).map(LimitCheck::limit))
              .collect(Collectors.joining(", ", "FAILED ", ""));
    }
  }

  /** A scenario of more epochs is announced, since its verdict is some time in coming. */
  private static final int LONG = 100_000;

  private final Supplier<Transport> transport;
  private final Set<Integer> externalSatellites;
  private final Progress progress;
  private final Set<Check> required = EnumSet.noneOf(Check.class);
  private final List<Run> runs = new ArrayList<>();
  private boolean deviceSeen;

  public Suite(
      Supplier<Transport> transport,
      Set<Integer> externalSatellites,
      Set<Check> required,
      Progress progress) {
    this.transport = transport;
    this.externalSatellites = externalSatellites;
    this.progress = progress;
    this.required.addAll(required);
  }

  /**
   * It goes on after a device has fallen silent in mid-run, since that may be a bug which the
   * scenario provoked. Any other failure ends it.
   *
   * @param folders gives each run's folder by its name; null for a run that writes nothing
   * @param goOn hears of each run as it ends, and says whether the suite is to go on
   */
  public void run(
      Map<String, Scenario> scenarios,
      Function<String, @Nullable OutputFolder> folders,
      Predicate<Run> goOn) {
    for (var entry : scenarios.entrySet()) {
      Run run = runOne(entry.getKey(), entry.getValue(), folders);
      runs.add(run);
      boolean answered = run.summary.user().status().values().stream().anyMatch(count -> count > 0);
      if (!goOn.test(run)
          || progress.cancelled()
          || (run.failure != null && !(run.failure instanceof Silence && answered))) {
        break;
      }
      deviceSeen |= answered;
      // What a device has given once, it may not leave out where the going gets harder.
      run.summary.checks().stream()
          .filter(
              check ->
                  check.check().isImplied() && check.outcome() != CheckResult.Outcome.NOT_CHECKED)
          .forEach(check -> required.add(check.check()));
    }
  }

  /** Those made so far. */
  public List<Run> runs() {
    return runs;
  }

  private Run runOne(
      String name, Scenario given, Function<String, @Nullable OutputFolder> folders) {
    Set<Check> demanded = EnumSet.noneOf(Check.class);
    demanded.addAll(required);
    demanded.addAll(given.checks().required());
    Scenario scenario = given.requiring(demanded);
    TruthModel world = TruthModel.of(scenario, progress);
    OutputFolder folder = folders.apply(name);
    var plots = new RunPlots(scenario, world.scenery());
    if (folder != null) {
      RunReport.begin(scenario, folder);
    }
    if (scenario.epochs() > LONG) {
      progress.say(name + " has " + scenario.epochs() + " epochs");
    }
    RunResult result =
        LinkSource.start(
                world,
                new LinkSource.Setup(
                    transport.get(), externalSatellites, new ArrayDeque<>(), deviceSeen),
                new Outputs(folder, plots, progress))
            .run();
    if (!demanded.contains(Check.PROTECTION)) {
      result = result.with(result.summary().excusingProtection());
    }
    if (folder != null) {
      RunReport.finish(name, result, RunReport.page(name, result, plots), folder);
    }
    return new Run(name, result.summary(), demanded, result.failure());
  }
}
