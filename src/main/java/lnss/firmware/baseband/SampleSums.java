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
    long[] sums = ring;
    long sum = before(count);
    int next = (int) count + 1;
    for (int n = 0; n < samples; n++) {
      sum += ((long) iq[2 * (first + n)] << 32) + iq[2 * (first + n) + 1];
      sums[(next + n) & (sums.length - 1)] = sum;
    }
    count += samples;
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
