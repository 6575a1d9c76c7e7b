package lnss.world.orbit;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TextFile;

/**
 * A text format of Moon-centred states. Each is put into the words of an OEM line by line, so that
 * one reader and one audit serve them all, and complaints name the file's own lines.
 */
public abstract class EphemerisFormat {
  private static final Pattern OEM =
      Pattern.compile("CCSDS_OEM_VERS\\s*=[^<]|(?m)^\\s*META_START\\s*$");
  private static final Pattern STK = Pattern.compile("(?im)^\\s*BEGIN\\s+Ephemeris\\s*$");
  private static final Pattern HORIZONS =
      Pattern.compile(
          "(?m)^\\s*(\\$\\$SOE|Center body name\\s*:)|API SOURCE: NASA/JPL Horizons|\"NASA/JPL Horizons");

  EphemerisFormat() {}

  public static boolean recognises(Path file) {
    String opening = TextFile.opening(file);
    return !opening.startsWith("<")
        && Stream.of(OEM, STK, HORIZONS).anyMatch(mark -> mark.matcher(opening).find());
  }

  /** For a file that has just been opened. What is no other format is taken for an OEM. */
  static EphemerisFormat of(Path path, TextFile file) {
    String opening = TextFile.opening(path);
    if (STK.matcher(opening).find()) {
      return new StkFormat(file);
    }
    if (HORIZONS.matcher(opening).find() && !OEM.matcher(opening).find()) {
      if (opening.startsWith("{")) {
        throw new BadInput(path + " is a reply of Horizons in JSON. Ask for it with format=text.");
      }
      return new HorizonsFormat(file);
    }
    return new EphemerisFormat() {
      @Override
      String name() {
        return "an OEM";
      }

      @Override
      List<String> asOem(String line) {
        return List.of(line);
      }
    };
  }

  /** With its article. */
  abstract String name();

  /** The lines of an OEM that stand for the file's next line, which is stripped. */
  abstract List<String> asOem(String line);

  static List<String> segment(String frame, String timeSystem) {
    return List.of(
        "META_START", "CENTER_NAME = MOON", "REF_FRAME = " + frame, "TIME_SYSTEM = " + timeSystem);
  }

  /** The state is in km and km/s. */
  static String row(Instant reading, double[] state) {
    return reading
        + Arrays.stream(state).mapToObj(value -> " " + value).collect(Collectors.joining());
  }

  /** A date whose month is given by its English name. */
  static Instant date(TextFile file, String year, String month, String day, String time) {
    int index =
        "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC "
            .indexOf(month.toUpperCase(Locale.ROOT) + " ");
    String text =
        year + "-" + (index < 0 ? month : String.valueOf(index / 4 + 1)) + "-" + day + " " + time;
    return Dates.parse(text)
        .orElseThrow(
            () -> file.problem(BadInput.quote(text) + " is not a date from 1850 to 2150."));
  }
}
