package lnss.rig.judge;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import lnss.io.Numbers;

/** Names what a wrong DOP is, from all the epochs at which it was wrong. */
final class DopDiagnosis {
  static final List<String> NAMES = List.of("HDOP", "VDOP", "PDOP", "TDOP", "GDOP");

  /** How near a value must be to a pattern, as a share of it. */
  private static final double CLOSE = 0.002;

  private static final double MAJORITY = 0.9;

  private final int which;
  private final DoubleSummaryStatistics factors = new DoubleSummaryStatistics();

  /** The epochs that fit each of the five DOPs, and then those that fit the square. */
  private final int[] fits = new int[NAMES.size() + 1];

  /** For the DOP at that place in {@link Fix#dop}. */
  DopDiagnosis(int which) {
    this.which = which;
  }

  void add(double got, double[] right) {
    factors.accept(got / right[which]);
    for (int k = 0; k < fits.length; k++) {
      double pattern = k < right.length ? right[k] : right[which] * right[which];
      fits[k] += Math.abs(got / pattern - 1) < CLOSE ? 1 : 0;
    }
  }

  /**
   * While the geometry changes too little, any pattern is just a constant factor, so that comes
   * first.
   */
  String cause() {
    if (factors.getCount() > 1 && factors.getMax() / factors.getMin() - 1 < 2 * CLOSE) {
      return "it is always "
          + Numbers.plain(Numbers.round(factors.getAverage(), 3))
          + " times the true value";
    }
    for (int k = 0; k < fits.length && factors.getCount() > 1; k++) {
      if (fits[k] >= MAJORITY * (double) factors.getCount()) {
        return k < NAMES.size() ? "this is the " + NAMES.get(k) : "the square root is left out";
      }
    }
    return "";
  }
}
