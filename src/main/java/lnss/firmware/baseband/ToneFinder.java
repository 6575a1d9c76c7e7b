package lnss.firmware.baseband;

import java.util.Arrays;

/**
 * Looks for a tone in the periodogram of 8192 samples under a Hann window, about every 64 ms. The
 * highest bin is a tone if it exceeds 80 times the median of the 128 bins around it. Noise alone
 * does so in fewer than one periodogram in 10⁹.
 *
 * <p>A spreading code has spectral lines, each with some 1/2000 of its power. A tone on one of them
 * looks like a signal that is 33 dB weaker, which is why it must be removed. The test finds tones
 * from about 47 dB-Hz at 4 MS/s.
 */
final class ToneFinder {
  private static final int POINTS = Snapshot.POINTS;
  private static final int AROUND = 128;
  private static final double THRESHOLD = 80;
  private static final double INTERVAL = 0.064;

  /** The frequency of the tone that was found last. */
  double cyclesASample;

  /** The power of a sample in a tone that would have a quarter of the threshold there. */
  double leastPower;

  private final Fft work = new Fft();
  private final double[] around = new double[AROUND];

  /** The samples from the start of one look to that of the next: a whole number of blocks. */
  private final long cycle;

  ToneFinder(Tuning tuning) {
    // A tone that was found must have settled before the next look.
    cycle =
        Tone.BLOCK
            * Math.max(
                Tone.SETTLING + POINTS / Tone.BLOCK,
                (long) (INTERVAL * tuning.sampleRate() / Tone.BLOCK));
  }

  /** Whether it needs the sample with that index. */
  boolean watches(long sample) {
    return sample % cycle < POINTS;
  }

  /** The number of samples from that one, which it does not watch, to the next that it does. */
  long idleFor(long sample) {
    return cycle - sample % cycle;
  }

  void add(long first, double[] real, double[] imaginary, int count) {
    for (int n = 0, k = (int) (first % cycle); n < count; n++, k++) {
      double window = 1 - Phasor.cos(Phasor.step(k / (double) POINTS));
      work.set(k, window * real[n], window * imaginary[n]);
    }
  }

  /** Whether a look has just ended, after that many samples, and has found a tone. */
  boolean finds(long samples) {
    if (samples % cycle != POINTS) {
      return false;
    }
    work.transform();
    int top = 0;
    for (int k = 1; k < POINTS; k++) {
      top = power(k) > power(top) ? k : top;
    }
    for (int k = 0; k < AROUND; k++) {
      around[k] = power(top - AROUND / 2 + k);
    }
    // This sort allocates nothing for so few values.
    Arrays.sort(around, 0, AROUND);
    double least = THRESHOLD * around[AROUND / 2];
    double bin = top + Peaks.ofSinc(power(top - 1), power(top), power(top + 1));
    cyclesASample = Math.IEEEremainder(bin / POINTS, 1);
    leastPower = Math.max(Double.MIN_NORMAL, least / 4 / POINTS / POINTS);
    return power(top) > least;
  }

  private double power(int bin) {
    return work.power(bin & (POINTS - 1));
  }
}
