package lnss.firmware.baseband;

/**
 * Cancels one tone. Its states are the tone's complex amplitude a and the phase φ and frequency f
 * of an oscillator. After each block of N samples, with c the block's mean of r exp(−jφ):
 *
 * <pre>{@code
 * r = x − a exp(jφ)
 * a ← a + μ c
 * f ← f + (μ² / 2) Im(c conj a) / (2π N |a|²)      cycles per sample
 * }</pre>
 *
 * <p>The first update is that of a least mean squares canceller, which makes a notch about μ fs /
 * (π N) wide: 300 Hz at 4 MS/s. The second makes it follow a tone that drifts.
 */
final class Tone {
  static final int BLOCK = 1024;

  /** μ. */
  private static final double GAIN = 0.25;

  /** The blocks after which the estimates have settled. */
  static final int SETTLING = 64;

  private double real;
  private double imaginary;
  private int phase;
  private double frequency;
  private double realSum;
  private double imaginarySum;
  private double squares;
  private double noise;
  private double leastPower;
  private int blocks;

  /** It counts as gone once its power has fallen below the least. */
  void start(double cyclesASample, double itsLeastPower) {
    frequency = cyclesASample;
    leastPower = itsLeastPower;
    real = 0;
    imaginary = 0;
    blocks = 0;
  }

  /** Subtracts the tone in place. The samples must not reach beyond the end of a block. */
  void cancel(double[] reals, double[] imaginaries, int count) {
    int step = Phasor.fixed(frequency);
    for (int n = 0; n < count; n++, phase += step) {
      double cos = Phasor.cos(Phasor.ofFixed(phase));
      double sin = Phasor.sin(Phasor.ofFixed(phase));
      reals[n] -= real * cos - imaginary * sin;
      imaginaries[n] -= real * sin + imaginary * cos;
      realSum += reals[n] * cos + imaginaries[n] * sin;
      imaginarySum += imaginaries[n] * cos - reals[n] * sin;
      squares += reals[n] * reals[n] + imaginaries[n] * imaginaries[n];
    }
  }

  /** Call it at the end of each block. */
  void adapt() {
    real += GAIN * realSum / BLOCK;
    imaginary += GAIN * imaginarySum / BLOCK;
    double turn = (imaginarySum * real - realSum * imaginary) / BLOCK / (power() + leastPower);
    frequency += GAIN * GAIN / 2 * turn / (2 * Math.PI * BLOCK);
    noise = squares / BLOCK;
    realSum = 0;
    imaginarySum = 0;
    squares = 0;
    blocks = Math.min(SETTLING + 1, blocks + 1);
  }

  double cyclesASample() {
    return frequency;
  }

  double power() {
    return real * real + imaginary * imaginary;
  }

  /** The power of all that was left in the last block. */
  double noise() {
    return noise;
  }

  boolean hasJustSettled() {
    return blocks == SETTLING && !hasFaded();
  }

  boolean hasFaded() {
    return blocks >= SETTLING && power() < leastPower;
  }
}
