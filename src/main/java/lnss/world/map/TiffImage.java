package lnss.world.map;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.stream.FileImageInputStream;
import lnss.io.BadInput;

/**
 * One image of a TIFF, with its own tags alone. A file may also hold overviews and masks, each laid
 * out in its own way.
 */
final class TiffImage {
  static final int GDAL_METADATA = 42_112;
  private static final int SUBFILE_TYPE = 254;
  private static final int FULL_SIZE_MASK = 4;
  private static final int FILL_ORDER = 266;
  private static final int TILE_WIDTH = 322;
  private static final int TILE_LENGTH = 323;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_BYTES = 325;
  private static final int EXTRA_SAMPLES = 338;

  private static final Map<Integer, String> OTHER_COMPRESSIONS =
      Map.of(
          7,
          "JPEG",
          34_712,
          "JPEG 2000",
          34_887,
          "LERC",
          34_925,
          "LZMA",
          50_001,
          "WebP",
          50_002,
          "JPEG XL",
          52_546,
          "JPEG XL");

  private final Path path;
  private final Directory tags;
  final int width;
  final int height;
  final TiffHeader.Samples samples;

  private TiffImage(Path path, Directory tags, ByteOrder order) {
    this.path = path;
    this.tags = tags;
    width = (int) first(TiffHeader.WIDTH, 0);
    height = (int) first(TiffHeader.HEIGHT, 0);
    int compression = (int) first(TiffHeader.COMPRESSION, TiffPieces.PLAIN);
    // These two take no predictor, whatever the tag says.
    boolean predicted = compression != TiffPieces.PLAIN && compression != TiffPieces.PACK_BITS;
    samples =
        new TiffHeader.Samples(
            order,
            (int) first(TiffHeader.BITS, 1),
            (int) first(TiffHeader.SAMPLE_FORMAT, 1),
            compression,
            predicted ? (int) first(TiffHeader.PREDICTOR, 1) : 1);
  }

  /** The first is the map itself. */
  static List<TiffImage> allIn(Path path) throws IOException {
    try (var in = new FileImageInputStream(path.toFile())) {
      var all = (CompoundDirectory) new TIFFReader().read(in);
      ByteOrder order = in.getByteOrder();
      return IntStream.range(0, all.directoryCount())
          .mapToObj(k -> new TiffImage(path, all.getDirectory(k), order))
          .toList();
    }
  }

  boolean isMaskOf(TiffImage map) {
    return first(SUBFILE_TYPE, 0) == FULL_SIZE_MASK && width == map.width && height == map.height;
  }

  boolean isTiled() {
    return first(TILE_WIDTH, 0) > 0;
  }

  /** Opens the stored numbers. */
  TiffPieces pieces() throws IOException {
    requireOneBand();
    if (!TiffPieces.COMPRESSIONS.contains(samples.compression())) {
      throw refusal(
          "is compressed with "
              + OTHER_COMPRESSIONS.getOrDefault(
                  samples.compression(), "TIFF's method " + samples.compression()),
          "");
    }
    if (first(FILL_ORDER, 1) != 1) {
      throw refusal("has its bits in reverse order", "");
    }
    int pieceWidth = (int) first(TILE_WIDTH, width);
    int pieceHeight =
        (int)
            (isTiled()
                ? first(TILE_LENGTH, 0)
                : Math.min(height, first(TiffHeader.ROWS_PER_STRIP, height)));
    double[] offsets = numbers(isTiled() ? TILE_OFFSETS : TiffHeader.STRIP_OFFSETS);
    double[] lengths = numbers(isTiled() ? TILE_BYTES : TiffHeader.STRIP_BYTES);
    if (samples.compression() != TiffPieces.PLAIN
        && (long) pieceWidth * pieceHeight > TiffPieces.MAX_VALUES) {
      throw refusal("is compressed in pieces of over " + TiffPieces.MAX_VALUES + " cells", "");
    }
    if (IntStream.range(0, offsets.length).mapToDouble(i -> offsets[i] + lengths[i]).max().orElse(0)
        > Files.size(path)) {
      throw new BadInput(path + " is cut short. Fetch it again, whole.");
    }
    int across = (width + pieceWidth - 1) / pieceWidth;
    // Eight cells of one bit are read as a byte.
    return samples.bits() == 1
        ? new TiffPieces(
            path,
            new TiffHeader.Samples(samples.order(), 8, 1, samples.compression(), 1),
            (pieceWidth + 7) / 8,
            pieceHeight,
            across,
            offsets,
            lengths)
        : new TiffPieces(path, samples, pieceWidth, pieceHeight, across, offsets, lengths);
  }

  void requireOneBand() {
    int bands = (int) first(TiffHeader.SAMPLES, 1);
    if (bands == 2 && (first(EXTRA_SAMPLES, 0) > 0 || text(GDAL_METADATA).contains(">Alpha<"))) {
      throw refusal("marks its voids in an alpha band", "-b 1 -mask 2");
    }
    if (bands != 1) {
      throw new BadInput(
          path
              + " has "
              + bands
              + " bands, as a picture does. Name a map of heights. If the first band holds them, take it out with: "
              + Gdal.translate(path, "-b 1"));
    }
  }

  BadInput refusal(String what, String options) {
    return new BadInput(path + " " + what + ". Convert it with: " + Gdal.translate(path, options));
  }

  /** Empty if the tag is absent. */
  double[] numbers(int tag) {
    Entry entry = tags.getEntryById(tag);
    Object value = entry == null ? new double[0] : entry.getValue();
    if (value instanceof Number one) {
      return new double[] {one.doubleValue()};
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToDouble(
            i -> value instanceof short[] shorts ? shorts[i] & 0xFFFF : Array.getDouble(value, i))
        .toArray();
  }

  private double first(int tag, double fallback) {
    return Arrays.stream(numbers(tag)).findFirst().orElse(fallback);
  }

  String text(int tag) {
    Entry entry = tags.getEntryById(tag);
    return entry == null ? "" : String.valueOf(entry.getValue()).strip();
  }
}
