package lnss.world.user;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import lnss.world.moon.Site;
import org.jspecify.annotations.Nullable;

/**
 * A path as an RTKLIB solution file. The last comment before the rows names the time scale and the
 * columns.
 */
final class RtklibPath implements PathReader {
  private static final Pattern HEADER =
      Pattern.compile(
          "%\\s*(GPST|UTC|JST)[\\s,;]+(latitude\\(deg\\)|latitude\\(d'\"\\)|x-ecef\\(m\\)|e-baseline\\(m\\)).*");
  private static final Pattern GAP = Pattern.compile("[\\s,;]+");

  private final TextFile file;
  private final long start;
  private String scale = "";
  private String form = "";
  private final LeftOut leftOut = new LeftOut();

  /** The number of cells in a log's last row. */
  private int width;

  RtklibPath(Path path, long start) {
    this.start = start;
    file = TextFile.open(path);
  }

  static boolean recognises(List<String> head) {
    return head.stream().anyMatch(line -> HEADER.matcher(line).matches());
  }

  @Override
  public @Nullable Waypoint next() {
    for (String[] cells = nextRow(); cells != null; cells = nextRow()) {
      if (!quality(cells).equals("0")) {
        return Waypoint.at(time(cells), site(cells, true), file.line());
      }
    }
    return null;
  }

  @Override
  public @Nullable LoggedFix nextFix() {
    try {
      String[] cells = nextRow();
      if (cells != null && cells.length < width && file.isUnfinished()) {
        throw file.problem("the row is cut short.");
      }
      width = cells == null ? width : cells.length;
      return cells == null ? null : answer(cells);
    } catch (BadInput e) {
      if (width == 0 || !file.isUnfinished()) {
        throw e;
      }
      leftOut.add("cut short", file.line());
      return null;
    }
  }

  /** Q is 0 for no solution, 1 to 6 for the kinds of fix, and 7 for dead reckoning. */
  private LoggedFix answer(String[] cells) {
    var fix = new LoggedFix(time(cells), file.line());
    String quality = quality(cells);
    if (quality.matches("[1-7]?")) {
      fix.place(site(cells, false).position()).estimated = quality.equals("7");
    } else if (!quality.equals("0")) {
      leftOut.add("with a position whose flag is unknown", file.line());
    }
    return fix;
  }

  /** Blank if the row ends with its coordinates. */
  private String quality(String[] cells) {
    return firstAfter() < cells.length ? cells[firstAfter()] : "";
  }

  private int firstAfter() {
    return form.contains("'") ? 9 : 5;
  }

  private String @Nullable [] nextRow() {
    for (String raw = file.next(); raw != null; raw = file.next()) {
      String line = raw.strip();
      Matcher header = HEADER.matcher(line);
      if (header.matches()) {
        scale = header.group(1);
        form = header.group(2);
      } else if (!form.isEmpty() && !line.isEmpty() && !line.startsWith("%")) {
        if (form.startsWith("e-")) {
          throw file.problem(
              "these are offsets from a base. Write the solution as latitude, longitude and height, or as x, y and z.");
        }
        String[] cells = GAP.split(line, -1);
        if (cells.length < firstAfter()) {
          throw file.problem("expected a time and three coordinates. Is the file cut short?");
        }
        return cells;
      }
    }
    return null;
  }

  private double time(String[] cells) {
    return (time(cells[0], cells[1]) - start) / 1e9;
  }

  /** A date and a time, or a week and its seconds. Either is the reading of the header's clock. */
  private long time(String day, String rest) {
    Instant reading =
        day.matches("\\d{1,4}")
            ? TimeScales.GPS_EPOCH
                .plus(Duration.ofDays(7L * Integer.parseInt(day)))
                .plusNanos(Math.round(1e9 * file.number("the time of week", rest)))
            : Dates.parse(day + " " + rest)
                .orElseThrow(() -> file.problem(Dates.complaint(day + " " + rest)));
    return scale.equals("GPST")
        ? TimeScales.fromGps(reading)
        : TimeScales.fromUtc(reading.minus(Duration.ofHours(scale.equals("JST") ? 9 : 0)));
  }

  /** A path must lie where a user can be, while a receiver's fix may be anywhere. */
  private Site site(String[] cells, boolean isPath) {
    IntToDoubleFunction number = i -> file.number("a coordinate", cells[i]);
    if (form.startsWith("x-")) {
      double[] position = IntStream.rangeClosed(2, 4).mapToDouble(number).toArray();
      return isPath ? PathReader.site(position, file::problem) : Site.of(position);
    }
    boolean sexagesimal = form.contains("'");
    // The degrees carry the sign, even as -0.
    IntToDoubleFunction angle =
        i ->
            !sexagesimal
                ? number.applyAsDouble(i)
                : Math.copySign(
                    Math.abs(number.applyAsDouble(i))
                        + number.applyAsDouble(i + 1) / 60
                        + number.applyAsDouble(i + 2) / 3600,
                    number.applyAsDouble(i));
    var site =
        new Site(
            angle.applyAsDouble(2),
            angle.applyAsDouble(sexagesimal ? 5 : 3),
            number.applyAsDouble(firstAfter() - 1));
    return isPath
        ? PathReader.site(site.latitudeDeg(), site.longitudeDeg(), site.heightM(), file::problem)
        : site;
  }

  @Override
  public boolean namesGpsTime() {
    return scale.equals("GPST");
  }

  @Override
  public String leftOut() {
    return leftOut.toString();
  }

  @Override
  public String layout() {
    return "an RTKLIB solution in "
        + scale
        + ", its "
        + (form.startsWith("x-") ? "x, y and z taken as ME" : "coordinates taken as lunar");
  }

  @Override
  public void close() {
    file.close();
  }
}
