package lnss.study.explore;

import java.time.Instant;
import lnss.io.Durations;
import lnss.io.TimeScales;
import lnss.scenario.Scenario;

/** An instant at which some count of time starts again or overflows. */
enum TimeBoundary {
  J2000_DAY("a day since J2000", 0, Durations.DAY, 1),
  UTC_DAY("a UTC day", TimeScales.fromUtc(Instant.parse("2027-01-01T00:00:00Z")), Durations.DAY, 1),
  J2000_WEEK("a week since J2000", 0, 7 * Durations.DAY, 3),
  GPS_WEEK("a GPS week", TimeScales.fromGpsWeek(0, 0), 7 * Durations.DAY, 3),
  GPS_ROLLOVER("1024 GPS weeks", TimeScales.fromGpsWeek(0, 0), 1024 * 7 * Durations.DAY, 0.5),
  J2000_MS_31("2³¹ ms since J2000", (1L << 31) * 1_000_000, (1L << 32) * 1_000_000, 1),
  J2000_MS_32("2³² ms since J2000", 0, (1L << 32) * 1_000_000, 2),
  GPS_MS_32("2³² ms of GPS time", TimeScales.fromGpsWeek(0, 0), (1L << 32) * 1_000_000, 0.5),
  J2000_S_30("2³⁰ s since J2000", 0, (1L << 30) * Durations.SECOND, 0.5),
  UNIX_S_31(
      "2³¹ s of Unix time",
      TimeScales.fromUtc(Instant.ofEpochSecond(1L << 31)),
      100 * Durations.YEAR,
      0.5),
  // From 1901 to 2099, the calendar repeats every 1461 days.
  YEAR_END(
      "a leap year",
      TimeScales.fromUtc(Instant.parse("2029-01-01T00:00:00Z")),
      1461 * Durations.DAY,
      0.5),
  LEAP_DAY(
      "28 February in a leap year",
      TimeScales.fromUtc(Instant.parse("2028-02-29T00:00:00Z")),
      1461 * Durations.DAY,
      0.5);

  /**
   * The span of the bundled planetary data, less a day at each end, in TT nanoseconds since J2000.
   */
  static final long FIRST = TimeScales.fromUtc(Instant.parse("2020-01-02T00:00:00Z"));

  static final long LAST = TimeScales.fromUtc(Instant.parse("2049-12-30T00:00:00Z"));

  /** What ends there. */
  final String text;

  /** How often it is drawn, against the others. */
  final double weight;

  private final long origin;
  private final long period;

  TimeBoundary(String text, long origin, long period, double weight) {
    this.text = text;
    this.origin = origin;
    this.period = period;
    this.weight = weight;
  }

  private int count(long time) {
    return (int) Math.floorDiv(time - origin, period);
  }

  /** One of its instants within the data. */
  long draw(Dice dice) {
    return origin + period * dice.whole(count(FIRST) + 1, count(LAST));
  }

  boolean isCrossedBy(Scenario scenario) {
    long start = TimeScales.fromUtc(scenario.start());
    return count(start) != count(start + scenario.lastEpochAt());
  }
}
