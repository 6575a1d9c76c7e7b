package lnss.radio;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The design of one stream of samples, and the state of its front end that carries over from block
 * to block: the mixer's phase noise φ and the AGC's gain g.
 *
 * <pre>{@code
 * rays + interference + noise → filter → mixer → gain, imbalance and DC → converter
 *
 * φ ← a φ + σ √(1 − a²) N(0, 1)             a = exp(−2π · corner · Δt), 64 times a block
 * ln g ← ln g + (1 − exp(−T / τ)) (ln √(P₀ / P) − ln g)            once a block of T seconds
 * }</pre>
 *
 * <p>P is the power that is expected behind the filter, and P₀ its value in the first block. A
 * stage that would change nothing is left out. One thread plans the blocks, in order.
 */
public final class Chain {
  private static final int PHASE_STEPS = 64;

  /** The points at which the filter's response is averaged over an interferer's band. */
  private static final int BAND_POINTS = 64;

  private static final double[] NO_PHASES = {};

  final Sampling sampling;
  final FrontEnd frontEnd;
  final List<Interferer> interferers;
  final boolean noisy;
  final long seed;
  final @Nullable FilterDesign filter;

  /** Each interferer's mean power on one axis behind the filter, in variances of the noise. */
  private final double[] interference;

  private final SplittableRandom random;
  private double firstPower = Double.NaN;
  private double phase;
  private double gain = 1;
  private long blocks;

  /** Through an ideal front end. */
  public Chain(Sampling sampling, boolean noisy, long seed) {
    this(sampling, FrontEnd.IDEAL, List.of(), noisy, seed);
  }

  /** The IF is that of the sampling. */
  public Chain(
      Sampling sampling,
      FrontEnd frontEnd,
      List<Interferer> interferers,
      boolean noisy,
      long seed) {
    this.sampling = sampling;
    this.frontEnd = frontEnd;
    this.interferers = interferers;
    this.noisy = noisy;
    this.seed = seed;
    filter =
        frontEnd.bandwidth() == 0
            ? null
            : new FilterDesign(
                sampling.rate(),
                frontEnd.bandwidth(),
                interferers.stream().mapToDouble(Interferer::reach).max().orElse(0));
    interference = interferers.stream().mapToDouble(this::meanPower).toArray();
    random = new SplittableRandom(seed).split();
    phase = phaseSigma() * gaussian();
  }

  /** The rate at which the rays are mixed, Hz. With a filter, it is a multiple of the stream's. */
  public double inputRate() {
    return sampling.rate() * (filter == null ? 1 : filter.factor);
  }

  /** The seconds by which a block's rays must begin before its first sample: the filter's delay. */
  public double lead() {
    return filter == null ? 0 : filter.delay() / inputRate();
  }

  private double meanPower(Interferer interferer) {
    FilterDesign design = filter;
    double passed =
        design == null
            ? 1
            : IntStream.range(0, BAND_POINTS)
                .mapToDouble(k -> (k + 0.5) / BAND_POINTS - 0.5)
                .map(place -> design.power(interferer.offset() + place * interferer.bandwidth()))
                .average()
                .orElseThrow();
    return passed * interferer.duty() * interferer.power() / inputRate();
  }

  /**
   * Plans the next block.
   *
   * @param time of its first sample on the front end's clock, s
   */
  public Block plan(int samples, double time, List<Ray> rays) {
    double span = samples / sampling.rate();
    double before = gain;
    if (blocks == 0) {
      firstPower = power(time, span, rays);
    } else if (frontEnd.agcTime() > 0) {
      double wanted = Math.sqrt(firstPower / power(time, span, rays));
      gain *= StrictMath.pow(wanted / gain, -StrictMath.expm1(-span / frontEnd.agcTime()));
    }
    return new Block(blocks++, samples, time, rays, phases(span), before, gain);
  }

  /** On one axis, behind the filter. Silence counts as noise, so that its gain is finite. */
  private double power(double time, double span, List<Ray> rays) {
    double noise = filter == null ? 1 : filter.noisePower;
    double power =
        (noisy ? noise : 0)
            + rays.stream().mapToDouble(ray -> ray.amplitude() * ray.amplitude()).sum();
    for (int k = 0; k < interference.length; k++) {
      power += interference[k] * interferers.get(k).shareOf(time, span);
    }
    return power > 0 ? power : noise;
  }

  private double[] phases(double span) {
    if (frontEnd.phaseNoise() == 0) {
      return NO_PHASES;
    }
    double kept = StrictMath.exp(-2 * Math.PI * frontEnd.phaseNoiseCorner() * span / PHASE_STEPS);
    double[] phases = new double[PHASE_STEPS + 1];
    phases[0] = phase;
    for (int k = 1; k < phases.length; k++) {
      phase = kept * phase + phaseSigma() * Math.sqrt(1 - kept * kept) * gaussian();
      phases[k] = phase;
    }
    return phases;
  }

  private double phaseSigma() {
    return frontEnd.phaseNoise() / (2 * Math.PI);
  }

  /** By Box and Muller's method, which gives the same bits on every JDK. */
  private double gaussian() {
    return Math.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
        * StrictMath.cos(2 * Math.PI * random.nextDouble());
  }

  /** A renderer for one thread. The first block must have been planned, since it sets the gain. */
  public Synthesiser synthesiser() {
    Converter converter = Converter.of(sampling.format());
    return new Synthesiser(
        this, converter, frontEnd.gain() * converter.rms / Math.sqrt(firstPower));
  }
}
