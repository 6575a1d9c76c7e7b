package lnss.rig.judge;

import java.util.List;
import java.util.function.Supplier;
import lnss.firmware.wire.Fix;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.scenario.Check;
import lnss.scenario.Scenario;

/** Position, clock and their rates against the truth. */
final class AccuracyChecks {
  /** No sound estimator errs by this many sigmas, in any number of runs that anyone will make. */
  private static final double SIGMAS = 6;

  /** Without errors, what the broadcast's rounding may leave for each unit of DOP: m and m/s. */
  private static final double EXACT_POSITION = 0.012;

  private static final double EXACT_VELOCITY = 0.00015;

  /** A filter gets this share of a run without errors to settle in. */
  private static final double SETTLING = 0.25;

  /** Rounding errors that the satellites share do not average out, however many there are. */
  private static final double LEAST_DOP = 0.7;

  /** A shorter run may be over before a filter has settled. */
  private static final long SETTLES_IN = 300 * Durations.SECOND;

  private record Rules(Rule noisy, Rule exact) {
    Rules(Scorecard card, Check check) {
      this(card.always(check), card.mostly(check, SETTLING));
    }
  }

  private final Rules position;
  private final Rules clock;
  private final Rules velocity;
  private final Rules drift;
  private final Rule corrections;
  private final Rule flag;
  private final Rule precision;
  private final boolean exact;
  private final boolean rover;
  private boolean corrected;

  AccuracyChecks(Scorecard card, Scenario scenario) {
    position = new Rules(card, Check.POSITION);
    clock = new Rules(card, Check.CLOCK);
    velocity = new Rules(card, Check.VELOCITY);
    drift = new Rules(card, Check.CLOCK_DRIFT);
    corrections = card.always(Check.CORRECTIONS);
    precision = card.mostly(Check.POSITION, SETTLING);
    flag = card.always(Check.CORRECTIONS);
    // A filter rightly lags behind a user that moves, even without errors.
    exact =
        !scenario.errors().enabled()
            && !scenario.user().place().moves()
            && scenario.duration() >= SETTLES_IN;
    rover = !scenario.user().device().base().isEmpty();
  }

  void score(Evidence evidence) {
    Fix fix = evidence.fix();
    int epoch = evidence.epoch();
    if (fix.differential && !rover) {
      flag.test(
          epoch,
          false,
          () -> new Rule.Complaint("no differential flag, since no base is announced", "the flag"));
    }
    double sigmas = SIGMAS + evidence.excuseOfMotion();
    if (!fix.isFix() || Double.isInfinite(sigmas) || evidence.isSingular()) {
      return;
    }
    corrected |= fix.differential;
    if (rover && !corrected) {
      corrections.has(epoch, Double.NaN);
    } else if (rover) {
      // Once a device has applied any, the epochs without them are its own choice.
      corrections.absent = 0;
    }
    if (exact) {
      // The rounding may happen to be small at this one place.
      precision.test(
          epoch,
          !Diagnosis.isSingle(fix.solution.position),
          () ->
              new Rule.Complaint(
                  "a position finer than the 12 cm steps of a float",
                  "x = " + fix.solution.position[0] + " m",
                  Diagnosis.SINGLE));
    }
    // A map has errors of its own, even where the measurements have none.
    double[] dops =
        exact
                && evidence.solvable()
                && !fix.solution.heightAided
                && !evidence.sensors().haveMisled()
            ? Evidence.dops(evidence.used(), false)
            : new double[0];
    // The broadcast fits some orbits less well than its rounding, as near a low perilune.
    // No error of least squares exceeds its DOP times the length of the vector of residuals.
    List<RangeTerms> terms =
        dops.length == 0 ? List.of() : evidence.terms(evidence.used(), evidence.truth());
    double exactPosition =
        Math.max(
            EXACT_POSITION,
            Math.sqrt(terms.stream().mapToDouble(each -> each.residual * each.residual).sum()));
    double exactVelocity =
        Math.max(
            EXACT_VELOCITY,
            Math.sqrt(
                terms.stream().mapToDouble(each -> each.rateResidual * each.rateResidual).sum()));
    for (Axis axis : Axis.values()) {
      if (!evidence.determines(axis)) {
        continue;
      }
      double dop =
          dops.length == 0
              ? Double.NaN
              : Math.max(LEAST_DOP, dops[axis == Axis.CLOCK ? Fix.TDOP : axis.ordinal()]);
      if (!fix.differential || !rover) {
        test(
            axis == Axis.CLOCK ? clock : position,
            epoch,
            evidence.position(),
            axis,
            sigmas,
            exactPosition * dop,
            " m",
            () -> Diagnosis.ofPosition(evidence, axis));
      } else if (axis != Axis.CLOCK) {
        // The clock takes up the mean that the base took out.
        within(
            corrections,
            epoch,
            evidence.position(),
            axis,
            sigmas * evidence.position().sigma(axis),
            " m",
            () -> "the corrections have the wrong sign or issue, or are mixed with plain ranges");
      }
      test(
          axis == Axis.CLOCK ? drift : velocity,
          epoch,
          evidence.velocity(),
          axis,
          sigmas,
          exactVelocity * dop,
          " m/s",
          () -> Diagnosis.ofVelocity(evidence, axis));
    }
  }

  /**
   * A run is never without errors for a device that uses an IMU, which feels the gravity that the
   * device does not model. So the bounds for such a run do not hold.
   */
  void finish(boolean usesImu) {
    if (usesImu) {
      List.of(position, clock, velocity, drift).forEach(rules -> rules.exact.discard());
    }
  }

  private static void test(
      Rules rules,
      int epoch,
      Estimate estimate,
      Axis axis,
      double sigmas,
      double exactBound,
      String unit,
      Supplier<String> cause) {
    if (rules.noisy.has(epoch, estimate.reported()[axis == Axis.CLOCK ? 3 : 0])) {
      within(rules.noisy, epoch, estimate, axis, sigmas * estimate.sigma(axis), unit, cause);
      if (exactBound > 0) {
        within(rules.exact, epoch, estimate, axis, exactBound, unit, cause);
      }
    }
  }

  private static void within(
      Rule rule,
      int epoch,
      Estimate estimate,
      Axis axis,
      double bound,
      String unit,
      Supplier<String> cause) {
    double error = axis.size(estimate.error());
    rule.within(
        epoch,
        error,
        bound,
        () ->
            new Rule.Complaint(
                axis == Axis.CLOCK
                    ? Numbers.fixed(estimate.truth()[3], 4) + " ± " + Scorecard.brief(bound) + unit
                    : "a "
                        + Spelling.of(axis)
                        + " error of at most "
                        + Scorecard.brief(bound)
                        + unit,
                (axis == Axis.CLOCK
                        ? Numbers.fixed(estimate.reported()[3], 4)
                        : Scorecard.brief(error))
                    + unit,
                cause.get(),
                true));
  }
}
