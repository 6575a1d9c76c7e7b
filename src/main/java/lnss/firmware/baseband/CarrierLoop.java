package lnss.firmware.baseband;

/**
 * A third-order phase lock loop, which follows a steady acceleration without error.
 *
 * <p>Source: Kaplan and Hegarty (2006), Understanding GPS: Principles and Applications, 2nd ed.
 */
final class CarrierLoop {
  /** The usual coefficients, and the noise bandwidth that they give for 1 rad/s. */
  private static final double A = 1.1;

  private static final double B = 2.4;
  private static final double BANDWIDTH = 0.7845;

  /** The variance of the frequency in (rad/s)², for a natural frequency and a C/N0 of 1. */
  private static final double FREQUENCY_NOISE = 0.355;

  /** Hertz, and hertz a second. */
  double frequency;

  double rate;

  void start(double hertz) {
    frequency = hertz;
    rate = 0;
  }

  /** Takes the error in radians, and returns the oscillator's next frequency. */
  double update(double error, double bandwidth, double seconds) {
    double natural = bandwidth / BANDWIDTH;
    double cycles = error / (2 * Math.PI);
    rate += natural * natural * natural * cycles * seconds;
    frequency += (rate + A * natural * natural * cycles) * seconds;
    return frequency + B * natural * cycles;
  }

  /** In hertz. */
  static double frequencySigma(double bandwidth, double carrierToNoise) {
    double natural = bandwidth / BANDWIDTH;
    return Math.sqrt(FREQUENCY_NOISE * natural * natural * natural / carrierToNoise)
        / (2 * Math.PI);
  }

  /** In cycles. */
  static double phaseSigma(double bandwidth, double carrierToNoise) {
    return Math.sqrt(bandwidth / carrierToNoise) / (2 * Math.PI);
  }
}
