package lnss.rig.judge;

import java.util.function.ToDoubleFunction;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Spelling;
import lnss.scenario.Check;

/**
 * Holds each unflagged, fault-free fix to the sigmas that it states itself. The other checks of
 * accuracy allow the sigma of least squares, so only this one shows a filter that is overconfident.
 */
final class ConsistencyCheck {
  private static final double SIGMAS = 6;

  /** What the rounding of the broadcast may add, in m and m/s. */
  private static final double POSITION_FLOOR = 0.02;

  private static final double VELOCITY_FLOOR = 0.001;

  private final Rule rule;

  ConsistencyCheck(Scorecard card) {
    rule = card.always(Check.CONSISTENCY);
  }

  /**
   * The function gives the sigma in a range rate that no message states, and no covariance need
   * hold.
   */
  void score(Evidence evidence, ToDoubleFunction<TrackedSatellite> untoldRate) {
    Fix fix = evidence.fix();
    if (!fix.isFix()
        || Double.isInfinite(evidence.excuse())
        || evidence.isSingular()
        || evidence.integrity() == Solution.Integrity.ALERT
        || !rule.has(fix.epoch, fix.solution.covariance[0])) {
      return;
    }

    Snapshot rates =
        evidence.solvable() ? Snapshot.of(evidence.used(), untoldRate, Double.NaN, false) : null;
    for (Axis axis : Axis.values()) {
      // With corrections, the clock takes up the mean that the base took out.
      if (evidence.determines(axis) && (axis != Axis.CLOCK || !fix.differential)) {
        test(evidence, evidence.position(), axis, POSITION_FLOOR, "position", " m");
      }
      test(
          evidence,
          evidence.velocity(),
          axis,
          VELOCITY_FLOOR + (rates == null ? 0 : SIGMAS * rates.sigma(axis)),
          "velocity",
          " m/s");
    }
  }

  private void test(
      Evidence evidence, Estimate estimate, Axis axis, double allowance, String name, String unit) {
    double sigmas = SIGMAS + evidence.excuse();
    double sigma = axis.sigma(estimate.covariance());
    double error = axis.size(estimate.error());
    // Whether a device may leave either out is for the checks of those fields to say.
    if (!Double.isNaN(sigma + error)) {
      rule.within(
          evidence.epoch(),
          error,
          sigmas * sigma + allowance,
          () ->
              new Rule.Complaint(
                  "a "
                      + (axis == Axis.CLOCK
                          ? name.equals("position") ? "clock bias" : "clock drift"
                          : Spelling.of(axis) + " " + name)
                      + " error within "
                      + Scorecard.brief(sigmas)
                      + " times the stated sigma of "
                      + Scorecard.brief(sigma)
                      + unit,
                  Scorecard.brief(error) + unit));
    }
  }
}
