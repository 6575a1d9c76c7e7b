package lnss.firmware.afs;

/** From the soft symbols of a frame to its contents. Reused. */
public final class FrameDecoder {
  public static final long UNKNOWN = -1;

  public final Subframe2 message = new Subframe2();

  /** The number since week 0 of the frame that follows; unknown if subframe 1 was not heard. */
  public long nextFrame;

  /** Whether subframes 3 and 4 were decoded too. */
  public boolean whole;

  /** The bits of subframes 3 and 4 without their CRCs, if the frame is whole. */
  private final byte[] rest = new byte[2 * Ldpc.SUBFRAMES_3_AND_4.dataBits];

  private final LdpcDecoder second = new LdpcDecoder(Ldpc.SUBFRAME_2);
  private final LdpcDecoder others = new LdpcDecoder(Ldpc.SUBFRAMES_3_AND_4);
  private final float[] body = new float[AfsFrame.BODY];

  /**
   * True if subframe 2 was decoded. A symbol that was not heard is 0. The sync word settles the
   * sign of all symbols, which a front end that swaps I and Q turns over.
   */
  public boolean decode(float[] soft) {
    double sync = 0;
    double weight = 0;
    for (int i = 0; i < AfsFrame.SYNC.length; i++) {
      sync += AfsFrame.SYNC[i] == 0 ? soft[i] : -soft[i];
      weight += Math.abs(soft[i]);
    }
    boolean inverted = sync < -0.75 * weight;
    for (int j = 0; j < body.length; j++) {
      body[AfsFrame.interleaved(j)] =
          inverted ? -soft[AfsFrame.BODY_AT + j] : soft[AfsFrame.BODY_AT + j];
    }
    whole = false;
    if (!second.decode(body, 0)) {
      return false;
    }
    System.arraycopy(second.word, 0, message.bits, 0, message.bits.length);
    whole =
        decodeOther(AfsFrame.SUBFRAME_3_AT, 0)
            && decodeOther(AfsFrame.SUBFRAME_4_AT, rest.length / 2);
    int header = Bch.decode(soft, AfsFrame.SYNC.length);
    // With FID 0, the header is the TOI.
    int toi = header == Bch.UNREADABLE || !inverted ? header : header ^ 256;
    nextFrame =
        toi >= 0 && toi < Subframe2.FRAMES_AN_INTERVAL ? message.intervalStart() + toi : UNKNOWN;
    return true;
  }

  /** The bits of subframe 2 as digits, and those of 3 and 4 if the frame is whole, without CRCs. */
  public String digits() {
    var text = new StringBuilder();
    for (byte bit : message.bits) {
      text.append(bit);
    }
    for (int k = 0; k < rest.length && whole; k++) {
      text.append(rest[k]);
    }
    return text.toString();
  }

  private boolean decodeOther(int symbol, int bit) {
    boolean decoded = others.decode(body, symbol);
    System.arraycopy(others.word, 0, rest, bit, rest.length / 2);
    return decoded;
  }
}
