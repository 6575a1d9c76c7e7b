package lnss.report.stats;

import org.HdrHistogram.IntCountsHistogram;

/** Magnitudes in constant memory. RMS and maximum are exact; quantiles are good to 0.1 %. */
public final class Distribution {
  public record Errors(double rms, double p50, double p95, double max) {}

  public record Times(double p50, double p99, double max) {}

  private static final double PER_UNIT = 1e6;

  /** A run has fewer than 2³¹ epochs, so an int holds any count. */
  private final IntCountsHistogram histogram = new IntCountsHistogram(3);

  private final RunningStatistics exact = new RunningStatistics();

  /** NaN is left out. */
  public void add(double value) {
    if (!Double.isNaN(value)) {
      exact.add(Math.abs(value));
      histogram.recordValue((long) Math.min(Math.abs(value) * PER_UNIT, 1e18));
    }
  }

  public long count() {
    return exact.count();
  }

  public double quantile(double share) {
    return exact.count() == 0
        ? Double.NaN
        : Math.min(exact.max(), histogram.getValueAtPercentile(100 * share) / PER_UNIT);
  }

  public Errors errors() {
    return new Errors(exact.rms(), quantile(0.5), quantile(0.95), exact.max());
  }

  public Times times() {
    return new Times(quantile(0.5), quantile(0.99), exact.max());
  }
}
