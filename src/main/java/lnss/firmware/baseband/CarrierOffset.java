package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;

/**
 * Measures by how much the carrier disagrees with the codes, as it does when a front end's mixer
 * and sample clock have different oscillators. The carrier aids each DLL, so a DLL must keep
 * correcting for such an offset. With D the median over the channels of the corrections in T
 * seconds:
 *
 * <pre>{@code
 * offset = carrier frequency · D / (chip rate · T)
 * }</pre>
 *
 * <p>D is summed until it exceeds both 6σ and 0.05 chips (3 m), or for a minute at most. The method
 * is this project's own.
 */
final class CarrierOffset {
  /** The code periods from one test to the next. */
  static final int PERIODS = 250;

  /** A DLL that has run for this many seconds had pulled in before the last test. */
  private static final double SETTLED = 1;

  /** The share of a steady drift by which a DLL may still be catching up then. */
  private static final double UNSETTLED = 0.2;

  private static final double SIGMAS = 6;
  private static final double LEAST_CHIPS = 0.05;
  private static final int LONGEST = 120;

  /** One signal's code may drift by itself, in a fault or in multipath. */
  private static final int FEWEST = 3;

  private final Channel[] channels;
  private final CodeRates rates;
  private final double grain;

  /** The offset that moves a code by one chip from one test to the next. */
  private final double hertzAChip;

  /**
   * For each channel: its corrections at the last test, and when it was locked; NaN if it was not.
   */
  private final double[] moved;

  private final double[] lockedAt;
  private final double[] steps;
  private double drift;
  private double firstVariance;
  private int tests;

  CarrierOffset(Channel[] channels, CodeRates rates, Tuning tuning) {
    this.rates = rates;
    grain = tuning.grain();
    this.channels = channels;
    hertzAChip = tuning.carrier() / (Afs.PILOT_CHIPS * (double) PERIODS);
    moved = new double[channels.length];
    lockedAt = new double[channels.length];
    steps = new double[channels.length];
    Arrays.fill(lockedAt, Double.NaN);
  }

  /** Call it every {@link #PERIODS}. Returns the offset in hertz, or 0 if none has been shown. */
  double test() {
    int count = 0;
    double variance = 0;
    for (int k = 0; k < channels.length; k++) {
      Channel channel = channels[k];
      CodeLoop code = channel.tracking.code();
      if (channel.isLocked() && channel.lockedAt == lockedAt[k] && code.age > SETTLED) {
        double step = code.moved - moved[k];
        insert(step, count++);
        double doubt = SIGMAS * Math.sqrt(2 * code.variance) + grain;
        rates.follow(channel, hertzAChip * step, hertzAChip * (doubt + UNSETTLED * Math.abs(step)));
        variance += code.variance;
      }
      moved[k] = code.moved;
      lockedAt[k] = channel.isLocked() ? channel.lockedAt : Double.NaN;
    }
    if (count < FEWEST || tests == LONGEST) {
      restart();
      return 0;
    }
    drift += (steps[count / 2] + steps[(count - 1) / 2]) / 2;
    variance /= count * count;
    firstVariance = tests++ == 0 ? variance : firstVariance;
    if (Math.abs(drift)
        < 2 * grain
            + Math.max(LEAST_CHIPS, SIGMAS * Math.sqrt((firstVariance + variance) * tests))) {
      return 0;
    }
    double offset = hertzAChip * drift / tests;
    restart();
    return offset;
  }

  /** Keeps the first steps in order. */
  private void insert(double step, int count) {
    int at = count;
    for (; at > 0 && steps[at - 1] > step; at--) {
      steps[at] = steps[at - 1];
    }
    steps[at] = step;
  }

  private void restart() {
    drift = 0;
    tests = 0;
  }
}
