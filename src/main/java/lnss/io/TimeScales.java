package lnss.io;

import java.time.Instant;
import java.time.LocalDate;
import java.util.stream.Stream;

/**
 * UTC, TAI, GPS time, TT and TDB. An instant is a long of TT nanoseconds since J2000: a double of
 * seconds would resolve only 0.1 µs, which is 36 m of range.
 *
 * <p>Source: Kaplan (2005), The IAU Resolutions on Astronomical Reference Systems, Time Scales, and
 * Earth Rotation Models, USNO Circular 179.
 */
public final class TimeScales {
  private static final long SECOND = Durations.SECOND;
  private static final long J2000_AS_UNIX = 946_728_000;
  private static final long TT_MINUS_TAI = 32_184_000_000L;
  private static final int TAI_MINUS_GPS = 19;
  private static final int FIRST_OFFSET = 10;
  public static final Instant GPS_EPOCH = Instant.parse("1980-01-06T00:00:00Z");

  /** The months that began with TAI − UTC one second larger. */
  private static final long[] LEAPS =
      Stream.of(
              197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107,
              198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601,
              199707, 199901, 200601, 200901, 201207, 201507, 201701)
          .mapToLong(month -> LocalDate.of(month / 100, month % 100, 1).toEpochDay() * 86_400)
          .toArray();

  private TimeScales() {}

  /** TAI − UTC in seconds. Before 1972 it is held at 10. */
  public static int leapSeconds(Instant utc) {
    int passed = LEAPS.length;
    while (passed > 0 && utc.getEpochSecond() < LEAPS[passed - 1]) {
      passed--;
    }
    return FIRST_OFFSET + passed;
  }

  public static long fromUtc(Instant utc) {
    return fromTai(utc) + leapSeconds(utc) * SECOND;
  }

  /** The argument is the calendar reading of a TAI clock. Each method below reads its own scale. */
  public static long fromTai(Instant reading) {
    return fromTt(reading) + TT_MINUS_TAI;
  }

  public static long fromGps(Instant reading) {
    return fromTai(reading) + TAI_MINUS_GPS * SECOND;
  }

  public static long fromGpsWeek(long week, double second) {
    return fromGps(GPS_EPOCH.plusSeconds(week * 604_800)) + Math.round(second * 1e9);
  }

  public static long fromTt(Instant reading) {
    return (reading.getEpochSecond() - J2000_AS_UNIX) * SECOND + reading.getNano();
  }

  public static long fromTdb(Instant reading) {
    long tdb = fromTt(reading);
    return tdb - Math.round(1e9 * tdbMinusTt(tdb / 1e9));
  }

  /** A leap second reads as the second before it, since {@link Instant} has no 23:59:60. */
  public static Instant toUtc(long tt) {
    Instant tai = Instant.ofEpochSecond(J2000_AS_UNIX, tt - TT_MINUS_TAI);
    int passed = LEAPS.length;
    while (passed > 0 && tai.getEpochSecond() - FIRST_OFFSET - passed + 1 < LEAPS[passed - 1]) {
      passed--;
    }
    return tai.minusSeconds((long) FIRST_OFFSET + passed);
  }

  /**
   * TDB − TT in seconds, good to 40 µs. It keeps the first and third terms of the source's series,
   * which are the annual and semi-annual terms in the Earth's mean anomaly.
   */
  public static double tdbMinusTt(double ttSeconds) {
    double anomaly = Math.toRadians(357.53 + 0.98560028 * ttSeconds / 86_400);
    return 0.001657 * Math.sin(anomaly) + 0.000014 * Math.sin(2 * anomaly);
  }
}
