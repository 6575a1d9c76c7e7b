package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;

/**
 * Refines an acquisition, whose cells are half a data chip by 250 Hz, until the tracking loops can
 * lock. It is open-loop, so noise on a weak signal cannot drive it off. It also requires a peak in
 * the pilot, which rejects a cross-correlation with another satellite's data code.
 *
 * <p>It stores the pilot correlations z of N = 100 periods of T = 2 ms, at 13 taps half a pilot
 * chip apart, and the data component's power in three Doppler bins. The median tap's power is the
 * noise floor, and the strongest tap must exceed 1.55 times that. {@link Peaks} interpolates the
 * code delay. Squaring the strongest tap's correlations removes the unknown overlay code:
 *
 * <pre>{@code
 * S(f) = Σ z[k]² exp(j 2π · 2f (N − k − 1/2) T)
 * frequency offset = the f within ±125 Hz that maximises |S(f)|, plus a multiple of 250 Hz
 * phase offset     = arg(−S) / 4π cycles, ambiguous by half a cycle
 * }</pre>
 *
 * <p>The data component's three bins select the multiple of 250 Hz.
 *
 * <p>The procedure is this project's own.
 */
final class PullIn {
  static final int TAPS = 13;
  static final double TAP_CHIPS = 0.5;
  private static final int PERIODS = 100;

  /** The least ratio of the strongest tap's power to the median tap's: five sigmas of noise. */
  private static final double THRESHOLD = 1.55;

  private static final double STEP_HERTZ = 0.5;

  /** Amplitude of the pilot's correlation over one code period. */
  double amplitude;

  /** Noise variance of that correlation on each of I and Q. */
  double variance;

  private final float[][] real = new float[TAPS][PERIODS];
  private final float[][] imaginary = new float[TAPS][PERIODS];
  private final double[] power = new double[TAPS];
  private final double[] sorted = new double[TAPS];

  /** The data component's power at the NCO's frequency and one Doppler bin to each side. */
  private final double[] bins = new double[3];

  private double sumReal;
  private double sumImaginary;
  private int count;

  void reset() {
    count = 0;
    Arrays.fill(power, 0);
    Arrays.fill(bins, 0);
  }

  /** Correlates one code period. Returns true when there are enough for {@link #settle}. */
  boolean add(Correlator correlator, Replica data, Replica pilot, Nco nco) {
    for (int tap = 0; tap < TAPS; tap++) {
      correlator.correlate(pilot, nco, delay(tap, nco), 0);
      real[tap][count] = (float) correlator.real;
      imaginary[tap][count] = (float) correlator.imaginary;
      power[tap] += correlator.power() / PERIODS;
    }
    for (int bin = 0; bin < bins.length; bin++) {
      correlator.correlate(data, nco, 0, (bin - 1) * Detection.BIN);
      bins[bin] += correlator.power() / PERIODS;
    }
    return ++count == PERIODS;
  }

  private static double delay(double tap, Nco nco) {
    return (tap - (TAPS - 1) / 2.0) * TAP_CHIPS * nco.tuning.samplesAChip();
  }

  /**
   * Corrects the NCO, which must stand at the end of the last period. Returns false if no pilot was
   * found.
   */
  boolean settle(Nco nco) {
    int top = 1;
    for (int tap = 2; tap < TAPS - 1; tap++) {
      top = power[tap] > power[top] ? tap : top;
    }
    System.arraycopy(power, 0, sorted, 0, TAPS);
    Arrays.sort(sorted);
    double noise = sorted[TAPS / 2];
    if (!(power[top] > THRESHOLD * noise)) {
      return false;
    }
    double between =
        Math.max(
            -1,
            Math.min(
                1,
                Peaks.ofTriangle(
                    power[top - 1] - noise, power[top] - noise, power[top + 1] - noise)));
    amplitude = Math.sqrt(power[top] - noise) / (1 - Math.abs(between) * TAP_CHIPS);
    variance = noise / 2;

    // Squaring makes the frequency ambiguous by one Doppler bin. The data component's power
    // resolves the ambiguity.
    double fine = squaredFrequency(top);
    double coarse = Detection.BIN * Peaks.ofSinc(bins[0] - noise, bins[1] - noise, bins[2] - noise);
    double offset = fine + Detection.BIN * Math.rint((coarse - fine) / Detection.BIN);
    sumSquares(top, offset);
    // The pilot leads the carrier by 90°, so its square has the opposite sign.
    nco.phase += StrictMath.atan2(-sumImaginary, -sumReal) / (4 * Math.PI);
    nco.frequency += offset;
    nco.advance(delay(top + between, nco));
    return true;
  }

  private double squaredFrequency(int tap) {
    double best = 0;
    double most = 0;
    for (double hertz = -Detection.BIN / 2; hertz < Detection.BIN / 2; hertz += STEP_HERTZ) {
      sumSquares(tap, hertz);
      if (sumReal * sumReal + sumImaginary * sumImaginary > most) {
        most = sumReal * sumReal + sumImaginary * sumImaginary;
        best = hertz;
      }
    }
    return best;
  }

  /**
   * Computes S(f): the sum of one tap's squared correlations, each rotated forward to the end of
   * the last period at twice the given frequency.
   */
  private void sumSquares(int tap, double hertz) {
    sumReal = 0;
    sumImaginary = 0;
    for (int k = 0; k < PERIODS; k++) {
      double i = real[tap][k];
      double q = imaginary[tap][k];
      int step = Phasor.step(2 * hertz * (PERIODS - k - 0.5) * Afs.PERIOD);
      sumReal += (i * i - q * q) * Phasor.cos(step) - 2 * i * q * Phasor.sin(step);
      sumImaginary += (i * i - q * q) * Phasor.sin(step) + 2 * i * q * Phasor.cos(step);
    }
  }
}
