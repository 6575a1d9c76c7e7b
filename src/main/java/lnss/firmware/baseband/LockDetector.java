package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * The phase lock detector and C/N0 estimator of the pilot. Its states are the amplitude A and the
 * noise variance σ² on each axis of one period's prompt (I, Q), in the correlator's units. They are
 * updated after each window of N = 50 periods of T = 2 ms:
 *
 * <pre>{@code
 * σ² ← σ² + w (Σ (Q[k] − Q[k−1])² / 2N − σ²)
 * A  ← A + w (mean I − A)
 * locked if  mean I > 4 σ / √N,  Σ I > |Σ Q|  and  mean min(I, 0)² < 1.5 σ²
 * C/N0 = A² / (2 σ² T)
 * }</pre>
 *
 * <p>The third test finds a channel that is some code periods off, as after dropped samples. Part
 * of the overlay code still matches then, so a strong signal passes the other two.
 *
 * <p>The weight w falls from 1/2 to 0.1 over the first windows. If the mean of I differs from A by
 * more than 4 σ / √N, it replaces A at once.
 *
 * <p>The estimator and its thresholds are this project's own.
 */
final class LockDetector {
  static final int WINDOW = 50;

  /** The lock threshold in sigmas of the mean prompt. It equals a pilot C/N0 of 19 dB-Hz. */
  private static final double SIGMAS = 4;

  /** Noise alone gives a third of this share of the variance, with a sigma of a tenth of it. */
  private static final double REVERSED = 1.5;

  private static final double SMOOTHING = 0.1;

  /** Amplitude of the pilot's prompt over one code period. */
  double amplitude;

  /** Noise variance of that prompt on each of I and Q. */
  double variance;

  boolean locked;
  private double inPhaseSum;
  private double quadratureSum;
  private double changes;
  private double reversals;
  private double last;
  private int count;
  private int windows;

  void start(double itsAmplitude, double itsVariance) {
    amplitude = itsAmplitude;
    variance = itsVariance;
    locked = false;
    last = 0;
    windows = 0;
    clear();
  }

  private void clear() {
    inPhaseSum = 0;
    quadratureSum = 0;
    changes = 0;
    reversals = 0;
    count = 0;
  }

  /** Takes a prompt with the overlay code removed. Returns true at the end of a window. */
  boolean add(double inPhase, double quadrature) {
    inPhaseSum += inPhase;
    quadratureSum += quadrature;
    reversals += inPhase < 0 ? inPhase * inPhase : 0;
    // Differencing removes a slowly varying phase error, which in a strong signal would be mistaken
    // for noise.
    changes += (quadrature - last) * (quadrature - last);
    last = quadrature;
    if (++count < WINDOW) {
      return false;
    }
    double weight = Math.max(SMOOTHING, 1.0 / (++windows + 1));
    variance += weight * (changes / (2 * WINDOW) - variance);
    double mean = inPhaseSum / WINDOW;
    double sigma = Math.sqrt(variance / WINDOW);
    locked =
        mean > SIGMAS * sigma
            && inPhaseSum > Math.abs(quadratureSum)
            && reversals < REVERSED * WINDOW * variance;
    // The discriminators are normalised by the amplitude, so a step in it is followed at once.
    amplitude =
        Math.abs(mean - amplitude) > SIGMAS * sigma
            ? mean
            : amplitude + weight * (mean - amplitude);
    clear();
    return true;
  }

  /** C/N0 of the pilot alone, in hertz. */
  double carrierToNoise() {
    return amplitude * amplitude / (2 * variance * Afs.PERIOD);
  }
}
