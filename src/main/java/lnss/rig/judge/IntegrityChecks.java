package lnss.rig.judge;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Spelling;
import lnss.scenario.Check;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/**
 * Alerts where there is a fault and nowhere else, and protection levels that hold and are of use.
 */
final class IntegrityChecks {
  /**
   * The share of fault-free epochs that may be flagged. Errors that last make false alerts last.
   */
  private static final double FALSE_ALERTS = 0.01;

  private static final double FALSE_ALERTS_IN_BURSTS = 0.1;

  /** Sigmas for the test's threshold and for the noise, at a risk near 1e-9. */
  private static final double SIGMAS = 6;

  /** How far above the snapshot's own a protection level may typically be. */
  private static final double MARGIN = 4;

  /**
   * Where a slope is over this many sigmas, the geometry all but hides a fault, and a level may
   * have any size.
   */
  private static final double BLIND = 100;

  /** The normal quantile of the protocol's false alert probability of 1e-4. */
  private static final double ALARM_SIGMAS = 3.719;

  private final Rule falseAlerts;
  private final Rule missed;
  private final Rule states;
  private final Map<Axis, Rule> holds = new EnumMap<>(Axis.class);
  private final Rule size;
  private final Rule small;

  private boolean first = true;

  IntegrityChecks(Scorecard card, boolean whiteErrors) {
    falseAlerts =
        card.mostly(Check.FALSE_ALERTS, whiteErrors ? FALSE_ALERTS : FALSE_ALERTS_IN_BURSTS);
    missed = card.always(Check.INTEGRITY);
    states = card.always(Check.INTEGRITY);
    holds.put(Axis.HORIZONTAL, card.always(Check.PROTECTION));
    holds.put(Axis.VERTICAL, card.always(Check.PROTECTION));
    size = card.mostly(Check.PROTECTION, 0.25);
    small = card.always(Check.PROTECTION);
  }

  void score(Evidence evidence) {
    Fix fix = evidence.fix();
    if (!fix.isFix()) {
      return;
    }
    int epoch = evidence.epoch();
    Solution.Integrity state = evidence.integrity();
    if (!evidence.faulty()) {
      falseAlerts.test(
          epoch,
          (state != Solution.Integrity.ALERT && state != Solution.Integrity.EXCLUDED)
              || isAlarming(evidence),
          () -> new Rule.Complaint("no fault to be found", Spelling.of(state)));
    }
    if (state == Solution.Integrity.EXCLUDED) {
      states.test(
          epoch,
          fix.used < fix.visible,
          () ->
              new Rule.Complaint(
                  "fewer used than visible after an exclusion", fix.used + " of " + fix.visible));
    }
    Snapshot snapshot = evidence.solvable() ? evidence.position().snapshot() : null;
    if (evidence.faulty() && snapshot != null) {
      scoreFault(evidence, snapshot);
    }
    if (state != Solution.Integrity.ALERT) {
      scoreLevels(evidence, snapshot);
    }
    first = false;
  }

  /** What one fault can do unseen. Without a spare measurement there is no test to pass. */
  private static double bound(Snapshot snapshot, Axis axis) {
    return SIGMAS * (snapshot.sigma(axis) + (snapshot.spare() > 0 ? snapshot.slope(axis) : 0));
  }

  private void scoreFault(Evidence evidence, Snapshot snapshot) {
    Fix fix = evidence.fix();
    Solution.Integrity state = evidence.integrity();
    boolean vouches = state == Solution.Integrity.PASSED || state == Solution.Integrity.EXCLUDED;
    boolean exempt =
        state == Solution.Integrity.ALERT
            || (snapshot.spare() == 0 && !vouches)
            || (evidence.faults() == RangeFaults.Extent.SEVERAL
                && snapshot.spare() > 0
                && areHidden(evidence));
    // A solver that weights its ranges lets a weak signal check the others less.
    Snapshot weighted =
        fix.differential || fix.solution.heightAided ? null : weighted(evidence, evidence.used());
    for (Axis axis : holds.keySet()) {
      double error = axis.size(evidence.position().error());
      double unseen = Math.max(bound(snapshot, axis), weighted == null ? 0 : bound(weighted, axis));
      double bound = 2 * Math.max(unseen, SIGMAS * evidence.position().sigma(axis));
      // The age of a correction and the base's mean hide more of a fault than the snapshot knows
      // of.
      boolean declared = fix.differential && error <= level(fix.solution, axis);
      missed.within(
          evidence.epoch(),
          exempt || declared ? 0 : error,
          bound,
          () ->
              new Rule.Complaint(
                  "an alert, or a "
                      + Spelling.of(axis)
                      + " error of at most "
                      + Scorecard.brief(bound)
                      + " m",
                  Scorecard.brief(error) + " m and " + Spelling.of(state),
                  snapshot.spare() == 0
                      ? "with no satellite to spare, integrity is unavailable"
                      : state == Solution.Integrity.EXCLUDED
                          ? evidence.faults() == RangeFaults.Extent.SEVERAL
                              ? "several ranges are faulty, and the rest are not tested again after an exclusion"
                              : "the wrong satellite is excluded, or the fix is not made again without it"
                          : evidence.sensors().recent
                              ? "a faulty range or sensor is neither flagged nor excluded"
                              : "a faulty range is neither flagged nor excluded"));
    }
  }

  /**
   * Several faults can agree with a wrong position, and then no test of the residuals can show
   * them.
   */
  private static boolean areHidden(Evidence evidence) {
    List<TrackedSatellite> used = evidence.used();
    Snapshot weighted = weighted(evidence, used);
    // The residuals are taken at the device's position, since large faults are far from linear.
    var there = new Truth();
    System.arraycopy(evidence.fix().solution.position, 0, there.state, 0, 3);
    double[] errors =
        evidence.terms(used, there).stream().mapToDouble(terms -> terms.residual).toArray();
    // The errors that corrections leave, and the ranges of a device that does not list them, are
    // not known.
    if (weighted == null
        || evidence.fix().differential
        || used.size() != evidence.fix().used
        || errors.length != used.size()) {
      return true;
    }
    return weighted.misfit(errors) <= 2 * (SIGMAS + Math.sqrt(weighted.spare()));
  }

  private void scoreLevels(Evidence evidence, @Nullable Snapshot snapshot) {
    int epoch = evidence.epoch();
    Solution solution = evidence.fix().solution;
    boolean checkable =
        snapshot != null
            && snapshot.spare() > 0
            && evidence.integrity() != Solution.Integrity.UNAVAILABLE;
    holds.forEach(
        (axis, rule) -> {
          double level = level(solution, axis);
          double error = axis.size(evidence.position().error());
          if (checkable ? rule.has(epoch, level) : !Double.isNaN(level)) {
            // A level promises nothing once a second range is faulty.
            rule.within(
                epoch,
                evidence.faults() == RangeFaults.Extent.SEVERAL ? 0 : error,
                level,
                () ->
                    new Rule.Complaint(
                        "an alert, or a "
                            + Spelling.of(axis)
                            + " level above the error of "
                            + Scorecard.brief(error)
                            + " m",
                        Scorecard.brief(level) + " m",
                        levelCause(evidence, snapshot),
                        true));
            if (snapshot != null) {
              // A filter may know better than one epoch allows, but not at its first fix.
              double stated = axis.sigma(evidence.position().covariance());
              double least =
                  2
                      * Math.min(
                          snapshot.sigma(axis),
                          stated >= 0 ? stated : first ? Double.POSITIVE_INFINITY : 0);
              small.test(
                  epoch,
                  level >= least,
                  () ->
                      new Rule.Complaint(
                          "a "
                              + Spelling.of(axis)
                              + " level of at least "
                              + Scorecard.brief(least)
                              + " m, which is two sigmas",
                          Scorecard.brief(level) + " m"));
            }
            // A rover may keep the margin that it would need without corrections.
            if (checkable
                && snapshot != null
                && !evidence.fix().differential
                && evidence.used().size() == evidence.fix().used
                && snapshot.slope(axis) < BLIND * snapshot.sigma(axis)) {
              // A weak signal cannot check the others, which only a solver that weights them knows.
              Snapshot weighted =
                  level > MARGIN * bound(snapshot, axis)
                      ? weighted(evidence, evidence.used())
                      : null;
              double most =
                  MARGIN
                      * Math.max(
                          bound(snapshot, axis), weighted == null ? 0 : bound(weighted, axis));
              size.test(
                  epoch,
                  level <= most,
                  () ->
                      new Rule.Complaint(
                          "a "
                              + Spelling.of(axis)
                              + " level of at most "
                              + Scorecard.brief(most)
                              + " m",
                          Scorecard.brief(level) + " m"));
            }
          }
        });
  }

  private static double level(Solution solution, Axis axis) {
    return axis == Axis.HORIZONTAL ? solution.horizontalProtection : solution.verticalProtection;
  }

  private static String levelCause(Evidence evidence, @Nullable Snapshot snapshot) {
    Solution solution = evidence.fix().solution;
    if (snapshot != null
        && snapshot.sigma(Axis.VERTICAL) > 2 * snapshot.sigma(Axis.HORIZONTAL)
        && solution.horizontalProtection > 2 * solution.verticalProtection) {
      return "the two levels are swapped";
    }
    return evidence.faulty()
        ? "the levels do not allow for a fault that is too small to be detected"
        : "";
  }

  private static @Nullable Snapshot weighted(Evidence evidence, List<TrackedSatellite> satellites) {
    return Snapshot.of(
        satellites,
        each -> Math.hypot(evidence.observation().rangeSigma[each.row()], each.accuracy()),
        Double.NaN,
        true);
  }

  /**
   * Whether the ranges truly disagree by more than the protocol's false alert probability allows,
   * as they may by chance, or late in an ephemeris. The threshold of χ² is Wilson and Hilferty's.
   */
  private static boolean isAlarming(Evidence evidence) {
    List<TrackedSatellite> visible = evidence.those(TrackedSatellite::mayBeVisible);
    Snapshot all = weighted(evidence, visible);
    if (all == null || all.spare() == 0 || evidence.fix().differential) {
      return false;
    }
    double spread = 2.0 / (9 * all.spare());
    double threshold = all.spare() * Math.pow(1 - spread + ALARM_SIGMAS * Math.sqrt(spread), 3);
    return Math.pow(
            all.misfit(
                evidence.terms(visible, evidence.truth()).stream()
                    .mapToDouble(terms -> terms.residual)
                    .toArray()),
            2)
        > threshold;
  }
}
