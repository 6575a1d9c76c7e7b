package lnss.firmware.baseband;

/**
 * The loop filter of a third-order phase lock loop (PLL), which tracks a constant acceleration with
 * no steady-state error. Its states are the Doppler frequency f (Hz) and its rate g (Hz/s). For a
 * phase error e in cycles, an integration time T and a noise bandwidth B:
 *
 * <pre>{@code
 * ω = B / 0.7845
 * g ← g + ω³ e T
 * f ← f + (g + 1.1 ω² e) T
 * NCO frequency = f + 2.4 ω e
 * }</pre>
 *
 * <p>Source: Kaplan and Hegarty (2006), Understanding GPS: Principles and Applications, 2nd ed.
 */
final class CarrierLoop {
  /** A and B are the standard coefficients of a third-order loop filter. */
  private static final double A = 1.1;

  private static final double B = 2.4;

  /** The noise bandwidth in hertz for a natural frequency of 1 rad/s. */
  private static final double BANDWIDTH = 0.7845;

  /** Variance of the frequency state in (rad/s)², for ω = 1 rad/s and C/N0 = 1 Hz. */
  private static final double FREQUENCY_NOISE = 0.355;

  /** Doppler frequency, Hz. */
  double frequency;

  /** Doppler rate, Hz/s. */
  double rate;

  final Wander wander = new Wander();

  void start(double hertz) {
    frequency = hertz;
    rate = 0;
  }

  /** Takes the phase error in radians, and returns the NCO's next frequency in hertz. */
  double update(double error, double bandwidth, double seconds) {
    double natural = bandwidth / BANDWIDTH;
    double cycles = error / (2 * Math.PI);
    rate += natural * natural * natural * cycles * seconds;
    double change = (rate + A * natural * natural * cycles) * seconds;
    frequency += change;
    wander.add(change, rate, natural, seconds);
    return frequency + B * natural * cycles;
  }

  /**
   * Thermal jitter of the frequency state in hertz, √(0.355 ω³ / (C/N0)) / 2π, for C/N0 in hertz.
   */
  static double frequencySigma(double bandwidth, double carrierToNoise) {
    double natural = bandwidth / BANDWIDTH;
    return Math.sqrt(FREQUENCY_NOISE * natural * natural * natural / carrierToNoise)
        / (2 * Math.PI);
  }

  /** Thermal jitter of the phase in cycles, √(B / (C/N0)) / 2π, for C/N0 in hertz. */
  static double phaseSigma(double bandwidth, double carrierToNoise) {
    return Math.sqrt(bandwidth / carrierToNoise) / (2 * Math.PI);
  }
}
