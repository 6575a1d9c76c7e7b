package lnss.study.constellation;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.report.stats.Envelope;
import lnss.report.stats.RunningStatistics;
import lnss.scenario.Scenario;
import lnss.world.moon.Frame;
import lnss.world.moon.Moon;
import lnss.world.moon.Sky;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Elements;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Forces;
import lnss.world.orbit.Integrator;
import lnss.world.orbit.Orbit;
import lnss.world.orbit.OrbitLost;
import lnss.world.orbit.Satellite;
import org.jspecify.annotations.Nullable;

/** One orbit's EOF elements over many years, under several sets of forces. */
public final class Stability {
  /** The paper's Table 3 orbit. */
  public static final List<String> TABLE_3 =
      Stream.of("a_km=5844", "e=0.65", "i_deg=54", "argp_deg=90")
          .map(value -> "satellite.1." + value)
          .toList();

  public static final List<String> DEFAULTS = List.of("duration=20y", "step=6h");
  private static final List<String> ELEMENTS =
      List.of("a_km", "e", "i_deg", "argp_deg", "perilune_altitude_km");

  /** The forces to fly under. FULL is the scenario's own set. */
  public enum ForceSet {
    EARTH,
    EARTH_J2,
    FULL
  }

  /** The force sets are keyed as the command line spells them. */
  public record Summary(int prn, Map<String, Flight> forces, RunningStatistics.Range eofTiltDeg) {
    public Flight under(ForceSet set) {
      return requireNonNull(forces.get(Spelling.of(set)));
    }
  }

  /** The range of each element. If the satellite is lost, they end there. */
  public record Flight(
      @Nullable String lost,
      double lostAfterYears,
      RunningStatistics.Range aKm,
      RunningStatistics.Range e,
      RunningStatistics.Range iDeg,
      RunningStatistics.Range argpDeg,
      RunningStatistics.Range periluneAltitudeKm,
      double minAltitudeKm) {}

  private Stability() {}

  /** PRN 0 is the scenario's first satellite. */
  public static Findings<Summary> run(
      Scenario scenario,
      int prn,
      List<ForceSet> sets,
      Integrator integrator,
      Supplier<OutputFolder> output,
      Progress progress) {
    Environment environment = scenario.environment(progress);
    Satellite satellite =
        scenario.satellites(environment, progress).stream()
            .filter(each -> prn == 0 || each.prn() == prn)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInput(
                        "--prn " + prn + " is not one of the satellites. Choose one that is."));
    boolean tabulated = satellite instanceof Satellite.Tabulated;
    if (tabulated) {
      progress.warn(
          "PRN "
              + satellite.prn()
              + " follows its OEM file, so --rk4 has no effect and --forces acts only between the file's states. To see the orbit evolve, give its first state as x_km to vz_kmps.");
    }
    OutputFolder folder = output.get();
    TimeAxis time = TimeAxis.of(scenario.seconds());
    var page =
        new Page(
            "lnss stability",
            "PRN "
                + satellite.prn()
                + " for "
                + Durations.format(scenario.duration())
                + " from "
                + scenario.start()
                + (integrator.step() > 0 && !tabulated
                    ? ", by classical RK4 at " + Numbers.plain(integrator.step()) + " s"
                    : ""));
    List<Chart> charts =
        ELEMENTS.stream().map(element -> page.chart(element, time.label(), element)).toList();
    Map<String, Flight> bySet = new LinkedHashMap<>();
    progress.begin("stability", (long) scenario.epochs() * sets.size());
    try (var csv =
        new CsvWriter(
            folder.file("elements.csv"),
            "forces,elapsed_s," + String.join(",", ELEMENTS) + ",raan_deg")) {
      for (ForceSet set : sets) {
        Forces forces =
            set == ForceSet.EARTH
                ? Forces.EARTH_ONLY
                : set == ForceSet.EARTH_J2 ? Forces.EARTH_AND_J2 : environment.forces();
        Flight found =
            fly(
                scenario,
                environment.withForces(forces).fly(satellite, integrator, scenario.seconds()),
                environment,
                Spelling.of(set),
                csv,
                charts,
                progress);
        bySet.put(Spelling.of(set), found);
        page.fact(Spelling.of(set) + ": e", found.e.text(3))
            .fact(Spelling.of(set) + ": i, degrees", found.iDeg.text(1))
            .fact(Spelling.of(set) + ": ω, degrees", found.argpDeg.text(1))
            .fact(
                Spelling.of(set) + ": lowest altitude",
                Numbers.fixed(found.minAltitudeKm, 1) + " km");
        if (found.lost != null) {
          page.alert(Spelling.of(set) + ": " + found.lost);
        }
      }
    }
    RunningStatistics.Range tilt = tilt(scenario, environment.sky(), page, time, folder);
    return new Findings<>(progress.cancelled(), new Summary(satellite.prn(), bySet, tilt), page)
        .write(folder);
  }

  private static Flight fly(
      Scenario scenario,
      Orbit orbit,
      Environment environment,
      String name,
      CsvWriter csv,
      List<Chart> charts,
      Progress progress) {
    List<Envelope> series = Stream.generate(Envelope::new).limit(ELEMENTS.size()).toList();
    List<RunningStatistics> ranges =
        Stream.generate(RunningStatistics::new).limit(ELEMENTS.size()).toList();
    String loss = null;
    double years = Double.NaN;
    double[] state = new double[6];
    for (int epoch = 0; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
      double t = epoch * scenario.step() / 1e9;
      try {
        orbit.requireAloft(t);
      } catch (OrbitLost lost) {
        loss = lost.getMessage();
        years = t * 1e9 / Durations.YEAR;
        break;
      }
      orbit.state(t, state);
      Elements now = Elements.of(state, environment.gm(), environment.sky().toFrame(Frame.EOF, t));
      double[] values = {
        now.a() / 1000,
        now.e(),
        Math.toDegrees(now.inclination()),
        Math.toDegrees(now.perilune()),
        (now.a() * (1 - now.e()) - Moon.RADIUS) / 1000
      };
      csv.word(name).seconds(epoch * scenario.step());
      for (int i = 0; i < values.length; i++) {
        csv.fixed(values[i], 6);
        series.get(i).add(t, values[i]);
        ranges.get(i).add(values[i]);
      }
      csv.fixed(Math.toDegrees(now.node()), 6).endRow();
      progress.advance(1);
    }
    for (int i = 0; i < ELEMENTS.size(); i++) {
      charts.get(i).line(name, series.get(i).points(TimeAxis.of(scenario.seconds()).seconds()));
    }
    if (orbit.lowestAltitude() < Orbit.LOW_ALTITUDE) {
      progress.warn("under " + name + ", " + orbit.lowWarning());
    }
    return new Flight(
        loss,
        years,
        ranges.get(0).range(),
        ranges.get(1).range(),
        ranges.get(2).range(),
        ranges.get(3).range(),
        ranges.get(4).range(),
        orbit.lowestAltitude() / 1000);
  }

  private static RunningStatistics.Range tilt(
      Scenario scenario, Sky sky, Page page, TimeAxis time, OutputFolder folder) {
    var series = new Envelope();
    var range = new RunningStatistics();
    try (var csv = new CsvWriter(folder.file("tilt.csv"), "elapsed_s,eof_tilt_deg")) {
      for (long elapsed = 0;
          elapsed <= scenario.duration();
          elapsed += Math.max(scenario.step(), Durations.DAY / 4)) {
        double t = elapsed / 1e9;
        double tilt =
            Math.toDegrees(
                Math.acos(
                    Vectors.dot(
                        sky.toFrame(Frame.EOF, t).getRow(2), sky.toFrame(Frame.ME, t).getRow(2))));
        csv.seconds(elapsed).fixed(tilt, 6).endRow();
        series.add(t, tilt);
        range.add(tilt);
      }
    }
    page.fact(
            "EOF tilt, degrees",
            Numbers.fixed(range.min(), 2) + " / " + Numbers.fixed(range.max(), 2))
        .chart("Tilt of the EOF to the lunar equator", time.label(), "degrees")
        .line("tilt", series.points(time.seconds()));
    return range.range();
  }
}
