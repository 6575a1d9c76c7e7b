package lnss.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lnss.config.Scenario;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.moon.Moon;
import lnss.moon.Site;
import lnss.orbit.Environment;
import lnss.orbit.Satellite;
import lnss.receiver.Dop;
import lnss.report.Findings;
import lnss.report.Page;

/** Availability and DOP around the south pole, with all satellites and with any one of them out. */
public final class Coverage {
  public static final List<String> DEFAULTS = List.of("duration=27.3d", "step=5min");

  /** A site, at x and y degrees from the pole on an azimuthal equidistant map. */
  private static final class Spot {
    final double x;
    final double y;
    final Site site;
    final double[] axes;
    final Service service = new Service();

    /** For each satellite, the epochs that its loss alone would cost. */
    final long[] dependent;

    long served;
    long robust;

    Spot(double x, double y, int satellites) {
      this.x = x;
      this.y = y;
      site = new Site(Math.hypot(x, y) - 90, Math.toDegrees(Math.atan2(x, y)), 0);
      axes = site.axes();
      dependent = new long[satellites];
    }
  }

  private Coverage() {}

  /** The map reaches to {@code edgeDeg} of latitude, in {@code cells} steps from the pole. */
  public static Findings run(
      Scenario scenario,
      double edgeDeg,
      int cells,
      Supplier<OutputFolder> output,
      Progress progress) {
    Environment environment = scenario.environment();
    List<? extends Satellite> satellites = scenario.space().constellation().satellites(environment);
    OutputFolder folder = output.get();
    double pitch = (edgeDeg + 90) / cells;
    List<Spot> spots =
        IntStream.rangeClosed(-cells, cells)
            .boxed()
            .flatMap(
                i ->
                    IntStream.rangeClosed(-cells, cells)
                        .filter(
                            j -> Math.hypot(i, j) < cells + 0.4 && Math.hypot(i, j) * pitch <= 180)
                        .mapToObj(j -> new Spot(i * pitch, j * pitch, satellites.size())))
            .toList();
    int parts = Math.min(spots.size(), Runtime.getRuntime().availableProcessors());
    progress.begin("coverage", (long) scenario.epochs() * parts);
    double lowest =
        Parallel.map(
                IntStream.range(0, parts).boxed().toList(),
                parts,
                part ->
                    survey(
                        scenario,
                        new Fleet(environment, satellites, scenario.seconds()),
                        spots.subList(
                            spots.size() * part / parts, spots.size() * (part + 1) / parts),
                        progress))
            .get(0);
    List<Json> rows = spots.stream().map(Coverage::row).toList();
    CsvWriter.write(folder.file("coverage.csv"), rows);

    Json pole = rows.get(rows.size() / 2);
    double full =
        rows.stream()
            .filter(row -> row.number("availability") < 0.999)
            .mapToDouble(row -> row.number("latitude_deg"))
            .min()
            .orElse(Double.NaN);
    var page =
        new Page(
                "lnss coverage",
                Durations.format(scenario.duration())
                    + " at "
                    + Durations.format(scenario.step())
                    + " from "
                    + scenario.start()
                    + ". The south pole is at the centre, longitude 0° at the top and 90° E to the right.")
            .fact("Availability at the pole", Numbers.percent(pole.number("availability")))
            .fact(
                "With the worst satellite out",
                Numbers.percent(pole.number("availability_one_out")))
            .fact("Whichever one is out", Numbers.percent(pole.number("availability_any_out")))
            .fact("First latitude under 99.9 %", Numbers.fixed(full, 1))
            .fact("Lowest altitude", Numbers.fixed(lowest, 1) + " km");
    double[] shares = {0.25, 0.5, 0.75, 0.9, 0.99, 0.999};
    map(page, "Availability: HDOP ≤ 3.5", spots, rows, "availability", shares, edgeDeg)
        .put("highIsGood", true);
    map(
            page,
            "Availability with the worst satellite out",
            spots,
            rows,
            "availability_one_out",
            shares,
            edgeDeg)
        .put("highIsGood", true);
    map(
        page,
        "RMS HDOP; an epoch without a fix counts as 1000",
        spots,
        rows,
        "rms_hdop",
        new double[] {1.3, 1.5, 2, 3.5, 10, 100},
        edgeDeg);
    return new Findings(
            Findings.header(progress.cancelled())
                .put("sites", rows.size())
                .put("pole", pole)
                .put("first_latitude_under_999_deg", full)
                .put("min_altitude_km", lowest),
            page)
        .write(folder);
  }

  private static double survey(
      Scenario scenario, Fleet fleet, List<Spot> spots, Progress progress) {
    double sinMask = Math.sin(Math.toRadians(scenario.user().place().maskDeg()));
    double[] squares = new double[5];
    var dop = new Dop();
    for (int epoch = 0; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
      fleet.moveTo(epoch * scenario.step() / 1e9);
      for (Spot spot : spots) {
        fleet.look(spot.axes, Moon.RADIUS, sinMask, null, dop);
        dop.squares(squares);
        spot.service.add(dop.count(), squares);
        if (Service.isAvailable(squares)) {
          leaveEachOut(fleet, spot, dop, squares);
        }
      }
      progress.advance(1);
    }
    return fleet.lowestKm();
  }

  private static void leaveEachOut(Fleet fleet, Spot spot, Dop dop, double[] squares) {
    boolean robust = true;
    for (int i = 0; i < dop.count(); i++) {
      double[] unit = fleet.inView[i];
      dop.remove(unit[0], unit[1], unit[2]);
      dop.squares(squares);
      dop.add(unit[0], unit[1], unit[2]);
      if (!Service.isAvailable(squares)) {
        spot.dependent[fleet.whichInView[i]]++;
        robust = false;
      }
    }
    spot.served++;
    spot.robust += robust ? 1 : 0;
  }

  private static Json row(Spot spot) {
    Json found = spot.service.summary();
    double epochs = found.number("epochs");
    return new Json()
        .put("latitude_deg", spot.site.latitudeDeg())
        .put("longitude_deg", spot.site.longitudeDeg())
        .put("availability", spot.service.availability())
        .put(
            "availability_one_out",
            (spot.served - Arrays.stream(spot.dependent).max().orElse(0)) / epochs)
        .put("availability_any_out", spot.robust / epochs)
        .put("rms_hdop", spot.service.strictRms())
        .put("max_hdop", found.number("hdop.max"))
        .put("epochs_without_fix", found.get("epochs_without_fix"))
        .put("min_visible", found.number("visible.min"));
  }

  private static Json map(
      Page page,
      String title,
      List<Spot> spots,
      List<Json> rows,
      String column,
      double[] levels,
      double edgeDeg) {
    double reach = edgeDeg + 90;
    return page.panel("heat", title)
        .put("levels", levels)
        .put(
            "cells",
            IntStream.range(0, rows.size())
                .mapToObj(
                    i ->
                        new double[] {
                          spots.get(i).x,
                          spots.get(i).y,
                          Numbers.round(rows.get(i).number(column), 5)
                        })
                .toList())
        .put(
            "rings",
            IntStream.rangeClosed(1, 3)
                .mapToObj(
                    ring ->
                        new Json()
                            .put("radius", reach * ring / 3)
                            .put(
                                "label",
                                Numbers.plain(Numbers.round(reach * ring / 3 - 90, 3)) + "°"))
                .toList());
  }
}
