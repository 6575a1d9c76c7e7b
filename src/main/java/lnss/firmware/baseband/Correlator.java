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

  /** The imaginary part of the late correlation less that of the early one. */
  double lateLessEarly;

  private final SampleSums sums;

  /** The code and the carrier of the correlation that is being made. */
  private double samplesAChip;

  private long stride;
  private double cyclesASample;
  private double phase;

  /** A segment's prompt, late and early sums. */
  private final long[] around = new long[3];

  Correlator(SampleSums sums) {
    this.sums = sums;
  }

  /**
   * Correlates with the replica {@code delay} samples later than the code NCO, and the carrier
   * {@code offset} hertz above the carrier NCO.
   */
  void correlate(Replica replica, Nco nco, double delay, double offset) {
    char[] edges = replica.edges();
    int runs = begin(replica, nco, offset);
    long origin = origin(nco, delay);
    for (int from = 0; from < edges.length - 1; from += runs) {
      int to = Math.min(from + runs, edges.length - 1);
      add(despread(sums.ring, edges, from, to, origin, stride), edges[from] + edges[to], delay);
    }
  }

  /**
   * Correlates at the code NCO, and also {@code half} samples to each side of it. It is one pass
   * for all three, since they look at nearly the same sums.
   */
  void correlateAround(Replica replica, Nco nco, double half) {
    char[] edges = replica.edges();
    long[] ring = sums.ring;
    int runs = begin(replica, nco, 0);
    long prompt = origin(nco, 0);
    long toLate = origin(nco, half) - prompt;
    long toEarly = origin(nco, -half) - prompt;
    double late = 0;
    double early = 0;
    for (int from = 0; from < edges.length - 1; from += runs) {
      int to = Math.min(from + runs, edges.length - 1);
      despreadAround(ring, edges, from, to, prompt, toLate, toEarly);
      int twiceMiddle = edges[from] + edges[to];
      add(around[0], twiceMiddle, 0);
      late += imaginary(around[1], step(twiceMiddle, half));
      early += imaginary(around[2], step(twiceMiddle, -half));
    }
    lateLessEarly = late - early;
  }

  /** Clears the result, and returns the number of the code's runs in each segment. */
  private int begin(Replica replica, Nco nco, double offset) {
    samplesAChip = nco.length() / replica.chips();
    stride = Math.round(samplesAChip * 0x1p32);
    double frequency = nco.frequency + offset;
    cyclesASample = frequency / nco.tuning.sampleRate();
    phase = nco.phase - Math.floor(nco.phase);
    real = 0;
    imaginary = 0;
    double segments =
        Math.max(FEWEST_SEGMENTS, SEGMENTS_A_CYCLE * Math.abs(frequency) * Afs.PERIOD);
    return 2 * Math.max(1, (int) (replica.edges().length / segments / 2));
  }

  /**
   * Positions are in samples, with 32 fractional bits. A code transition takes effect at the next
   * whole sample.
   */
  private static long origin(Nco nco, double delay) {
    return (nco.whole << 32) + Math.round((nco.fraction + delay) * 0x1p32) + 0xFFFF_FFFFL;
  }

  /** The carrier's phase at the middle of a segment, which is given in half chips. */
  private int step(int twiceMiddle, double delay) {
    return Phasor.step(
        phase + cyclesASample * delay + cyclesASample * samplesAChip * twiceMiddle / 2);
  }

  private void add(long sum, int twiceMiddle, double delay) {
    int step = step(twiceMiddle, delay);
    real +=
        SampleSums.inPhase(sum) * Phasor.cos(step) + SampleSums.quadrature(sum) * Phasor.sin(step);
    imaginary += imaginary(sum, step);
  }

  private static double imaginary(long sum, int step) {
    return SampleSums.quadrature(sum) * Phasor.cos(step)
        - SampleSums.inPhase(sum) * Phasor.sin(step);
  }

  /** As {@link #despread}, for the prompt and for two other origins that lie so far from it. */
  private void despreadAround(
      long[] ring, char[] edges, int from, int to, long origin, long toLate, long toEarly) {
    long prompt = 0;
    long late = 0;
    long early = 0;
    // Subtracting each sum from the last gives them alternating signs.
    for (int k = from + 1; k < to; k++) {
      long position = origin + edges[k] * stride;
      prompt = at(ring, position) - prompt;
      late = at(ring, position + toLate) - late;
      early = at(ring, position + toEarly) - early;
    }
    long first = origin + edges[from] * stride;
    long last = origin + edges[to] * stride;
    around[0] = 2 * prompt - at(ring, first) - at(ring, last);
    around[1] = 2 * late - at(ring, first + toLate) - at(ring, last + toLate);
    around[2] = 2 * early - at(ring, first + toEarly) - at(ring, last + toEarly);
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
