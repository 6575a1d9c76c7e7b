package lnss.study.constellation;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.firmware.receiver.Dop;
import lnss.firmware.wire.Fix;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.scenario.Scenario;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import lnss.world.terrain.Obstruction;

/**
 * The share of time with four satellites and a GDOP under a limit, throughout a volume above the
 * south pole.
 */
public final class ServiceVolume {
  private static final int RINGS = 6;
  private static final int LONGITUDES = 12;
  private static final int LEVELS = 5;

  /** South of a latitude, and up to a height. */
  public record Volume(double edgeDeg, double topKm) {
    /** As NASA's relay requirements have them. */
    private static final Map<String, Volume> NAMED =
        Map.of(
            "sv1", new Volume(-80, 125), "sv2", new Volume(-75, 200), "sv3", new Volume(90, 200));

    public static Volume parse(String text) {
      Matcher own =
          Pattern.compile("(-?\\d{1,2}(?:\\.\\d+)?):(\\d{1,3}(?:\\.\\d+)?)").matcher(text);
      Volume volume =
          own.matches()
              ? new Volume(Double.parseDouble(own.group(1)), Double.parseDouble(own.group(2)))
              : NAMED.get(Spelling.fold(text));
      if (volume == null
          || volume.edgeDeg <= -90
          || volume.edgeDeg > 90
          || volume.topKm <= 0
          || volume.topKm > 500) {
        throw new BadInput(
            "--volume is "
                + BadInput.quote(text)
                + ". Give sv1, sv2, sv3, or LATITUDE:KM up to 500 km, such as -80:125.");
      }
      return volume;
    }
  }

  public record Summary(
      Volume volume,
      double maxGdop,
      int points,
      double meanAvailability,
      Row worst,
      double minAltitudeKm) {}

  /**
   * How one point of the volume is served.
   *
   * @param worstDay the least availability over a day, counted from the start; a last part of one
   *     joins the day before
   */
  public record Row(
      double latitudeDeg,
      double longitudeDeg,
      double heightKm,
      double availability,
      double worstDay) {}

  private static final class Point {
    final Site site;
    final double[] position;
    final double[] axes;
    long served;
    long servedToday;
    double worstDay = 1;

    Point(Site site) {
      this.site = site;
      position = site.position();
      axes = site.axes();
    }
  }

  private ServiceVolume() {}

  public static Findings<Summary> run(
      Scenario scenario,
      Volume volume,
      double maxGdop,
      Supplier<OutputFolder> output,
      Progress progress) {
    Environment environment = scenario.environment(progress);

    var fleet =
        new ConstellationGeometry(
            environment, scenario.satellites(environment, progress), scenario.seconds());
    OutputFolder folder = output.get();
    List<Point> points =
        IntStream.range(0, LEVELS * (RINGS * LONGITUDES + 1))
            .mapToObj(
                k -> {
                  int place = k / LEVELS - 1;
                  return new Point(
                      new Site(
                          place < 0
                              ? -90
                              : -90
                                  + (volume.edgeDeg + 90)
                                      * (double) (place / LONGITUDES + 1)
                                      / RINGS,
                          Math.max(0, place) % LONGITUDES * 360.0 / LONGITUDES,
                          1000 * volume.topKm * (k % LEVELS) / (LEVELS - 1)));
                })
            .toList();
    long epochs = survey(scenario, fleet, points, maxGdop, progress);
    List<Row> rows =
        points.stream()
            .map(
                point ->
                    new Row(
                        point.site.latitudeDeg(),
                        point.site.longitudeDeg(),
                        point.site.heightM() / 1000,
                        point.served / (double) epochs,
                        point.worstDay))
            .toList();
    CsvWriter.write(folder.file("volume.csv"), Json.rows(rows));
    Row worst =
        Collections.min(
            rows, Comparator.comparingDouble(Row::worstDay).thenComparingDouble(Row::availability));
    // A ring stands for an area that goes with the cosine of its latitude.
    ToDoubleFunction<Row> weight = row -> Math.cos(Math.toRadians(row.latitudeDeg));
    double mean =
        rows.stream().mapToDouble(row -> weight.applyAsDouble(row) * row.availability).sum()
            / rows.stream().mapToDouble(weight).sum();
    var page =
        new Page(
                "lnss coverage",
                "South of "
                    + Numbers.plain(volume.edgeDeg)
                    + "° and up to "
                    + Numbers.plain(volume.topKm)
                    + " km, for "
                    + Durations.format(scenario.duration())
                    + " from "
                    + scenario.start()
                    + ": four satellites and a GDOP under "
                    + Numbers.plain(maxGdop))
            .fact("Availability over the volume", Numbers.percent(mean))
            .fact("Worst point's worst day", Numbers.percent(worst.worstDay))
            .fact(
                "That point",
                Numbers.fixed(worst.latitudeDeg, 1)
                    + "°, "
                    + Numbers.fixed(worst.longitudeDeg, 0)
                    + "° E, "
                    + Numbers.plain(worst.heightKm)
                    + " km");
    section(page, "Availability, at the worst longitude", rows, Row::availability);
    section(page, "Worst day, at the worst longitude", rows, Row::worstDay);
    return new Findings<>(
            progress.cancelled(),
            new Summary(volume, maxGdop, rows.size(), mean, worst, fleet.lowestKm()),
            page)
        .write(folder);
  }

  /**
   * The mask holds on the ground. Above it, satellites are seen down to the limb. Returns the
   * epochs done.
   */
  private static long survey(
      Scenario scenario,
      ConstellationGeometry fleet,
      List<Point> points,
      double maxGdop,
      Progress progress) {
    double sinMask = Math.sin(Math.toRadians(scenario.user().place().maskDeg()));
    double[] squares = new double[5];
    var dop = new Dop();
    long perDay = Math.max(1, Durations.DAY / scenario.step());
    long today = 0;
    int epoch = 0;
    progress.begin("coverage", scenario.epochs());
    for (; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
      fleet.moveTo(epoch * scenario.step() / 1e9);
      today++;
      long left = scenario.epochs() - 1L - epoch;
      boolean dusk = left == 0 || (today >= perDay && left >= perDay);
      for (Point point : points) {
        fleet.look(
            point.position,
            Moon.RADIUS + point.site.heightM(),
            point.axes,
            point.site.heightM() == 0 ? sinMask : -1,
            Obstruction.NONE,
            dop);
        dop.squares(squares);
        int served = squares[Fix.GDOP] < maxGdop * maxGdop ? 1 : 0;
        point.served += served;
        point.servedToday += served;
        if (dusk) {
          point.worstDay = Math.min(point.worstDay, point.servedToday / (double) today);
          point.servedToday = 0;
        }
      }
      today = dusk ? 0 : today;
      progress.advance(1);
    }
    return epoch;
  }

  private static void section(
      Page page, String title, List<Row> rows, ToDoubleFunction<Row> figure) {
    Map<List<Double>, Double> least = new LinkedHashMap<>();
    rows.forEach(
        row ->
            least.merge(
                List.of(row.latitudeDeg, row.heightKm), figure.applyAsDouble(row), Math::min));
    page.panel("heat", title)
        .put("x", "latitude, degrees")
        .put("y", "height, km")
        .put("levels", new double[] {0.1, 0.25, 0.4, 0.6, 0.8, 0.95})
        .put("highIsGood", true)
        .put(
            "cells",
            least.entrySet().stream()
                .map(
                    cell ->
                        new double[] {cell.getKey().get(0), cell.getKey().get(1), cell.getValue()})
                .toList());
  }
}
