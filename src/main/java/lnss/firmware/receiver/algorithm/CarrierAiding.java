package lnss.firmware.receiver.algorithm;

import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Carrier aiding for a single-epoch solver: it smooths the pseudoranges with a Hatch filter, and
 * derives velocity from time-differenced carrier phase.
 *
 * <p>Source: Hatch (1982), The Synergism of GPS Code and Carrier Measurements, Proceedings of the
 * Third International Geodetic Symposium on Satellite Doppler Positioning.
 */
final class CarrierAiding {
  /** Under a steady jerk, the velocity lags by this share of the third difference. */
  private static final double LAG = 1.0 / 3;

  /** The share of the lag's square that is added on every axis, since the jerk may turn. */
  private static final double ASKEW = 0.02;

  /** The velocities from phase and Doppler agree within the root of this many sigmas. */
  private static final double AGREEMENT = 16;

  private final double window;
  private final boolean velocity;
  private final PhaseDifferences differences = new PhaseDifferences();

  /** For each PRN, the smoothed code minus carrier, in metres. */
  private final double[] offset = new double[256];

  /** For each PRN, the variance of the smoothed code minus carrier, in m². */
  private final double[] variance = new double[256];

  /** For each PRN, the number of epochs since its filter was reset. */
  private final int[] epochs = new int[256];

  /** The mean velocity over the previous step, in m/s. */
  private final double[] lastRates = new double[3];

  /** The acceleration between the two steps before this one, in m/s²; NaN if they gave none. */
  private final double[] lastAcceleration = {Double.NaN, Double.NaN, Double.NaN};

  private final double[] fromPhase = new double[3];
  private final double[] lags = new double[3];

  /** The length of the previous step in seconds, or NaN if it gave no velocity. */
  private double lastSpan = Double.NaN;

  private CarrierAiding(double window, boolean velocity) {
    this.window = window;
    this.velocity = velocity;
  }

  /** Returns null unless the settings ask for smoothing or for velocity from phase. */
  static @Nullable CarrierAiding of(Settings settings) {
    double window = settings.has("smoothing_s") ? settings.number("smoothing_s", 0, 0, 1e6) : 0;
    boolean velocity =
        settings.has("velocity") && settings.choice("velocity", "doppler", "phase").equals("phase");
    return window > 0 || velocity ? new CarrierAiding(window, velocity) : null;
  }

  void smooth(Measurements in, Solution out) {
    if (differences.detectSlips(in)) {
      out.note = PhaseDifferences.SLIP;
    }
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      int prn = signal.prn;
      epochs[prn] = differences.isUnbroken(prn) ? epochs[prn] + 1 : 1;
      double gain =
          epochs[prn] == 1
              ? 1
              : Math.min(1, Math.max(1.0 / epochs[prn], differences.span / window));
      double fresh = signal.range - signal.phase;
      double noise = signal.noiseSigma * signal.noiseSigma;
      offset[prn] = gain == 1 ? fresh : offset[prn] + gain * (fresh - offset[prn]);
      variance[prn] = (1 - gain) * (1 - gain) * variance[prn] + gain * gain * noise;
      if (gain < 1) {
        signal.range = signal.phase + offset[prn];
        signal.noiseSigma = Math.sqrt(variance[prn] + signal.phaseSigma * signal.phaseSigma);
      }
    }
  }

  /**
   * Sets the velocity from the phase differences. Each difference gives the mean velocity over its
   * step, so the last two are extrapolated to the epoch. That lags a change of acceleration, which
   * the third difference shows, and which is added to the variance. The Doppler velocity stands
   * until there are three, and whenever it is the better or the two disagree.
   *
   * <p>The clock drift stays Doppler's. From phases it would carry the clock's white frequency
   * noise, and the noise of the mean that a base removes from its corrections.
   */
  void finish(Measurements in, Solution out) {
    double span = differences.moved ? differences.span : Double.NaN;
    double ahead = span / (span + lastSpan);
    double gain = (1 + ahead) * (1 + ahead) / (span * span) + ahead * ahead / (lastSpan * lastSpan);
    double lag = 0;
    double gap = 0;
    double noise = 0;
    double doppler = 0;
    for (int i = 0; i < 3; i++) {
      double rate = differences.move[i] / span;
      double acceleration = 2 * (rate - lastRates[i]) / (span + lastSpan);
      lags[i] = LAG * (acceleration - lastAcceleration[i]) * span;
      fromPhase[i] = rate + acceleration * span / 2;
      lag += lags[i] * lags[i];
      gap += (fromPhase[i] - out.velocity[i]) * (fromPhase[i] - out.velocity[i]);
      noise += gain * differences.covariance[5 * i];
      doppler += out.velocityCovariance[5 * i];
      lastRates[i] = rate;
      lastAcceleration[i] = acceleration;
    }
    if (velocity
        && out.status == Solution.Status.FIX
        && noise + lag < doppler
        && gap < AGREEMENT * (doppler + noise)) {
      System.arraycopy(fromPhase, 0, out.velocity, 0, 3);
      for (int i = 0; i < 15; i++) {
        out.velocityCovariance[i] =
            i % 4 == 3 || i > 11
                ? 0
                : gain * differences.covariance[i]
                    + lags[i / 4] * lags[i % 4]
                    + (i % 5 == 0 ? ASKEW * lag : 0);
      }
    }
    lastSpan = span;
    differences.remember(in, out);
  }
}
