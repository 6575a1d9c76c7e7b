package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.api.Samples;

/**
 * Finds a sensor that repeats its last sample. A sensor without noise, or with a coarse quantum,
 * repeats itself rightly, so only one whose values have been noisy until now counts as stuck.
 */
final class StuckDetector {
  /** A value is noisy if its second difference exceeds this share of the stated noise. */
  private static final double NOISY = 0.02;

  /** The weight of one sample in the running share of noisy samples. */
  private static final double WEIGHT = 0.1;

  private static final double LIVELY = 0.7;

  private final double[] last;
  private final double[] slope;
  private final double[] least;
  private double noisyShare;

  /** How many times in a row the last sample has come again. */
  int repeats;

  /** The sigmas are those of the noise in each value of a sample. */
  StuckDetector(double... sigmas) {
    last = new double[sigmas.length];
    slope = new double[sigmas.length];
    least =
        Arrays.stream(sigmas)
            .map(sigma -> sigma > 0 ? NOISY * sigma : Double.POSITIVE_INFINITY)
            .toArray();
  }

  /** Takes the next sample, and returns whether the sensor is stuck. */
  boolean isStuck(Samples samples, int sample) {
    boolean same = true;
    boolean noisy = true;
    for (int i = 0; i < last.length; i++) {
      double change = samples.value(sample, i) - last[i];
      same &= change == 0;
      noisy &= change != 0 && Math.abs(change - slope[i]) > least[i];
      slope[i] = change;
      last[i] = samples.value(sample, i);
    }
    repeats = same ? Math.min(1_000_000, repeats + 1) : 0;
    if (!same) {
      noisyShare += WEIGHT * ((noisy ? 1 : 0) - noisyShare);
    }
    return repeats >= 2 && noisyShare > LIVELY;
  }
}
