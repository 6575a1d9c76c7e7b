package lnss.study.explore;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One trial as the journal keeps it. The steering, the findings and the report are all made from
 * these.
 *
 * @param keys those that were drawn
 * @param edges the names of the edge cases that it reached
 * @param objective the figure that is being maximised; NaN if there is none
 * @param failed the checks and limits that it failed, by chance or not
 * @param causes the names of the findings that account for those; none for a failure by chance
 * @param finding a new one that it led to
 * @param scenario the whole scenario, kept only for a new largest objective or a failure by chance
 */
record TrialRecord(
    int trial,
    Map<String, String> keys,
    boolean variant,
    List<String> edges,
    long epochs,
    long fixes,
    List<Margin> margins,
    double objective,
    List<String> failed,
    List<String> causes,
    @Nullable Finding finding,
    String scenario) {
  record Margin(String check, double margin) {}

  String outcome() {
    return !causes.isEmpty()
        ? "failed"
        : !failed.isEmpty() ? "unconfirmed" : epochs == 0 ? "void" : "passed";
  }
}
