package lnss.firmware.receiver.algorithm;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import lnss.api.Measurements;

/**
 * The upper tail of the χ² distribution. Firmware has no statistics library.
 *
 * <p>Source: Abramowitz and Stegun (1964), Handbook of Mathematical Functions with Formulas,
 * Graphs, and Mathematical Tables.
 */
final class ChiSquare {
  private static final int TABLES_KEPT = 16;

  /** By probability, with the most recently used last. A table takes milliseconds to compute. */
  private static final Map<Double, double[]> TABLES = new LinkedHashMap<>();

  private ChiSquare() {}

  /**
   * The {@link #threshold} for each number of degrees of freedom that a receiver can have, by that
   * number. Receivers share the array, so it must not be changed.
   */
  static synchronized double[] thresholds(double probability) {
    double[] table = TABLES.remove(probability);
    if (table == null) {
      table = new double[Measurements.MAX_SIGNALS];
      Arrays.setAll(table, freedom -> freedom == 0 ? 0 : threshold(freedom, probability));
    }
    TABLES.put(probability, table);
    if (TABLES.size() > TABLES_KEPT) {
      TABLES.remove(TABLES.keySet().iterator().next());
    }
    return table;
  }

  /**
   * The value that a χ² variable with these degrees of freedom exceeds with the given probability.
   */
  static double threshold(int freedom, double probability) {
    double low = 0;
    double high = 100.0 + 3 * freedom;
    for (int pass = 0; pass < 50; pass++) {
      double middle = (low + high) / 2;
      if (tail(freedom, middle) > probability) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** One minus the regularised lower incomplete gamma function, by its series. Good to 1e-14. */
  private static double tail(int freedom, double value) {
    double x = value / 2;
    boolean odd = freedom % 2 == 1;
    double term = StrictMath.exp(-x) * (odd ? 2 * Math.sqrt(x / Math.PI) : 1);
    double sum = 0;
    for (int twice = freedom % 2; twice < freedom || term > 1e-18 * sum; twice += 2) {
      sum += twice >= freedom ? term : 0;
      term *= x / (twice / 2.0 + 1);
    }
    return 1 - sum;
  }
}
