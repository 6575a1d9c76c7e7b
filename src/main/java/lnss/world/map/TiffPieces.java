package lnss.world.map;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.airlift.compress.zstd.ZstdInputStream;
import java.awt.Rectangle;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageReader;

/**
 * The tiles or strips of a TIFF, read where they are needed. TwelveMonkeys decodes a file from its
 * top, and fails on a region that begins in a later tile; so each piece is handed to it as a small
 * TIFF of its own.
 */
final class TiffPieces {
  /** Decoded pieces are kept for their neighbours, which need their edges. */
  private static final int RECENT_VALUES = 1 << 21;

  static final int MAX_VALUES = 1 << 23;
  static final int PLAIN = 1;
  static final int PACK_BITS = 32_773;
  private static final int ZSTD = 50_000;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int OLD_DEFLATE = 32_946;

  static final Set<Integer> COMPRESSIONS =
      Set.of(PLAIN, PACK_BITS, ZSTD, LZW, DEFLATE, OLD_DEFLATE);

  private final Path path;
  private final TiffHeader.Samples samples;
  private final int width;
  private final int height;
  private final int across;
  private final double[] offsets;
  private final double[] lengths;
  private final ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
  private final Map<Integer, double[]> recent = new LinkedHashMap<>();

  /** The width and height are a piece's; {@code across} of them make a row of the map. */
  TiffPieces(
      Path path,
      TiffHeader.Samples samples,
      int width,
      int height,
      int across,
      double[] offsets,
      double[] lengths) {
    this.path = path;
    this.samples = samples;
    this.width = width;
    this.height = height;
    this.across = across;
    this.offsets = offsets;
    this.lengths = lengths;
  }

  /**
   * @param lastRow below which a last strip holds nothing
   * @param absent the value of each cell in a piece that the file leaves out
   */
  double[] read(Rectangle wanted, int lastRow, double absent) throws IOException {
    double[] values = new double[wanted.width * wanted.height];
    try (var file = new RandomAccessFile(path.toFile(), "r")) {
      for (int top = wanted.y / height * height; top < wanted.y + wanted.height; top += height) {
        for (int left = wanted.x / width * width; left < wanted.x + wanted.width; left += width) {
          int index = top / height * across + left / width;
          var piece = new Rectangle(left, top, width, Math.min(height, lastRow - top));
          Rectangle part = piece.intersection(wanted);
          Rectangle held = samples.compression() == PLAIN || lengths[index] == 0 ? part : piece;
          double[] own =
              lengths[index] == 0
                  ? DoubleStream.generate(() -> absent)
                      .limit((long) part.width * part.height)
                      .toArray()
                  : samples.compression() == PLAIN
                      ? gather(file, index, piece, part)
                      : unpack(file, index, piece);
          for (int row = part.y; row < part.y + part.height; row++) {
            System.arraycopy(
                own,
                (row - held.y) * held.width + part.x - held.x,
                values,
                (row - wanted.y) * wanted.width + part.x - wanted.x,
                part.width);
          }
        }
      }
    }
    return values;
  }

  private double[] gather(RandomAccessFile file, int index, Rectangle piece, Rectangle part)
      throws IOException {
    int size = samples.bits() / 8;
    int line = size * part.width;
    byte[] bytes = new byte[TiffHeader.BYTES + line * part.height];
    for (int row = 0; row < part.height; row++) {
      file.seek(
          (long) offsets[index]
              + size * ((long) (part.y - piece.y + row) * width + part.x - piece.x));
      file.readFully(bytes, TiffHeader.BYTES + row * line, line);
    }
    return decode(bytes, part);
  }

  private double[] unpack(RandomAccessFile file, int index, Rectangle piece) throws IOException {
    double[] values = recent.remove(index);
    if (values == null) {
      byte[] bytes = new byte[TiffHeader.BYTES + (int) Math.min(lengths[index], 16.0 * MAX_VALUES)];
      file.seek((long) offsets[index]);
      file.readFully(bytes, TiffHeader.BYTES, bytes.length - TiffHeader.BYTES);
      values = decode(samples.compression() == ZSTD ? asDeflate(bytes, piece) : bytes, piece);
    }
    recent.put(index, values);
    if (recent.size() > 1 && (long) recent.size() * width * height > RECENT_VALUES) {
      recent.remove(recent.keySet().iterator().next());
    }
    return values;
  }

  /**
   * TwelveMonkeys lacks ZSTD, and undoes a predictor only behind a compression. So the piece is
   * expanded here, and wrapped in deflate's stored blocks.
   */
  private byte[] asDeflate(byte[] packed, Rectangle piece) throws IOException {
    var bytes = new ByteArrayOutputStream();
    bytes.write(packed, 0, TiffHeader.BYTES);
    var wrapper = new Deflater(Deflater.NO_COMPRESSION);
    try (var in =
            new ZstdInputStream(
                new ByteArrayInputStream(
                    packed, TiffHeader.BYTES, packed.length - TiffHeader.BYTES));
        var out = new DeflaterOutputStream(bytes, wrapper)) {
      out.write(in.readNBytes(piece.width * piece.height * (samples.bits() / 8)));
    } finally {
      wrapper.end();
    }
    return bytes.toByteArray();
  }

  private double[] decode(byte[] bytes, Rectangle size) throws IOException {
    TiffHeader.Samples handed =
        samples.compression() == ZSTD
            ? new TiffHeader.Samples(
                samples.order(), samples.bits(), samples.format(), DEFLATE, samples.predictor())
            : samples;
    System.arraycopy(
        new TiffHeader(size.width, size.height, handed, bytes.length - TiffHeader.BYTES).bytes(),
        0,
        bytes,
        0,
        TiffHeader.BYTES);
    reader.setInput(new ByteArrayImageInputStream(bytes));
    return reader.readRaster(0, null).getSamples(0, 0, size.width, size.height, 0, (double[]) null);
  }
}
