package lnss.radio;

import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.SpreadingCodes;

/**
 * One period of a satellite's two codes. With the data on I and the pilot on Q, each chip of the
 * pilot puts the carrier in one of four quadrants, counted from that of 1 + j.
 */
public final class Quadrants {
  /** The chip of a turn is in its low bits, and its quadrant in its top two. */
  static final int QUADRANT_BITS = 3 << 30;

  /** The quadrant of each chip. The length is a power of two, so that a mask can bound an index. */
  final byte[] ofChip = new byte[Integer.highestOneBit(Afs.PILOT_CHIPS) << 1];

  /**
   * Each change of the quadrant, as quarter turns forward from some quadrant. A half turn is two of
   * them, and a turn back from q changes the signal as much as one forward from q + 1 does.
   */
  final int[] turns;

  /** For each chip, the number of turns up to and at its start. */
  final char[] turnsBy = new char[Afs.PILOT_CHIPS];

  /** The data code is as it is. The pilot's is negated if {@code negated} is 1. */
  Quadrants(SpreadingCodes codes, int negated) {
    IntStream.Builder all = IntStream.builder();
    for (int chip = 0, count = 0; chip < Afs.PILOT_CHIPS; chip++) {
      int pilot = codes.pilot()[chip] ^ negated;
      int data = codes.data()[chip * Afs.DATA_CHIPS / Afs.PILOT_CHIPS];
      ofChip[chip] = (byte) (2 * pilot + (data ^ pilot));
      int from = ofChip[Math.max(0, chip - 1)];
      int change = (ofChip[chip] - from) & 3;
      if (change == 1 || change == 2) {
        all.add(from << 30 | chip);
        count++;
      }
      if (change >= 2) {
        all.add((from + 1) << 30 | chip);
        count++;
      }
      turnsBy[chip] = (char) count;
    }
    turns = all.build().toArray();
  }
}
