package lnss.world.map;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import org.jspecify.annotations.Nullable;

/** A GeoTIFF of any layout, with GDAL's tags for scale, unit and voids, and its internal mask. */
final class GeoTiff implements MapFile {
  static final int PIXEL_SCALE = 33_550;
  static final int TIE_POINT = 33_922;
  static final int NO_DATA = 42_113;
  private static final int TRANSFORM = 34_264;
  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int REAL = 3;

  private final Path path;
  private final TiffImage image;
  private final TiffPieces pieces;
  private final @Nullable Mask mask;
  private final Grid grid;
  private final Meaning meaning;

  GeoTiff(Path path) throws IOException {
    this.path = path;
    List<TiffImage> images = TiffImage.allIn(path);
    image = images.get(0);
    // This comes first, since a reprojection would carry an alpha band along.
    image.requireOneBand();
    var keys =
        new GeoKeys(path, image.numbers(GeoKeys.DIRECTORY_TAG), image.numbers(GeoKeys.DOUBLES_TAG));
    grid = keys.grid(image.width, image.height, transform(keys));
    requireOrdinaryNumbers();
    pieces = image.pieces();
    Optional<TiffImage> voids = images.stream().filter(each -> each.isMaskOf(image)).findFirst();
    mask = voids.isPresent() ? new Mask(voids.get()) : null;
    meaning =
        new Meaning(
            Double.parseDouble(item("scale", "1")),
            Double.parseDouble(item("offset", "0")),
            MapFile.metresIn(item("unittype", keys.verticalUnit()), path),
            keys.radius());
  }

  private void requireOrdinaryNumbers() {
    int bits = image.samples.bits();
    int format = image.samples.format();
    if (format > REAL || !(format == REAL ? Set.of(32, 64) : Set.of(8, 16, 32)).contains(bits)) {
      throw image.refusal(
          "holds "
              + (format > REAL ? "complex numbers" : format == REAL ? "reals" : "integers")
              + " of "
              + bits
              + " bits",
          "-ot Float64");
    }
  }

  private double[] transform(GeoKeys keys) {
    double[] scale = image.numbers(PIXEL_SCALE);
    double[] tie = image.numbers(TIE_POINT);
    double[] matrix = image.numbers(TRANSFORM);
    if (scale.length >= 2 && tie.length == 6) {
      if (!keys.verticalUnit().isEmpty()
          && scale.length > 2
          && scale[2] != 0
          && (scale[2] != 1 || tie[5] != tie[2])) {
        throw image.refusal(
            "scales its heights in its vertical coordinate system", "-unscale -ot Float32");
      }
      // GDAL takes north to be up whatever the sign.
      double down = Math.abs(scale[1]);
      return new double[] {
        tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * down, 0, -down
      };
    }
    if (matrix.length == 16 && matrix[1] == 0 && matrix[4] == 0) {
      return new double[] {matrix[3], matrix[0], 0, matrix[7], 0, matrix[5]};
    }
    throw new BadInput(
        path
            + " is turned on its projection, or is placed only by control points or a world file. Straighten it with: "
            + Gdal.warp(path, ""));
  }

  /** From GDAL's own metadata. */
  private String item(String role, String fallback) {
    Matcher found =
        Pattern.compile("role=\"" + role + "\"[^>]*>([^<]*)<")
            .matcher(image.text(TiffImage.GDAL_METADATA));
    return found.find() ? found.group(1) : fallback;
  }

  @Override
  public double[] read(int column, int row, int width, int height) throws IOException {
    var part = new Rectangle(column, row, width, height);
    // GDAL leaves out a piece that is all void, or all zero if no value marks a void.
    double[] values =
        pieces.read(part, grid.height(), image.text(NO_DATA).isEmpty() ? 0 : Double.NaN);
    double noData = stored(noData());
    for (int i = 0; i < values.length; i++) {
      double value = Double.isNaN(values[i]) ? Double.NaN : withSign(values[i]);
      values[i] = value == noData ? Double.NaN : value;
    }
    if (mask != null) {
      mask.apply(part, values);
    }
    return values;
  }

  /** The decoder takes integers of 32 bits as signed, and may take shorter ones as unsigned. */
  private double withSign(double decoded) {
    int unused = 64 - image.samples.bits();
    return switch (image.samples.format()) {
      case UNSIGNED -> (double) (((long) decoded << unused) >>> unused);
      case SIGNED -> (double) (((long) decoded << unused) >> unused);
      default -> decoded;
    };
  }

  @Override
  public double stored(double number) {
    return image.samples.format() == REAL && image.samples.bits() == 32 ? (float) number : number;
  }

  @Override
  public double noData() {
    return MapFile.numberIn(image.text(NO_DATA));
  }

  @Override
  public boolean holdsBytes() {
    return image.samples.bits() == 8;
  }

  @Override
  public List<Path> files() {
    return List.of(path);
  }

  @Override
  public int bandWidth() {
    return !image.isTiled() && image.samples.compression() != TiffPieces.PLAIN ? 4096 : 0;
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
    return "a GeoTIFF";
  }
}
