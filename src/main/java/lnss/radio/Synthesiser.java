package lnss.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Renders the blocks of a {@link Chain} through its stages. A block's bytes depend on that block
 * alone, so any thread may make any of them. Each thread needs its own instance.
 */
public final class Synthesiser {
  private final SampleStage[] stages;
  private final Converter converter;
  private final float[] values = new float[2 * SampleStage.PIECE];

  /**
   * The gain is the sigma of the noise on each axis before the filter, in the converter's units.
   */
  Synthesiser(Chain chain, Converter converter, double gain) {
    this.converter = converter;
    List<SampleStage> all = new ArrayList<>(List.of(new RayMixer(gain)));
    var seeds = new SplittableRandom(~chain.seed);
    for (Interferer source : chain.interferers) {
      all.add(new Interference(source, chain.inputRate(), chain.lead(), gain, seeds.nextLong()));
    }
    List<SampleStage> noise = chain.noisy ? List.of(new ThermalNoise(chain.seed, gain)) : List.of();
    if (chain.filter == null) {
      all.addAll(noise);
    } else {
      all = new ArrayList<>(List.of(new Filter(chain.filter, all, noise)));
    }
    FrontEnd frontEnd = chain.frontEnd;
    double frequency = chain.sampling.intermediate() + frontEnd.tuningError();
    if (frequency != 0 || frontEnd.phaseNoise() != 0) {
      all.add(new Mixer(frequency, chain.sampling.rate()));
    }
    if (!frontEnd.hasIdealBranches()) {
      all.add(new Branches(frontEnd, converter.rms));
    }
    stages = all.toArray(SampleStage[]::new);
  }

  /** Writes the block's bytes from that place on, and returns how many values were clipped. */
  public int render(Block block, byte[] out, int at) {
    int clipped = 0;
    for (int first = 0; first < block.samples(); first += SampleStage.PIECE) {
      int count = Math.min(SampleStage.PIECE, block.samples() - first);
      for (SampleStage stage : stages) {
        stage.apply(block, first, count, values);
      }
      clipped += converter.encode(values, 2 * count, out, at + first * converter.format.bytes());
    }
    return clipped;
  }
}
