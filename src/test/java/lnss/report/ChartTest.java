package lnss.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import lnss.io.Json;
import lnss.io.Resources;
import org.junit.jupiter.api.Test;

class ChartTest {
  private final Page page = new Page("", "");
  private final Chart chart = page.chart("Error", "s", "m");

  private Json panel() {
    return page.model().objects("panels").get(0);
  }

  @Test
  void aSeriesOfGapsAloneGetsNoLegend() {
    List<double[]> gaps = Chart.points(List.of(1, 2), k -> k, k -> Double.NaN);
    List<double[]> some = Chart.points(List.of(-1, 4), k -> k, k -> Math.sqrt(k));
    chart.line("a", gaps).line("b", some).dots("c", some).dots("d", List.of());
    assertThat(some).containsExactly(new double[] {-1, Double.NaN}, new double[] {4, 2});
    assertThat(panel().objects("series"))
        .extracting(series -> series.text("name"), series -> series.text("type"))
        .containsExactly(tuple("b", "line"), tuple("c", "scatter"));
  }

  @Test
  void everyOptionHasAKeyThatTheScriptReads() {
    chart.limit(3.5).logX().logY().square();
    assertThat(panel().keys())
        .contains("limit", "logX", "logY", "square")
        .allSatisfy(key -> assertThat(Resources.text("/lnss/report/plots.js")).contains("." + key));
  }
}
