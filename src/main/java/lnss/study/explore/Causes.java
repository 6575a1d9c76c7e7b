package lnss.study.explore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The distinct findings so far, and how many trials each accounts for. */
final class Causes {
  /** A finding, the first trial that showed it, and the number of trials that did. */
  record Cause(Finding finding, int firstTrial, int trials) {}

  private final List<Cause> causes = new ArrayList<>();

  /** The findings that simpler ones have replaced, by name. */
  private final Map<String, Finding> everFound = new HashMap<>();

  List<Cause> all() {
    return causes;
  }

  void learn(TrialRecord trial) {
    Finding found = trial.finding();
    if (found != null) {
      everFound.put(found.name(), found);
    }
    for (String name : trial.causes()) {
      Finding finding = everFound.get(name);
      if (finding != null) {
        count(finding, trial.trial());
      }
    }
  }

  /** A finding that needs less to provoke it takes the place of those that need more. */
  private void count(Finding finding, int trial) {
    List<Cause> same =
        causes.stream().filter(each -> each.finding.generalises(finding)).limit(1).toList();
    Finding kept =
        same.isEmpty()
                || (finding.generalises(same.get(0).finding)
                    && finding.lines() < same.get(0).finding.lines())
            ? finding
            : same.get(0).finding;
    List<Cause> merged =
        causes.stream()
            .filter(each -> same.contains(each) || kept.generalises(each.finding))
            .toList();
    causes.removeAll(merged);
    causes.add(
        new Cause(
            kept,
            merged.stream().mapToInt(Cause::firstTrial).min().orElse(trial),
            1 + merged.stream().mapToInt(Cause::trials).sum()));
    causes.sort(Comparator.comparingInt(Cause::firstTrial));
  }
}
