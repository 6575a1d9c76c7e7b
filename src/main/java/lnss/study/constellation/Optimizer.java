package lnss.study.constellation;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.firmware.receiver.Dop;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.scenario.Scenario;
import lnss.study.Parallel;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Forces;
import org.jspecify.annotations.Nullable;

/**
 * Searches inclination, phase and perilune: a coarse grid, then a pattern search, both over the
 * whole life but with lighter forces and fewer epochs. The best are then flown as the scenario
 * states.
 *
 * <p>Source: Hooke and Jeeves (1961), "Direct Search" Solution of Numerical and Statistical
 * Problems, Journal of the ACM 8(2).
 */
public final class Optimizer {
  public static final List<String> DEFAULTS =
      List.of("duration=10y", "step=60s", "constellation.trim_window=1y");

  /**
   * What the search found.
   *
   * @param met whether the best design keeps the altitude floor and the HDOP limit
   * @param best null if the search was interrupted
   */
  public record Summary(boolean met, @Nullable Rating best, List<Rating> verified, int screened) {}

  private static final long SCREENING_STEP = 600 * Durations.SECOND;
  private static final int SCREENING_DEGREE = 4;
  private static final int ROUNDS = 4;
  private static final int VERIFIED = 6;

  private final Scenario scenario;
  private final double floorKm;
  private final double maxHdop;
  private final int threads;
  private final Progress progress;
  private final Map<Constellation.Frozen, Rating> screened = new LinkedHashMap<>();

  public Optimizer(
      Scenario scenario, double floorKm, double maxHdop, int threads, Progress progress) {
    this.scenario = scenario;
    this.floorKm = floorKm;
    this.maxHdop = maxHdop;
    this.threads = threads;
    this.progress = progress;
  }

  public Findings<Summary> run(Supplier<OutputFolder> output) {
    Constellation.Frozen base = Design.frozen(scenario);
    Environment full = scenario.environment(progress);
    scenario.user().place().survey(full, scenario.seconds(), progress);
    OutputFolder folder = output.get();
    Forces forces = full.forces();
    Environment light =
        full.withForces(
            new Forces(
                forces.earth(),
                forces.sun(),
                Math.min(forces.degree(), SCREENING_DEGREE),
                Math.min(forces.order(), SCREENING_DEGREE),
                0));
    double slot = 360.0 / base.perPlane();
    screen(
        light,
        DoubleStream.of(52, 54, 56)
            .boxed()
            .flatMap(
                inclination ->
                    DoubleStream.of(-slot / 4, -slot / 8, 0, slot / 8)
                        .boxed()
                        .flatMap(
                            phase ->
                                DoubleStream.of(250, 500)
                                    .mapToObj(
                                        margin ->
                                            base.withGeometry(
                                                inclination, phase, floorKm + margin)))));
    for (int round = 0; round < ROUNDS; round++) {
      Constellation.Frozen best = ranked().get(0);
      double size = round < ROUNDS / 2 ? 1 : 0.5;
      screen(
          light,
          DoubleStream.of(-size, size)
              .boxed()
              .flatMap(
                  move ->
                      Stream.of(
                          best.withGeometry(
                              best.inclinationDeg() + move, best.phaseDeg(), best.periluneKm()),
                          best.withGeometry(
                              best.inclinationDeg(),
                              best.phaseDeg() + move * slot / 16,
                              best.periluneKm()),
                          best.withGeometry(
                              best.inclinationDeg(),
                              best.phaseDeg(),
                              best.periluneKm() + 100 * move))));
    }
    List<Rating> verified =
        rate("verify", full, ranked().stream().limit(VERIFIED).toList(), scenario.step()).stream()
            .sorted(Comparator.comparingDouble(this::cost))
            .toList();
    if (progress.cancelled()) {
      return new Findings<>(
              true,
              new Summary(false, null, List.of(), 0),
              new Page("lnss design --optimize", scenario.describe()))
          .write(folder);
    }
    List<Rating> candidates = ranked().stream().map(screened::get).toList();
    CsvWriter.write(folder.file("screened.csv"), Json.rows(candidates));
    CsvWriter.write(folder.file("verified.csv"), Json.rows(verified));
    Rating best = verified.get(0);
    var page =
        new Page(
                "lnss design --optimize",
                scenario.describe() + ", floor " + Numbers.plain(floorKm) + " km")
            .fact("Inclination", Numbers.plain(best.geometry().inclinationDeg()) + "°")
            .fact("Phase", Numbers.plain(best.geometry().phaseDeg()) + "°")
            .fact("Perilune", Numbers.plain(best.geometry().periluneAltitudeKm()) + " km")
            .fact(
                "HDOP, RMS / max",
                Numbers.fixed(best.rmsHdop(), 3) + " / " + Numbers.fixed(best.maxHdop(), 3))
            .fact("Lowest altitude", Numbers.fixed(best.minAltitudeKm(), 1) + " km");
    if (!meets(best)) {
      page.alert(
          "NOT MET: no candidate keeps both the altitude floor and HDOP "
              + Numbers.plain(maxHdop)
              + ". This is the nearest.");
    }
    page.chart("Candidates", "lowest altitude, km", "max HDOP")
        .limit(maxHdop)
        .dots("screened", Chart.points(candidates, Rating::minAltitudeKm, Rating::maxHdop))
        .dots("verified", Chart.points(verified, Rating::minAltitudeKm, Rating::maxHdop));
    page.table("Verified under the scenario's forces and step", Json.rows(verified))
        .table("Screened", Json.rows(candidates));
    return new Findings<>(false, new Summary(meets(best), best, verified, candidates.size()), page)
        .write(folder);
  }

  private void screen(Environment light, Stream<Constellation.Frozen> designs) {
    List<Constellation.Frozen> fresh =
        designs.filter(design -> !screened.containsKey(design) && design.flaw().isEmpty()).toList();
    if (fresh.isEmpty() && screened.isEmpty()) {
      throw new BadInput(
          "--floor-km " + Numbers.plain(floorKm) + " leaves no frozen orbit. Lower it.");
    }
    List<Rating> rows = rate("screen", light, fresh, Math.max(scenario.step(), SCREENING_STEP));
    IntStream.range(0, fresh.size()).forEach(i -> screened.put(fresh.get(i), rows.get(i)));
  }

  private List<Rating> rate(
      String task, Environment environment, List<Constellation.Frozen> designs, long step) {
    progress.begin(task, designs.size());
    return Parallel.map(
        designs,
        threads,
        design -> {
          Rating row = Rating.of(scenario, environment, design, step, progress.muted());
          progress.advance(1);
          return row;
        });
  }

  private List<Constellation.Frozen> ranked() {
    return screened.keySet().stream()
        .sorted(Comparator.comparingDouble(design -> cost(requireNonNull(screened.get(design)))))
        .toList();
  }

  private boolean meets(Rating row) {
    return row.minAltitudeKm() >= floorKm
        && row.maxHdop() <= maxHdop
        && row.epochsWithoutFix() == 0;
  }

  /**
   * Any design that meets the demands beats any that does not. The peak counts for a quarter as
   * much as the RMS.
   */
  private double cost(Rating row) {
    double peak = row.maxHdop() >= 0 ? row.maxHdop() : Dop.SINGULAR;
    return row.rmsHdop()
        + peak / 4
        + (meets(row) ? 0 : 1e4 + Math.max(0, floorKm - row.minAltitudeKm()) / 100);
  }
}
