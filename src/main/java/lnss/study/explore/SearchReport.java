package lnss.study.explore;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.score.JunitXml;
import lnss.scenario.Check;
import lnss.scenario.Outline;
import lnss.study.Journal;
import org.jspecify.annotations.Nullable;

/**
 * The results of a search, or of its shards together: the findings' files, the summary, the page
 * and junit.xml.
 */
public final class SearchReport {
  /** At most this many failures by chance are kept as files. */
  private static final int MOST_UNCONFIRMED = 20;

  /**
   * The summary.json of a search.
   *
   * @param unconfirmed the trials that failed a statistical check on their own seed alone
   * @param unflyable the trials whose world could not be flown, as when a satellite hit the Moon
   */
  public record Summary(
      boolean passed,
      long seed,
      String covers,
      int trials,
      long failed,
      long unconfirmed,
      long unflyable,
      long epochs,
      long fixes,
      List<Found> findings,
      @Nullable Largest largest,
      List<String> notChecked,
      SearchCoverage coverage,
      List<Envelope.Omission> leftOut) {}

  public record Found(
      String file,
      String check,
      List<String> trigger,
      int firstTrial,
      int trials,
      String why,
      List<String> also) {}

  /** The trial in which the objective was largest. */
  public record Largest(String objective, double value, String unit, int trial, String file) {}

  private record Row(
      int trial,
      String outcome,
      boolean variant,
      long epochs,
      long fixes,
      String tightestCheck,
      double margin,
      double objective,
      String findings,
      String features) {}

  private final SearchPlan plan;
  private final int planned;
  private final List<TrialRecord> trials;
  private final Causes causes = new Causes();
  private final OutputFolder folder;
  private final Function<Path, String> command;

  /** The function gives the command that runs a scenario against the device. */
  public SearchReport(
      Journal.Contents journal, OutputFolder folder, Function<Path, String> command) {
    plan = journal.plan().options().as(SearchPlan.class).orElseThrow(journal::unreadable);
    planned = journal.plan().jobs();
    trials = journal.rows(TrialRecord.class);
    trials.forEach(causes::learn);
    this.folder = folder;
    this.command = command;
  }

  /** Whether every trial must be there for the search to be whole. */
  public static boolean isCounted(Journal.Plan plan) {
    return !plan.options().flag("timed");
  }

  /** The reason is null unless the search stopped early. */
  public Findings<Summary> write(@Nullable String stoppedBy) {
    SearchCoverage coverage = SearchCoverage.of(plan.features(), trials);
    List<String> unmade =
        Stream.concat(
                Stream.of(Spelling.of(Check.POSITION))
                    .filter(check -> trials.stream().allMatch(trial -> trial.fixes() == 0)),
                plan.insisted().stream()
                    .filter(
                        name ->
                            coverage.checks().stream().noneMatch(row -> row.check().equals(name))))
            .toList();
    List<Found> found =
        causes.all().stream()
            .map(
                cause ->
                    new Found(
                        FindingFiles.path(cause.finding()),
                        cause.finding().check(),
                        cause.finding().trigger(),
                        cause.firstTrial(),
                        cause.trials(),
                        cause.finding().why(),
                        cause.finding().also()))
            .toList();
    var summary =
        new Summary(
            stoppedBy == null && found.isEmpty() && unmade.isEmpty(),
            plan.seed(),
            plan.covers(coverage),
            trials.size(),
            count("failed"),
            count("unconfirmed"),
            count("void"),
            trials.stream().mapToLong(TrialRecord::epochs).sum(),
            trials.stream().mapToLong(TrialRecord::fixes).sum(),
            found,
            writeScenarios(),
            unmade,
            coverage,
            plan.leftOut());
    CsvWriter.write(
        folder.file("explore.csv"), Json.rows(trials.stream().map(SearchReport::row).toList()));
    folder.write("junit.xml", JunitXml.of(SearchJunit.suites(summary, stoppedBy, this::repeat)));

    return new Findings<>(stoppedBy != null, stoppedBy, summary, page(summary, stoppedBy != null))
        .write(folder);
  }

  private long count(String outcome) {
    return trials.stream().filter(trial -> trial.outcome().equals(outcome)).count();
  }

  private String repeat(String file) {
    return command.apply(folder.file(file));
  }

  /**
   * Writes the findings, the failures by chance, and the trial with the largest objective, which it
   * returns.
   */
  private @Nullable Largest writeScenarios() {
    List<TrialRecord> chance =
        trials.stream()
            .filter(trial -> trial.outcome().equals("unconfirmed"))
            .limit(MOST_UNCONFIRMED)
            .toList();
    Optional<TrialRecord> top =
        trials.stream()
            .filter(trial -> !trial.scenario().isEmpty() && !Double.isNaN(trial.objective()))
            .max(Comparator.comparingDouble(TrialRecord::objective));
    new FindingFiles(folder)
        .finish(causes, Stream.concat(chance.stream(), top.stream()).map(TrialRecord::scenario));
    chance.forEach(
        trial ->
            writeScenario(
                "unconfirmed-" + trial.trial() + ".toml",
                "It failed "
                    + String.join(", ", trial.failed())
                    + " on this seed, but not on others.",
                trial));
    if (top.isEmpty()) {
      return null;
    }
    var largest =
        new Largest(
            plan.objective(),
            top.get().objective(),
            Objective.named("the objective", plan.objective()).unit(),
            top.get().trial(),
            "largest.toml");
    writeScenario(largest.file, "The largest " + describe(largest) + ".", top.get());
    return largest;
  }

  private void writeScenario(String name, String remark, TrialRecord trial) {
    folder.write(
        name,
        "# "
            + remark
            + "\n"
            + trial
                .scenario()
                .replace(
                    '"' + SyntheticTerrain.FILE,
                    '"' + FindingFiles.FOLDER + "/" + SyntheticTerrain.FILE));
  }

  private static String describe(Largest largest) {
    return largest.objective
        + " was "
        + Numbers.plain(Numbers.round(largest.value, 4))
        + " "
        + largest.unit
        + ", in trial "
        + largest.trial;
  }

  private static Row row(TrialRecord trial) {
    TrialRecord.Margin tightest =
        trial.margins().stream()
            .min(Comparator.comparingDouble(TrialRecord.Margin::margin))
            .orElse(new TrialRecord.Margin("", Double.NaN));
    return new Row(
        trial.trial(),
        trial.outcome(),
        trial.variant(),
        trial.epochs(),
        trial.fixes(),
        tightest.check(),
        tightest.margin(),
        trial.objective(),
        String.join(" ", trial.causes()),
        String.join(" ", Trigger.of(new Outline(trial.keys()))));
  }

  private Page page(Summary summary, boolean stopped) {
    SearchCoverage coverage = summary.coverage;
    var page =
        new Page(
                "lnss explore",
                "Generated scenarios against " + plan.device() + ", from seed " + plan.seed() + ".")
            .fact(
                "Verdict",
                summary.passed
                    ? "passed"
                    : stopped && summary.findings.isEmpty() ? "STOPPED" : "FAILED")
            .fact("Covers", summary.covers)
            .fact(
                "Trials",
                summary.trials
                    + (plan.timed() || summary.trials == planned ? "" : " of " + planned)
                    + ", with "
                    + summary.fixes
                    + " fixes")
            .fact(
                "Failed / by chance / not flyable",
                summary.failed + " / " + summary.unconfirmed + " / " + summary.unflyable)
            .fact(
                "Features tried",
                coverage.features().stream().filter(row -> row.trials() > 0).count()
                    + " of "
                    + coverage.features().size()
                    + ", and "
                    + Numbers.fixed(100 * coverage.pairs(), 0)
                    + " % of their pairs")
            .fact(
                "Edge cases reached",
                coverage.edges().stream().filter(row -> row.trials() > 0).count()
                    + " of "
                    + coverage.edges().size());
    coverage.checks().stream()
        .findFirst()
        .ifPresent(
            row ->
                page.fact(
                    "Smallest margin",
                    Numbers.fixed(row.smallestMargin(), 2) + ", of " + row.check()));
    if (summary.largest != null) {
      page.fact("Largest", describe(summary.largest) + ": " + summary.largest.file);
    }
    summary.notChecked.forEach(check -> page.alert(check + ": " + SearchJunit.UNMADE + "."));
    for (Causes.Cause cause : causes.all()) {
      Finding finding = cause.finding();
      page.alert(
          finding.check()
              + ", in trial "
              + cause.firstTrial()
              + (cause.trials() > 1 ? " and " + (cause.trials() - 1) + " more" : "")
              + ": "
              + finding.why()
              + "\n  To repeat: "
              + repeat(FindingFiles.path(finding)));
      page.panel("code", FindingFiles.path(finding)).put("text", finding.scenario());
    }
    plot(page, coverage);
    return page.table(
            "Checks: a margin is the share of its bound that was to spare",
            Json.rows(coverage.checks()))
        .table("The envelope: trials with a fix, for each feature", Json.rows(coverage.features()))
        .table("Edge cases: trials with a fix that reached each", Json.rows(coverage.edges()))
        .table("Left out of the envelope", Json.rows(plan.leftOut()));
  }

  private void plot(Page page, SearchCoverage coverage) {
    Chart margins =
        page.chart("The smallest margins so far; a failure is drawn at −0.1", "trial", "margin")
            .limit(0);
    coverage.checks().stream()
        .limit(5)
        .forEach(
            row ->
                margins.line(
                    row.check(),
                    records(
                        trial ->
                            trial.margins().stream()
                                .filter(each -> each.check().equals(row.check()))
                                .mapToDouble(each -> Math.max(-0.1, each.margin()))
                                .findFirst()
                                .orElse(Double.NaN),
                        -1)));
    if (!plan.objective().isEmpty()) {
      page.chart(
              "The largest " + plan.objective() + " so far",
              "trial",
              Objective.named("the objective", plan.objective()).unit())
          .line(plan.objective(), records(TrialRecord::objective, 1));
    }
  }

  /** The steps of a figure's running maximum, or of its minimum for a sign of −1. */
  private List<double[]> records(ToDoubleFunction<TrialRecord> figure, int sign) {
    List<double[]> points = new ArrayList<>();
    double best = Double.NaN;
    for (TrialRecord trial : trials) {
      double value = figure.applyAsDouble(trial);
      boolean better = !Double.isNaN(value) && !(sign * value <= sign * best);
      if (!Double.isNaN(best) && (better || trial.equals(trials.get(trials.size() - 1)))) {
        points.add(new double[] {trial.trial(), best});
      }
      if (better) {
        best = value;
        points.add(new double[] {trial.trial(), best});
      }
    }
    return points;
  }
}
