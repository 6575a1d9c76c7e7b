package lnss.firmware.afs;

import java.util.Arrays;

/** The layout of a frame: sync word, subframe 1, and subframes 2 to 4, interleaved. */
public final class AfsFrame {
  /** The bits of subframes 2 to 4, without their CRCs. */
  public static final int DATA_BITS =
      Ldpc.SUBFRAME_2.dataBits + 2 * Ldpc.SUBFRAMES_3_AND_4.dataBits;

  static final byte[] SYNC = new byte[68];
  static final int BODY_AT = SYNC.length + Bch.SYMBOLS;
  static final int BODY = Afs.FRAME_SYMBOLS - BODY_AT;
  static final int SUBFRAME_3_AT = Ldpc.SUBFRAME_2.symbols();
  static final int SUBFRAME_4_AT = SUBFRAME_3_AT + Ldpc.SUBFRAMES_3_AND_4.symbols();
  private static final int ROWS = 60;

  static {
    Bits.put(SYNC, 0, 64, 0xCC63F74536F49E04L);
    Bits.put(SYNC, 64, 4, 0xA);
  }

  private AfsFrame() {}

  /**
   * The symbols of the frame with that number since week 0. All its time fields name the start of
   * the next frame. Subframes 3 and 4 hold spare bits, since none of their messages is defined yet.
   */
  public static byte[] of(long frame, Subframe2 message) {
    message.stamp(frame + 1);
    byte[] spare = Bits.spare(Ldpc.SUBFRAMES_3_AND_4.dataBits);
    return encode(
        0, (int) ((frame + 1) % Subframe2.FRAMES_AN_INTERVAL), message.bits, spare, spare);
  }

  /** The symbols of a frame with any {@link #DATA_BITS} bits, each in a byte. */
  public static byte[] encode(int fid, int toi, byte[] bits) {
    int third = Ldpc.SUBFRAME_2.dataBits;
    int fourth = third + Ldpc.SUBFRAMES_3_AND_4.dataBits;
    return encode(
        fid,
        toi,
        Arrays.copyOf(bits, third),
        Arrays.copyOfRange(bits, third, fourth),
        Arrays.copyOfRange(bits, fourth, DATA_BITS));
  }

  static byte[] encode(int fid, int toi, byte[] second, byte[] third, byte[] fourth) {
    byte[] body = new byte[BODY];
    Ldpc.SUBFRAME_2.encode(second, body, 0);
    Ldpc.SUBFRAMES_3_AND_4.encode(third, body, SUBFRAME_3_AT);
    Ldpc.SUBFRAMES_3_AND_4.encode(fourth, body, SUBFRAME_4_AT);
    byte[] symbols = Arrays.copyOf(SYNC, Afs.FRAME_SYMBOLS);
    Bits.put(symbols, SYNC.length, Bch.SYMBOLS, Bch.encode(fid << 7 | toi));
    for (int j = 0; j < BODY; j++) {
      symbols[BODY_AT + j] = body[interleaved(j)];
    }
    return symbols;
  }

  /** Which coded symbol is sent as the jth: they fill rows, and leave by columns. */
  static int interleaved(int j) {
    return BODY / ROWS * (j % ROWS) + j / ROWS;
  }
}
