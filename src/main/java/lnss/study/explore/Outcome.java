package lnss.study.explore;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.report.Findings;
import lnss.rig.judge.CheckResult;
import lnss.rig.score.LimitCheck;
import lnss.rig.score.RunResult;
import lnss.rig.score.RunSummary;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a trial came to.
 *
 * @param summary null if the world could not be flown, as when a satellite hits the Moon
 * @param failures with the likeliest causes of the others first
 */
record Outcome(@Nullable RunSummary summary, List<Failure> failures) {
  /** The name of the failure of a run that the device brought to an end. */
  static final String FINISHED = "finished";

  static final Outcome VOID = new Outcome(null, List.of());

  /**
   * A value may be missing at so many epochs, as while a filter starts. A short run then has no
   * other.
   */
  private static final int GRACE = 3;

  /** An error of one and a half times its bound is 9σ, which no seed will ever give. */
  private static final double GROSS = -0.5;

  /** These count epochs or draws, and can fail by chance at any margin. */
  private static final Set<Check> COUNTING =
      EnumSet.of(
          Check.FALSE_ALERTS,
          Check.COVARIANCE,
          Check.VELOCITY_COVARIANCE,
          Check.RECOVERY,
          Check.DEVICE_TIME);

  /** These bound a random error. */
  private static final Set<Check> BOUNDING =
      EnumSet.of(
          Check.POSITION,
          Check.CLOCK,
          Check.VELOCITY,
          Check.CLOCK_DRIFT,
          Check.CORRECTIONS,
          Check.CONSISTENCY,
          Check.INTEGRITY,
          Check.PROTECTION);

  /**
   * One way in which it failed.
   *
   * @param name that of a check or a limit, or {@link #FINISHED}
   * @param epoch the first bad one; −1 if the failure is the whole run's
   * @param statistical whether a sound device could fail so by chance
   */
  record Failure(String name, String sentence, int epoch, boolean statistical) {}

  static Outcome of(RunResult result) {
    if (result.failure() instanceof BadInput) {
      return VOID;
    }
    RunSummary summary =
        result.scenario().checks().required().contains(Check.PROTECTION)
            ? result.summary()
            : result.summary().excusingProtection();
    List<Failure> failures = new ArrayList<>();
    if (result.failure() != null) {
      int unanswered = (int) summary.user().epochs() - 1;
      failures.add(new Failure(FINISHED, String.valueOf(summary.stoppedBy()), unanswered, false));
    }
    for (CheckResult check : summary.checks()) {
      CheckResult.Failure first = check.failure();
      if (first != null && !(first.isAbsence() && check.badEpochs() <= GRACE)) {
        failures.add(
            new Failure(
                Spelling.of(check.check()),
                check.sentence(),
                first.epoch(),
                !first.isAbsence()
                    && (COUNTING.contains(check.check())
                        || (BOUNDING.contains(check.check()) && check.margin() > GROSS))));
      }
    }
    // A sky that allows no fix gives no error to hold to a limit.
    summary.limits().stream()
        .filter(limit -> !limit.passed() && !summary.partial() && isMeasured(limit, summary))
        .forEach(limit -> failures.add(new Failure(limit.limit(), limit.sentence(), -1, false)));
    return new Outcome(summary, failures);
  }

  private static boolean isMeasured(LimitCheck limit, RunSummary summary) {
    return !Double.isNaN(limit.value()) || summary.station(limit.station()).fixes() > GRACE;
  }

  /** Whether the user stopped it, so that it says nothing. */
  boolean isInterrupted() {
    return summary != null && Findings.INTERRUPTED.equals(summary.stoppedBy());
  }

  Optional<Failure> failure(String name) {
    return failures.stream().filter(each -> each.name.equals(name)).findFirst();
  }

  List<String> names() {
    return failures.stream().map(Failure::name).distinct().toList();
  }

  /** Of each check and limit that was made, by its name. */
  Map<String, Double> margins() {
    Map<String, Double> margins = new LinkedHashMap<>();
    if (summary != null) {
      summary.checks().stream()
          .filter(
              check ->
                  !Double.isNaN(check.margin())
                      && (!check.failed() || failure(Spelling.of(check.check())).isPresent()))
          .forEach(check -> margins.put(Spelling.of(check.check()), check.margin()));
      summary.limits().stream()
          .filter(limit -> !summary.partial() && isMeasured(limit, summary))
          .forEach(limit -> margins.merge(limit.limit(), limit.margin(), Math::min));
    }
    return margins;
  }
}
