package lnss.world.moon;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Resources;
import lnss.io.TextFile;
import org.jspecify.annotations.Nullable;

/** Reads a gravity field: a GMAT .cof file, an ICGEM .gfc file, or a GSFC or PDS table. */
public final class GravityReader {
  /** In a .cof file the columns touch, so a sign may be all that divides two numbers. */
  private static final Pattern GAP = Pattern.compile("[\\s,]+|(?<=[\\d.])(?=[+-])");

  private static final double LUNAR_C20 = -9.09e-5;
  private static final double LARGEST = 1e-2;

  /** By the degree to which it was read. A user's file may change, so that is read each time. */
  private static final Map<Integer, GravityField> BUNDLED = new ConcurrentHashMap<>();

  private final TextFile file;
  private final double[][] cosine;
  private final double[][] sine;
  private String format = "";
  private double gm = Double.NaN;
  private double radius = Double.NaN;
  private boolean normalised = true;

  private GravityReader(TextFile file, int degree) {
    this.file = file;
    cosine = new double[degree + 1][degree + 1];
    sine = new double[degree + 1][degree + 1];
    for (int n = 2; n <= degree; n++) {
      Arrays.fill(cosine[n], 0, n + 1, Double.NaN);
    }
  }

  /** If no file is named, the bundled GRGM900C, which all callers share and none may change. */
  public static GravityField read(@Nullable Path path, int degree, Progress progress) {
    return path == null
        ? BUNDLED.computeIfAbsent(degree, absent -> parse(null, degree, progress))
        : parse(path, degree, progress);
  }

  private static GravityField parse(@Nullable Path path, int degree, Progress progress) {
    Path name = path == null ? Path.of("the bundled GRGM900C") : path;
    boolean icgem =
        path != null
            && TextFile.head(path).stream()
                .anyMatch(
                    line -> line.matches("(?i)(begin_of_head|end_of_head|product_type|gfc\\s).*"));
    try (TextFile file =
        path == null
            ? new TextFile(
                name, new ByteArrayInputStream(Resources.bytes("/lnss/world/moon/grgm900c.cof")))
            : TextFile.open(path)) {
      var reader = new GravityReader(file, degree);
      if (icgem) {
        reader.readIcgem();
      } else {
        reader.readTable();
      }
      reader.requireComplete(name);
      if (path != null) {
        progress.note(
            path
                + ": "
                + reader.format
                + (reader.normalised ? ", normalised" : ", unnormalised and converted")
                + ", GM "
                + Numbers.plain(Numbers.round(reader.gm / 1e9, 12))
                + " km³/s², radius "
                + Numbers.plain(reader.radius / 1000)
                + " km, read to degree "
                + degree);
      }
      return new GravityField(reader.gm, reader.radius, reader.cosine, reader.sine);
    } catch (IOException e) {
      throw BadInput.unreadable(name, e);
    }
  }

  private void readTable() {
    for (String line = file.next();
        line != null && !line.matches("(END|99999).*");
        line = file.next()) {
      if (line.isBlank() || line.startsWith("C") || line.startsWith("#")) {
        continue;
      }
      if (format.isEmpty()) {
        tableHeader(line);
      } else if (line.startsWith("RECOEF") && line.length() > 14) {
        coefficient(
            cells(line.substring(6, 11) + " " + line.substring(11, 14) + " " + line.substring(14)));
      } else {
        coefficient(cells(line));
      }
    }
    if (format.isEmpty()) {
      throw file.problem(
          "the file is empty. Name a GMAT .cof file, an ICGEM .gfc file or a GSFC table.");
    }
  }

  /** Tables give GM and radius in either order, in metres or kilometres; their sizes tell which. */
  private void tableHeader(String line) {
    boolean cof = line.startsWith("POTFIELD") && line.length() > 14;
    double[] values =
        cells(cof ? line.substring(14) : line).stream()
            .filter(cell -> cell.matches("[+-]?\\.?\\d.*"))
            .mapToDouble(cell -> file.number("a value", cell))
            .toArray();
    format = cof ? "a GMAT .cof file" : "a table of coefficients";
    // Degree and order follow, and 1738 or 4902 could be one of them.
    scale(Arrays.copyOf(values, cof ? 3 : 2));
    if (cof) {
      normalised = values.length < 4 || values[3] > 0;
    } else if (values.length > 5) {
      // A PDS header goes on with GM's sigma, degree, order, normalisation, longitude and latitude.
      if (values[5] != 0 && values[5] != 1) {
        throw file.problem(
            "the normalisation is of another kind than 0 (none) or 1 (full). Use a fully normalised table.");
      }
      if (Arrays.stream(values).skip(6).limit(2).anyMatch(angle -> angle != 0)) {
        throw file.problem(
            "the reference longitude or latitude is not 0. Use a field in the Moon's principal axes.");
      }
      normalised = values[5] == 1;
    }
  }

  private void readIcgem() {
    format = "an ICGEM file";
    Map<String, String> header = new HashMap<>();
    boolean inHeader = true;
    for (String line = file.next(); line != null; line = file.next()) {
      String[] halves = line.strip().toLowerCase(Locale.ROOT).split("\\s+", 2);
      if (inHeader && halves[0].startsWith("end_of_head")) {
        icgemHeader(header);
        inHeader = false;
      } else if (inHeader && halves.length == 2) {
        header.put(
            halves[0].replaceFirst(".*gravity_constant", "gm"), halves[1].split("\\s+", 2)[0]);
      } else if (!inHeader && halves[0].equals("gfc") && halves.length == 2) {
        coefficient(cells(halves[1]));
      } else if (!inHeader && !line.isBlank()) {
        throw file.problem(
            BadInput.quote(halves[0])
                + " is not a static coefficient. Use a field with gfc lines alone.");
      }
    }
    if (inHeader) {
      throw file.problem("there is no end_of_head. Is the file cut short?");
    }
  }

  private void icgemHeader(Map<String, String> header) {
    allow(header, "product_type", "gravity_field");
    allow(header, "norm", "fully_normalized", "unnormalized");
    // A mean tide holds the Earth's own pull, which would then count twice.
    allow(header, "tide_system", "tide_free", "zero_tide", "unknown");
    normalised = !header.getOrDefault("norm", "").equals("unnormalized");
    scale(
        file.number("the gravity constant", header.getOrDefault("gm", "missing")),
        file.number("the radius", header.getOrDefault("radius", "missing")));
  }

  private void allow(Map<String, String> header, String key, String... values) {
    String value = header.getOrDefault(key, values[0]);
    if (!List.of(values).contains(value)) {
      throw file.problem(
          "the header's "
              + key
              + " is "
              + BadInput.quote(value)
              + ". Use a file with "
              + String.join(" or ", values)
              + ".");
    }
  }

  private void scale(double... values) {
    gm = closeTo(Moon.GM, 1e9, values);
    radius = closeTo(Moon.RADIUS, 1e3, values);
    if (Double.isNaN(gm + radius)) {
      throw file.problem(
          "found no lunar GM and radius in the header. Name a gravity field of the Moon, as a GMAT .cof file, an ICGEM .gfc file or a GSFC table.");
    }
  }

  private static double closeTo(double expected, double kilometreFactor, double[] values) {
    return Arrays.stream(values)
        .flatMap(v -> DoubleStream.of(v, v * kilometreFactor))
        .filter(v -> Math.abs(v / expected - 1) < 0.01)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static List<String> cells(String text) {
    return GAP.splitAsStream(text).filter(cell -> !cell.isEmpty()).toList();
  }

  private void coefficient(List<String> cells) {
    if (cells.size() < 3) {
      throw file.problem("expected degree, order, C and S. Is the file cut short?");
    }
    double degree = file.number("the degree", cells.get(0));
    double order = file.number("the order", cells.get(1));
    int n = (int) degree;
    int m = (int) order;
    if (n != degree || m != order || m < 0 || m > n || (m > 0 && cells.size() < 4)) {
      throw file.problem("expected degree, order (0 to the degree), C and S.");
    }
    if (n >= cosine.length) {
      return;
    }
    double c = normalise(file.number("C", cells.get(2)), n, m);
    double s = m == 0 ? 0 : normalise(file.number("S", cells.get(3)), n, m);
    if (n < 2) {
      if (Math.hypot(n == 0 && c != 0 ? c - 1 : c, s) > 1e-9) {
        throw file.problem(
            "C00 must be 1 and degree 1 must be 0. Use a gravity field about the centre of mass.");
      }
      return;
    }
    if (!(Math.hypot(c, s) < LARGEST)) {
      throw file.problem(
          "this coefficient is far too large for the Moon. Check the line, and the header's normalisation.");
    }
    if (!Double.isNaN(cosine[n][m]) && (cosine[n][m] != c || sine[n][m] != s)) {
      throw file.problem(
          "degree " + n + ", order " + m + " is given twice. Keep one field in the file.");
    }
    if (n == 2 && m == 0) {
      requireAgreesWithHeader(c);
    }
    cosine[n][m] = c;
    sine[n][m] = s;
  }

  /** C20 is known well enough to show the other normalisation, or J2 in its place. */
  private void requireAgreesWithHeader(double c20) {
    if (DoubleStream.of(Math.sqrt(5), 1 / Math.sqrt(5), -1, -Math.sqrt(5))
        .anyMatch(mistake -> Math.abs(c20 / (mistake * LUNAR_C20) - 1) < 0.02)) {
      throw file.problem(
          "read as "
              + (normalised ? "normalised" : "unnormalised")
              + ", which the header says, this C20 is "
              + Numbers.fixed(c20 / LUNAR_C20, 2)
              + " times the Moon's. Correct its sign, or the header's normalisation.");
    }
  }

  private double normalise(double value, int n, int m) {
    if (normalised) {
      return value;
    }
    double result = value / Math.sqrt((m == 0 ? 1 : 2) * (2.0 * n + 1));
    for (int k = n - m + 1; k <= n + m; k++) {
      result *= Math.sqrt(k);
    }
    return result;
  }

  private void requireComplete(Path name) {
    for (int n = 2; n < cosine.length; n++) {
      if (Arrays.stream(cosine[n]).anyMatch(Double::isNaN)) {
        throw new BadInput(
            name
                + " is complete only to degree "
                + (n - 1)
                + ". Lower forces.gravity_degree, or name a larger field in data.gravity.");
      }
    }
  }
}
