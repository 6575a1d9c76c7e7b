package lnss.rig.judge;

import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Upload;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.world.ErrorBudget;
import org.jspecify.annotations.Nullable;

/** Decides, epoch by epoch, what a fix's two covariances can fairly be held to. */
final class UncertaintyChecks {
  /**
   * Errors count as white while those that last, or that no message states, are under this share of
   * the tracking noise.
   */
  private static final double NEGLIGIBLE = 0.3;

  /** The sigma that a device may give any range, in metres, to allow for multipath. */
  private static final double ALLOWANCE = 0.3;

  private final CovarianceCheck position;
  private final CovarianceCheck velocity;
  private final @Nullable ConsistencyCheck consistency;
  private final Yardstick yardstick;
  private final double step;

  /**
   * The sigma of the range errors that last, in metres; infinite unless they come from the
   * satellites' clocks alone.
   */
  private final double lastingSigma;

  UncertaintyChecks(Scorecard card, Scenario scenario, Yardstick yardstick) {
    this.yardstick = yardstick;
    step = scenario.step() / 1e9;
    position = new CovarianceCheck(card, Check.COVARIANCE, " m");
    velocity = new CovarianceCheck(card, Check.VELOCITY_COVARIANCE, " m/s");
    consistency = scenario.checks().consistency() ? new ConsistencyCheck(card) : null;
    ErrorBudget errors = scenario.errors();
    lastingSigma =
        errors.enabled() && !errors.haveLastingParts()
            ? errors.accuracyFactor()
                * Math.sqrt(errors.satelliteClock().variance(Upload.SPAN / 2.0))
            : Double.POSITIVE_INFINITY;
  }

  void score(Evidence evidence) {
    if (consistency != null) {
      consistency.score(evidence, yardstick.untoldRate);
    }
    Fix fix = evidence.fix();
    Snapshot ranges = yardstick.ranges;
    Snapshot rates = yardstick.rates;
    if (!fix.isFix()
        || !evidence.solvable()
        || evidence.faulty()
        || evidence.sensors().haveMisled()
        || fix.differential
        || ranges == null
        || rates == null) {
      return;
    }
    Observation observation = evidence.observation();
    double leastNoise = Double.POSITIVE_INFINITY;
    double leastSigma = Double.POSITIVE_INFINITY;
    boolean told = true;
    for (TrackedSatellite each : evidence.used()) {
      leastNoise = Math.min(leastNoise, observation.rangeSigma[each.row()]);
      leastSigma =
          Math.min(leastSigma, Math.hypot(observation.rangeSigma[each.row()], each.accuracy()));
      told &=
          yardstick.untoldRate.applyAsDouble(each)
              <= NEGLIGIBLE * Observation.WAVELENGTH * observation.dopplerSigma[each.row()];
    }
    // A map's height is not a new draw at each epoch, and a device may distrust its slope as it
    // likes.
    boolean aided = fix.solution.heightAided;
    boolean white = !aided && lastingSigma <= NEGLIGIBLE * leastNoise;
    double caution = aided ? Double.POSITIVE_INFINITY : Math.max(1, ALLOWANCE / leastSigma);
    position.allow(white ? caution : 1);
    position.score(
        fix.epoch,
        evidence.position(),
        fix.solution.covariance,
        white,
        axis -> caution * ranges.sigma(axis));
    // A device without Doppler can still difference its positions.
    velocity.score(
        fix.epoch,
        told ? evidence.velocity() : evidence.velocity().withoutSnapshot(),
        fix.solution.velocityCovariance,
        white && told,
        axis ->
            yardstick.isRateVague
                ? Double.POSITIVE_INFINITY
                : Math.max(rates.sigma(axis), 2 * ranges.sigma(axis) / step));
  }

  void finish() {
    position.finish();
    velocity.finish();
  }
}
