package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * Correlates the samples x with one period of a code replica c. Its only state is the last complex
 * result, in the units of the samples. With the NCO's period start n₀, phase φ and frequency f:
 *
 * <pre>{@code
 * real + j imaginary = Σ x[n] c(n − n₀ − delay) exp(−j 2π (φ + (f + offset) (n − n₀) / fs))
 * }</pre>
 *
 * <p>The code is wiped off first, using the differences of {@link SampleSums} at the code's
 * transitions. The carrier is then wiped off once for each segment of about 1/16 cycle or less, at
 * the phase of the segment's middle.
 *
 * <p>This way of evaluating the sum is this project's own.
 */
final class Correlator {
  /** Segments per carrier cycle. Holding the phase constant over each one loses 0.06 dB. */
  private static final int SEGMENTS_A_CYCLE = 16;

  /** The least number of segments in a period, which keeps a segment's sums within an int. */
  private static final int FEWEST_SEGMENTS = 16;

  double real;
  double imaginary;
  private final SampleSums sums;

  Correlator(SampleSums sums) {
    this.sums = sums;
  }

  /**
   * Correlates with the replica {@code delay} samples later than the code NCO, and the carrier
   * {@code offset} hertz above the carrier NCO.
   */
  void correlate(Replica replica, Nco nco, double delay, double offset) {
    char[] edges = replica.edges();
    double samplesAChip = nco.length() / replica.chips();
    // Positions are in samples, with 32 fractional bits. A code transition takes effect at the next
    // whole sample.
    long origin = (nco.whole << 32) + Math.round((nco.fraction + delay) * 0x1p32) + 0xFFFF_FFFFL;
    long stride = Math.round(samplesAChip * 0x1p32);
    double frequency = nco.frequency + offset;
    double cyclesASample = frequency / nco.tuning.sampleRate();
    double phase = nco.phase - Math.floor(nco.phase) + cyclesASample * delay;
    double segments =
        Math.max(FEWEST_SEGMENTS, SEGMENTS_A_CYCLE * Math.abs(frequency) * Afs.PERIOD);
    int runs = 2 * Math.max(1, (int) (edges.length / segments / 2));
    real = 0;
    imaginary = 0;
    for (int from = 0; from < edges.length - 1; from += runs) {
      int to = Math.min(from + runs, edges.length - 1);
      long sum = despread(sums.ring, edges, from, to, origin, stride);
      int step = Phasor.step(phase + cyclesASample * samplesAChip * (edges[from] + edges[to]) / 2);
      double i = SampleSums.inPhase(sum);
      double q = SampleSums.quadrature(sum);
      real += i * Phasor.cos(step) + q * Phasor.sin(step);
      imaginary += q * Phasor.cos(step) - i * Phasor.sin(step);
    }
  }

  /**
   * The sum of code times samples between two transitions: the sum of all the samples, minus twice
   * the sum of those where the code is −1.
   */
  private static long despread(
      long[] ring, char[] edges, int from, int to, long origin, long stride) {
    long negative = 0;
    for (int k = from + 1; k < to; k += 2) {
      negative += at(ring, origin + edges[k + 1] * stride) - at(ring, origin + edges[k] * stride);
    }
    return at(ring, origin + edges[to] * stride)
        - at(ring, origin + edges[from] * stride)
        - 2 * negative;
  }

  private static long at(long[] ring, long position) {
    return ring[(int) (position >>> 32) & (ring.length - 1)];
  }

  double power() {
    return real * real + imaginary * imaginary;
  }
}
