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

  /** The running share of noisy samples is a mean over about this many. */
  private static final int MEMORY = 10;

  private static final double LIVELY = 0.7;

  private final double[] last;
  private final double[] slope;
  private final double[] least;
  private double noisyShare;

  /** The samples in that mean; −1 before the first, which has none to be compared with. */
  private int changes = -1;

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
    int quiet = 0;
    boolean first = changes < 0;
    for (int i = 0; i < last.length; i++) {
      double change = samples.value(sample, i) - last[i];
      same &= change == 0;
      quiet += change != 0 && Math.abs(change - slope[i]) > least[i] ? 0 : 1;
      slope[i] = first ? 0 : change;
      last[i] = samples.value(sample, i);
    }
    // A part of a quaternion that is near 1 shows no noise.
    boolean noisy = quiet <= last.length / 4;
    repeats = same && !first ? Math.min(1_000_000, repeats + 1) : 0;
    if (first) {
      changes = 0;
    } else if (!same) {
      changes = Math.min(MEMORY, changes + 1);
      noisyShare += ((noisy ? 1 : 0) - noisyShare) / changes;
    }
    return repeats >= 2 && isSuspect();
  }

  /** Whether a noisy sensor has just repeated itself, which may still be chance. */
  boolean isSuspect() {
    return repeats > 0 && noisyShare > LIVELY;
  }
}
