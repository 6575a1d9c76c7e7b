package lnss.rig.judge;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import lnss.scenario.Check;

/**
 * Finds what holds a device up. The rig sends everything again when an answer is overdue, which
 * hides such a bug from every other check. A slow link stalls at any epoch, and a bug at its own.
 */
final class RecoveryCheck {
  private static final int FEWEST = 3;

  private final Rule rule;
  private final Map<String, Rule> provocations = new LinkedHashMap<>();
  private final Set<String> current = new LinkedHashSet<>();
  private long calm;
  private long calmStalls;
  private boolean stalled;

  RecoveryCheck(Scorecard card) {
    rule = card.always(Check.RECOVERY);
  }

  void provoked(String what) {
    current.add(what);
  }

  void resent() {
    stalled = true;
  }

  void settled(int epoch) {
    calm += current.isEmpty() ? 1 : 0;
    calmStalls += current.isEmpty() && stalled ? 1 : 0;
    for (String what : current) {
      provocations
          .computeIfAbsent(what, key -> new Rule(Check.RECOVERY, 0.6))
          .test(
              epoch,
              !stalled,
              () ->
                  new Rule.Complaint(
                      "an answer in spite of " + what,
                      "none until the rig had sent everything again"));
    }
    current.clear();
    stalled = false;
  }

  void finish() {
    for (Rule each : provocations.values()) {
      if (each.tried >= FEWEST && 20 * calmStalls <= calm) {
        rule.test(each.firstBad, !each.isBroken(), () -> each.complaint());
      }
    }
  }
}
