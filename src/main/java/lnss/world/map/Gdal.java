package lnss.world.map;

import java.nio.file.Files;
import java.nio.file.Path;
import lnss.io.Numbers;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;

/**
 * The GDAL commands that turn a refused map into one that is read. Each writes a new file beside
 * the map, and ends its message, so that it can be copied whole.
 */
final class Gdal {
  private Gdal() {}

  /** Writes the same cells as a plain GeoTIFF, with all that the sidecars say inside it. */
  static String translate(Path map, String options) {
    return command("gdal_translate -co TILED=YES -co COMPRESS=DEFLATE " + options, map);
  }

  /**
   * Resamples the map onto an upright grid, and marks the empty corners as voids. Left to itself,
   * gdalwarp may choose cells that are far too large or small, and cut the map at 180°.
   *
   * @param centre of the map, roughly
   * @param spacing of its cells in metres; NaN if it is not known
   */
  static String reproject(Path map, Site centre, double radius, double spacing) {
    String projection =
        Math.abs(centre.latitudeDeg()) < 50
            ? "eqc +lon_0=" + Math.round(Math.IEEEremainder(centre.longitudeDeg(), 360))
            : "stere +lat_0=" + (centre.latitudeDeg() < 0 ? -90 : 90);
    String cells = spacing > 0 ? (" " + Numbers.plain(Numbers.round(spacing, 4))).repeat(2) : "";
    return warp(
        map,
        "-t_srs \"+proj="
            + projection
            + " +R="
            + Numbers.plain(radius)
            + "\""
            + (cells.isEmpty() ? "" : " -tr" + cells));
  }

  /** Roughly the place so many metres east and north of the origin of any projection. */
  static Site near(double latitudeDeg, double longitudeDeg, double east, double north) {
    double latitude =
        Math.abs(latitudeDeg) > 80
            ? latitudeDeg
            : latitudeDeg + Math.toDegrees(north / Moon.RADIUS);
    return new Site(
        latitude,
        longitudeDeg
            + Math.toDegrees(east / Moon.RADIUS)
                / Math.max(0.5, Math.cos(Math.toRadians(latitude))),
        0);
  }

  /** The same on the map's own projection, unless the options name another. */
  static String warp(Path map, String options) {
    return command("gdalwarp " + options + " -r bilinear -ot Float32 -dstnodata nan", map);
  }

  /** Changes what the map says of itself, in place. */
  static String edit(Path map, String options) {
    return "gdal_edit.py " + options + " " + quote(map);
  }

  private static String command(String program, Path map) {
    return program.replaceAll(" +", " ").strip() + " " + quote(map) + " " + quote(copyOf(map));
  }

  /** A name that no file has yet. */
  private static Path copyOf(Path map) {
    String stem = String.valueOf(map.getFileName()).replaceFirst("\\.[^.]*$", "") + "-converted";
    Path out = map.resolveSibling(stem + ".tif");
    for (int k = 2; Files.exists(out); k++) {
      out = map.resolveSibling(stem + "-" + k + ".tif");
    }
    return out;
  }

  private static String quote(Path file) {
    String name = file.toString().replaceFirst("^-", "./-");
    return name.matches("[\\w./+-]+") ? name : "'" + name.replace("'", "'\\''") + "'";
  }
}
