package lnss.world;

import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;

/**
 * Something that goes wrong from {@code at} for {@code duration}, in nanoseconds of the run.
 *
 * @param prn 0 for every satellite; for a clock jump, 0 is the receiver
 * @param size in the unit of the kind's key
 */
public record Fault(Kind kind, int prn, long at, long duration, double size) {
  public static final long FOR_GOOD = 100 * Durations.YEAR;

  public enum Kind {
    OUTAGE(""),
    UNHEALTHY(""),
    STALE_EPHEMERIS(""),
    RANGE_BIAS("bias_m"),
    RANGE_RAMP("rate_mps"),
    CLOCK_JUMP("bias_m"),
    CN0_DROP("drop_db"),
    MESSAGE_LOSS("probability"),
    MESSAGE_DELAY("delay"),
    MESSAGE_DUPLICATION("probability"),
    MESSAGE_REORDERING("probability"),
    BIT_ERRORS("probability");

    /** The scenario key that gives the size; empty if there is none. */
    public final String key;

    Kind(String key) {
      this.key = key;
    }

    public boolean strikesMessages() {
      return compareTo(MESSAGE_LOSS) >= 0;
    }
  }

  public Fault during(long from, long span) {
    return new Fault(kind, prn, from, span, size);
  }

  public boolean isActive(long t) {
    return t >= at && t - at < duration;
  }

  @Override
  public String toString() {
    return Spelling.of(kind)
        + (prn == 0 ? "" : " on PRN " + prn)
        + (kind.key.isEmpty() ? "" : ", " + kind.key + " " + Numbers.plain(size));
  }
}
