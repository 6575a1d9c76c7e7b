package lnss.world.map;

import java.awt.Rectangle;
import java.io.IOException;

/** GDAL's mask band: an image of bits or bytes that is zero where the map has a void. */
final class Mask {
  private final TiffImage image;
  private final TiffPieces pieces;

  Mask(TiffImage image) throws IOException {
    this.image = image;
    pieces = image.pieces();
  }

  /** Puts NaN into the voids of that part of the map. */
  void apply(Rectangle part, double[] values) throws IOException {
    int packed = image.samples.bits() == 1 ? 8 : 1;
    int left = part.x / packed;
    int width = (part.x + part.width - 1) / packed - left + 1;
    double[] bytes = pieces.read(new Rectangle(left, part.y, width, part.height), image.height, 0);
    for (int i = 0; i < values.length; i++) {
      int column = part.x + i % part.width;
      int stored = (int) bytes[i / part.width * width + column / packed - left];
      values[i] = (stored & (packed == 1 ? -1 : 128 >> (column % 8))) == 0 ? Double.NaN : values[i];
    }
  }
}
