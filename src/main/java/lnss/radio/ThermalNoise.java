package lnss.radio;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * White complex noise with a variance of 1 on each axis. A sample is the sum of two draws from 4096
 * points that lie as a Gaussian does, which reaches 5.5 sigmas.
 */
final class ThermalNoise implements SampleStage {
  private static final int POINTS = 4096;

  /** I and Q of each point in turn, with half the variance. */
  private static final float[] TABLE = table();

  private final long seed;
  private final float gain;
  private SplittableRandom random = new SplittableRandom(0);

  ThermalNoise(long seed, double gain) {
    this.seed = new SplittableRandom(seed).nextLong();
    this.gain = (float) gain;
  }

  /** Rayleigh's quantiles along a sunflower spiral, each at four right angles. */
  private static float[] table() {
    int radii = POINTS / 4;
    double[] squares =
        IntStream.range(0, radii).mapToDouble(k -> -StrictMath.log((k + 0.5) / radii)).toArray();
    double mean = Arrays.stream(squares).average().orElseThrow();
    float[] table = new float[2 * POINTS];
    for (int k = 0; k < POINTS; k++) {
      int ring = k / 4;
      double angle = Math.PI * (3 - Math.sqrt(5)) * ring + Math.PI / 2 * (k % 4);
      table[2 * k] = (float) (Math.sqrt(squares[ring] / mean) * StrictMath.cos(angle));
      table[2 * k + 1] = (float) (Math.sqrt(squares[ring] / mean) * StrictMath.sin(angle));
    }
    return table;
  }

  /** Samples are drawn in pairs, so after an odd count it adds to one more. */
  @Override
  public void apply(Block block, int first, int count, float[] values) {
    if (first == 0) {
      random = new SplittableRandom(new SplittableRandom(seed + block.number()).nextLong());
    }
    for (int k = 0; k < 2 * count; k += 4) {
      long bits = random.nextLong();
      add((int) bits, gain, values, k);
      add((int) (bits >>> 32), gain, values, k + 2);
    }
  }

  /** Adds the sample that 32 random bits pick, with that sigma on each axis. */
  static void add(int bits, float gain, float[] values, int at) {
    int first = bits & (2 * POINTS - 2);
    int second = (bits >>> 16) & (2 * POINTS - 2);
    values[at] += gain * (TABLE[first] + TABLE[second]);
    values[at + 1] += gain * (TABLE[first + 1] + TABLE[second + 1]);
  }
}
