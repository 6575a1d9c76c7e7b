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
  private final double window;
  private final boolean velocity;
  private final PhaseDifferences differences = new PhaseDifferences();

  /** For each PRN, the smoothed code minus carrier, in metres. */
  private final double[] offset = new double[256];

  /** For each PRN, the variance of the smoothed code minus carrier, in m². */
  private final double[] variance = new double[256];

  /** For each PRN, the number of epochs since its filter was reset. */
  private final int[] epochs = new int[256];

  /** The mean velocity and clock drift over the previous step, in m/s. */
  private final double[] lastRates = new double[4];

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
   * step, so the last two are extrapolated to the epoch. The Doppler velocity stands until there
   * are two.
   */
  void finish(Measurements in, Solution out) {
    double span = differences.span;
    double ahead = span / (span + lastSpan);
    boolean known =
        velocity && differences.moved && !Double.isNaN(ahead) && out.status == Solution.Status.FIX;
    for (int i = 0; i < 4; i++) {
      double rate = differences.move[i] / span;
      out.velocity[i] = known ? rate + ahead * (rate - lastRates[i]) : out.velocity[i];
      lastRates[i] = rate;
    }
    for (int i = 0; known && i < 16; i++) {
      out.velocityCovariance[i] =
          differences.covariance[i]
              * ((1 + ahead) * (1 + ahead) / (span * span) + ahead * ahead / (lastSpan * lastSpan));
    }
    lastSpan = differences.moved ? span : Double.NaN;
    differences.remember(in, out);
  }
}
