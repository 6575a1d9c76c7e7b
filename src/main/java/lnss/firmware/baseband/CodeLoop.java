package lnss.firmware.baseband;

/**
 * The loop filter of a first-order, carrier-aided delay lock loop (DLL). Its state is the variance
 * P of the code phase, in chips² of the pilot; the code phase itself is in the {@link Nco}. For a
 * discriminator output e with variance R, an integration time T and a noise bandwidth B:
 *
 * <pre>{@code
 * K = max(4 B T, min(0.25, P / (P + R)))
 * correction = K e
 * P ← (1 − K)² P + K² R
 * }</pre>
 *
 * <p>The gain starts as that of a scalar Kalman filter, and falls to its steady value of 4 B T.
 *
 * <p>Source of the carrier-aided DLL: Kaplan and Hegarty (2006), Understanding GPS: Principles and
 * Applications, 2nd ed. The gain schedule is this project's own.
 */
final class CodeLoop {
  /** Sigma of the code phase after pull-in, in chips. */
  private static final double FIRST_SIGMA = 0.2;

  /** Variance of the code phase, in chips². */
  double variance;

  void start() {
    variance = FIRST_SIGMA * FIRST_SIGMA;
  }

  /** Takes the code error in chips and its variance, and returns the correction in chips. */
  double update(double error, double noise, double bandwidth, double seconds) {
    double gain = Math.max(4 * bandwidth * seconds, Math.min(0.25, variance / (variance + noise)));
    variance = (1 - gain) * (1 - gain) * variance + gain * gain * noise;
    return gain * error;
  }
}
