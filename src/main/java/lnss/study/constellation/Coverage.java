package lnss.study.constellation;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lnss.firmware.receiver.Dop;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.study.Parallel;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Satellite;
import lnss.world.terrain.HorizonReader;
import lnss.world.terrain.Obstruction;
import lnss.world.terrain.RayCaster;
import lnss.world.terrain.Terrain;

/** Availability and DOP around the south pole, with all satellites and with any one of them out. */
public final class Coverage {
  public static final List<String> DEFAULTS = List.of("duration=27.3d", "step=5min");

  public record Summary(
      int sites,
      Row pole,
      @Json.Key("first_latitude_under_999_deg") double firstLatitudeUnder999Deg,
      double minAltitudeKm) {}

  public record Row(
      double latitudeDeg,
      double longitudeDeg,
      double availability,
      double availabilityOneOut,
      double availabilityAnyOut,
      double rmsHdop,
      double maxHdop,
      long epochsWithoutFix,
      double minVisible) {}

  /** A site, at x and y degrees from the pole on an azimuthal equidistant map. */
  private static final class Spot {
    final double x;
    final double y;
    final Site site;
    final boolean mapped;
    final double[] position;
    final double[] axes;
    final DopStatistics statistics = new DopStatistics();

    /** For each satellite, the epochs that its loss alone would cost. */
    final long[] dependent;

    long served;
    long robust;

    Spot(double x, double y, int satellites, Terrain terrain, Scenario scenario) {
      this.x = x;
      this.y = y;
      var level = new Site(Math.hypot(x, y) - 90, Math.toDegrees(Math.atan2(x, y)), 0);
      double ground = terrain.height(level.position());
      mapped = !Double.isNaN(ground);
      site = new Site(level.latitudeDeg(), level.longitudeDeg(), height(scenario, ground));
      position = site.position();
      axes = site.axes();
      dependent = new long[satellites];
    }
  }

  private Coverage() {}

  /** The map reaches to {@code edgeDeg} of latitude, in {@code cells} steps from the pole. */
  public static Findings<Summary> run(
      Scenario scenario,
      double edgeDeg,
      int cells,
      int threads,
      Supplier<OutputFolder> output,
      Progress progress) {
    Environment environment = scenario.environment(progress);
    List<? extends Satellite> satellites = scenario.satellites(environment, progress);
    Path horizonFile = scenario.user().place().horizon();
    Obstruction horizon =
        horizonFile == null ? Obstruction.NONE : HorizonReader.read(horizonFile, progress);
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
                        .mapToObj(
                            j ->
                                new Spot(
                                    i * pitch,
                                    j * pitch,
                                    satellites.size(),
                                    environment.terrain(),
                                    scenario)))
            .toList();
    long bare = spots.stream().filter(spot -> !spot.mapped).count();
    if (!environment.terrain().isEmpty() && bare > 0) {
      progress.warn(
          bare
              + " of "
              + spots.size()
              + " sites are on no map, and have no terrain. Use --edge or --region to stay on the maps");
    }
    int parts = Math.min(spots.size(), threads);
    progress.begin("coverage", (long) scenario.epochs() * parts);
    double lowest =
        Parallel.map(
                IntStream.range(0, parts).boxed().toList(),
                parts,
                part ->
                    survey(
                        scenario,
                        horizon,
                        horizon.and(new RayCaster(environment.terrain())),
                        new ConstellationGeometry(environment, satellites, scenario.seconds()),
                        spots.subList(
                            spots.size() * part / parts, spots.size() * (part + 1) / parts),
                        progress))
            .get(0);
    List<Row> rows = spots.stream().map(Coverage::row).toList();
    CsvWriter.write(folder.file("coverage.csv"), Json.rows(rows));

    Row pole = rows.get(rows.size() / 2);
    double full =
        rows.stream()
            .filter(row -> row.availability < 0.999)
            .mapToDouble(Row::latitudeDeg)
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
            .fact("Availability at the pole", Numbers.percent(pole.availability))
            .fact("With the worst satellite out", Numbers.percent(pole.availabilityOneOut))
            .fact("Whichever one is out", Numbers.percent(pole.availabilityAnyOut))
            .fact("First latitude under 99.9 %", Numbers.fixed(full, 1))
            .fact("Lowest altitude", Numbers.fixed(lowest, 1) + " km");
    double[] shares = {0.25, 0.5, 0.75, 0.9, 0.99, 0.999};
    map(page, "Availability: HDOP ≤ 3.5", spots, rows, Row::availability, shares, edgeDeg)
        .put("highIsGood", true);
    map(
            page,
            "Availability with the worst satellite out",
            spots,
            rows,
            Row::availabilityOneOut,
            shares,
            edgeDeg)
        .put("highIsGood", true);
    map(
        page,
        "RMS HDOP; an epoch without a fix counts as 1000",
        spots,
        rows,
        Row::rmsHdop,
        new double[] {1.3, 1.5, 2, 3.5, 10, 100},
        edgeDeg);
    return new Findings<>(progress.cancelled(), new Summary(rows.size(), pole, full, lowest), page)
        .write(folder);
  }

  /**
   * A site's height above the sphere: the user's {@code height_m} if it has one, but never under
   * the ground. The ground is NaN off the maps.
   */
  private static double height(Scenario scenario, double ground) {
    Place user = scenario.user().place();
    double standing = ground + clearance(scenario);
    if (user.moves() || !Double.isNaN(user.aboveGround())) {
      return Double.isNaN(ground) ? 0 : standing;
    }
    return Double.isNaN(ground) ? user.site().heightM() : Math.max(user.site().heightM(), standing);
  }

  /** Of every antenna above the ground: that of the scenario's user. */
  static double clearance(Scenario scenario) {
    double given = scenario.user().place().aboveGround();
    return Double.isNaN(given) ? Terrain.ANTENNA : given;
  }

  private static double survey(
      Scenario scenario,
      Obstruction offMaps,
      Obstruction onMaps,
      ConstellationGeometry fleet,
      List<Spot> spots,
      Progress progress) {
    double sinMask = Math.sin(Math.toRadians(scenario.user().place().maskDeg()));
    double[] squares = new double[5];
    var dop = new Dop();
    for (int epoch = 0; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
      fleet.moveTo(epoch * scenario.step() / 1e9);
      for (Spot spot : spots) {
        fleet.look(
            spot.position,
            Moon.RADIUS + spot.site.heightM(),
            spot.axes,
            sinMask,
            spot.mapped ? onMaps : offMaps,
            dop);
        dop.squares(squares);
        spot.statistics.add(dop.count(), squares);
        if (DopStatistics.isAvailable(squares)) {
          leaveEachOut(fleet, spot, dop, squares);
        }
      }
      progress.advance(1);
    }
    return fleet.lowestKm();
  }

  private static void leaveEachOut(
      ConstellationGeometry fleet, Spot spot, Dop dop, double[] squares) {
    boolean robust = true;
    for (int i = 0; i < dop.count(); i++) {
      double[] unit = fleet.inView[i];
      dop.remove(unit[0], unit[1], unit[2]);
      dop.squares(squares);
      dop.add(unit[0], unit[1], unit[2]);
      if (!DopStatistics.isAvailable(squares)) {
        spot.dependent[fleet.whichInView[i]]++;
        robust = false;
      }
    }
    spot.served++;
    spot.robust += robust ? 1 : 0;
  }

  private static Row row(Spot spot) {
    DopStatistics.Summary found = spot.statistics.summary();
    double epochs = (double) found.epochs();
    return new Row(
        spot.site.latitudeDeg(),
        spot.site.longitudeDeg(),
        found.availability(),
        (spot.served - Arrays.stream(spot.dependent).max().orElse(0)) / epochs,
        spot.robust / epochs,
        spot.statistics.strictRms(),
        found.hdop().max(),
        found.epochsWithoutFix(),
        found.visible().min());
  }

  private static Json map(
      Page page,
      String title,
      List<Spot> spots,
      List<Row> rows,
      ToDoubleFunction<Row> figure,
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
                          Numbers.round(figure.applyAsDouble(rows.get(i)), 5)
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
