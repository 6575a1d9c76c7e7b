package lnss.cli;

import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunResult;
import lnss.rig.score.TestFigure;
import lnss.scenario.Scenario;
import lnss.scenario.StandardTest;
import org.jspecify.annotations.Nullable;

/**
 * The figure of a scenario's {@code [test]} in the results of one run. Without one it does nothing.
 */
final class TestReport {
  private static final String FILE = "test.json";

  private final @Nullable TestFigure figure;

  TestReport(Scenario scenario) {
    StandardTest test = scenario.test();
    figure = test == null ? null : new TestFigure(test, scenario.seconds());
  }

  RunListener following(RunListener others) {
    return figure == null ? others : others.and(figure);
  }

  /** A run that was cut short has a figure only if its other epochs could not have changed it. */
  Page addTo(Page page, RunResult result, OutputFolder folder) {
    folder.delete(FILE);
    if (figure == null || (result.summary().partial() && !figure.isSettled())) {
      return page;
    }
    TestFigure.Result found = figure.result();
    folder.write(FILE, new Json().put("format", Findings.FORMAT).putAll(Json.of(found)).pretty());
    return page.fact("Test: " + Spelling.of(found.kind()), found.text());
  }
}
