package lnss.radio;

import java.util.SplittableRandom;

/**
 * Adds one {@link Interferer}. With the offset f, the bandwidth B, the repetition rate R, and x the
 * fractional part of R t, it is
 *
 * <pre>{@code
 * A w(t) exp(j 2π (f t + B (x² − x) / 2R))    while x < duty
 * }</pre>
 *
 * <p>So a chirp sweeps up from f − B/2 to f + B/2, with no step in its phase. For a carrier, w = 1.
 * For noise there is no sweep, and w is interpolated by a windowed sinc between Gaussian values
 * that lie 1/B apart. Each value depends on its number alone, so blocks join without a seam.
 */
final class Interference implements SampleStage {
  private static final int TAPS = 16;
  private static final int FRACTIONS = 512;

  /** For each fraction of the way from one value to the next, the taps. Their squares sum to 1. */
  private static final float[][] KERNELS = kernels();

  private final Interferer source;
  private final double rate;
  private final double lead;
  private final float amplitude;
  private final long seed;

  /** I and Q of the noise's values, as far as the current piece needs them. */
  private final float[] noise;

  /**
   * Makes the stage for a rate in hertz.
   *
   * @param lead the seconds by which its samples come before the block's time
   * @param gain the sigma of the thermal noise on each axis
   */
  Interference(Interferer source, double rate, double lead, double gain, long seed) {
    this.source = source;
    this.rate = rate;
    this.lead = lead;
    this.seed = seed;
    // The thermal noise has a power of 2 gain² in a band as wide as the rate.
    amplitude = (float) (gain * Math.sqrt(2 * source.power() / rate));
    noise =
        new float[source.noise() ? 2 * ((int) (PIECE * source.bandwidth() / rate) + TAPS + 2) : 0];
  }

  private static float[][] kernels() {
    float[][] kernels = new float[FRACTIONS][TAPS];
    for (int fraction = 0; fraction < FRACTIONS; fraction++) {
      double[] taps = new double[TAPS];
      double squares = 0;
      for (int k = 0; k < TAPS; k++) {
        double x = k - (TAPS / 2.0 - 1) - (fraction + 0.5) / FRACTIONS;
        taps[k] = FilterDesign.sinc(x) * (1 + StrictMath.cos(2 * Math.PI * x / TAPS));
        squares += taps[k] * taps[k];
      }
      for (int k = 0; k < TAPS; k++) {
        kernels[fraction][k] = (float) (taps[k] / Math.sqrt(squares));
      }
    }
    return kernels;
  }

  @Override
  public void apply(Block block, int first, int count, float[] values) {
    double start = block.time() - lead + first / rate;
    int from = place(source.from(), start, count);
    int to = place(source.until(), start, count);
    if (from < to && source.noise()) {
      addNoise(start, from, to, values);
    } else if (from < to) {
      addCarrier(start, from, to, values);
    }
  }

  /** The first sample of the piece that is not before that time, but for rounding errors. */
  private int place(double time, double start, int count) {
    return (int) Math.max(0, Math.min(count, Math.ceil((time - start) * rate - 0.01)));
  }

  private void addCarrier(double start, int from, int to, float[] values) {
    long step = Turns.fixed(source.offset() / rate);
    long phase = Turns.fixed(source.offset() * start) + from * step;
    long repeatStep = Turns.fixed(source.repeat() / rate);
    long repetition = Turns.fixed(source.repeat() * start) + from * repeatStep;
    double sweep = source.bandwidth() == 0 ? 0 : source.bandwidth() / (2 * source.repeat());
    for (int n = from; n < to; n++, phase += step, repetition += repeatStep) {
      double x = 0x1p-53 * (double) (repetition >>> 11);
      if (x < source.duty()) {
        long swept = phase + ((long) (sweep * (x * x - x) * 0x1p32) << 32);
        values[2 * n] += amplitude * Turns.cos(swept);
        values[2 * n + 1] += amplitude * Turns.sin(swept);
      }
    }
  }

  private void addNoise(double start, int from, int to, float[] values) {
    double place = source.bandwidth() * start;
    double stride = source.bandwidth() / rate;
    long firstValue = (long) Math.floor(place);
    draw(firstValue);
    place -= (double) firstValue;
    long step = Turns.fixed(source.offset() / rate);
    long phase = Turns.fixed(source.offset() * start) + from * step;
    for (int n = from; n < to; n++, phase += step) {
      int at = (int) ((place + n * stride) * FRACTIONS);
      float[] kernel = KERNELS[at % FRACTIONS];
      float real = 0;
      float imaginary = 0;
      for (int k = 0, value = 2 * (at / FRACTIONS); k < TAPS; k++, value += 2) {
        real += kernel[k] * noise[value];
        imaginary += kernel[k] * noise[value + 1];
      }
      values[2 * n] += real * Turns.cos(phase) - imaginary * Turns.sin(phase);
      values[2 * n + 1] += real * Turns.sin(phase) + imaginary * Turns.cos(phase);
    }
  }

  private void draw(long first) {
    float sigma = amplitude / (float) Math.sqrt(2);
    for (int k = 0; k < noise.length; k += 2) {
      noise[k] = 0;
      noise[k + 1] = 0;
      ThermalNoise.add(new SplittableRandom(seed + first + k / 2).nextInt(), sigma, noise, k);
    }
  }
}
