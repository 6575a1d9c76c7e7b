package lnss.world.signal;

import lnss.world.ErrorBudget;
import lnss.world.moon.Moon;

/**
 * From distance and elevation to C/N0, and from C/N0 to the jitter of the tracking loops.
 *
 * <p>Source: Kaplan and Hegarty (2006), Understanding GPS: Principles and Applications, 2nd ed.
 */
final class LinkBudget {
  /** 25 dB-Hz. A weaker signal is not tracked. */
  static final double THRESHOLD = 316;

  /** 28 dB-Hz. Below it the phase is not tracked. */
  static final double PHASE_THRESHOLD = 631;

  private static final double PHASE_BANDWIDTH = 10;
  private static final double BOLTZMANN = 1.380649e-23;
  static final double WAVELENGTH = Moon.LIGHT_SPEED / 2492.028e6;
  private static final double CHIP = Moon.LIGHT_SPEED / 1.023e6;
  private static final double LOOP_BANDWIDTH = 1;
  private static final double CORRELATOR_SPACING = 0.5;
  private static final double INTEGRATION = 0.02;

  private final double atOneMetre;
  private final double fixed;

  LinkBudget(ErrorBudget errors) {
    fixed = StrictMath.pow(10, errors.fixedCn0() / 10);
    atOneMetre =
        StrictMath.pow(10, errors.eirpDbw() / 10)
            * StrictMath.pow(WAVELENGTH / (4 * Math.PI), 2)
            / (BOLTZMANN * errors.noiseTemperature());
  }

  /** In hertz, for a patch antenna of −1 dBi at the horizon and 3 dBi overhead. */
  double carrierToNoise(double distance, double sinElevation) {
    return fixed > 0
        ? fixed
        : atOneMetre * (0.8 + 1.2 * Math.max(0, sinElevation)) / (distance * distance);
  }

  /** Thermal jitter of an early-minus-late delay lock loop, in metres. */
  static double rangeSigma(double carrierToNoise) {
    return CHIP * Math.sqrt(LOOP_BANDWIDTH * CORRELATOR_SPACING / 2 / carrierToNoise);
  }

  /** Thermal jitter of a phase lock loop, in cycles. */
  static double phaseSigma(double carrierToNoise) {
    return Math.sqrt(PHASE_BANDWIDTH / carrierToNoise) / (2 * Math.PI);
  }

  /** Thermal jitter of a frequency lock loop, in hertz. */
  static double dopplerSigma(double carrierToNoise) {
    return Math.sqrt(4 * LOOP_BANDWIDTH / carrierToNoise) / (2 * Math.PI * INTEGRATION);
  }
}
