package lnss.firmware.baseband;

/**
 * A ring buffer of the cumulative sums of the latest samples, in the samples' own units.
 *
 * <pre>{@code
 * S[n] = Σ (2³² I[k] + Q[k])  over k < n, modulo 2⁶⁴
 * sum of the samples from a up to b = S[b] − S[a]
 * }</pre>
 *
 * <p>So a correlation costs one look-up for each transition of the code, whatever the sample rate.
 * Each long holds I in its upper half and Q in its lower half. Overflow is harmless: a difference
 * is exact whenever its I and Q sums each fit an int.
 *
 * <p>The use of cumulative sums here is this project's own.
 */
final class SampleSums {
  /**
   * The code periods that the buffer must hold. A channel may lag by one period, plus one step of
   * the receiver, plus half a period when it is moved to a new detection.
   */
  private static final double PERIODS_KEPT = 2.7;

  /** S[n], stored at index n modulo the array's length. */
  final long[] ring;

  /** The number of samples received so far. */
  long count;

  SampleSums(Tuning tuning) {
    ring = new long[Integer.highestOneBit((int) (PERIODS_KEPT * tuning.samplesAPeriod())) << 1];
  }

  void add(short[] iq, int first, int samples) {
    for (int done = 0; done < samples; ) {
      int from = (int) (count + 1) & (ring.length - 1);
      int more = Math.min(samples - done, ring.length - from);
      fill(iq, 2 * (first + done - from), from, from + more);
      done += more;
      count += more;
    }
  }

  /** Fills a stretch of the ring that does not wrap, so that no index needs a mask. */
  private void fill(short[] iq, int offset, int from, int to) {
    long[] sums = ring;
    long sum = before(count);
    for (int n = from; n < to; n++) {
      sum += ((long) iq[2 * n + offset] << 32) + iq[2 * n + offset + 1];
      sums[n] = sum;
    }
  }

  /** The same for samples whose I and Q may exceed 16 bits. */
  void add(int[] iq, int samples) {
    long sum = before(count);
    for (int n = 0; n < samples; n++) {
      sum += ((long) iq[2 * n] << 32) + iq[2 * n + 1];
      ring[(int) ++count & (ring.length - 1)] = sum;
    }
  }

  long before(long sample) {
    return ring[(int) sample & (ring.length - 1)];
  }

  static int inPhase(long sum) {
    return (int) ((sum - (int) sum) >> 32);
  }

  static int quadrature(long sum) {
    return (int) sum;
  }
}
