package lnss.radio;

import lnss.firmware.afs.Afs;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Progress;

/**
 * The form of a stream of samples.
 *
 * @param rate samples a second
 * @param carrier in hertz
 * @param intermediate the IF: the frequency in the samples at which the carrier lies, in hertz
 */
public record Sampling(double rate, SampleFormat format, double carrier, double intermediate) {
  public static final double LOWEST_RATE = 2.5e6;
  public static final double HIGHEST_RATE = 100e6;
  public static final double LOWEST_CARRIER = 1e9;
  public static final double HIGHEST_CARRIER = 3e9;

  /** At zero IF. */
  public Sampling(double rate, SampleFormat format, double carrier) {
    this(rate, format, carrier, 0);
  }

  /** How many samples come before that instant. The rate must be whole. */
  public long before(long nanos) {
    long whole = (long) rate;
    return nanos / Durations.SECOND * whole
        - Math.floorDiv(-(nanos % Durations.SECOND) * whole, Durations.SECOND);
  }

  /** Seconds from that instant to the next sample. */
  public double lag(long nanos, long nextSample) {
    return (double) (nextSample - nanos / Durations.SECOND * (long) rate) / rate
        - 1e-9 * (double) (nanos % Durations.SECOND);
  }

  public String describe() {
    return Numbers.plain(rate / 1e6)
        + " MS/s, "
        + format.word()
        + ", carrier "
        + Numbers.plain(carrier / 1e6)
        + " MHz"
        + (intermediate == 0 ? "" : " at an IF of " + Numbers.plain(intermediate / 1e3) + " kHz");
  }

  public void warnOfGrain(Progress progress) {
    double grain = Afs.delayResolution(rate);
    if (grain > 1) {
      progress.warn(
          "at this rate the samples keep falling on the same parts of a chip, so ranges come in steps of "
              + Numbers.fixed(grain, 1)
              + " m. Choose a round one, such as 12e6");
    }
  }
}
