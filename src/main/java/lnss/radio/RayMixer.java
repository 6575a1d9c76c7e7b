package lnss.radio;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;

/** The head of the chain: it replaces a piece with the sum of its block's rays, in square chips. */
final class RayMixer implements SampleStage {
  private static final int PHASE_BITS = 10;
  private static final int UNIT = 1 << 12;

  /**
   * For each symbol and overlay bit, then each step of phase and pair of chips: I above Q in one
   * long.
   */
  private static final long[][] WAVES =
      IntStream.range(0, 4).mapToObj(RayMixer::wave).toArray(long[][]::new);

  private final double gain;
  private final long[] sum = new long[PIECE];
  private double perWeight;

  RayMixer(double gain) {
    this.gain = gain;
  }

  private static long[] wave(int signs) {
    long[] wave = new long[4 << PHASE_BITS];
    for (int k = 0; k < wave.length; k++) {
      double angle = 2 * Math.PI * ((k >> 2) + 0.5) / (1 << PHASE_BITS);
      int data = 1 - 2 * ((k ^ signs) & 1);
      int pilot = 1 - ((k ^ signs) & 2);
      wave[k] =
          (Math.round(UNIT * (data * StrictMath.cos(angle) - pilot * StrictMath.sin(angle))) << 32)
              + Math.round(UNIT * (data * StrictMath.sin(angle) + pilot * StrictMath.cos(angle)));
    }
    return wave;
  }

  @Override
  public void apply(Synthesiser.Block block, int first, int count, float[] values) {
    if (first == 0) {
      // The weights are scaled so that the rays together just fit an int.
      perWeight = block.rays().stream().mapToDouble(Ray::amplitude).sum() * UNIT / 0x1p30;
    }
    Arrays.fill(sum, 0);
    for (Ray ray : block.rays()) {
      add(ray, Math.round(ray.amplitude() / perWeight), first, count);
    }
    unpack((float) (gain * perWeight / UNIT), count, values);
  }

  /** Chips and cycles are counted with 32 bits of fraction. */
  private void add(Ray ray, long weight, int first, int count) {
    long period = (long) Afs.PILOT_CHIPS << 32;
    long chipStep = Math.round(ray.chipsASample() * 0x1p32);
    int phaseStep = (int) Math.round(ray.cyclesASample() * 0x1p32);
    for (int n = 0; n < count; ) {
      long chip = Math.round(ray.chip() * 0x1p32) + (first + n) * chipStep;
      int signs = (ray.signs() >> (2 * (int) (chip / period))) & 3;
      int end = (int) Math.min(count, n + (period - chip % period + chipStep - 1) / chipStep);
      int phase = (int) Math.round(ray.phase() * 0x1p32) + (first + n) * phaseStep;
      addWithinPeriod(
          ray.chips(), WAVES[signs], weight, chip % period, chipStep, phase, phaseStep, n, end);
      n = end;
    }
  }

  private void addWithinPeriod(
      byte[] chips,
      long[] wave,
      long weight,
      long chip,
      long chipStep,
      int phase,
      int phaseStep,
      int from,
      int to) {
    long[] sums = sum;
    for (int n = from; n < to; n++, chip += chipStep, phase += phaseStep) {
      int index = ((phase >>> (30 - PHASE_BITS)) & ~3) | chips[(int) (chip >>> 32)];
      sums[n] += weight * wave[index & (wave.length - 1)];
    }
  }

  private void unpack(float scale, int count, float[] values) {
    for (int n = 0; n < count; n++) {
      int quadrature = (int) sum[n];
      values[2 * n] = scale * (int) ((sum[n] - quadrature) >> 32);
      values[2 * n + 1] = scale * quadrature;
    }
  }
}
