package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * Frame synchronisation from the pilot's overlay code, which repeats once in each frame. It stores
 * the in-phase pilot prompts I and the soft data symbols of 256 code periods (0.5 s), and
 * correlates the prompts with the overlay o = ±1 at each of its 6000 offsets p:
 *
 * <pre>{@code
 * S(p) = Σ I[k] o[p + k]
 * the offset with the largest |S| is accepted if |S| > 0.75 Σ |I[k]|
 * }</pre>
 *
 * <p>The sign of S resolves the Costas loop's half-cycle ambiguity, long before a sync word
 * arrives.
 *
 * <p>The test is this project's own.
 */
final class FrameSync {
  private static final int PERIODS = 256;

  /** The threshold of the normalised correlation. A wrong offset reaches about 0.5. */
  private static final double AGREEMENT = 0.75;

  /** The index within the frame of the next code period. */
  int next;

  /** The carrier's polarity: +1, or −1 if the Costas loop locked half a cycle off. */
  int sign;

  private final float[] pilot = new float[PERIODS];
  private final float[] data = new float[PERIODS];
  private int count;

  void reset() {
    count = 0;
  }

  /** Stores one period's symbols. Returns true when there are enough for {@link #find}. */
  boolean add(double pilotSymbol, double dataSymbol) {
    pilot[count] = (float) pilotSymbol;
    data[count] = (float) dataSymbol;
    return ++count == PERIODS;
  }

  boolean find(byte[] overlay) {
    double most = 0;
    for (float symbol : pilot) {
      most += AGREEMENT * Math.abs(symbol);
    }
    sign = 0;
    for (int first = 0; first < overlay.length; first++) {
      float sum = 0;
      for (int k = 0; k < PERIODS; k++) {
        sum += pilot[k] * (1 - 2 * overlay[(first + k) % Afs.FRAME_SYMBOLS]);
      }
      if (Math.abs(sum) > most) {
        most = Math.abs(sum);
        sign = sum > 0 ? 1 : -1;
        next = (first + PERIODS) % Afs.FRAME_SYMBOLS;
      }
    }
    return sign != 0;
  }

  /** Copies the stored data symbols that belong to the current frame into {@code symbols}. */
  void recall(float[] symbols) {
    for (int back = 1; back <= Math.min(next, PERIODS); back++) {
      symbols[next - back] = sign * data[PERIODS - back];
    }
  }
}
