package lnss.world.map;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import lnss.io.BadInput;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;

/** The keys in which a GeoTIFF names its projection. */
final class GeoKeys {
  static final int DIRECTORY_TAG = 34_735;
  static final int DOUBLES_TAG = 34_736;
  static final int MODEL = 1024;
  static final int RASTER = 1025;
  static final int GEOGRAPHIC = 2048;
  static final int DATUM = 2050;
  static final int ANGLE_UNIT = 2054;
  static final int ELLIPSOID = 2056;
  static final int MAJOR_AXIS = 2057;
  static final int MINOR_AXIS = 2058;
  static final int PROJECTED = 3072;
  static final int METHOD = 3075;
  static final int LENGTH_UNIT = 3076;
  static final int ORIGIN_LATITUDE = 3081;
  static final int SCALE = 3092;
  static final int POLE_LONGITUDE = 3095;
  static final int USER_DEFINED = 32_767;
  static final int POLAR_STEREOGRAPHIC = 15;
  static final int METRE = 9001;
  static final int DEGREE = 9102;

  private static final int FLATTENING = 2059;
  private static final int PRIME_MERIDIAN = 2061;
  private static final int PARALLEL = 3078;
  private static final int ORIGIN_LONGITUDE = 3080;
  private static final int FALSE_EASTING = 3082;
  private static final int FALSE_NORTHING = 3083;
  private static final int CENTRE_LONGITUDE = 3088;
  private static final int CENTRE_LATITUDE = 3089;
  private static final int VERTICAL_SYSTEM = 4096;
  private static final int VERTICAL_UNIT = 4099;
  private static final int LENGTH_SIZE = 3077;
  private static final double FOOT = 0.3048;
  private static final int STEREOGRAPHIC = 14;
  private static final int EQUIRECTANGULAR = 17;
  private static final int KILOMETRE = 9036;
  private static final Map<Integer, String> METHODS =
      Map.of(
          1,
          "transverse Mercator",
          7,
          "Mercator",
          8,
          "Lambert conformal conic",
          10,
          "Lambert azimuthal equal-area",
          11,
          "Albers equal-area",
          12,
          "azimuthal equidistant",
          14,
          "oblique stereographic",
          16,
          "oblique stereographic",
          21,
          "orthographic",
          24,
          "sinusoidal");

  private final Path path;
  private final Map<Integer, Double> keys = new HashMap<>();

  GeoKeys(Path path, double[] directory, double[] doubles) {
    this.path = path;
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at + 1] == 0) {
        keys.put((int) directory[at], directory[at + 3]);
      } else if (directory[at + 1] == DOUBLES_TAG && directory[at + 3] < doubles.length) {
        keys.put((int) directory[at], doubles[(int) directory[at + 3]]);
      }
    }
    for (int key : new int[] {PROJECTED, GEOGRAPHIC}) {
      double code = get(USER_DEFINED, key);
      if (code != USER_DEFINED && !(Math.abs(radius() - Moon.RADIUS) < 2000)) {
        throw new BadInput(
            path
                + " is a map of the Earth, in EPSG:"
                + (int) code
                + ". Name a map on the Moon's sphere.");
      }
    }
    if (Double.isNaN(radius())) {
      throw new BadInput(
          path
              + " does not say which body and projection it is in. Assign them, as for a south polar map with: "
              + Gdal.translate(path, "-a_srs \"+proj=stere +lat_0=-90 +R=1737400\""));
    }
    MapFile.requireLunar(
        path,
        radius(),
        get(
            get(0, FLATTENING) == 0 ? radius() : radius() * (1 - 1 / get(0, FLATTENING)),
            MINOR_AXIS));
  }

  /** The first of those keys that is there. */
  private double get(double fallback, int... names) {
    return Arrays.stream(names)
        .mapToObj(keys::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(fallback);
  }

  double radius() {
    return get(Double.NaN, MAJOR_AXIS);
  }

  /** Blank unless the map has a vertical coordinate system. */
  String verticalUnit() {
    int code = (int) get(keys.containsKey(VERTICAL_SYSTEM) ? METRE : 0, VERTICAL_UNIT);
    return code == 0
        ? ""
        : code == METRE ? "m" : code == KILOMETRE ? "km" : "the unit EPSG:" + code;
  }

  /** The transform is in GDAL's order, and to the file's own raster coordinates. */
  Grid grid(int width, int height, double[] transform) {
    boolean degrees = get(1, MODEL) == 2;
    int length = (int) get(METRE, LENGTH_UNIT);
    double unit =
        degrees
            ? Math.toRadians(radius())
            : length == KILOMETRE ? 1000 : length == METRE ? 1 : get(FOOT, LENGTH_SIZE);
    double east = unit * (transform[0] + width * transform[1] / 2 - get(0, FALSE_EASTING));
    double north = unit * (transform[3] + height * transform[5] / 2 - get(0, FALSE_NORTHING));
    Site middle =
        degrees
            ? new Site(north / unit, east / unit + get(0, PRIME_MERIDIAN), 0)
            : Gdal.near(
                get(0, ORIGIN_LATITUDE, CENTRE_LATITUDE),
                get(0, ORIGIN_LONGITUDE, CENTRE_LONGITUDE) + get(0, PRIME_MERIDIAN),
                east,
                north);
    String cure = Gdal.reproject(path, middle, radius(), unit * Math.abs(transform[5]));
    if (get(DEGREE, ANGLE_UNIT) != DEGREE
        || get(0, PRIME_MERIDIAN) != 0
        || (length != METRE && length != KILOMETRE)) {
      throw new BadInput(
          path
              + " has other units than degrees and metres, or another prime meridian. Convert it with: "
              + cure);
    }
    double centre = get(1, RASTER) == 2 ? 0 : 0.5;
    return new Grid(
        degrees ? new Projection.Equirectangular(radius(), radius(), 0, 0) : projection(cure),
        width,
        height,
        unit * (transform[0] + centre * transform[1] - get(0, FALSE_EASTING)),
        unit * (transform[3] + centre * transform[5] - get(0, FALSE_NORTHING)),
        unit * transform[1],
        unit * transform[5]);
  }

  private Projection projection(String cure) {
    int method = (int) get(0, METHOD);
    double latitude = Math.toRadians(get(0, ORIGIN_LATITUDE, CENTRE_LATITUDE));
    double longitude = Math.toRadians(get(0, POLE_LONGITUDE, ORIGIN_LONGITUDE, CENTRE_LONGITUDE));
    if (method == EQUIRECTANGULAR) {
      return new Projection.Equirectangular(
          radius() * Math.cos(Math.toRadians(get(0, PARALLEL))), radius(), longitude, latitude);
    }
    if (latitude != 0
        && (method == POLAR_STEREOGRAPHIC
            || (method == STEREOGRAPHIC && Math.cos(latitude) < 1e-9))) {
      // A latitude short of the pole is the one at which the scale is true.
      return new Projection.PolarStereographic(
          Math.signum(latitude),
          radius() * (1 + Math.abs(Math.sin(latitude))) * get(1, SCALE),
          longitude);
    }
    throw MapFile.unknownProjection(
        path, METHODS.getOrDefault(method, "with GeoTIFF's code " + method), cure);
  }
}
