package lnss.world.map;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import lnss.io.BadInput;
import lnss.world.moon.Site;

/** A PDS3 image, with its label before it or beside it. */
final class PdsImage implements MapFile {
  private static final String MAP = "IMAGE_MAP_PROJECTION.";
  private static final Pattern POINTER =
      Pattern.compile(
          "\\(?\\s*(?:\"?([^\",\\d][^\",]*|[^\",]*\\.[^\",]*)\"?)?\\s*,?\\s*(?:(\\d{1,15})\\s*(<BYTES>)?)?\\s*\\)?",
          Pattern.CASE_INSENSITIVE);
  private static final List<String> VOIDS =
      List.of(
          "MISSING_CONSTANT",
          "MISSING",
          "NULL",
          "INVALID_CONSTANT",
          "UNKNOWN_CONSTANT",
          "NOT_APPLICABLE_CONSTANT",
          "DUMMY",
          "DUMMY_DATA",
          "INVALID_VALUE",
          "OUT_OF_IMAGE_BOUNDS_VALUE",
          "LOW_REPR_SATURATION",
          "LOW_INSTR_SATURATION",
          "HIGH_REPR_SATURATION",
          "HIGH_INSTR_SATURATION",
          "CORE_NULL",
          "CORE_LOW_REPR_SATURATION",
          "CORE_LOW_INSTR_SATURATION",
          "CORE_HIGH_REPR_SATURATION",
          "CORE_HIGH_INSTR_SATURATION");

  private final Path data;
  private final PdsLabel label;
  private final Grid grid;
  private final Meaning meaning;
  private final long start;
  private final long lineBytes;
  private final int bytes;
  private final String type;
  private final double[] voids;

  PdsImage(Path path) throws IOException {
    label = new PdsLabel(path);
    if (!label.word("TARGET_NAME").matches("|MOON")) {
      throw label.problem("TARGET_NAME", "Name a map of the Moon.");
    }
    type = label.word("IMAGE.SAMPLE_TYPE");
    bytes = (int) label.number("IMAGE.SAMPLE_BITS", Double.NaN) / 8;
    if (!(type.matches("((LSB|MSB|PC|SUN|MAC) )?(UNSIGNED )?INTEGER") && (bytes == 2 || bytes == 4))
        && !(type.matches("(PC|IEEE|SUN|MAC) REAL") && (bytes == 4 || bytes == 8))) {
      throw label.problem(
          "IMAGE.SAMPLE_TYPE", "Heights must be integers of 16 or 32 bits, or IEEE reals.");
    }
    if (label.number("IMAGE.BANDS", 1) != 1) {
      throw label.problem("IMAGE.BANDS", "Name a map with one band, of heights.");
    }
    grid = readGrid();
    meaning =
        new Meaning(
            label.number("IMAGE.SCALING_FACTOR", 1),
            label.number("IMAGE.OFFSET", 0),
            MapFile.metresIn(label.raw("IMAGE.UNIT"), path),
            label.length(MAP + "A_AXIS_RADIUS"));
    // GDAL takes the lowest integer of 16 bits for a void, whether the label says so or not.
    voids =
        DoubleStream.concat(
                VOIDS.stream().flatMapToDouble(key -> constants("IMAGE." + key)),
                DoubleStream.of(bytes == 2 ? Short.MIN_VALUE : Double.NaN))
            .map(this::stored)
            .toArray();
    Matcher pointer = POINTER.matcher(label.raw("^IMAGE"));
    if (label.raw("^IMAGE").isEmpty() || !pointer.matches()) {
      throw label.problem("^IMAGE", "It must point at an uncompressed image.");
    }
    data =
        pointer.group(1) == null
            ? path
            : MapFormats.beside(path, pointer.group(1).strip())
                .orElseThrow(() -> label.problem("^IMAGE", "Put that file beside the label."));
    long prefix = (long) label.number("IMAGE.LINE_PREFIX_BYTES", 0);
    start =
        prefix
            + (pointer.group(2) == null
                ? 0
                : (Long.parseLong(pointer.group(2)) - 1)
                    * (pointer.group(3) == null
                        ? (long) label.number("RECORD_BYTES", Double.NaN)
                        : 1));
    lineBytes =
        prefix + (long) bytes * grid.width() + (long) label.number("IMAGE.LINE_SUFFIX_BYTES", 0);
    if (Files.size(data) < start - prefix + lineBytes * grid.height()) {
      throw new BadInput(data + " is shorter than its label says. Fetch it again, whole.");
    }
  }

  /** The one number, or those of a list. */
  private DoubleStream constants(String key) {
    return Pattern.compile("[(),\\s]+")
        .splitAsStream(label.raw(key).replaceAll("<[^>]*>", ""))
        .filter(text -> !text.isEmpty())
        .mapToDouble(text -> constant(key, text));
  }

  /** A real's void is often given as its bits. */
  private double constant(String key, String text) {
    Matcher hex = Pattern.compile("16#(\\p{XDigit}{1,8})#").matcher(text);
    if (!hex.matches()) {
      return Double.isNaN(MapFile.numberIn(text))
          ? label.number(key, Double.NaN)
          : MapFile.numberIn(text);
    }
    int bits = Integer.parseUnsignedInt(hex.group(1), 16);
    return type.endsWith("REAL")
        ? (double) Float.intBitsToFloat(bits)
        : type.contains("UNSIGNED")
            ? (double) Integer.toUnsignedLong(bits)
            : (double) (bytes == 2 ? (short) bits : bits);
  }

  private Grid readGrid() {
    double radius = label.length(MAP + "A_AXIS_RADIUS");
    MapFile.requireLunar(
        label.path,
        radius,
        label.raw(MAP + "C_AXIS_RADIUS").isEmpty() ? radius : label.length(MAP + "C_AXIS_RADIUS"));
    if (!label.word(MAP + "POSITIVE_LONGITUDE_DIRECTION").matches("|EAST")) {
      throw label.problem(
          MAP + "POSITIVE_LONGITUDE_DIRECTION", "Name a map whose longitudes run east.");
    }
    if (label.number(MAP + "MAP_PROJECTION_ROTATION", 0) != 0) {
      throw label.problem(
          MAP + "MAP_PROJECTION_ROTATION", "Straighten the map with: " + Gdal.warp(label.path, ""));
    }
    if (label.word(MAP + "COORDINATE_SYSTEM_NAME").contains("PRINCIPAL")) {
      throw label.problem(
          MAP + "COORDINATE_SYSTEM_NAME",
          "Name the product in the mean-Earth frame; this one lies 860 m off.");
    }
    String kind = label.word(MAP + "MAP_PROJECTION_TYPE");
    double latitude = Math.toRadians(label.number(MAP + "CENTER_LATITUDE", 0));
    double longitude = Math.toRadians(label.number(MAP + "CENTER_LONGITUDE", 0));
    boolean polar = kind.matches("(POLAR )?STEREOGRAPHIC") && Math.cos(latitude) < 1e-9;
    if (!polar && !kind.matches("EQUIRECTANGULAR|SIMPLE CYLINDRICAL")) {
      throw MapFile.unknownProjection(
          label.path,
          BadInput.quote(kind.toLowerCase(Locale.ROOT)),
          reprojection(latitude, longitude, radius));
    }
    double spacing = label.length(MAP + "MAP_SCALE");
    // The scale is often rounded, where the cells in a degree are exact.
    double exact = Math.toRadians(radius) / label.number(MAP + "MAP_RESOLUTION", 0);
    spacing = !polar && Math.abs(exact / spacing - 1) < 1e-3 ? exact : spacing;
    var read =
        new Grid(
            polar
                ? new Projection.PolarStereographic(Math.signum(latitude), 2 * radius, longitude)
                : new Projection.Equirectangular(radius * Math.cos(latitude), radius, longitude, 0),
            (int) label.number("IMAGE.LINE_SAMPLES", Double.NaN),
            (int) label.number("IMAGE.LINES", Double.NaN),
            -spacing * label.number(MAP + "SAMPLE_PROJECTION_OFFSET", Double.NaN),
            spacing * label.number(MAP + "LINE_PROJECTION_OFFSET", Double.NaN),
            spacing,
            -spacing);
    if (polar) {
      requireThePole(read, latitude);
    } else {
      requireTheCorner(read, radius);
    }
    return read;
  }

  private String reprojection(double latitude, double longitude, double radius) {
    double spacing = label.length(MAP + "MAP_SCALE");
    double east =
        label.number("IMAGE.LINE_SAMPLES", 0) / 2
            - label.number(MAP + "SAMPLE_PROJECTION_OFFSET", 0);
    double north =
        label.number(MAP + "LINE_PROJECTION_OFFSET", 0) - label.number("IMAGE.LINES", 0) / 2;
    return Gdal.reproject(
        label.path,
        Gdal.near(
            Math.toDegrees(latitude), Math.toDegrees(longitude), spacing * east, spacing * north),
        radius,
        spacing);
  }

  /**
   * Labels differ on the signs of the offsets, so the first cell is held against the stated bounds.
   */
  private void requireTheCorner(Grid read, double radius) {
    Site corner = Site.of(read.direction(0, 0));
    double cell = Math.toDegrees(read.spacing() / radius);
    double north = Math.toDegrees(read.y() / radius);
    if (Math.abs(label.number(MAP + "MAXIMUM_LATITUDE", north) - north) > 2 * cell) {
      throw contradiction("LINE", "MAXIMUM_LATITUDE");
    }
    double west = label.number(MAP + "WESTERNMOST_LONGITUDE", corner.longitudeDeg());
    if (Math.abs(north) < 90 - cell / 4
        && Math.abs(Math.IEEEremainder(west - corner.longitudeDeg(), 360))
            > 2 * 360 / read.period()) {
      throw contradiction("SAMPLE", "WESTERNMOST_LONGITUDE");
    }
  }

  private void requireThePole(Grid read, double latitude) {
    String bound = latitude < 0 ? "MINIMUM_LATITUDE" : "MAXIMUM_LATITUDE";
    double[] pole = new double[2];
    read.locate(0, 0, Math.signum(latitude), pole);
    boolean inColumns = Math.abs(pole[0] - read.width() / 2.0) < read.width() / 2.0 + 2;
    if (Math.abs(label.number(MAP + bound, 0)) == 90
        && !(inColumns && Math.abs(pole[1] - read.height() / 2.0) < read.height() / 2.0 + 2)) {
      throw contradiction(inColumns ? "LINE" : "SAMPLE", bound);
    }
  }

  private BadInput contradiction(String axis, String bound) {
    return label.problem(
        MAP + axis + "_PROJECTION_OFFSET",
        "That contradicts " + bound + ": correct its sign, or use a later version of the product.");
  }

  @Override
  public double[] read(int column, int row, int width, int height) throws IOException {
    double[] values = new double[width * height];
    ByteBuffer line =
        ByteBuffer.allocate(width * bytes)
            .order(type.matches("(LSB|PC) .*") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    boolean real = type.endsWith("REAL");
    long mask = type.contains("UNSIGNED") ? (1L << (8 * bytes)) - 1 : -1;
    try (var file = new RandomAccessFile(data.toFile(), "r")) {
      for (int j = 0, at = 0; j < height; j++) {
        file.seek(start + lineBytes * (row + j) + (long) bytes * column);
        file.readFully(line.clear().array());
        for (int i = 0; i < width; i++, at++) {
          values[at] =
              real
                  ? (bytes == 4 ? line.getFloat() : line.getDouble())
                  : (double) ((bytes == 2 ? line.getShort() : line.getInt()) & mask);
          for (double none : voids) {
            values[at] = values[at] == none ? Double.NaN : values[at];
          }
        }
      }
    }
    return values;
  }

  @Override
  public double stored(double number) {
    return type.endsWith("REAL") && bytes == 4 ? (float) number : number;
  }

  @Override
  public List<Path> files() {
    return List.of(data, label.path);
  }

  @Override
  public int bandWidth() {
    return 0;
  }

  @Override
  public Grid grid() {
    return grid;
  }

  @Override
  public Meaning meaning() {
    return meaning;
  }

  @Override
  public String format() {
    return "a PDS3 image";
  }
}
