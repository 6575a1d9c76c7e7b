package lnss.rig.acceptance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.judge.CheckResult;
import lnss.rig.score.JunitXml;
import lnss.rig.score.LimitCheck;
import lnss.rig.score.RunSummary;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/** The verdict of a suite: its summary, its page and its junit.xml. */
public final class SuiteReport {
  /** The checks that no scenario could make are listed by name. */
  public record Verdict(
      boolean passed,
      Covers covers,
      List<Check> notChecked,
      List<Limit> limits,
      List<Checked> checks) {}

  /**
   * What a pass says about a device.
   *
   * @param suite whether the whole shipped suite was among the scenarios
   * @param changedKeys those that the command line set, so that the scenarios may no longer test
   *     what they should
   */
  public record Covers(
      @Json.Inline Scope scope, boolean suite, boolean soak, List<String> changedKeys) {
    String describe() {
      if (!changedKeys.isEmpty()) {
        return "only these scenarios as changed by "
            + Spelling.list(changedKeys)
            + ", and not the suite as it is shipped";
      }
      return suite
          ? scope.describe() + (soak ? "; long runs" : "; no long runs")
          : "only the scenarios that were run, and not the whole suite";
    }
  }

  public record Limit(String scenario, @Json.Inline LimitCheck limit) {}

  public record Checked(String scenario, @Json.Inline CheckResult result) {}

  /** One way in which one run failed. */
  private record Complaint(Suite.Run run, String subject, String sentence, boolean explained) {}

  private static final String FINISHED = "finished";
  private static final String LIMITS = "limits";

  /** From causes to their effects, roughly. */
  private static final List<String> ORDER =
      Stream.of(Stream.of(FINISHED), Stream.of(Check.values()).map(Spelling::of), Stream.of(LIMITS))
          .flatMap(names -> names)
          .toList();

  /** Their causes come from the error itself, and not from what the scenario did. */
  private static final Set<Check> SIGNED =
      Set.of(Check.POSITION, Check.CLOCK, Check.VELOCITY, Check.CLOCK_DRIFT);

  private final List<Suite.Run> runs;
  private final Covers covers;
  private final Set<Check> insisted;
  private final Function<Suite.Run, String> command;
  private final List<Complaint> complaints = new ArrayList<>();

  /**
   * Adds up the runs.
   *
   * @param insisted the optional checks that fail the suite if no scenario made them
   * @param command gives the command that repeats a run
   */
  public SuiteReport(
      List<Suite.Run> runs,
      Covers covers,
      Set<Check> insisted,
      Function<Suite.Run, String> command) {
    this.covers = covers;
    this.insisted = insisted;
    this.runs = runs;
    this.command = command;
    for (Suite.Run run : runs) {
      RunSummary summary = run.summary();
      if (summary.stoppedBy() != null) {
        complaints.add(new Complaint(run, FINISHED, summary.stoppedBy(), false));
      }
      for (CheckResult check : summary.checks()) {
        if (check.failure() != null) {
          complaints.add(
              new Complaint(
                  run,
                  Spelling.of(check.check()),
                  check.sentence(),
                  SIGNED.contains(check.check()) && !check.failure().cause().isEmpty()));
        }
      }
      summary
          .broken()
          .forEach(sentence -> complaints.add(new Complaint(run, LIMITS, sentence, false)));
    }
  }

  /** The suite had that many scenarios; something may have stopped it between two of them. */
  public Findings<Verdict> write(int planned, @Nullable String stoppedBy, OutputFolder folder) {
    String reason =
        stoppedBy != null
            ? stoppedBy
            : runs.stream()
                .map(run -> run.summary().stoppedBy())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    boolean partial = reason != null || runs.size() < planned;
    List<Checked> checks =
        runs.stream()
            .flatMap(
                run -> run.summary().checks().stream().map(check -> new Checked(run.name(), check)))
            .toList();
    List<Limit> limits =
        runs.stream()
            .flatMap(
                run -> run.summary().limits().stream().map(limit -> new Limit(run.name(), limit)))
            .toList();
    // One that is required is listed too, if no scenario gave cause to make it.
    List<Check> notChecked =
        Stream.concat(
                checks.stream()
                    .filter(each -> each.result.outcome() == CheckResult.Outcome.NOT_CHECKED)
                    .map(each -> each.result.check()),
                runs.stream()
                    .flatMap(run -> run.required().stream())
                    .filter(
                        check -> checks.stream().noneMatch(each -> each.result.check() == check)))
            .distinct()
            .sorted()
            .toList();
    List<Check> unmade =
        partial
            ? List.of()
            : notChecked.stream()
                .filter(insisted::contains)
                .filter(
                    check ->
                        checks.stream()
                            .noneMatch(
                                each ->
                                    each.result.check() == check
                                        && each.result.outcome()
                                            != CheckResult.Outcome.NOT_CHECKED))
                .toList();
    var verdict =
        new Verdict(
            !partial && complaints.isEmpty() && unmade.isEmpty(),
            covers,
            notChecked,
            limits,
            checks);
    List<JunitXml.Suite> suites = new ArrayList<>();
    runs.forEach(
        run -> suites.add(JunitXml.Suite.of(run.name(), run.summary(), command.apply(run))));
    Page page = page(verdict, planned, partial);
    List<JunitXml.Case> own = new ArrayList<>();
    if (partial && runs.stream().noneMatch(run -> run.summary().partial())) {
      own.add(
          new JunitXml.Case(
              "suite",
              FINISHED,
              JunitXml.Kind.ERROR,
              Objects.toString(reason, Findings.INTERRUPTED),
              ""));
    }
    for (Check check : unmade) {
      String why =
          "it is required, but no scenario gave cause to make it. Add one that does, or do not require it";
      own.add(new JunitXml.Case("suite", Spelling.of(check), JunitXml.Kind.FAILURE, why, ""));
      page.alert(Spelling.of(check) + ": " + why + ".");
    }
    suites.add(new JunitXml.Suite("suite", Map.of("covers", covers.describe()), own));
    folder.write("junit.xml", JunitXml.of(suites));
    return new Findings<>(partial, reason, verdict, page).write(folder);
  }

  private Page page(Verdict verdict, int planned, boolean partial) {
    var page =
        new Page(
                "lnss accept",
                "Each cell leads to its run. An empty one is a check that its scenario gives no cause to make.")
            .fact(
                "Verdict",
                verdict.passed
                    ? "passed"
                    : partial && complaints.stream().allMatch(each -> each.subject.equals(FINISHED))
                        ? "STOPPED"
                        : "FAILED")
            .fact("Covers", covers.describe())
            .fact(
                "Scenarios passed",
                runs.stream().filter(run -> run.summary().passed()).count() + " of " + planned);
    if (!verdict.notChecked.isEmpty()) {
      page.fact(
          "Not checked",
          verdict.notChecked.stream().map(Spelling::of).collect(Collectors.joining(", ")));
    }
    // One bug fails many runs, so each check gets one line: its first, or one with a signature.
    complaints.stream()
        .collect(Collectors.groupingBy(Complaint::subject, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            same ->
                Map.entry(
                    same.stream().filter(Complaint::explained).findFirst().orElse(same.get(0)),
                    same.stream().map(each -> each.run.name()).distinct().count() - 1))
        .sorted(Comparator.comparing(entry -> ORDER.indexOf(entry.getKey().subject)))
        .forEach(
            entry -> {
              Complaint first = entry.getKey();
              page.alert(
                  first.subject
                      + ", in "
                      + first.run.name()
                      + (entry.getValue() == 0 ? "" : " and " + entry.getValue() + " more")
                      + ": "
                      + first.sentence
                      + "\n  To repeat: "
                      + command.apply(first.run));
            });
    grid(page, verdict);
    return page.table(
            "Failures",
            complaints.stream()
                .map(
                    each ->
                        new Json()
                            .put("scenario", each.run.name())
                            .put("check", each.subject)
                            .put("why", each.sentence))
                .toList())
        .table("Limits", Json.rows(verdict.limits));
  }

  /** Failed scenarios and failed checks come first. */
  private void grid(Page page, Verdict verdict) {
    List<String> columns =
        Stream.concat(
                Stream.of(FINISHED, LIMITS),
                verdict.checks.stream()
                    .map(each -> each.result.check())
                    .distinct()
                    .sorted()
                    .map(Spelling::of))
            .sorted(
                Comparator.comparing(
                    column -> complaints.stream().noneMatch(each -> each.subject.equals(column))))
            .toList();
    page.panel("grid", "Scenarios against checks")
        .put("columns", columns)
        .put(
            "rows",
            runs.stream()
                .sorted(Comparator.comparing(run -> run.summary().passed()))
                .map(
                    run ->
                        new Json()
                            .put("name", run.name())
                            .put(
                                "cells",
                                columns.stream().map(column -> cell(run, column)).toList()))
                .toList());
  }

  private Json cell(Suite.Run run, String column) {
    String why =
        complaints.stream()
            .filter(each -> each.run.name().equals(run.name()) && each.subject.equals(column))
            .map(Complaint::sentence)
            .collect(Collectors.joining("\n"));
    Optional<CheckResult.Outcome> outcome =
        !why.isEmpty()
            ? Optional.of(CheckResult.Outcome.FAILED)
            : column.equals(FINISHED)
                    || (column.equals(LIMITS) && !run.summary().limits().isEmpty())
                ? Optional.of(CheckResult.Outcome.PASSED)
                : run.summary().checks().stream()
                    .filter(check -> Spelling.of(check.check()).equals(column))
                    .map(CheckResult::outcome)
                    .findFirst();
    return new Json().put("outcome", outcome.orElse(null)).put("why", why);
  }
}
