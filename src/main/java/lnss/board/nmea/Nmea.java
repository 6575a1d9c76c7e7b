package lnss.board.nmea;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.Numbers;

/**
 * Fixes as NMEA 0183 sentences. Latitude, longitude and height are lunar, on the 1737.4 km sphere.
 */
public final class Nmea {
  private static final Instant J2000_AS_TAI = Instant.parse("2000-01-01T11:59:27.816Z");

  private static final double KNOT = 1852.0 / 3600;

  /** Within these metres of the axis, a sky view that followed the fix's longitude would spin. */
  private static final double AT_THE_POLE = 50;

  private final Consumer<String> out;
  private final Packet packet = new Packet();
  private final Observation observation = new Observation();
  private final Fix fix = new Fix();
  private final double[] cn0 = new double[256];
  private final StringBuilder text = new StringBuilder();
  private LocalAxes axes = new LocalAxes(0);
  private LocalAxes protocolAxes = new LocalAxes(0);
  private Instant start = J2000_AS_TAI;
  private TimeTag tag = new TimeTag();
  private long step;
  private int reported;

  /** Each call to {@code out} carries the sentences of one epoch. */
  public Nmea(Consumer<String> out) {
    this.out = out;
  }

  public void begin(Announcement run) {
    start = J2000_AS_TAI.plusNanos(run.start()).minusSeconds(run.leapSeconds());
    step = run.step();
    protocolAxes = new LocalAxes(run.poleLongitudeDeg());
    tag = new TimeTag();
    reported = -1;
  }

  public void observe(byte[] bytes, int length) {
    boolean sound =
        packet.open(MessageType.OBSERVATION, bytes, length) == null && observation.read(packet);
    for (int i = 0; sound && i < observation.count; i++) {
      cn0[observation.prn[i]] = observation.cn0[i];
    }
  }

  public void report(byte[] bytes, int length) {
    if (packet.open(MessageType.FIX, bytes, length) != null
        || !fix.read(packet)
        || fix.epoch <= reported) {
      return;
    }
    reported = fix.epoch;
    OffsetDateTime utc = tag.align(start.plusNanos(step * fix.epoch), fix.solution);
    String time = TimeTag.format(utc);
    double[] p = fix.solution.position;
    double longitude = Math.atan2(p[1], p[0]);
    // Directions go with the latitude and longitude that are sent, even where the protocol's do
    // not.
    axes = new LocalAxes(Math.toDegrees(longitude));
    axes.moveTo(p);
    protocolAxes.moveTo(p);
    boolean valid = fix.isFix() && fix.solution.integrity != Solution.Integrity.ALERT;
    String place =
        valid
            ? angle(Math.atan2(p[2], Math.hypot(p[0], p[1])), 2, "NS")
                + ","
                + angle(longitude, 3, "EW")
            : ",,,";
    double east = LocalAxes.dot(axes.east, fix.solution.velocity);
    double north = LocalAxes.dot(axes.north, fix.solution.velocity);
    int quality =
        !valid ? 0 : fix.used == 0 ? 6 : fix.solution.converged ? 5 : fix.differential ? 2 : 1;
    text.setLength(0);
    sentence(
        "RMC",
        time,
        valid ? "A" : "V",
        place,
        valid ? number(Math.hypot(east, north) / KNOT, 2) : "",
        valid ? number(bearing(east, north), 1) : "",
        DateTimeFormatter.ofPattern("ddMMuu", Locale.ROOT).format(utc),
        "",
        "",
        "NAD  FE".charAt(quality));
    sentence(
        "GGA",
        time,
        place,
        quality,
        digits(fix.used, 2),
        number(fix.dop[Fix.HDOP], 1),
        valid ? number(Math.sqrt(LocalAxes.dot(p, p)) - Measurements.MOON_RADIUS, 2) : "",
        "M",
        "0",
        "M",
        "",
        "");
    Stream<String> used =
        IntStream.range(0, fix.tracked)
            .filter(i -> fix.use[i] == Fix.Use.USED)
            .mapToObj(i -> digits(fix.prn[i], 2));
    sentence(
        "GSA",
        "A",
        !valid ? 1 : fix.used == 3 ? 2 : 3,
        Stream.concat(used, Stream.generate(() -> "")).limit(12).collect(Collectors.joining(",")),
        number(fix.dop[Fix.PDOP], 2),
        number(fix.dop[Fix.HDOP], 2),
        number(fix.dop[Fix.VDOP], 2));
    satellites(
        Math.hypot(p[0], p[1]) > AT_THE_POLE
            ? bearing(
                LocalAxes.dot(protocolAxes.north, axes.east),
                LocalAxes.dot(protocolAxes.north, axes.north))
            : 0);
    errors(time, valid);
    sentence(
        "ZDA",
        time,
        digits(utc.getDayOfMonth(), 2),
        digits(utc.getMonthValue(), 2),
        utc.getYear(),
        "00",
        "00");
    out.accept(text.toString());
  }

  /**
   * A sentence number has one digit, so 36 satellites are the most. The turn is added to each
   * azimuth.
   */
  private void satellites(double turn) {
    int count = Math.min(fix.tracked, 36);
    int sentences = Math.max(1, (count + 3) / 4);
    for (int number = 0; number < sentences; number++) {
      var group = new StringBuilder(digits(count, 2));
      for (int i = 4 * number; i < Math.min(count, 4 * number + 4); i++) {
        boolean placed = fix.azimuth[i] != 0 || fix.elevation[i] != 0;
        String direction =
            placed
                ? (fix.elevation[i] < -50 ? "-" : "")
                    + digits(Math.abs(Math.round(fix.elevation[i] / 100.0)), 2)
                    + ","
                    + digits(Math.round(fix.azimuth[i] / 100.0 + turn) % 360, 3)
                : ",";
        group
            .append(",")
            .append(digits(fix.prn[i], 2))
            .append(",")
            .append(direction)
            .append(",")
            .append(digits((int) Math.min(99, Math.rint(cn0[fix.prn[i]])), 2));
      }
      sentence("GSV", sentences, number + 1, group);
    }
  }

  private void errors(String time, boolean valid) {
    if (!valid) {
      sentence("GST", time, ",,,,,,");
      return;
    }
    double[] p = fix.solution.covariance;
    double east = LocalAxes.project(axes.east, p, axes.east);
    double north = LocalAxes.project(axes.north, p, axes.north);
    double both = LocalAxes.project(axes.east, p, axes.north);
    double spread = Math.hypot((north - east) / 2, both);
    sentence(
        "GST",
        time,
        "",
        sigma((east + north) / 2 + spread),
        sigma((east + north) / 2 - spread),
        number(bearing(2 * both, north - east) / 2, 1),
        sigma(north),
        sigma(east),
        sigma(LocalAxes.project(axes.up, p, axes.up)));
  }

  private void sentence(String type, Object... fields) {
    String body =
        "GP"
            + type
            + ","
            + Arrays.stream(fields).map(String::valueOf).collect(Collectors.joining(","));
    text.append(
        String.format(
            Locale.ROOT, "$%s*%02X\r\n", body, body.chars().reduce(0, (sum, c) -> sum ^ c)));
  }

  /** Rounded as a whole, so that minutes never read 60. */
  private static String angle(double radians, int width, String signs) {
    long parts = Math.round(Math.abs(Math.toDegrees(radians)) * 6_000_000);
    return digits(parts / 6_000_000, width)
        + digits(parts / 100_000 % 60, 2)
        + "."
        + digits(parts % 100_000, 5)
        + ","
        + signs.charAt(radians < 0 ? 1 : 0);
  }

  private static double bearing(double east, double north) {
    return (Math.rint(10 * Math.toDegrees(Math.atan2(east, north))) + 3600) % 3600 / 10;
  }

  private static String digits(long value, int width) {
    return "0".repeat(Math.max(0, width - Long.toString(value).length())) + value;
  }

  private static String sigma(double variance) {
    return number(Math.sqrt(variance), 2);
  }

  private static String number(double value, int decimals) {
    return Double.isFinite(value) ? Numbers.fixed(value, decimals) : "";
  }
}
