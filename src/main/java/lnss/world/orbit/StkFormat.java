package lnss.world.orbit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import org.jspecify.annotations.Nullable;

/**
 * An STK ephemeris (.e) of positions and velocities. STK's Fixed frame for the Moon is the
 * mean-Earth frame, unless its installation has been changed.
 */
final class StkFormat extends EphemerisFormat {
  private static final Map<String, String> FRAMES =
      Map.of("ICRF", "ICRF", "J2000", "EME2000", "FIXED", "MOON_ME", "MEANEARTH", "MOON_ME");
  private static final Map<String, Double> KILOMETRES =
      Map.of("METERS", 1e-3, "M", 1e-3, "KILOMETERS", 1.0, "KM", 1.0);
  private static final Pattern DATE =
      Pattern.compile("(\\d{1,2})\\s+(\\p{Alpha}{3})\\s+(\\d{4})\\s+(\\S+)\\s*(.*)");

  private final TextFile file;
  private @Nullable Instant epoch;
  private boolean lunar;
  private String frame = "MOON_ME";
  private String timeFormat = "EPSEC";
  private double unit = 1e-3;
  private boolean inStates;
  private long lastTime = Long.MIN_VALUE;

  StkFormat(TextFile file) {
    this.file = file;
  }

  @Override
  String name() {
    return "an STK ephemeris";
  }

  @Override
  List<String> asOem(String line) {
    if (line.isEmpty() || line.startsWith("#")) {
      return List.of();
    }
    if (!Character.isLetter(line.charAt(0))) {
      return inStates ? state(line) : List.of();
    }
    String[] words = line.split("\\s+", 2);
    String key = words[0].toUpperCase(Locale.ROOT);
    inStates = key.startsWith("EPHEMERIS") && key.contains("TIME");
    if (inStates) {
      return begin(words[0]);
    }
    keyword(key, words[0], words.length > 1 ? words[1] : "");
    return List.of();
  }

  private void keyword(String key, String spelt, String text) {
    String value = text.toUpperCase(Locale.ROOT);
    Function<String, BadInput> refusal =
        cure -> file.problem(spelt + " is " + BadInput.quote(text) + ". " + cure);
    switch (key) {
      case "SCENARIOEPOCH" -> epoch = utc(text);
      case "CENTRALBODY" -> {
        lunar = value.equals("MOON") || value.equals("LUNA");
        if (!lunar) {
          throw refusal.apply("Export the ephemeris with the Moon as its central body.");
        }
      }
      case "COORDINATESYSTEM" ->
          frame =
              Optional.ofNullable(FRAMES.get(value))
                  .orElseThrow(
                      () -> refusal.apply("Export it in ICRF, J2000, MeanEarth or Fixed."));
      case "DISTANCEUNIT" ->
          unit =
              Optional.ofNullable(KILOMETRES.get(value))
                  .orElseThrow(() -> refusal.apply("Export it in Meters or Kilometers."));
      case "TIMEFORMAT" -> {
        timeFormat = value;
        if (!value.matches("EPSEC|UTCG|ISO-YMD")) {
          throw refusal.apply("Export it with EpSec, UTCG or ISO-YMD.");
        }
      }
      case "TIMESCALE" -> throw refusal.apply("Export it without a time scale of its own.");
      default -> {
        // The others say how STK interpolates, or how many rows follow.
      }
    }
  }

  private List<String> begin(String layout) {
    if (!layout.matches("(?i)EphemerisTimePosVel(Acc)?")) {
      throw file.problem(
          "the states are " + BadInput.quote(layout) + ". Export them as EphemerisTimePosVel.");
    }
    if (!lunar) {
      throw file.problem(
          "no CentralBody comes before the states. Add the line CentralBody Moon, if that is their centre.");
    }
    return segment(frame, "TAI");
  }

  private Instant utc(String text) {
    Matcher date = DATE.matcher(text);
    return date.matches()
        ? date(file, date.group(3), date.group(2), date.group(1), date.group(4))
        : Dates.parse(text.split("\\s", 2)[0])
            .orElseThrow(
                () ->
                    file.problem(
                        BadInput.quote(text)
                            + " is not a date. Write it like 1 Jan 2027 00:00:00.000."));
  }

  private List<String> state(String line) {
    String[] cells = line.split("[\\s,]+", -1);
    int first = timeFormat.equals("UTCG") ? 4 : 1;
    if (cells.length < first + 6) {
      throw file.problem("expected a time, a position and a velocity. Is the file cut short?");
    }
    long time =
        timeFormat.equals("EPSEC")
            ? afterEpoch(file.number("the time", cells[0]))
            : TimeScales.fromUtc(utc(line));
    double[] state = new double[6];
    Arrays.setAll(state, i -> unit * file.number("a coordinate", cells[first + i]));
    // STK gives the time of a manoeuvre twice, with the states before and after it.
    List<String> lines = new ArrayList<>(time == lastTime ? segment(frame, "TAI") : List.of());
    lastTime = time;
    lines.add(row(Instant.EPOCH.plusNanos(time - TimeScales.fromTai(Instant.EPOCH)), state));
    return lines;
  }

  private long afterEpoch(double seconds) {
    if (epoch == null || Math.abs(seconds) > 3e9) {
      throw file.problem(
          epoch == null
              ? "the times count from a ScenarioEpoch, but none comes before them. Add one."
              : "the time is over 95 years from the ScenarioEpoch. Give it in seconds.");
    }
    return TimeScales.fromUtc(epoch) + Math.round(1e9 * seconds);
  }
}
