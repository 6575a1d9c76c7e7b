package lnss.board.nmea;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import lnss.api.Solution;
import lnss.firmware.wire.Ephemeris;

/**
 * Makes the time and the position of a sentence agree. A fix holds at the reading of the receiver's
 * clock minus that clock's bias, and NMEA has no field for the bias. In low orbit, half a
 * millisecond is 0.8 m.
 *
 * <p>Many readers keep only milliseconds, so the position is moved along its velocity to the
 * instant at which UTC equals the reading. A fix without a velocity, or with a large bias, stays
 * where it is, and its time is corrected and written to the microsecond.
 */
final class TimeTag {

  /** Over this many seconds, 20 m/s² of acceleration or 0.1 m/s of error is worth 1 mm. */
  private static final double LONGEST_MOVE = 0.01;

  private static final DateTimeFormatter MILLISECONDS =
      DateTimeFormatter.ofPattern("HHmmss.SSS", Locale.ROOT);
  private static final DateTimeFormatter MICROSECONDS =
      DateTimeFormatter.ofPattern("HHmmss.SSSSSS", Locale.ROOT);

  /** Nanoseconds from the last fix's tag to its reading. Epochs without a fix keep it. */
  private long correction;

  /** Returns the UTC at which the solution's position holds, after moving it if need be. */
  OffsetDateTime align(Instant reading, Solution solution) {
    if (solution.status != Solution.Status.FIX) {
      return round(reading.minusNanos(correction));
    }
    double bias =
        Double.isFinite(solution.position[3]) ? solution.position[3] / Ephemeris.LIGHT_SPEED : 0;
    double[] velocity = solution.velocity;
    if (Math.abs(bias) > LONGEST_MOVE
        || !Double.isFinite(velocity[0] + velocity[1] + velocity[2])) {
      correction = Math.round(1e9 * bias);
      return round(reading.minusNanos(correction));
    }
    correction = 0;
    Instant stamp = reading.truncatedTo(ChronoUnit.MILLIS);
    double move = bias - ChronoUnit.NANOS.between(stamp, reading) / 1e9;
    for (int i = 0; i < 3; i++) {
      solution.position[i] += move * velocity[i];
    }
    return round(stamp);
  }

  private static OffsetDateTime round(Instant time) {
    return time.plusNanos(500).truncatedTo(ChronoUnit.MICROS).atOffset(ZoneOffset.UTC);
  }

  /** The time field, with three decimals or six. */
  static String format(OffsetDateTime utc) {
    return (utc.getNano() % 1_000_000 == 0 ? MILLISECONDS : MICROSECONDS).format(utc);
  }
}
