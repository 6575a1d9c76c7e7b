package lnss.rig.judge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lnss.io.Numbers;
import lnss.scenario.Check;

/** The rules of a run, and what they come to for each check. */
final class Scorecard {
  /**
   * A value may be missing at this many epochs and a tenth of the rest, as while a filter starts.
   */
  private static final int GRACE = 3;

  private final List<Rule> rules = new ArrayList<>();

  /** A rule that must hold at every epoch. */
  Rule always(Check check) {
    return mostly(check, 0);
  }

  Rule mostly(Check check, double allowedShare) {
    rules.add(new Rule(check, allowedShare));
    return rules.get(rules.size() - 1);
  }

  List<CheckResult> results(Set<Check> required, long step) {
    List<CheckResult> results = new ArrayList<>();
    for (Check check : Check.values()) {
      List<Rule> own =
          rules.stream()
              .filter(rule -> rule.check == check && rule.tried + rule.absent > 0)
              .toList();
      if (!own.isEmpty()) {
        results.add(result(check, own, !check.optional || required.contains(check), step));
      }
    }
    return results;
  }

  private static CheckResult result(Check check, List<Rule> rules, boolean required, long step) {
    long tried = rules.stream().mapToLong(rule -> rule.tried).max().orElseThrow();
    double margin = rules.stream().mapToDouble(Rule::margin).min().orElseThrow();
    // A complaint that can name a cause says more than an earlier one that cannot.
    Optional<Rule> broken =
        rules.stream()
            .filter(Rule::isBroken)
            .min(
                Comparator.comparing((Rule rule) -> rule.complaint().cause().isEmpty())
                    .thenComparing(rule -> rule.firstBad));
    if (broken.isPresent()) {
      Rule rule = broken.get();
      return failed(check, rule.tried, rule.bad, margin, rule.firstBad, step, rule.complaint());
    }
    for (Rule rule : rules) {
      if (rule.absent > 0 && (rule.tried == 0 ? required : rule.absent > GRACE + rule.tried / 10)) {
        String why =
            tried == 0 ? "a value, since it is required" : "a value, as the device gives elsewhere";
        return failed(
            check,
            rule.tried + rule.absent,
            rule.absent,
            -1,
            rule.firstAbsent,
            step,
            new Rule.Complaint(why, CheckResult.Failure.ABSENT));
      }
    }
    boolean whole = rules.stream().allMatch(rule -> rule.tried > 0);
    return new CheckResult(
        check,
        whole ? CheckResult.Outcome.PASSED : CheckResult.Outcome.NOT_CHECKED,
        tried,
        0,
        whole ? Numbers.round(margin, 4) : Double.NaN,
        null);
  }

  private static CheckResult failed(
      Check check,
      long tried,
      long bad,
      double margin,
      int epoch,
      long step,
      Rule.Complaint complaint) {
    return new CheckResult(
        check,
        CheckResult.Outcome.FAILED,
        tried,
        bad,
        Numbers.round(margin, 4),
        new CheckResult.Failure(
            epoch, epoch * step / 1e9, complaint.expected(), complaint.got(), complaint.cause()));
  }

  /** Four digits, for a complaint. */
  static String brief(double value) {
    return Numbers.plain(Numbers.round(value, 4));
  }
}
