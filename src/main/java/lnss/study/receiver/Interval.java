package lnss.study.receiver;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import lnss.io.Numbers;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** A mean over the seeds that have the figure, with its 95 % confidence interval. */
public record Interval(double mean, double low, double high, long seeds) {
  /**
   * By Student's t, for a figure that lies between 0 and {@code most}. An RMS is pooled as a mean
   * square, with a power of 2.
   */
  static Interval of(DoubleStream figures, double power, double most) {
    var values =
        new DescriptiveStatistics(
            figures.map(figure -> Math.pow(figure, power)).filter(Double::isFinite).toArray());
    double half =
        values.getN() < 2
            ? Double.NaN
            : new TDistribution(values.getN() - 1.0).inverseCumulativeProbability(0.975)
                * values.getStandardDeviation()
                / Math.sqrt((double) values.getN());
    DoubleUnaryOperator back = value -> Math.pow(Math.max(0, Math.min(most, value)), 1 / power);
    return new Interval(
        back.applyAsDouble(values.getMean()),
        back.applyAsDouble(values.getMean() - half),
        back.applyAsDouble(values.getMean() + half),
        values.getN());
  }

  String text() {
    return Numbers.fixed(mean, 3)
        + " ("
        + Numbers.fixed(low, 3)
        + " to "
        + Numbers.fixed(high, 3)
        + ")";
  }
}
