package lnss.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import lnss.firmware.afs.Afs;
import lnss.io.BadInput;
import lnss.io.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Reads the header of a WAV file, or of the LSISIQ file of the ESA and CCSDS competition. Neither
 * gives a carrier or an IF.
 */
public final class SampleHeaders {
  /** The samples must begin within this many bytes. */
  public static final int LONGEST = 65_536;

  /** The codes of a WAV file's encodings. The last has its real code in a later field. */
  private static final int PCM = 1;

  private static final int IEEE_FLOAT = 3;
  private static final int EXTENSIBLE = 0xFFFE;

  /** A writer that cannot go back leaves a size of 0, or one near the largest that it can state. */
  private static final long UNKNOWN_FROM = 0x7FFF_0000L;

  private final String name;
  private final ByteBuffer head;
  private final String text;

  private SampleHeaders(String name, byte[] head) {
    this.name = name;
    this.head = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    text = new String(head, ISO_8859_1);
  }

  /**
   * Recognises a stream by its first bytes. One without a known header is {@link Dataset#BARE}.
   *
   * @param size of the whole stream in bytes; negative if it is not known
   */
  public static Dataset read(String name, byte[] head, long size) {
    var header = new SampleHeaders(name, head);
    try {
      if (header.text.startsWith(Lsisiq.MAGIC)) {
        return header.lsisiq();
      }
      boolean riff = header.text.startsWith("RIFF") || header.text.startsWith("RF64");
      return riff && header.text.startsWith("WAVE", 8) ? header.wav(size) : Dataset.BARE;
    } catch (IndexOutOfBoundsException e) {
      throw new BadInput(name + " ends within its header. Check what wrote it.", e);
    }
  }

  private Dataset lsisiq() {
    String type =
        text.substring(Lsisiq.TYPE_AT, Lsisiq.TYPE_AT + Lsisiq.TYPE_BYTES).replace("\0", "");
    if (head.getInt(Lsisiq.VERSION_AT) != Lsisiq.VERSION || !type.equals(Lsisiq.TYPE)) {
      throw new BadInput(
          name
              + " is LSISIQ of version "
              + Integer.toUnsignedString(head.getInt(Lsisiq.VERSION_AT))
              + " with samples of "
              + BadInput.quote(type)
              + ". Convert it to version 1 with float32.");
    }
    int prn = head.getInt(Lsisiq.PRN_AT);
    return dataset(
        head.getDouble(Lsisiq.RATE_AT),
        SampleFormat.F32,
        Lsisiq.HEADER_BYTES,
        Dataset.Chunk.REST,
        prn >= 1 && prn <= Afs.MAX_PRN ? List.of(prn) : List.of());
  }

  private Dataset wav(long size) {
    @Nullable SampleFormat format = null;
    long rate = 0;
    long stated = -1;
    for (long next = 12; next < LONGEST - 8; ) {
      int at = (int) next + 8;
      long length = Integer.toUnsignedLong(head.getInt(at - 4));
      String id = text.substring(at - 8, at - 4);
      if (id.equals("ds64")) {
        stated = head.getLong(at + 8);
      } else if (id.equals("fmt ")) {
        format = wavFormat(at);
        rate = Integer.toUnsignedLong(head.getInt(at + 4));
      } else if (id.equals("data") && format != null) {
        // The size of plain RIFF wraps around at 4 GiB.
        boolean unknown = length == 0 || length >= UNKNOWN_FROM || size - at - length >= 1L << 32;
        long bytes = stated > 0 ? stated : unknown ? Dataset.Chunk.REST : length;
        return dataset((double) rate, format, at, bytes, List.of());
      }
      next = at + length + length % 2;
    }
    throw new BadInput(
        name
            + " is a WAV file, but its first "
            + LONGEST
            + " bytes lack the format or the start of the samples. Save it again without other chunks.");
  }

  private SampleFormat wavFormat(int at) {
    int given = head.getChar(at);
    int code = given == EXTENSIBLE ? head.getChar(at + 24) : given;
    int channels = head.getChar(at + 2);
    int bits = head.getChar(at + 14);
    boolean known =
        code == PCM
            ? bits == 8 || bits == 16 || bits == 32
            : code == IEEE_FLOAT && (bits == 32 || bits == 64);
    if (!known || channels < 1 || channels > 2) {
      throw new BadInput(
          name
              + " is a WAV file with "
              + channels
              + " channels of "
              + bits
              + " bits in encoding "
              + code
              + ". Convert it to one or two channels of 16-bit PCM.");
    }
    SampleFormat.Kind whole = bits == 8 ? SampleFormat.Kind.UNSIGNED : SampleFormat.Kind.SIGNED;
    return SampleFormat.of(
        channels == 2, code == PCM ? whole : SampleFormat.Kind.FLOAT, bits / 8, false);
  }

  private Dataset dataset(
      double rate, SampleFormat format, int start, long bytes, List<Integer> prns) {
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw new BadInput(
          name + " states a sample rate of " + Numbers.plain(rate) + ". Check what wrote it.");
    }
    return new Dataset(
        new Sampling(rate, format, Afs.CARRIER),
        List.of(new Dataset.Chunk(start, 0, bytes)),
        0,
        prns);
  }
}
