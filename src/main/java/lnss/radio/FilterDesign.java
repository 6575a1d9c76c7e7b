package lnss.radio;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The front end's filter: a linear-phase FIR filter with a Hamming window and a gain of 1 at the
 * carrier. It runs at a multiple of the sample rate, so that it comes before the converter as a
 * real one does, and what it passes beyond half the sample rate folds into the samples.
 *
 * <p>Its response falls by 6 dB at the edges of its band, and by at least 50 dB from a tenth of its
 * bandwidth beyond them.
 */
final class FilterDesign {
  /** The least input rate, Hz. It holds the main lobe of the pilot. */
  private static final double LEAST_RATE = 12e6;

  /** The width of the transition, as a share of the bandwidth. */
  private static final double TRANSITION = 0.2;

  /** The width of a Hamming window's transition, in input rates divided by the number of taps. */
  private static final double HAMMING_WIDTH = 3.3;

  /** The input samples for each output sample. */
  final int factor;

  /** An odd number of them. */
  final double[] taps;

  /** The variance that it leaves of white noise with a variance of 1. */
  final double noisePower;

  private final double inputRate;

  /**
   * Designs it for a sample rate and a bandwidth in hertz.
   *
   * @param reach how far from the carrier any interferer lies, Hz
   */
  FilterDesign(double rate, double bandwidth, double reach) {
    // No interferer may fold into the band before it has been filtered.
    double least = Math.max(LEAST_RATE, Math.max(1.5 * bandwidth, reach + bandwidth));
    factor = (int) Math.ceil(least / rate);
    inputRate = factor * rate;
    int half = (int) Math.ceil(HAMMING_WIDTH * inputRate / (TRANSITION * bandwidth) / 2);
    double[] shape =
        IntStream.rangeClosed(-half, half)
            .mapToDouble(
                k ->
                    sinc(k * bandwidth / inputRate)
                        * (0.54 + 0.46 * StrictMath.cos(Math.PI * k / half)))
            .toArray();
    double sum = Arrays.stream(shape).sum();
    taps = Arrays.stream(shape).map(tap -> tap / sum).toArray();
    noisePower = Arrays.stream(taps).map(tap -> tap * tap).sum();
  }

  static double sinc(double x) {
    return x == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
  }

  /** In input samples. */
  int delay() {
    return taps.length / 2;
  }

  /** The share of a tone's power that it passes, at that many hertz from the carrier. */
  double power(double hertz) {
    double amplitude = 0;
    for (int k = 0; k < taps.length; k++) {
      amplitude += taps[k] * StrictMath.cos(2 * Math.PI * hertz * (k - delay()) / inputRate);
    }
    return amplitude * amplitude;
  }
}
