package lnss.radio;

import java.util.List;

/**
 * Makes samples by a chain: the signals, then thermal noise, then the converter. There is no
 * filter. A block's bytes depend on that block alone, so any thread may make any of them. Each
 * thread needs its own instance.
 */
public final class Synthesiser {
  /** Up to a code period of samples. Its number picks its noise. */
  public record Block(long number, int samples, List<Ray> rays) {}

  private final List<SampleStage> chain;
  private final Converter converter;
  private final float[] values = new float[2 * SampleStage.PIECE];

  /** The gain is set once, for the rays at the start. */
  public Synthesiser(SampleFormat format, boolean noisy, long seed, List<Ray> first) {
    converter = Converter.of(format);
    double power =
        (noisy ? 1 : 0)
            + first.stream().mapToDouble(ray -> ray.amplitude() * ray.amplitude()).sum();
    double gain = converter.rms / Math.sqrt(power > 0 ? power : 1);
    chain =
        noisy
            ? List.of(new RayMixer(gain), new ThermalNoise(seed, gain))
            : List.of(new RayMixer(gain));
  }

  /** Writes the block's bytes from that place on, and returns how many values were clipped. */
  public int render(Block block, byte[] out, int at) {
    int clipped = 0;
    for (int first = 0; first < block.samples; first += SampleStage.PIECE) {
      int count = Math.min(SampleStage.PIECE, block.samples - first);
      for (SampleStage stage : chain) {
        stage.apply(block, first, count, values);
      }
      clipped += converter.encode(values, 2 * count, out, at + first * converter.format.bytes());
    }
    return clipped;
  }
}
