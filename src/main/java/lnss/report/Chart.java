package lnss.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import lnss.io.Json;

/** A plot of series against two axes. */
public final class Chart {
  private final Json panel;
  private final List<Json> series = new ArrayList<>();

  Chart(Json panel) {
    this.panel = panel.put("series", series);
  }

  /** Two figures of each row as points. */
  public static <R> List<double[]> points(
      List<R> rows, ToDoubleFunction<R> x, ToDoubleFunction<R> y) {
    return rows.stream()
        .map(row -> new double[] {x.applyAsDouble(row), y.applyAsDouble(row)})
        .toList();
  }

  /** Points are pairs of x and y; a NaN y is a gap. */
  public Chart line(String name, List<double[]> points) {
    return add(name, "line", points);
  }

  public Chart dots(String name, List<double[]> points) {
    return add(name, "scatter", points);
  }

  private Chart add(String name, String type, List<double[]> points) {
    if (points.stream().anyMatch(point -> !Double.isNaN(point[1]))) {
      series.add(new Json().put("name", name).put("type", type).put("points", points));
    }
    return this;
  }

  public Chart limit(double value) {
    panel.put("limit", value);
    return this;
  }

  /** Names the whole values of y, from the top down to 1. */
  public Chart rows(List<String> names) {
    panel.put("rowNames", names);
    return this;
  }

  public Chart logX() {
    panel.put("logX", true);
    return this;
  }

  public Chart logY() {
    panel.put("logY", true);
    return this;
  }

  /** Both axes get the same scale, about zero. */
  public Chart square() {
    panel.put("square", true);
    return this;
  }
}
