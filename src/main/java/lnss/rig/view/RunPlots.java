package lnss.rig.view;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.SensorSuite;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.TimeScales;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.report.stats.Envelope;
import lnss.report.stats.Thinned;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import lnss.world.moon.Site;
import lnss.world.terrain.Scenery;
import org.jspecify.annotations.Nullable;

/** What the plots of a run need, in constant memory. */
public final class RunPlots implements RunListener {
  private static final int SKY_SAMPLES = 300;

  private final long start;
  private final Scenery scenery;
  private final RouteMap route;
  private final long step;
  private final @Nullable InertialPlots inertial;
  private final Envelope visible = new Envelope();
  private final Envelope hdop = new Envelope();
  private final Envelope horizontal = new Envelope();
  private final Envelope vertical = new Envelope();
  private final Envelope sigma = new Envelope();
  private final Envelope protection = new Envelope();
  private final Envelope latency = new Envelope();
  private final Thinned<ScoredEpoch> samples = new Thinned<>(1500);
  private final Map<Integer, Ephemeris> broadcasts = new TreeMap<>();
  private @Nullable ScoredEpoch last;
  private @Nullable ScoredEpoch worst;

  /** The scenery is passed in because a replay must not need the scenario's files. */
  public RunPlots(Scenario scenario, Scenery scenery) {
    start = TimeScales.fromUtc(scenario.start());
    this.scenery = scenery;
    route = new RouteMap(scenery);
    step = scenario.step();
    SensorSuite sensors = scenario.user().place().equipment().sensors();
    inertial = sensors == null ? null : new InertialPlots(sensors);
  }

  @Override
  public void answered(Fix fix, Truth truth) {
    if (inertial != null) {
      inertial.add(truth.epoch * step / 1e9, fix, truth);
    }
  }

  @Override
  public void epoch(ScoredEpoch scored) {
    double t = scored.elapsed();
    visible.add(t, scored.visible());
    hdop.add(t, scored.hdop());
    horizontal.add(t, scored.horizontal());
    vertical.add(t, Math.abs(scored.up()));
    sigma.add(t, scored.horizontalSigma());
    protection.add(t, scored.protection());
    latency.add(t, scored.latencyMs());
    samples.add(scored);
    last = scored;
    worst = scored.horizontal() > (worst == null ? -1 : worst.horizontal()) ? scored : worst;
  }

  @Override
  public void ephemeris(Ephemeris ephemeris) {
    if (ephemeris.health != Ephemeris.UNFIT) {
      broadcasts.put(ephemeris.prn, ephemeris);
    }
  }

  @Nullable ScoredEpoch last() {
    return last;
  }

  void draw(Page page, Place place, boolean live) {
    double elapsed = last == null ? 0 : last.elapsed();
    TimeAxis time = TimeAxis.of(elapsed);
    double unit = time.seconds();
    page.panel("orbits", "Constellation (drag to turn)")
        .put(
            "satellites",
            broadcasts.values().stream().map(ephemeris -> orbit(ephemeris, elapsed)).toList())
        .put("site", place.moves() ? null : place.site().position());
    List<ScoredEpoch> kept = samples.items();
    page.panel(
            "sky",
            place.moves() && !scenery.terrain().isEmpty()
                ? "Sky plot, with the latest horizon"
                : "Sky plot")
        .put("mask", place.maskDeg())
        .put(
            "tracks",
            IntStream.iterate(0, i -> i < kept.size(), i -> i + kept.size() / SKY_SAMPLES + 1)
                .mapToObj(kept::get)
                .flatMap(scored -> sky(scored).stream())
                .toList())
        .put("now", last == null ? List.of() : sky(last))
        .put(
            "horizon",
            scenery.skyline(
                !place.moves()
                    ? place.standing(scenery.terrain())
                    : last == null || last.place().length == 0
                        ? place.site()
                        : Site.of(last.place())));
    route.draw(page, kept);
    if (live) {
      page.panel("bars", "C/N0, dB-Hz").put("now", last == null ? List.of() : sky(last));
    }
    page.chart("Horizontal error", "east, m", "north, m")
        .square()
        .dots("fixes", scatter(samples.items().stream()))
        .dots("worst", scatter(Stream.ofNullable(worst)));
    page.chart("Satellites in view", time.label(), "satellites")
        .line("above the mask", visible.points(unit));
    page.chart("HDOP", time.label(), "HDOP")
        .limit(Scenario.HDOP_LIMIT)
        .line("HDOP", hdop.points(unit));
    page.chart("Error over time", time.label(), "m")
        .line("vertical", vertical.points(unit))
        .line("horizontal", horizontal.points(unit))
        .line("horizontal 1σ", sigma.points(unit));
    List<double[]> levels = protection.points(unit);
    if (levels.stream().anyMatch(point -> point[1] > 0)) {
      page.chart("Protection level", time.label(), "m")
          .logY()
          .line("horizontal error", horizontal.points(unit))
          .line("HPL", levels);
    }
    if (inertial != null) {
      inertial.draw(page, time);
    }
    List<double[]> trips = latency.points(unit);
    if (live || trips.stream().anyMatch(point -> point[1] > 0)) {
      page.chart("Round trip", time.label(), "ms").logY().line("observation to fix", trips);
    }
  }

  private static List<double[]> scatter(Stream<ScoredEpoch> epochs) {
    return epochs
        .filter(scored -> scored.horizontal() >= 0)
        .map(
            scored ->
                new double[] {Numbers.round(scored.east(), 5), Numbers.round(scored.north(), 5)})
        .toList();
  }

  private static List<double[]> sky(ScoredEpoch scored) {
    return IntStream.range(0, scored.sky().length / ScoredEpoch.SKY_FIELDS)
        .mapToObj(
            i ->
                IntStream.range(0, ScoredEpoch.SKY_FIELDS)
                    .mapToDouble(
                        k -> Math.rint(10.0 * scored.sky()[i * ScoredEpoch.SKY_FIELDS + k]) / 10)
                    .toArray())
        .toList();
  }

  private Json orbit(Ephemeris ephemeris, double elapsed) {
    double[] state = new double[6];
    double half = ephemeris.length / 2.0;
    ephemeris.state(Math.max(-half, Math.min(half, ephemeris.fromMiddle(start) + elapsed)), state);
    state[3] -= Ephemeris.SPIN * state[1];
    state[4] += Ephemeris.SPIN * state[0];
    return new Json().put("prn", ephemeris.prn).put("state", state);
  }
}
