package lnss.report.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistributionTest {
  private final Distribution sizes = new Distribution();

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e6})
  void quantilesOfMagnitudesAreGoodToATenthOfAPercent(double unit) {
    IntStream.rangeClosed(1, 1000).forEach(k -> sizes.add((k % 2 == 0 ? -k : k) * unit));
    assertThat(sizes.errors().p50()).isCloseTo(500 * unit, withinPercentage(0.1));
    assertThat(sizes.errors().p95()).isCloseTo(950 * unit, withinPercentage(0.1));
    assertThat(sizes.times().p99()).isCloseTo(990 * unit, withinPercentage(0.1));
    assertThat(sizes.errors().rms())
        .isCloseTo(Math.sqrt(1001 * 2001 / 6.0) * unit, withinPercentage(1e-9));
    assertThat(sizes.errors().max()).isEqualTo(1000 * unit);
  }

  @Test
  void aQuantileNeverExceedsTheMaximum() {
    sizes.add(123.456);
    assertThat(sizes.quantile(0.95)).isEqualTo(123.456);
  }

  @Test
  void aNaNIsLeftOutAndAWildValueDoesNotOverflow() {
    sizes.add(Double.NaN);
    assertThat(sizes.quantile(0.5)).isNaN();
    DoubleStream.of(1, 1, Double.POSITIVE_INFINITY).forEach(sizes::add);
    assertThat(sizes.count()).isEqualTo(3);
    assertThat(sizes.quantile(0.5)).isCloseTo(1, withinPercentage(0.1));
  }
}
