package lnss.world.orbit;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.TextFile;

/** A vector table of JPL's Horizons, as plain text or CSV, in equatorial or ecliptic axes. */
final class HorizonsFormat extends EphemerisFormat {
  /** The IAU 1976 obliquity, by which Horizons turns ICRF into its ecliptic axes. */
  private static final double OBLIQUITY = Math.toRadians(84_381.448 / 3600);

  private static final double AU_KM = 149_597_870.7;
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(Center body name|Center-site name|Output units|Output type|Output format|Reference frame|Coordinate systm)\\s*:\\s*([^{]*).*");
  private static final Pattern STAMP =
      Pattern.compile("(?:[\\d.]+\\s*[=,]\\s*)?A\\.D\\. (\\d{4})-(\\w{3})-(\\d\\d) ([\\d:.]+)(.*)");
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+\\.\\d*(E[+-]?\\d+)?");
  private static final Pattern COLUMNS = Pattern.compile("JD(TDB|CT|TT|UT)\\b.*");

  private final TextFile file;
  private final Set<String> given = new HashSet<>();
  private final double[] state = new double[6];
  private String scale = "";
  private double kilometres = 1;
  private double seconds = 1;
  private boolean ecliptic;

  /** Whether each date is followed by TDB − UT. */
  private boolean deltaT;

  private boolean inTable;
  private Instant reading = Instant.EPOCH;
  private int filled = 6;

  HorizonsFormat(TextFile file) {
    this.file = file;
  }

  @Override
  String name() {
    return "a Horizons table";
  }

  @Override
  List<String> asOem(String line) {
    if (line.startsWith("$$")) {
      requireWholeState();
      inTable = line.startsWith("$$SOE");
      return inTable ? begin() : List.of();
    }
    if (inTable) {
      return take(line);
    }
    Matcher keyword = KEYWORD.matcher(line);
    Matcher columns = COLUMNS.matcher(line);
    if (keyword.matches()) {
      keyword(keyword.group(1), keyword.group(2).strip());
    } else if (columns.matches()) {
      scale = Map.of("UT", "UTC", "TT", "TT").getOrDefault(columns.group(1), "TDB");
      deltaT = line.contains("delta-T") || line.contains("TDB-UT");
    }
    return List.of();
  }

  private void keyword(String key, String value) {
    given.add(key);
    String cure =
        switch (key) {
          case "Center body name" ->
              value.startsWith("Moon (301)") ? "" : "Set the coordinate center to 500@301.";
          case "Center-site name" ->
              value.equals("BODY CENTER") ? "" : "Set the coordinate center to 500@301.";
          case "Output units" ->
              value.matches("(KM|AU)-[SD]\\b.*") ? "" : "Ask for km and seconds.";
          case "Output type" ->
              value.startsWith("GEOMETRIC cartesian")
                  ? ""
                  : "Ask for a vector table of geometric states.";
          case "Output format" ->
              value.matches("0?[234]\\D*")
                  ? ""
                  : "Ask for the state vector, with positions and velocities.";
          default ->
              value.matches(
                      "ICRF.*|Ecliptic (of J2000|and Mean Equinox of Ref).*|Earth Mean Equator and Equinox of Ref.*")
                  ? ""
                  : "Ask for the ICRF, with the x-y axes of the reference frame.";
        };
    if (!cure.isEmpty()) {
      throw file.problem(key + " is " + BadInput.quote(value) + ". " + cure);
    }
    ecliptic |= value.startsWith("Ecliptic");
    if (key.equals("Output units")) {
      kilometres = value.startsWith("AU") ? AU_KM : 1;
      seconds = value.charAt(3) == 'D' ? 86_400 : 1;
    }
  }

  private List<String> begin() {
    if (scale.isEmpty()
        || !given.containsAll(List.of("Center body name", "Output units", "Reference frame"))) {
      throw file.problem(
          "this is no vector table, or its header is missing. Ask Horizons for a vector table, and save all of it.");
    }
    return segment("ICRF", scale);
  }

  /** A state is the first six numbers after its date, on that line or the next two. */
  private List<String> take(String line) {
    Matcher stamp = STAMP.matcher(line);
    String rest = line;
    if (stamp.matches()) {
      requireWholeState();
      reading = date(file, stamp.group(1), stamp.group(2), stamp.group(3), stamp.group(4));
      filled = 0;
      rest =
          !stamp.group(5).startsWith(",")
              ? ""
              : deltaT ? stamp.group(5).replaceFirst(",[^,]*", "") : stamp.group(5);
    } else if (line.matches("\\d{7}\\.\\d*(\\s*[=,].*)?")) {
      throw file.problem(
          "expected a calendar date after the Julian date. Save the table as Horizons gives it.");
    }
    Matcher number = NUMBER.matcher(rest);
    int before = filled;
    while (filled < 6 && number.find()) {
      state[filled] =
          kilometres * file.number("a coordinate", number.group()) / (filled < 3 ? 1 : seconds);
      filled++;
    }
    return before < 6 && filled == 6 ? List.of(row(reading, equatorial())) : List.of();
  }

  private void requireWholeState() {
    if (filled < 6) {
      throw file.problem(
          "the state before this line lacks a position or a velocity. Ask for the state vector, and save all of it.");
    }
  }

  private double[] equatorial() {
    double[] turned = state.clone();
    for (int y = 1; y < 6 && ecliptic; y += 3) {
      turned[y] = Math.cos(OBLIQUITY) * state[y] - Math.sin(OBLIQUITY) * state[y + 1];
      turned[y + 1] = Math.sin(OBLIQUITY) * state[y] + Math.cos(OBLIQUITY) * state[y + 1];
    }
    return turned;
  }
}
