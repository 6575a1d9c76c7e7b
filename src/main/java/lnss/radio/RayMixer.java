package lnss.radio;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;

/**
 * The head of the chain: it replaces a piece with the sum of its block's rays, in square chips. A
 * ray's sample is one of 1024 points on a circle, which its carrier's phase and its {@link
 * Quadrants} pick.
 *
 * <p>The sums are integers, and are kept as the change from each sample to the next. At a high rate
 * most samples of a ray repeat the last, so it is cheaper to add only the changes: one for each
 * turn of the quadrant, and one for each step of the phase. Both ways give the same bits.
 */
final class RayMixer implements SampleStage {
  private static final int STEPS = 1024;
  private static final int UNIT = 1 << 12;

  /** A phase has 32 bits, and the step is its top ten. */
  private static final int STEP_SHIFT = 22;

  /** The places of changes are in samples, with so many bits of fraction. */
  private static final int FRACTION = 52;

  /** With more changes than this in each sample, it is cheaper to look every sample up. */
  private static final double MOST_CHANGES = 0.75;

  /** About the share of the chips at which the quadrant turns. */
  private static final double TURNS_A_CHIP = 0.6;

  /** For each step of phase: I above Q in one long. */
  private static final long[] WAVE = IntStream.range(0, STEPS).mapToLong(RayMixer::point).toArray();

  /** By how much it changes in a quarter turn, and in one step. */
  private static final long[] TURN = changes(STEPS / 4);

  private static final long[] STEP = changes(1);

  private final double gain;
  private final long[] changes = new long[2 * PIECE];
  private double perWeight;

  /** The ray that is being added. Chips and cycles are counted with 32 bits of fraction. */
  private long weight;

  private long chipStep;
  private int phaseStep;

  RayMixer(double gain) {
    this.gain = gain;
  }

  private static long point(int step) {
    double cos = StrictMath.cos(2 * Math.PI * (step + 0.5) / STEPS);
    double sin = StrictMath.sin(2 * Math.PI * (step + 0.5) / STEPS);
    return (Math.round(UNIT * (cos - sin)) << 32) + Math.round(UNIT * (sin + cos));
  }

  private static long[] changes(int steps) {
    return IntStream.range(0, STEPS).mapToLong(k -> WAVE[(k + steps) % STEPS] - WAVE[k]).toArray();
  }

  @Override
  public void apply(Block block, int first, int count, float[] values) {
    if (first == 0) {
      // The weights are scaled so that the rays together just fit an int.
      perWeight = block.rays().stream().mapToDouble(Ray::amplitude).sum() * UNIT / 0x1p30;
    }
    Arrays.fill(changes, 0, count, 0);
    for (Ray ray : block.rays()) {
      add(ray, first, count);
    }
    unpack((float) (gain * perWeight / UNIT), count, values);
  }

  private void add(Ray ray, int first, int count) {
    long period = (long) Afs.PILOT_CHIPS << 32;
    weight = Math.round(ray.amplitude() / perWeight);
    chipStep = Math.round(ray.chipsASample() * 0x1p32);
    phaseStep = (int) Math.round(ray.cyclesASample() * 0x1p32);
    boolean sparse =
        TURNS_A_CHIP * ray.chipsASample() + STEPS * Math.abs(ray.cyclesASample()) < MOST_CHANGES;
    for (int n = 0; n < count; ) {
      long chip = Math.round(ray.chip() * 0x1p32) + (first + n) * chipStep;
      int signs = (ray.signs() >> (2 * (int) (chip / period))) & 3;
      int end = (int) Math.min(count, n + (period - chip % period + chipStep - 1) / chipStep);
      // To negate both codes is to turn the carrier by half a cycle.
      Quadrants codes = ray.codes().get((signs ^ (signs >> 1)) & 1);
      int phase = (int) Math.round(ray.phase() * 0x1p32) + (first + n) * phaseStep + (signs << 31);
      chip %= period;
      if (sparse) {
        changes[n] += sample(codes.ofChip, chip, phase);
        addTurns(codes, chip, phase, n, end - n - 1);
        addSteps(codes.ofChip, chip, phase, n, end - n - 1);
      } else {
        addEach(codes.ofChip, chip, phase, n, end);
      }
      changes[end] -=
          sample(codes.ofChip, chip + (end - n - 1) * chipStep, phase + (end - n - 1) * phaseStep);
      n = end;
    }
  }

  private long sample(byte[] ofChip, long chip, int phase) {
    return weight * WAVE[(phase + (quadrant(ofChip, chip) << 30)) >>> STEP_SHIFT];
  }

  private static int quadrant(byte[] ofChip, long chip) {
    return ofChip[(int) (chip >>> 32) & (ofChip.length - 1)];
  }

  private void addEach(byte[] ofChip, long chip, int phase, int from, int to) {
    long[] sums = changes;
    long last = 0;
    for (int n = from; n < to; n++, chip += chipStep, phase += phaseStep) {
      long value = sample(ofChip, chip, phase);
      sums[n] += value - last;
      last = value;
    }
  }

  /** Adds the turns in so many samples after one, each at the phase of the sample before it. */
  private void addTurns(Quadrants codes, long chip, int phase, int from, int samples) {
    long[] sums = changes;
    int[] turns = codes.turns;
    int first = (int) (chip >>> 32);
    int last = codes.turnsBy[(int) ((chip + samples * chipStep) >>> 32)];
    long stride = place(0x1p32 / (double) chipStep);
    long origin = firstAfter(from, -(chip & 0xFFFF_FFFFL), chipStep) - first * stride;
    int before = phase - (from + 1) * phaseStep;
    for (int k = codes.turnsBy[first]; k < last; k++) {
      int n = (int) ((origin + (char) turns[k] * stride) >>> FRACTION);
      int angle = before + n * phaseStep + (turns[k] & Quadrants.QUADRANT_BITS);
      sums[n & (sums.length - 1)] += weight * TURN[angle >>> STEP_SHIFT];
    }
  }

  /** Adds the steps of the phase in so many samples after one, each in its sample's quadrant. */
  private void addSteps(byte[] ofChip, long chip, int phase, int from, int samples) {
    long[] sums = changes;
    long width = 1L << STEP_SHIFT;
    long speed = Math.abs(phaseStep);
    long distance = phaseStep > 0 ? width - (phase & (width - 1)) : (phase & (width - 1)) + 1;
    int count = (int) ((samples * speed - distance + width) >> STEP_SHIFT);
    int sense = phaseStep > 0 ? 1 : -1;
    long signed = sense * weight;
    long stride = place((double) width / (double) speed);
    long at = firstAfter(from, distance, speed);
    long origin = chip - from * chipStep;
    int step = (phase >>> STEP_SHIFT) + Math.min(0, sense);
    for (int k = 0; k < count; k++, at += stride, step += sense) {
      int n = (int) (at >>> FRACTION);
      int index = step + quadrant(ofChip, origin + n * chipStep) * (STEPS / 4);
      sums[n & (sums.length - 1)] += signed * STEP[index & (STEPS - 1)];
    }
  }

  /**
   * A place whose whole part is the first sample at which a counter has gone that distance. The
   * quotients are multiples of 1 / speed, so a margin of half that makes the rounding exact.
   */
  private static long firstAfter(int from, long distance, long speed) {
    return place(from + 1 + ((double) distance - 0.5) / (double) speed);
  }

  private static long place(double samples) {
    return (long) (samples * (1L << FRACTION));
  }

  private void unpack(float scale, int count, float[] values) {
    long sum = 0;
    for (int n = 0; n < count; n++) {
      sum += changes[n];
      int quadrature = (int) sum;
      values[2 * n] = scale * (int) ((sum - quadrature) >> 32);
      values[2 * n + 1] = scale * quadrature;
    }
  }
}
