package lnss.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RunningStatisticsTest {
  private final RunningStatistics tally = new RunningStatistics();

  @Test
  void anEmptyTallyGivesNaNAndNotZeroOrInfinity() {
    tally.add(Double.NaN);
    assertThat(List.of(tally.rms(), tally.min(), tally.max())).containsOnly(Double.NaN);
    assertThat(tally.size().text(1)).isEqualTo("none / none");
  }

  @Test
  void aNaNIsLeftOutAndNegativeValuesKeepTheirSign() {
    DoubleStream.of(-1, Double.NaN, -7).forEach(tally::add);
    assertThat(tally.count()).isEqualTo(2);
    assertThat(tally.size()).isEqualTo(new RunningStatistics.Size(5, -1));
    assertThat(tally.range().text(1)).isEqualTo("-7.0 / -1.0");
  }
}
