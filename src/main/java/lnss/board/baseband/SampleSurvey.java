package lnss.board.baseband;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lnss.firmware.baseband.Fft;
import lnss.io.Numbers;
import lnss.radio.Sampling;
import lnss.report.Page;

/** The spectrum and the histogram of the samples as they arrive, from one segment in every 64. */
final class SampleSurvey {
  private static final int CYCLE = 64 * Fft.POINTS;

  /** The points of the spectrum, each of which sums several bins. */
  private static final int POINTS = 1024;

  private static final int BINS_A_POINT = Fft.POINTS / POINTS;
  private static final int BARS = 256;

  /** With this many levels or fewer, the outermost ones are meant to be in use. */
  private static final int COARSE = 16;

  /** A greater share of clipped values is reported. */
  private static final double CLIPPED = 0.001;

  /** The kurtosis is 3 for noise, and 1.8 for bytes in the wrong order. */
  private static final double LEAST_KURTOSIS = 2;

  private final Sampling sampling;
  private final Fft segment = new Fft();
  private final double[] hann =
      IntStream.range(0, Fft.POINTS)
          .mapToDouble(k -> 1 - Math.cos(2 * Math.PI * k / Fft.POINTS))
          .toArray();
  private final double[] power = new double[POINTS];

  /** By the value, less the least that a short can have. */
  private final long[] counts = new long[1 << 16];

  /** The first sample's I and Q, and whether each has ever differed from that. */
  private final short[] first = new short[2];

  private final boolean[] varies = new boolean[2];
  private long position;
  private long values;

  SampleSurvey(Sampling sampling) {
    this.sampling = sampling;
  }

  void add(short[] iq, int samples) {
    for (int n = 0; n < samples; n++) {
      int k = (int) ((position + n) % CYCLE);
      if (k < Fft.POINTS) {
        take(k, iq[2 * n], iq[2 * n + 1]);
      } else {
        n += CYCLE - k - 1;
      }
    }
    position += samples;
  }

  private void take(int k, short inPhase, short quadrature) {
    if (values == 0) {
      first[0] = inPhase;
      first[1] = quadrature;
    }
    varies[0] |= inPhase != first[0];
    varies[1] |= quadrature != first[1];
    count(inPhase);
    if (sampling.format().complex()) {
      count(quadrature);
    }
    segment.set(k, hann[k] * inPhase, hann[k] * quadrature);
    if (k == Fft.POINTS - 1) {
      segment.transform();
      for (int bin = 0; bin < Fft.POINTS; bin++) {
        power[(bin + BINS_A_POINT / 2) / BINS_A_POINT % POINTS] += segment.power(bin);
      }
    }
  }

  private void count(short value) {
    counts[value - Short.MIN_VALUE]++;
    values++;
  }

  /** The indices of the values that have occurred, in order. */
  private int[] levels() {
    return IntStream.range(0, counts.length).filter(level -> counts[level] > 0).toArray();
  }

  /** The share of the values at the two outermost levels; 0 for samples of a few bits. */
  double clippedShare() {
    int[] levels = levels();
    if (levels.length <= COARSE) {
      return 0;
    }
    // Some value is always the least and the greatest, and noise thins out towards them.
    int last = levels.length - 1;
    return (piledUp(levels[0], levels[1]) + piledUp(levels[last], levels[last - 1])) / values;
  }

  private double piledUp(int outermost, int next) {
    return counts[outermost] > 2 * counts[next] + 10 ? (double) counts[outermost] : 0;
  }

  /** What the values alone say of why no signal was found. */
  Optional<String> suspicion() {
    int[] levels = levels();
    if (levels.length == 1) {
      return Optional.of("the samples never change. Check the front end, and what wrote them");
    }
    double mean = mean(level -> level);
    double variance = mean(level -> Math.pow(level - mean, 2));
    boolean odd =
        levels.length > COARSE
            && mean(level -> Math.pow(level - mean, 4)) < LEAST_KURTOSIS * variance * variance;
    return Optional.of(
            "the values are not spread as those of noise are. Check that "
                + sampling.format().word()
                + " has the right sign and byte order, and that nothing saturates the front end")
        .filter(text -> odd);
  }

  private double mean(IntToDoubleFunction ofLevel) {
    return IntStream.of(levels())
            .mapToDouble(level -> (double) counts[level] * ofLevel.applyAsDouble(level))
            .sum()
        / (double) values;
  }

  void addTo(Page page) {
    if (sampling.format().complex() && varies[0] != varies[1]) {
      page.alert(
          "DEAD BRANCH: "
              + (varies[0] ? "Q" : "I")
              + " never changes. Check the front end, or give a real --format with its --if");
    }
    if (clippedShare() > CLIPPED) {
      page.fact("Clipped", Numbers.fixed(100 * clippedShare(), 1) + " % of the values");
    }
    if (IntStream.range(0, POINTS).anyMatch(bin -> power[bin] > 0)) {
      page.chart("Spectrum of the samples", "MHz", "dB over the mean").line("power", spectrum());
      page.chart("Histogram of the samples", "value, as the receiver takes it", "%")
          .dots("share", histogram());
    }
  }

  /** Pairs of megahertz and decibels. That of real samples is symmetric, and is given from 0 on. */
  List<double[]> spectrum() {
    double mean = IntStream.range(0, POINTS).mapToDouble(bin -> power[bin]).sum() / POINTS;
    return IntStream.range(sampling.format().complex() ? -POINTS / 2 : 0, POINTS / 2)
        .mapToObj(
            bin ->
                new double[] {
                  Numbers.round(bin * sampling.rate() / POINTS / 1e6, 5),
                  Math.rint(1000 * Math.log10(1e-12 + power[bin & (POINTS - 1)] / mean)) / 100
                })
        .toList();
  }

  private List<double[]> histogram() {
    int[] levels = levels();
    int width = (levels[levels.length - 1] - levels[0]) / BARS + 1;
    long[] bars = new long[BARS];
    for (int level : levels) {
      bars[(level - levels[0]) / width] += counts[level];
    }
    return IntStream.range(0, bars.length)
        .filter(bar -> bars[bar] > 0)
        .mapToObj(
            bar ->
                new double[] {
                  Short.MIN_VALUE + levels[0] + bar * width + (width - 1) / 2.0,
                  Numbers.round(100 * (double) bars[bar] / (double) values, 3)
                })
        .toList();
  }
}
