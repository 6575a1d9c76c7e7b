package lnss.firmware.afs;

import java.util.Arrays;

/**
 * Layered, normalised min-sum decoding. The scale of the symbols does not matter to it.
 *
 * <p>Source: Chen and Fossorier (2002), Near Optimum Universal Belief Propagation Based Decoding of
 * Low-Density Parity Check Codes, IEEE Transactions on Communications 50(3).
 */
final class LdpcDecoder {
  private static final int MAX_ITERATIONS = 40;
  private static final float NORMALISATION = 0.8f;
  private static final float CERTAIN = 1e20f;

  /** The last decision; its first bits are the data. */
  final byte[] word;

  private final Ldpc code;
  private final float[] belief;
  private final float[] messages;
  private final int[] bits = new int[Ldpc.DATA_BLOCKS + Ldpc.ROWS];
  private final byte[] scratch;

  LdpcDecoder(Ldpc code) {
    this.code = code;
    word = new byte[code.wordBits()];
    belief = new float[code.wordBits()];
    messages = new float[code.lift * Arrays.stream(code.columns).mapToInt(row -> row.length).sum()];
    scratch = new byte[code.dataBits];
  }

  /** True if the checks and the CRC hold. A positive symbol speaks for a 0, and 0 for neither. */
  boolean decode(float[] soft, int at) {
    Arrays.fill(belief, 0);
    Arrays.fill(belief, code.dataBits + Ldpc.CRC, Ldpc.DATA_BLOCKS * code.lift, CERTAIN);
    Arrays.fill(messages, 0);
    for (int symbol = 0; symbol < code.symbols(); symbol++) {
      belief[code.place(symbol)] = soft[at + symbol];
    }
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      for (int row = 0, edge = 0; row < Ldpc.ROWS; row++) {
        for (int check = 0; check < code.lift; check++, edge += code.columns[row].length) {
          update(row, check, edge);
        }
      }
      if (decide()) {
        return Bits.crc(word, code.dataBits + Ldpc.CRC, scratch) == 0;
      }
    }
    return false;
  }

  private void update(int row, int check, int edge) {
    int degree = code.columns[row].length;
    float least = CERTAIN;
    float second = CERTAIN;
    boolean odd = false;
    for (int k = 0; k < degree; k++) {
      bits[k] = code.bit(row, k, check);
      belief[bits[k]] -= messages[edge + k];
      float size = Math.abs(belief[bits[k]]);
      second = Math.min(second, Math.max(least, size));
      least = Math.min(least, size);
      odd ^= belief[bits[k]] < 0;
    }
    for (int k = 0; k < degree; k++) {
      float own = belief[bits[k]];
      float size = NORMALISATION * (Math.abs(own) == least ? second : least);
      messages[edge + k] = odd == (own < 0) ? size : -size;
      belief[bits[k]] += messages[edge + k];
    }
  }

  /** All zeros is a word with a right CRC, so a bit that nothing speaks for must not pass as 0. */
  private boolean decide() {
    boolean sound = true;
    for (int i = 0; i < word.length; i++) {
      word[i] = (byte) (belief[i] < 0 ? 1 : 0);
      sound &= Math.abs(belief[i]) > 0;
    }
    for (int i = 0; i < Ldpc.ROWS * code.lift && sound; i++) {
      sound = code.parity(word, i / code.lift, i % code.lift) == 0;
    }
    return sound;
  }
}
