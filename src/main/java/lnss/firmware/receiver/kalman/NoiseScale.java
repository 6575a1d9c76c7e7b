package lnss.firmware.receiver.kalman;

/**
 * An adaptive, dimensionless factor s on a process noise variance. If the noise is as modelled, the
 * mean square of the correction δ that an update makes to a state equals the reduction ΔP of that
 * state's variance. The factor follows their ratio:
 *
 * <pre>{@code
 * s ← s (1 + 0.03 (min(25, δ² / ΔP) − 1)),   limited to the range from 1 to 10⁸
 * }</pre>
 *
 * <p>The rule is this project's own.
 */
final class NoiseScale {
  private static final double RATE = 0.03;
  private static final double LARGEST = 1e8;
  double value = 1;

  /** Adapts the factor to one update's squared correction δ² and variance reduction ΔP. */
  void observe(double squaredCorrection, double learnt) {
    if (learnt > 0) {
      value =
          Math.max(
              1,
              Math.min(
                  LARGEST, value * (1 + RATE * (Math.min(25, squaredCorrection / learnt) - 1))));
    }
  }

  /** Quadruples the factor, after an epoch that passed only with an inflated covariance. */
  void raise() {
    value = Math.min(LARGEST, 4 * value);
  }
}
