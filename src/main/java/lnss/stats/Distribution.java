package lnss.stats;

import lnss.io.Json;
import org.HdrHistogram.Histogram;

/** Magnitudes in constant memory. RMS and maximum are exact; quantiles are good to 0.1 %. */
public final class Distribution {
  private static final double PER_UNIT = 1e6;

  private final Histogram histogram = new Histogram(3);
  private final Tally tally = new Tally();

  /** NaN is left out. */
  public void add(double value) {
    if (!Double.isNaN(value)) {
      tally.add(Math.abs(value));
      histogram.recordValue((long) Math.min(Math.abs(value) * PER_UNIT, 1e18));
    }
  }

  public double quantile(double share) {
    return tally.count() == 0
        ? Double.NaN
        : Math.min(tally.max(), histogram.getValueAtPercentile(100 * share) / PER_UNIT);
  }

  public Json errors() {
    return new Json()
        .put("rms", tally.rms())
        .put("p50", quantile(0.5))
        .put("p95", quantile(0.95))
        .put("max", tally.max());
  }

  public Json times() {
    return new Json().put("p50", quantile(0.5)).put("p99", quantile(0.99)).put("max", tally.max());
  }
}
