package lnss.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.SpreadingCodes;
import lnss.io.Progress;

/**
 * The layout of the sample files of the ESA and CCSDS competition, and their writer. A standard
 * file is one frame of one PRN from its first chip, with values of ±1 and two samples for each chip
 * of the pilot.
 */
public final class Lsisiq {
  static final String MAGIC = "LSISIQ\0\0";
  static final String TYPE = "float32";
  static final int VERSION = 1;

  /** The places of the header's fields, and its size. */
  static final int VERSION_AT = 8;

  static final int RATE_AT = 12;
  static final int DURATION_AT = 20;
  static final int PRN_AT = 28;
  static final int TYPE_AT = 32;
  static final int TYPE_BYTES = 16;
  static final int HEADER_BYTES = 128;

  private static final int SAMPLES_A_CHIP = 2;

  private Lsisiq() {}

  /** Writes the frame that has those symbols. */
  public static void write(int prn, byte[] symbols, OutputStream out, Progress progress)
      throws IOException {
    byte[] header = new byte[HEADER_BYTES];
    little(header)
        .put(MAGIC.getBytes(ISO_8859_1))
        .putInt(VERSION_AT, VERSION)
        .putDouble(RATE_AT, SAMPLES_A_CHIP * Afs.PILOT_CHIPS * 500.0)
        .putDouble(DURATION_AT, Afs.FRAME_SECONDS)
        .putInt(PRN_AT, prn)
        .put(TYPE_AT, TYPE.getBytes(ISO_8859_1));
    out.write(header);
    SpreadingCodes codes = SpreadingCodes.of(prn);
    byte[][] periods = new byte[4][];
    for (int signs = 0; signs < periods.length; signs++) {
      periods[signs] = period(codes, signs & 1, signs >> 1);
    }
    progress.begin("lsisiq", symbols.length);
    for (int k = 0; k < symbols.length; k++) {
      if (progress.cancelled()) {
        throw new InterruptedIOException("it was interrupted");
      }
      out.write(periods[symbols[k] | codes.overlay()[k] << 1]);
      progress.advance(1);
    }
  }

  private static byte[] period(SpreadingCodes codes, int symbol, int overlay) {
    byte[] bytes = new byte[SAMPLES_A_CHIP * Afs.PILOT_CHIPS * SampleFormat.F32.bytes()];
    ByteBuffer period = little(bytes);
    for (int n = 0; n < SAMPLES_A_CHIP * Afs.PILOT_CHIPS; n++) {
      int chip = n / SAMPLES_A_CHIP;
      period.putFloat(1 - 2 * (symbol ^ codes.data()[chip * Afs.DATA_CHIPS / Afs.PILOT_CHIPS]));
      period.putFloat(1 - 2 * (overlay ^ codes.pilot()[chip]));
    }
    return bytes;
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
