package lnss.study.explore;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import lnss.io.Numbers;
import lnss.rig.score.JunitXml;
import org.jspecify.annotations.Nullable;

/**
 * A search's verdict for a CI server: a test for each check, and one for each part of the envelope.
 */
final class SearchJunit {
  static final String UNMADE =
      "no trial gave cause to make this check. Run more trials, or fix fewer keys";

  private SearchJunit() {}

  /** The function gives the command that repeats a finding, from its file. */
  static List<JunitXml.Suite> suites(
      SearchReport.Summary summary, @Nullable String stoppedBy, UnaryOperator<String> command) {
    String group = Explorer.COMMAND;
    List<JunitXml.Case> checks = new ArrayList<>();
    checks.add(
        new JunitXml.Case(
            group,
            "finished",
            stoppedBy == null ? JunitXml.Kind.PASS : JunitXml.Kind.ERROR,
            Objects.toString(stoppedBy, ""),
            ""));
    summary
        .findings()
        .forEach(
            found ->
                checks.add(
                    new JunitXml.Case(
                        group + "." + FindingFiles.FOLDER,
                        found.file(),
                        JunitXml.Kind.FAILURE,
                        found.check() + ": " + found.why(),
                        command.apply(found.file()))));
    summary
        .notChecked()
        .forEach(
            check ->
                checks.add(
                    new JunitXml.Case(
                        group + ".checks", check, JunitXml.Kind.FAILURE, UNMADE, "")));
    SearchCoverage coverage = summary.coverage();
    coverage.checks().stream()
        .filter(row -> row.failed() == 0)
        .forEach(
            row ->
                checks.add(
                    new JunitXml.Case(group + ".checks", row.check(), JunitXml.Kind.PASS, "", "")));

    Map<String, String> properties = new LinkedHashMap<>();
    properties.put("covers", summary.covers());
    properties.put("seed", String.valueOf(summary.seed()));
    properties.put("trials", String.valueOf(summary.trials()));
    properties.put("pairs of features tried", Numbers.percent(coverage.pairs()));
    List<JunitXml.Case> envelope = new ArrayList<>();
    for (SearchCoverage.FeatureRow row : coverage.features()) {
      properties.put(row.feature(), row.trials() + " trials: " + row.range());
      envelope.add(reached("envelope.features", row.feature(), row.trials()));
    }
    coverage
        .edges()
        .forEach(row -> envelope.add(reached("envelope.edges", row.edge(), row.trials())));
    summary
        .leftOut()
        .forEach(
            each ->
                envelope.add(
                    new JunitXml.Case(
                        "envelope.left-out", each.what(), JunitXml.Kind.SKIPPED, each.why(), "")));
    return List.of(
        new JunitXml.Suite(group, Map.of(), checks),
        new JunitXml.Suite("envelope", properties, envelope));
  }

  private static JunitXml.Case reached(String group, String name, long trials) {
    return new JunitXml.Case(
        group,
        name,
        trials > 0 ? JunitXml.Kind.PASS : JunitXml.Kind.SKIPPED,
        "no trial with a fix had it",
        "");
  }
}
