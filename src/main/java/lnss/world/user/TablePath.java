package lnss.world.user;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Column;
import lnss.io.CsvReader;
import lnss.io.Dates;
import lnss.io.TimeScales;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.jspecify.annotations.Nullable;

/** A path as a table: under a header, or in the four bare columns of gps-sdr-sim. */
final class TablePath implements PathReader {
  private static final Column ELAPSED =
      Column.of("elapsed_s", "elapsed elapsed_time", Column.SECONDS);
  private static final Column TIME =
      Column.of(
          "time_utc",
          "time t timestamp time_stamp utc utc_time datetime date_time seconds unix_time unix",
          Column.SECONDS);
  private static final Column GPS_TIME =
      Column.of("time_gps", "time_gps gps_time gpst time_gpst", Map.of("s", 1.0));
  private static final Column DATE = Column.of("date", "date", Map.of("utc", 1.0));
  private static final Column PRN = Column.of("prn", "prn", Map.of());
  private static final Column LATITUDE = Column.of("latitude_deg", "latitude lat", Column.DEGREES);
  private static final Column LONGITUDE =
      Column.of("longitude_deg", "longitude lon long lng", Column.DEGREES);
  private static final Column HEIGHT =
      Column.of("height_m", "height altitude alt h hgt elevation elev", Column.METRES);
  private static final List<Column> GEOGRAPHIC = List.of(LATITUDE, LONGITUDE, HEIGHT);
  private static final List<Column> CARTESIAN =
      Stream.of("x", "y", "z")
          .map(
              axis ->
                  Column.of(
                      axis + "_m",
                      "# #_me me_# #_ecef ecef_# pos_# r#".replace("#", axis),
                      Column.METRES))
          .toList();

  /** Seconds since 1970, in the years from 2001 on. No run is that long. */
  private static final double UNIX_TIME = 1e9;

  private final LeftOut leftOut = new LeftOut();
  private final CsvReader csv;
  private final long start;
  private final boolean isLog;
  private final boolean bare;
  private final boolean cartesian;

  /** Null for a route that is followed at a speed. */
  private final @Nullable Column time;

  private final boolean oriented;
  private final @Nullable AttitudeColumns attitude;
  private boolean answered;
  private String clock = "";
  private double scale = Double.NaN;

  TablePath(Path file, List<String> head, long start, PathSettings settings, boolean isLog) {
    this.start = start;
    this.isLog = isLog;
    boolean grounded = settings.grounded();
    Optional<CsvReader.BareRow> first =
        head.stream().findFirst().flatMap(line -> CsvReader.bareRow(line, 4));
    bare = first.isPresent();
    csv =
        first
            .map(
                row ->
                    new CsvReader(
                        file,
                        row,
                        Stream.concat(
                                Stream.of(ELAPSED), (isFar(row) ? CARTESIAN : GEOGRAPHIC).stream())
                            .toList()))
            .orElseGet(
                () ->
                    new CsvReader(
                        file, List.of(GEOGRAPHIC.subList(0, grounded ? 2 : 3), CARTESIAN)));
    cartesian = !GEOGRAPHIC.stream().limit(grounded ? 2 : 3).allMatch(csv::has);
    // A receiver counts its elapsed time from wherever it was started.
    boolean dates = isLog && csv.has(Column.of("time_utc", "time_utc", Map.of()));
    time =
        csv.has(ELAPSED) && !dates
            ? ELAPSED
            : Stream.of(TIME, GPS_TIME, DATE).filter(csv::has).findFirst().orElse(null);
    boolean untimed = time == null && settings.speed() == 0;
    if (untimed || (cartesian && csv.has(PRN))) {
      csv.close();
      throw csv.problem(
          untimed
              ? "the header names no time. Add a column elapsed_s or time_utc"
                  + (isLog ? "." : ", or set speed_mps.")
              : "these are satellites' states, in inertial axes. Name the OEM file of one of them.");
    }
    oriented = settings.oriented();
    try {
      attitude = oriented ? AttitudeColumns.of(csv) : null;
    } catch (BadInput e) {
      csv.close();
      throw e;
    }
  }

  private static boolean isFar(CsvReader.BareRow row) {
    return row.numbers().stream().skip(1).anyMatch(value -> Math.abs(value) > Moon.RADIUS / 2);
  }

  @Override
  public @Nullable Waypoint next() {
    if (!csv.next()) {
      return null;
    }
    double seconds = time();
    Site site = cartesian ? PathReader.site(centred(), csv::problem) : geographic();
    Waypoint point = Waypoint.at(seconds, site, csv.line());
    return attitude == null ? point : point.facing(attitude.read(site));
  }

  @Override
  public @Nullable LoggedFix nextFix() {
    try {
      LoggedFix fix = null;
      while (fix == null && csv.next()) {
        if (csv.isCutInANumber()) {
          throw csv.problem("the row is cut short.");
        }
        fix = answer();
      }
      answered = true;
      return fix;
    } catch (BadInput e) {
      if (!answered || !csv.isUnfinished()) {
        throw e;
      }
      leftOut.add("cut short", csv.line());
      return null;
    }
  }

  /** Null for a row with neither a time nor a fix. */
  private @Nullable LoggedFix answer() {
    boolean placed = !(cartesian ? CARTESIAN : GEOGRAPHIC).stream().allMatch(csv::isBlank);
    FixFlag flag = placed ? LogColumns.flag(csv) : FixFlag.NONE;
    if (flag == FixFlag.UNKNOWN) {
      leftOut.add("with a position whose flag is blank", csv.line());
    }
    if (!flag.hasPosition()) {
      return csv.isBlank(requireNonNull(time)) ? null : new LoggedFix(time(), csv.line());
    }
    var fix =
        new LoggedFix(time(), csv.line())
            .place(
                cartesian
                    ? position()
                    : new Site(
                            csv.number(LATITUDE, -90, 90),
                            csv.number(LONGITUDE, -360, 360),
                            csv.number(HEIGHT, -1e12, 1e12))
                        .position());
    fix.estimated = flag == FixFlag.ESTIMATED;
    LogColumns.read(csv, fix);
    return fix;
  }

  /** A GIS names a map's coordinates X, Y and Z too, and its Z is a height. */
  private double[] centred() {
    double[] position = position();
    double radius = Vectors.norm(position);
    boolean lunar = radius >= Moon.RADIUS + Site.LOWEST && radius <= Moon.RADIUS + Site.HIGHEST;
    boolean earthly = radius > 6.3e6 && radius < 6.4e6;
    if (!lunar
        && !earthly
        && Math.abs(position[2] / scale) < -Site.LOWEST
        && CARTESIAN.stream().noneMatch(csv::hasUnit)) {
      throw csv.problem(
          "x, y and z seem to be a map's coordinates and a height, since they put this point nowhere near the Moon's surface. If they are longitude and latitude, name the columns lon, lat and alt; if not, export the layer so. Or give ME coordinates as x_m, y_m and z_m.");
    }
    return position;
  }

  private Site geographic() {
    return new Site(
        csv.number(LATITUDE, -90, 90),
        csv.number(LONGITUDE, -360, 360),
        csv.has(HEIGHT) ? csv.number(HEIGHT, Site.LOWEST, Site.HIGHEST) : 0);
  }

  private double[] position() {
    double[] position =
        CARTESIAN.stream().mapToDouble(axis -> csv.number(axis, -1e12, 1e12)).toArray();
    if (Double.isNaN(scale)) {
      scale =
          CARTESIAN.stream().noneMatch(csv::hasUnit) && Vectors.norm(position) < Moon.RADIUS / 10
              ? 1000
              : 1;
    }
    Arrays.setAll(position, i -> scale * position[i]);
    return position;
  }

  private double time() {
    if (time == null) {
      return Double.NaN;
    }
    String text = csv.text(time);
    if (!time.equals(ELAPSED) && (text.indexOf(':') > 0 || text.matches("\\d{4}[-/].*"))) {
      return dated(
          csv.has(DATE) && text.matches("\\d{1,2}:.*") ? csv.text(DATE) + " " + text : text);
    }
    if (time.equals(DATE) || csv.describe(time, "").contains("utc")) {
      throw csv.problem("the time " + Dates.complaint(text));
    }
    double seconds = csv.number(time, -1e10, time.equals(TIME) ? 5e18 : 1e10);
    if (namesGpsTime()) {
      return sinceGpsEpoch(seconds);
    }
    if (time.equals(TIME) && seconds > UNIX_TIME) {
      return unix(seconds);
    }
    clock = "seconds from the start";
    return seconds;
  }

  private double dated(String text) {
    clock = namesGpsTime() ? "GPS time" : "UTC";
    String before = text.replaceFirst("(?<=\\d:\\d\\d):60", ":59");
    Instant reading =
        Dates.parse(before).orElseThrow(() -> csv.problem("the time " + Dates.complaint(text)));
    return (namesGpsTime() ? (TimeScales.fromGps(reading) - start) / 1e9 : since(reading))
        + (before.equals(text) ? 0 : 1);
  }

  private double sinceGpsEpoch(double seconds) {
    if (seconds < UNIX_TIME / 2) {
      throw csv.problem(
          "a GPS time without its week cannot be placed. Give a date, or the seconds since 1980-01-06.");
    }
    clock = "GPS seconds since 1980";
    return (TimeScales.fromGps(TimeScales.GPS_EPOCH) - start) / 1e9 + seconds;
  }

  /** Its size tells whether it counts seconds, or thousandths, millionths or billionths of them. */
  private double unix(double count) {
    int thousands = (int) Math.floor(Math.log10(count / UNIX_TIME) / 3);
    double seconds = count / Math.pow(1000, thousands);
    if (seconds > 5 * UNIX_TIME) {
      throw csv.problem("the time is no Unix time up to 2128. Write it like 2027-01-01T00:00:00Z.");
    }
    clock = "Unix time" + List.of("", " in ms", " in µs", " in ns").get(thousands);
    return since(Instant.EPOCH)
        + seconds
        + TimeScales.leapSeconds(Instant.ofEpochSecond((long) seconds))
        - TimeScales.leapSeconds(Instant.EPOCH);
  }

  @Override
  public boolean namesGpsTime() {
    return GPS_TIME.equals(time);
  }

  @Override
  public String leftOut() {
    return leftOut.toString();
  }

  private double since(Instant utc) {
    return (TimeScales.fromUtc(utc) - start) / 1e9;
  }

  @Override
  public String layout() {
    if (bare) {
      return "a table without a header, taken as seconds from the start and "
          + (cartesian ? "ME x, y and z in m" : "latitude, longitude and height in m");
    }
    return "a table of "
        + (time == null ? "" : csv.describe(time, clock) + ", ")
        + (cartesian ? CARTESIAN : GEOGRAPHIC)
            .stream()
                .filter(csv::has)
                .map(
                    column ->
                        csv.describe(
                            column,
                            scale == 1000 ? "km" : column.key().endsWith("deg") ? "degrees" : "m"))
                .collect(Collectors.joining(", "))
        + (cartesian ? ", in ME" : "")
        + (attitude != null
            ? ", with " + attitude.describe()
            : oriented ? ", without an attitude" : "")
        + (isLog ? ", and " + LogColumns.describe(csv) : "");
  }

  @Override
  public void close() {
    csv.close();
  }
}
