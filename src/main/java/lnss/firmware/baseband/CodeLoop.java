package lnss.firmware.baseband;

/**
 * The loop filter of a first-order, carrier-aided delay lock loop (DLL). Its state is the variance
 * P of the code phase, in chips² of the pilot; the code phase itself is in the {@link Nco}. For a
 * discriminator output e with variance R and slope s, an integration time T and a noise bandwidth
 * B:
 *
 * <pre>{@code
 * K = max(4 B T, min(0.25, s P / (s² P + R)))
 * correction = K e
 * P ← (1 − s K)² P + K² R
 * }</pre>
 *
 * <p>The gain starts as that of a scalar Kalman filter, and falls to its steady value of 4 B T. If
 * the mean of e over a window is beyond 6σ, the code has jumped or is drifting from the carrier.
 * Its square is then added to P, which widens both the loop and the pseudorange's sigma.
 *
 * <p>A slower drift leaves the loop with a steady lag. So those means are smoothed over five
 * windows, and a result beyond 4σ is added to the pseudorange's sigma alone.
 *
 * <p>Source of the carrier-aided DLL: Kaplan and Hegarty (2006), Understanding GPS: Principles and
 * Applications, 2nd ed. The gain schedule is this project's own.
 */
final class CodeLoop {

  private static final double SIGMAS = 6;

  /**
   * In chips. Without noise, other codes and the grid of the samples leave smaller errors than
   * this.
   */
  private static final double LEAST_JUMP = 0.03;

  private static final double LAG_SIGMAS = 4;
  private static final double LEAST_LAG = 0.01;
  private static final double SMOOTHING = 0.2;

  /** Variance of the code phase, in chips². */
  double variance;

  /** The s, which is 1 unless a filter has flattened the peak. */
  double slope = 1;

  /** The sum of all corrections since the start, in chips. */
  double moved;

  /**
   * Since the last {@link #review}: the sums of the errors and of their variances, and their
   * number.
   */
  private double errors;

  private double noises;
  private int updates;

  /**
   * The smoothed mean error and its variance; and the last size of it that was more than noise,
   * fading.
   */
  private double smoothed;

  private double smoothedVariance;
  private double lag;
  private long reviews;

  /** The seconds since the start. */
  double age;

  /** The sigma is that of the code phase, in chips. */
  void start(double sigma) {
    moved = 0;
    age = 0;
    reviews = 0;
    lag = 0;
    clear();
    variance = sigma * sigma;
  }

  /** Takes the code error in chips and its variance, and returns the correction in chips. */
  double update(double error, double noise, double bandwidth, double seconds) {
    double best = slope * variance / (slope * slope * variance + noise);
    double gain = Math.max(4 * bandwidth * seconds, Math.min(0.25, best));
    variance = (1 - slope * gain) * (1 - slope * gain) * variance + gain * gain * noise;
    errors += error;
    noises += noise;
    updates++;
    age += seconds;
    moved += gain * error;
    return gain * error;
  }

  /** Tests the errors since the last call. The grain is that of {@link Tuning#grain}. */
  void review(double grain) {
    if (updates == 0) {
      return;
    }
    double mean = errors / updates;
    double bound = SIGMAS * Math.sqrt(noises / updates / updates + variance);
    variance += Math.abs(mean) > Math.max(LEAST_JUMP + grain, bound) ? mean * mean : 0;
    double weight = Math.max(SMOOTHING, 1.0 / ++reviews);
    smoothed += weight * (mean - smoothed);
    smoothedVariance =
        (1 - weight) * (1 - weight) * smoothedVariance
            + weight * weight * noises / updates / updates;
    double least = Math.max(LEAST_LAG + grain, LAG_SIGMAS * Math.sqrt(smoothedVariance));
    lag = Math.max((1 - SMOOTHING) * lag, Math.abs(smoothed) > least ? Math.abs(smoothed) : 0);
    clear();
  }

  /** Of the code phase, in chips². */
  double meanSquareError() {
    return variance + lag * lag / (slope * slope);
  }

  private void clear() {
    errors = 0;
    noises = 0;
    updates = 0;
  }
}
