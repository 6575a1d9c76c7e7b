package lnss.firmware.receiver;

import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.wire.CarrierPhases;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Both ends of differential positioning: a base measures the range errors at its surveyed position,
 * and a rover subtracts them from its own measurements.
 *
 * <p>Source: Misra and Enge (2006), Global Positioning System: Signals, Measurements, and
 * Performance, 2nd ed.
 */
final class Differential {
  /** The age of the oldest correction that is applied, in seconds. */
  private static final double MAX_AGE = 120;

  /** About how long a broadcast error takes to change by its own size, in seconds. */
  private static final double AGEING = 3600;

  /** Random walk of a satellite's clock in m/√s, by which a phase correction degrades with age. */
  private static final double CLOCK_NOISE = 0.003;

  private final int[] rowOf = new int[256];

  /** For each PRN, whether its last measurement was corrected. */
  private final boolean[] wasCorrected = new boolean[256];

  /**
   * For each PRN, when it last changed between corrected and uncorrected, in seconds of the run.
   */
  private final double[] since = new double[256];

  private Correction latest = new Correction();
  private Correction spare = new Correction();

  int epoch() {
    return latest.epoch;
  }

  /**
   * Stores a correction message. Returns the reason for dropping it, or null if it was accepted.
   */
  @Nullable Drop add(Packet message) {
    Correction fresh = spare;
    if (!fresh.read(message)) {
      return Drop.CORRUPT;
    }
    if (fresh.epoch <= latest.epoch) {
      return fresh.epoch == latest.epoch ? Drop.REPEATED : Drop.STALE;
    }
    spare = latest;
    latest = fresh;
    for (int row = 0; row < fresh.count; row++) {
      rowOf[fresh.prn[row]] = row;
    }
    return null;
  }

  static void measure(Measurements in, SignalModel model, Correction out) {
    double mean = 0;
    out.count = in.count;
    out.carrier.present = false;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      out.prn[i] = signal.prn;
      out.issue[i] = model.issue(signal.prn);
      out.error[i] = signal.range - LocalAxes.distance(signal.position, out.position);
      out.sigma[i] = signal.noiseSigma;
      out.carrier.value[i] = signal.phase - LocalAxes.distance(signal.position, out.position);
      out.carrier.sigma[i] = signal.phaseSigma;
      out.carrier.lockTime[i] = signal.lockTime;
      out.carrier.present |= !Double.isNaN(signal.phase);
      mean += out.error[i] / in.count;
    }
    for (int i = 0; i < in.count; i++) {
      out.error[i] -= mean;
      out.carrier.value[i] -= mean;
    }
  }

  /**
   * Applies the corrections if they reduce the error variance or reveal a fault, and returns
   * whether it did. Signals without a correction are kept. The base has removed the mean from its
   * corrections, so uncorrected ranges differ from corrected ones by that mean, and their sigma is
   * increased.
   *
   * @param always whether to apply corrections even if their noise exceeds the errors that they
   *     remove
   */
  boolean apply(Measurements in, SignalModel model, long time, boolean always) {
    double age = Math.abs(time - latest.time) * 1e-9;
    int matches = 0;
    double removed = 0;
    double added = 0;
    boolean faulty = false;
    for (int i = 0; i < in.count && age <= MAX_AGE; i++) {
      Signal signal = in.signals[i];
      if (matches(signal.prn, model)) {
        int row = rowOf[signal.prn];
        double bias = signal.biasSigma * signal.biasSigma;
        double noise = latest.sigma[row] * latest.sigma[row];
        double left = remainder(signal, in, age);
        matches++;
        removed += bias;
        added += noise + bias * left * left;
        faulty |= latest.error[row] * latest.error[row] > 25 * (bias + noise);
      }
    }
    boolean pays = matches > 1 && (always || faulty || added < removed);
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      signal.uncorrectedSigma = signal.biasSigma;
      signal.corrected = pays && matches(signal.prn, model);
      if (signal.corrected) {
        correct(signal, remainder(signal, in, age), age);
        signal.ephemerisJump = model.jumpBeyondBase(signal, in.approximatePosition);
      } else if (pays) {
        signal.biasSigma =
            Math.sqrt(signal.biasSigma * signal.biasSigma + meanVariance(removed + added, matches));
        signal.phase = Double.NaN;
      }
      since[signal.prn] =
          signal.corrected == wasCorrected[signal.prn] ? since[signal.prn] : in.time;
      wasCorrected[signal.prn] = signal.corrected;
      signal.lockTime = Math.min(signal.lockTime, in.time - since[signal.prn]);
    }
    return pays;
  }

  /**
   * The fraction of the broadcast error that remains, due to the baseline and the correction's age.
   */
  private double remainder(Signal signal, Measurements in, double age) {
    return LocalAxes.distance(in.approximatePosition, latest.position)
            / LocalAxes.distance(signal.position, latest.position)
        + age / AGEING;
  }

  /**
   * The variance of the mean that the base removed, from the summed variances of so many of its
   * errors. A faulty range at the base shifts the mean too, which shows in the spread of the
   * corrections.
   */
  private double meanVariance(double variances, int matches) {
    double squares = 0;
    for (int row = 0; row < latest.count; row++) {
      squares += latest.error[row] * latest.error[row];
    }
    double spread = squares / latest.count;
    return spread > 4 * variances / matches
        ? spread / latest.count
        : variances / (matches * latest.count);
  }

  private void correct(Signal signal, double remainder, double age) {
    int row = rowOf[signal.prn];
    CarrierPhases carrier = latest.carrier;
    double aged = signal.biasSigma * age / AGEING;
    signal.range -= latest.error[row];
    signal.noiseSigma =
        Math.sqrt(
            signal.noiseSigma * signal.noiseSigma
                + latest.sigma[row] * latest.sigma[row]
                + aged * aged);

    signal.biasSigma *= remainder;
    signal.phase -= carrier.at(row);
    signal.phaseSigma =
        Math.sqrt(
            signal.phaseSigma * signal.phaseSigma
                + carrier.sigma[row] * carrier.sigma[row]
                + CLOCK_NOISE * CLOCK_NOISE * age
                + aged * aged);
    signal.lockTime = Math.min(signal.lockTime, carrier.lockTime[row]);
    signal.lineOfSight(latest.position, signal.baseLineOfSight);
  }

  private boolean matches(int prn, SignalModel model) {
    int row = rowOf[prn];
    return row < latest.count && latest.prn[row] == prn && latest.issue[row] == model.issue(prn);
  }
}
