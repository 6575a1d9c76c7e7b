package lnss.world.map;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.world.moon.Moon;

/** An elevation map's file, opened. One thread at a time. */
interface MapFile {
  Grid grid();

  /** What a stored number stands for: times the scale, plus the offset, in that unit. */
  Meaning meaning();

  /** The stored numbers, row by row; NaN for a void. */
  double[] read(int column, int row, int width, int height) throws IOException;

  /** How many columns cost no more to read than one tile does. */
  int bandWidth();

  String format();

  /** The one that holds the numbers comes first. */
  List<Path> files();

  /** The one value by which the file marks voids, or NaN. */
  default double noData() {
    return Double.NaN;
  }

  /** The number as the file would round it. */
  default double stored(double number) {
    return number;
  }

  default boolean holdsBytes() {
    return false;
  }

  /**
   * What a stored number stands for.
   *
   * @param metres in one unit; NaN if the file names none
   * @param sphere the radius that its heights stand on
   */
  record Meaning(double scale, double offset, double metres, double sphere) {}

  static double metresIn(String unit, Path file) {
    String name = unit.strip().toLowerCase(Locale.ROOT);
    if (name.isEmpty()) {
      return Double.NaN;
    }
    if (!name.matches("k?m|(kilo)?met(er|re)s?")) {
      throw new BadInput(
          file
              + " holds values in "
              + BadInput.quote(unit)
              + ". Name a map of heights or radii, in metres or kilometres.");
    }
    return name.startsWith("k") ? 1000 : 1;
  }

  static void requireLunar(Path file, double major, double minor) {
    if (!(Math.abs(major - Moon.RADIUS) < 2000 && Math.abs(minor - major) < 1)) {
      throw new BadInput(
          file
              + " is a map of "
              + (Math.abs(major - 6371e3) < 20e3
                  ? "the Earth"
                  : "a body with radii of "
                      + Numbers.fixed(major / 1000, 1)
                      + " and "
                      + Numbers.fixed(minor / 1000, 1)
                      + " km")
              + ". Name a map on the Moon's sphere.");
    }
  }

  /** NaN unless the text is a finite number. */
  static double numberIn(String text) {
    return text.matches("[-+.\\deE]+") ? Double.parseDouble(text) : Double.NaN;
  }

  static BadInput unknownProjection(Path file, String name, String command) {
    return new BadInput(
        file
            + " is in the projection "
            + name
            + ", and not polar stereographic or equirectangular. Reproject it with: "
            + command);
  }
}
