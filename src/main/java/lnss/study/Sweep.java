package lnss.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import lnss.config.Scenario;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.orbit.Constellation;
import lnss.orbit.Environment;
import lnss.report.Page;

/** RMS HDOP over inclination, phase and the number of satellites, each cell trimmed. */
public final class Sweep {
  /** The paper's setting: 500 days under the Earth alone. */
  public static final List<String> DEFAULTS =
      List.of(
          "duration=500d",
          "step=60s",
          "forces.sun=false",
          "forces.gravity_degree=0",
          "forces.srp_m2_per_kg=0");

  private static final double[] LEVELS = {1.2, 1.25, 1.3, 1.4, 1.6, 2, 3.5};

  private Sweep() {}

  /** A list of numbers and ranges: 54,55 or 44:57:1. */
  public static List<Double> axis(String option, String text, double min, double max) {
    var values = new TreeSet<Double>();
    String number = "[+-]?\\d{1,6}(\\.\\d{1,6})?";
    for (String part : text.split(",", -1)) {
      double[] range =
          part.matches(number + "(:" + number + ":" + number + ")?")
              ? Arrays.stream(part.split(":", -1)).mapToDouble(Double::parseDouble).toArray()
              : new double[] {Double.NaN};
      double last = range[range.length == 1 ? 0 : 1];
      double stride = range.length == 1 ? 1 : range[2];
      if (!(range[0] >= min
          && last <= max
          && last >= range[0]
          && stride > 0
          && (last - range[0]) / stride < Batch.MAX_JOBS)) {
        throw new BadInput(
            option
                + " "
                + BadInput.quote(text)
                + " must be numbers from "
                + Numbers.plain(min)
                + " to "
                + Numbers.plain(max)
                + ", as A,B,C or FIRST:LAST:STEP.");
      }
      for (int i = 0; i <= (last - range[0]) / stride + 1e-9; i++) {
        values.add(Math.rint((range[0] + i * stride) * 1e6) / 1e6 + 0.0);
      }
    }
    return List.copyOf(values);
  }

  public static Batch batch(
      Scenario scenario,
      List<Double> counts,
      List<Double> inclinations,
      List<Double> phases,
      Progress progress) {
    Constellation.Frozen base = Design.frozen(scenario);
    if ((double) counts.size() * inclinations.size() * phases.size() > Batch.MAX_JOBS) {
      throw new BadInput(
          "the sweep has more than the limit of " + Batch.MAX_JOBS + " cells. Take larger steps.");
    }
    List<Constellation.Frozen> cells = new ArrayList<>();
    for (double count : counts) {
      if (count % base.planes() != 0) {
        throw new BadInput(
            "--satellites "
                + Numbers.plain(count)
                + " do not fill "
                + base.planes()
                + " planes evenly. Change the number, or constellation.planes.");
      }
      inclinations.forEach(
          inclination ->
              phases.forEach(
                  phase ->
                      cells.add(
                          base.withPerPlane((int) count / base.planes())
                              .withGeometry(inclination, phase, base.periluneKm()))));
    }
    cells.stream()
        .flatMap(cell -> cell.flaw().stream())
        .findFirst()
        .ifPresent(
            flaw -> {
              throw new BadInput("--inclination: " + flaw);
            });
    Environment environment = scenario.environment();
    Json plan =
        Batch.plan("sweep", scenario, cells.size())
            .put("satellites", counts)
            .put("inclinations", inclinations)
            .put("phases", phases);
    return new Batch(
        plan,
        index ->
            List.of(
                Survey.rate(
                    scenario, environment, cells.get(index), scenario.step(), progress.muted())));
  }

  static void present(List<Json> rows, Json summary, Page page) {
    List<Json> best = new ArrayList<>();
    rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> (int) row.number("satellites"), TreeMap::new, Collectors.toList()))
        .forEach(
            (count, cells) -> {
              Json winner =
                  Collections.min(
                      cells, Comparator.comparingDouble(cell -> cell.number("rms_hdop")));
              long always = cells.stream().filter(cell -> cell.number("availability") == 1).count();
              best.add(
                  new Json()
                      .putAll(winner)
                      .put("cells", cells.size())
                      .put("cells_always_available", always)
                      .put(
                          "best_availability",
                          cells.stream()
                              .mapToDouble(cell -> cell.number("availability"))
                              .max()
                              .orElseThrow()));
              page.fact(
                      "Best of " + count + " satellites",
                      "i "
                          + winner.text("inclination_deg")
                          + "°, ΔM "
                          + winner.text("phase_deg")
                          + "°: RMS HDOP "
                          + Numbers.fixed(winner.number("rms_hdop"), 3))
                  .fact(
                      "Always available with " + count, always + " of " + cells.size() + " cells");
              plot(page, "RMS HDOP, " + count + " satellites", cells, "rms_hdop", LEVELS)
                  .put(
                      "marks",
                      List.of(
                          new Json()
                              .put("x", winner.get("phase_deg"))
                              .put("y", winner.get("inclination_deg"))
                              .put("label", "best")));
              plot(
                      page,
                      "Availability, " + count + " satellites",
                      cells,
                      "availability",
                      new double[] {0.5, 0.8, 0.9, 0.99, 0.999})
                  .put("highIsGood", true);
            });
    summary.put("best", best).put("cells", rows);
    page.text(
            "Reading this",
            "An epoch without a fix counts as HDOP 1000, so even one shows. The best cell here may drift apart over a longer life or under full forces: check it with lnss dop before you rely on it.")
        .table(
            "Best cells",
            rows.stream()
                .sorted(Comparator.comparingDouble(cell -> cell.number("rms_hdop")))
                .limit(8)
                .toList());
  }

  private static Json plot(
      Page page, String title, List<Json> cells, String column, double[] levels) {
    return page.panel("heat", title)
        .put("x", "phase ΔM₀, degrees")
        .put("y", "inclination, degrees")
        .put("levels", levels)
        .put(
            "cells",
            cells.stream()
                .map(
                    cell ->
                        new double[] {
                          cell.number("phase_deg"),
                          cell.number("inclination_deg"),
                          cell.number(column)
                        })
                .toList());
  }
}
