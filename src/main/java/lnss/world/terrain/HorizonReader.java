package lnss.world.terrain;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.io.BadInput;
import lnss.io.Column;
import lnss.io.CsvReader;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.TextFile;

/** Reads a horizon: a table, an STK .aem file or a GMAT mask file, told apart by their content. */
public final class HorizonReader {
  private static final int MAX_POINTS = 100_000;
  private static final Column AZIMUTH =
      Column.of("azimuth_deg", "azimuth az azim bearing", Column.DEGREES);
  private static final Column ELEVATION =
      Column.of("elevation_deg", "elevation el elev horizon mask", Column.DEGREES);

  /** GMAT takes a clock angle for an azimuth, and a cone angle from the zenith. */
  private static final Pattern GMAT =
      Pattern.compile(
          "(?i)(?:(?:Azimuth|Clock)(?:Elevation|Cone)|(?:Elevation|Cone)(?:Azimuth|Clock))Angles");

  private record Point(double azimuth, double elevation) {
    double direction() {
      return (azimuth + 360) % 360;
    }
  }

  private final Path path;
  private final List<Point> points = new ArrayList<>();

  private HorizonReader(Path path) {
    this.path = path;
  }

  public static Horizon read(Path path, Progress progress) {
    var reader = new HorizonReader(path);
    List<String> head = TextFile.head(path);
    String layout =
        head.stream().anyMatch(line -> line.matches("(?i)stk\\.v\\..*|BEGIN\\s+AzElMask.*"))
            ? reader.readStk()
            : head.stream().anyMatch(GMAT.asMatchPredicate())
                ? reader.readGmat()
                : reader.readTable();
    if (reader.points.isEmpty()) {
      throw new BadInput(path + " has no rows below its header.");
    }
    if (reader.points.size() > 3
        && reader.points.stream()
            .allMatch(point -> Math.abs(point.azimuth) < 6.3 && Math.abs(point.elevation) < 1.6)
        && reader.points.stream().anyMatch(point -> point.azimuth != 0)) {
      throw new BadInput(
          path
              + ": all its angles are small enough to be radians. Give degrees, or name the columns azimuth_rad and elevation_rad.");
    }
    DoubleSummaryStatistics elevations =
        reader.points.stream().mapToDouble(Point::elevation).summaryStatistics();
    var horizon = new Horizon(reader.knots());
    progress.note(
        path
            + ": "
            + layout
            + "; "
            + elevations.getCount()
            + " points, clockwise from north, from "
            + Numbers.fixed(elevations.getMin(), 1)
            + "° to "
            + Numbers.fixed(elevations.getMax(), 1)
            + "° high");
    if (elevations.getCount() > 1
        && horizon.widestGap() > 180
        && reader.points.get(0).direction()
            != reader.points.get(reader.points.size() - 1).direction()) {
      progress.warn(
          path
              + " has no point over "
              + Numbers.fixed(horizon.widestGap(), 0)
              + "° of azimuth, which a straight line bridges");
    }
    return horizon;
  }

  private String readTable() {
    try (var csv = new CsvReader(path, List.of(List.of(AZIMUTH, ELEVATION)))) {
      while (csv.next()) {
        add(csv.number(AZIMUTH, -360, 360), csv.number(ELEVATION, -90, 90), csv::problem);
      }
      return "a table of "
          + csv.describe(AZIMUTH, "degrees")
          + ", "
          + csv.describe(ELEVATION, "degrees");
    }
  }

  private String readStk() {
    double promised = Double.NaN;
    boolean inData = false;
    try (TextFile file = TextFile.open(path)) {
      for (String raw = file.next(); raw != null; raw = file.next()) {
        String line =
            raw.replaceFirst("#.*", "").strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
        if (line.startsWith("end ") || line.equals("begin azelmaskdata")) {
          inData = line.startsWith("begin");
        } else if (line.startsWith("numberofpoints")) {
          promised = file.number("NumberOfPoints", line.substring("numberofpoints".length()));
        } else if (inData && !line.isEmpty()) {
          double[] pair = pair(file, line);
          add(pair[0], pair[1], file::problem);
        } else if (!line.matches("|stk\\.v\\..*|begin azelmask")) {
          throw file.problem(
              BadInput.quote(raw.strip())
                  + " does not belong in the mask of a place on the ground. Export a facility's azimuth-elevation mask, as pairs of angles.");
        }
      }
      if (promised != points.size()) {
        throw file.problem(
            "the file has "
                + points.size()
                + " points, but NumberOfPoints is "
                + Numbers.fixed(promised, 0)
                + ". Is it cut short?");
      }
    }
    return "an STK mask";
  }

  private String readGmat() {
    String keyword = "";
    try (TextFile file = TextFile.open(path)) {
      for (String raw = file.next(); raw != null; raw = file.next()) {
        String line = raw.replaceFirst("[$#%].*", "").strip();
        if (keyword.isEmpty()) {
          keyword = GMAT.matcher(line).matches() ? line : "";
        } else if (!line.isEmpty()) {
          double[] pair = pair(file, line);
          int azimuth = keyword.matches("(?i)(Azimuth|Clock).*") ? 0 : 1;
          add(
              pair[azimuth],
              keyword.matches("(?i).*Cone.*") ? 90 - pair[1 - azimuth] : pair[1 - azimuth],
              file::problem);
        }
      }
    }
    return "a GMAT mask of " + keyword;
  }

  private static double[] pair(TextFile file, String line) {
    return CsvReader.bareRow(line, 2)
        .orElseThrow(
            () ->
                file.problem(
                    BadInput.quote(line)
                        + " is not a pair of angles. Write two numbers, in degrees."))
        .numbers()
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private void add(double azimuth, double elevation, Function<String, BadInput> problem) {
    if (!(Math.abs(azimuth) <= 360 && Math.abs(elevation) <= 90)) {
      throw problem.apply(
          "the azimuth must be from -360 to 360, and the elevation from -90 to 90.");
    }
    if (points.size() > MAX_POINTS) {
      throw problem.apply("there are more than " + MAX_POINTS + " points. Thin them out.");
    }
    points.add(new Point(azimuth, elevation));
  }

  /** Rows in a row with one azimuth are a vertical step, whichever way round the file goes. */
  private List<Horizon.Knot> knots() {
    List<Point> turn = new ArrayList<>(points);
    double sense =
        IntStream.range(1, turn.size())
            .mapToDouble(k -> Math.signum(points.get(k).azimuth - points.get(k - 1).azimuth))
            .sum();
    if (sense < 0) {
      Collections.reverse(turn);
    }
    // A file that closes the circle arrives at its first azimuth with its last rows.
    double opening = turn.get(0).direction();
    int closing = 0;
    while (closing < turn.size() && turn.get(turn.size() - 1 - closing).direction() == opening) {
      closing++;
    }
    Collections.rotate(turn, closing);
    var knots = new TreeMap<Double, Horizon.Knot>();
    for (int first = 0, last = 0; first < turn.size(); first = ++last) {
      double direction = turn.get(first).direction();
      while (last + 1 < turn.size() && turn.get(last + 1).direction() == direction) {
        last++;
      }
      // Of a direction that comes up again later, the higher counts.
      knots.merge(
          direction,
          new Horizon.Knot(direction, turn.get(first).elevation, turn.get(last).elevation),
          (a, b) ->
              new Horizon.Knot(
                  direction, Math.max(a.before(), b.before()), Math.max(a.after(), b.after())));
    }
    return List.copyOf(knots.values());
  }
}
