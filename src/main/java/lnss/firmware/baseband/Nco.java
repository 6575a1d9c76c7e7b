package lnss.firmware.baseband;

/**
 * One channel's numerically controlled oscillators (NCOs) for code and carrier. The state is the
 * start n₀ of the current code period (samples), and the carrier's phase φ (cycles) and Doppler
 * frequency f (Hz) at that instant. The code rate is carrier-aided:
 *
 * <pre>{@code
 * period length = fs · 2 ms / (1 + f / carrier frequency)    samples
 * to advance by n samples:   n₀ ← n₀ + n,   φ ← φ + f n / fs
 * }</pre>
 *
 * <p>Source of carrier aiding: Kaplan and Hegarty (2006), Understanding GPS: Principles and
 * Applications, 2nd ed.
 */
final class Nco {
  /** The start of the code period: its whole number of samples. */
  long whole;

  /** The start of the code period: its fraction of a sample, from 0 to 1. */
  double fraction;

  /** Accumulated carrier phase at the start of the period, cycles. */
  double phase;

  /** Carrier Doppler frequency, Hz. */
  double frequency;

  final Tuning tuning;

  Nco(Tuning tuning) {
    this.tuning = tuning;
  }

  /** The length of the code period, in samples. */
  double length() {
    return tuning.samplesAPeriod() / (1 + frequency / tuning.carrier());
  }

  /** The number of samples from the start of the period to the given sample. */
  double until(double sample) {
    return sample - (double) whole - fraction;
  }

  /** The start of the period, in seconds from the first sample. */
  double time() {
    return ((double) whole + fraction) / tuning.sampleRate();
  }

  /** Moves the start of the period by some samples, keeping the carrier phase continuous. */
  void advance(double samples) {
    phase += frequency * samples / tuning.sampleRate();
    double moved = fraction + samples;
    whole += (long) Math.floor(moved);
    fraction = moved - Math.floor(moved);
  }
}
