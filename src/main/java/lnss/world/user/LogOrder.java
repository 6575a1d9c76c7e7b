package lnss.world.user;

import java.util.BitSet;

/**
 * Sorts out the answers of a log whose times do not all rise. The longest run of positions that is
 * in order sets the course. Another position is a stray, and is scored at its own time. An answer
 * without a position that is out of order is dropped, since a receiver without a fix may not know
 * the time.
 */
final class LogOrder {
  /** By the answer's number in the log. */
  final BitSet inOrder = new BitSet();

  final BitSet strays = new BitSet();

  /**
   * The strays that are over a second from the answer that precedes them, and so are not mere
   * jitter.
   */
  int farStrays;

  LogOrder(double[] times, BitSet positions) {
    keepLongestRun(times, positions);
    strays.or(positions);
    strays.andNot(inOrder);
    double reached = Double.NEGATIVE_INFINITY;
    for (int k = 0, next = inOrder.nextSetBit(0); k < times.length; k++) {
      if (k == next) {
        next = inOrder.nextSetBit(k + 1);
      } else if (strays.get(k)) {
        farStrays += Math.abs(times[k] - reached) > 1 ? 1 : 0;
      } else {
        inOrder.set(k, times[k] >= reached && (next < 0 || times[k] <= times[next]));
      }
      reached = inOrder.get(k) ? times[k] : reached;
    }
  }

  /** Patience sorting: {@code ends[n]} ends the run of n + 1 answers that has the earliest end. */
  private void keepLongestRun(double[] times, BitSet positions) {
    int[] ends = new int[positions.cardinality()];
    int[] before = new int[times.length];
    int longest = 0;
    for (int k = positions.nextSetBit(0); k >= 0; k = positions.nextSetBit(k + 1)) {
      int low = 0;
      for (int high = longest; low < high; ) {
        int middle = (low + high) >>> 1;
        if (times[ends[middle]] <= times[k]) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      before[k] = low == 0 ? -1 : ends[low - 1];
      ends[low] = k;
      longest = Math.max(longest, low + 1);
    }
    for (int k = longest == 0 ? -1 : ends[longest - 1]; k >= 0; k = before[k]) {
      inOrder.set(k);
    }
  }
}
