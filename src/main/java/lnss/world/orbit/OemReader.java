package lnss.world.orbit;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import lnss.world.moon.Attitude;
import lnss.world.moon.Sky;
import org.hipparchus.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the part of a CCSDS orbit ephemeris message, in its text (KVN) form, that a run needs. The
 * rest is only scanned for its metadata. {@link EphemerisFormat} presents the other formats as such
 * a message.
 */
final class OemReader {
  private static final int MAX_STATES = 2_000_000;

  /** The last upload looks this many seconds past the end of a run. */
  private static final double LOOK_AHEAD = 7200;

  /** States kept on each side of the run, to compare its steps with. */
  private static final int MARGIN = 6;

  private static final Pattern INERTIAL =
      Pattern.compile("ICRF\\d?|ICRS|EME2000|J2000|GCRF|MJ2000EQ");
  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Map<String, Function<Instant, Long>> SCALES =
      Map.of(
          "UTC",
          TimeScales::fromUtc,
          "TAI",
          TimeScales::fromTai,
          "GPS",
          TimeScales::fromGps,
          "TT",
          TimeScales::fromTt,
          "TDB",
          TimeScales::fromTdb);

  /** In MCI, at seconds from the start. */
  record State(double time, double[] vector, long line) {}

  /**
   * A run of states without a manoeuvre, which may be used between two times.
   *
   * @param inMilliseconds whether its stamps have three decimals, and so may be rounded
   */
  record Segment(List<State> states, double from, double to, boolean inMilliseconds) {}

  /**
   * @param extent the file's first and last dates, for a complaint that they are the wrong ones
   */
  record Contents(List<Segment> segments, String description, String extent) {}

  private record Line(long number, String text) {}

  private final Path path;
  private final TextFile file;
  private final Sky sky;
  private final double seconds;
  private final List<Segment> segments = new ArrayList<>();
  private final Set<String> descriptions = new LinkedHashSet<>();
  private final Map<String, Line> metadata = new HashMap<>();
  private final Deque<Line> earlier = new ArrayDeque<>();
  private List<State> states = new ArrayList<>();
  private @Nullable String object;
  private Function<Instant, Long> scale = TimeScales::fromUtc;
  private String hourToSkip = "none";
  private String firstLine = "";
  private String lastLine = "";

  /** The greatest common divisor of the stamps' nanoseconds. */
  private int resolution;

  private int beyond;
  private int count;
  private boolean inData;
  private boolean begun;
  private boolean inCovariance;

  private OemReader(Path path, TextFile file, Sky sky, double seconds) {
    this.path = path;
    this.file = file;
    this.sky = sky;
    this.seconds = seconds;
  }

  static Contents read(Path path, Sky sky, double seconds) {
    try (TextFile file = TextFile.open(path)) {
      return new OemReader(path, file, sky, seconds).read();
    }
  }

  private Contents read() {
    EphemerisFormat format = EphemerisFormat.of(path, file);
    for (String line = file.next(); line != null; line = file.next()) {
      format.asOem(line.strip()).forEach(this::sort);
    }
    if (!begun && firstLine.isEmpty()) {
      throw new BadInput(
          path
              + " has no META_START, and no other table of states. Name a CCSDS OEM file, an STK ephemeris or a Horizons vector table.");
    }
    endSegment();
    return new Contents(
        segments,
        format.name() + " in " + String.join(" and ", descriptions),
        firstLine.isEmpty()
            ? "It is empty"
            : "Its dates go from "
                + BadInput.quote(stamp(firstLine))
                + " to "
                + BadInput.quote(stamp(lastLine)));
  }

  private void sort(String line) {
    if (line.startsWith("<")) {
      throw file.problem("this is XML. Export the OEM in its text (KVN) form.");
    }
    if (line.startsWith("CCSDS_OEM_VERS")) {
      // Files that were joined end to end each bring their header.
      endSegment();
      begun = false;
    } else if (line.startsWith("COVARIANCE_")) {
      inCovariance = line.endsWith("START");
    } else if (line.equals("META_START")) {
      endSegment();
      begun = true;
      inCovariance = false;
    } else if (begun
        && !inCovariance
        && !line.isEmpty()
        && !line.startsWith("COMMENT")
        && !line.equals("META_STOP")) {
      take(line);
    }
  }

  private void take(String line) {
    int equals = Character.isDigit(line.charAt(0)) ? -1 : line.indexOf('=');
    if (equals > 0) {
      if (inData) {
        throw file.problem(
            "a keyword stands among the states. Begin a new segment with META_START.");
      }
      metadata.put(
          line.substring(0, equals).strip().toUpperCase(Locale.ROOT),
          new Line(file.line(), line.substring(equals + 1).strip().toUpperCase(Locale.ROOT)));
      return;
    }
    if (!inData) {
      beginData();
    }
    firstLine = firstLine.isEmpty() ? line : firstLine;
    lastLine = line;
    if (beyond > MARGIN && states.get(states.size() - 1).time > seconds + LOOK_AHEAD) {
      return;
    }
    var here = new Line(file.line(), line);
    if (states.isEmpty() && isEarly(here)) {
      earlier.add(here);
      if (earlier.size() > MARGIN) {
        earlier.remove();
      }
      return;
    }
    while (!earlier.isEmpty()) {
      add(earlier.remove());
    }
    add(here);
  }

  /** Long before the start, one date an hour is read. */
  private boolean isEarly(Line line) {
    if (line.text.startsWith(hourToSkip)) {
      return true;
    }
    double time = sinceStart(date(line.number, stamp(line.text)));
    if (time < -3600 && line.text.indexOf(':') > 0) {
      hourToSkip = line.text.substring(0, line.text.indexOf(':') + 1);
    }
    return time < -StateTable.SLACK;
  }

  private void beginData() {
    inData = true;
    if (!Set.of("MOON", "LUNA", "301").contains(value("CENTER_NAME"))) {
      throw refusal("CENTER_NAME", "Export the ephemeris with the Moon as its centre.");
    }
    if (!INERTIAL.matcher(value("REF_FRAME")).matches() && !isMoonFixed()) {
      throw refusal("REF_FRAME", "Export it in ICRF, EME2000 or MOON_ME.");
    }
    Function<Instant, Long> given = SCALES.get(value("TIME_SYSTEM"));
    if (given == null) {
      throw refusal("TIME_SYSTEM", "Use UTC, TAI, GPS, TT or TDB.");
    }
    scale = given;
    String named = value("OBJECT_ID") + " (" + value("OBJECT_NAME") + ")";
    if (object != null && !object.equals(named)) {
      throw BadInput.at(
          path,
          lineOf("OBJECT_ID"),
          "this segment is of OBJECT_ID "
              + BadInput.quote(named)
              + ", but the first is of "
              + BadInput.quote(object)
              + ". Give each object its own file.");
    }
    object = named;
  }

  private boolean isMoonFixed() {
    return value("REF_FRAME").equals("MOON_ME");
  }

  private String value(String key) {
    Line line = metadata.get(key);
    return line == null ? "missing" : line.text;
  }

  private long lineOf(String key) {
    Line line = metadata.get(key);
    return line == null ? file.line() : line.number;
  }

  private BadInput refusal(String key, String cure) {
    return BadInput.at(path, lineOf(key), key + " is " + BadInput.quote(value(key)) + ". " + cure);
  }

  private static String stamp(String line) {
    return SPACES.split(line, 2)[0];
  }

  private Instant date(long line, String text) {
    return Dates.parse(text).orElseThrow(() -> BadInput.at(path, line, Dates.complaint(text)));
  }

  private double sinceStart(Instant reading) {
    return (scale.apply(reading) - sky.start()) / 1e9;
  }

  private void add(Line line) {
    String[] cells = SPACES.split(line.text, -1);
    if (cells.length != 7 && cells.length != 10) {
      throw BadInput.at(
          path,
          line.number,
          "expected a date and 6 or 9 numbers, but found "
              + cells.length
              + " items. Is the file cut short?");
    }
    Instant reading = date(line.number, cells[0]);
    resolution = ArithmeticUtils.gcd(resolution, reading.get(ChronoField.NANO_OF_SECOND));
    double time = sinceStart(reading);
    double[] vector = new double[6];
    Arrays.setAll(vector, i -> 1000 * file.number("a coordinate", cells[i + 1], line.number));
    if (isMoonFixed()) {
      new Attitude(sky).at(time).toInertial(vector.clone(), vector);
    }
    State previous = states.isEmpty() ? null : states.get(states.size() - 1);
    if (previous == null || time > previous.time) {
      states.add(new State(time, vector, line.number));
      beyond += time > seconds ? 1 : 0;
    } else if (time != previous.time || !Arrays.equals(vector, previous.vector)) {
      throw BadInput.at(
          path,
          line.number,
          "time does not increase. Sort the states by time, and start a new segment at a manoeuvre.");
    }
    if (time <= seconds && ++count > MAX_STATES) {
      throw BadInput.at(
          path,
          line.number,
          "the run covers more than the limit of "
              + MAX_STATES
              + " states. Shorten it, or export a longer step.");
    }
  }

  private void endSegment() {
    if (states.size() > 1) {
      double from =
          Math.max(states.get(0).time, bound("USEABLE_START_TIME", Double.NEGATIVE_INFINITY));
      double to =
          Math.min(
              states.get(states.size() - 1).time,
              bound("USEABLE_STOP_TIME", Double.POSITIVE_INFINITY));
      if (to > Math.max(from, 0) && from < seconds + LOOK_AHEAD) {
        segments.add(
            new Segment(
                states,
                from,
                to,
                ArithmeticUtils.gcd(resolution, 10_000_000) < 10_000_000
                    && resolution % 1_000_000 == 0));
        descriptions.add(value("REF_FRAME") + ", " + value("TIME_SYSTEM"));
      }
    }
    states = new ArrayList<>();
    metadata.clear();
    earlier.clear();
    hourToSkip = "none";
    resolution = 0;
    beyond = 0;
    inData = false;
  }

  private double bound(String key, double none) {
    return metadata.containsKey(key) ? sinceStart(date(lineOf(key), value(key))) : none;
  }
}
