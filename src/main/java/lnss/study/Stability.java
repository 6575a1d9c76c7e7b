package lnss.study;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lnss.config.Scenario;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.moon.Frame;
import lnss.moon.Moon;
import lnss.moon.Sky;
import lnss.moon.Vectors;
import lnss.orbit.Elements;
import lnss.orbit.Environment;
import lnss.orbit.Forces;
import lnss.orbit.Integrator;
import lnss.orbit.Orbit;
import lnss.orbit.OrbitLost;
import lnss.orbit.Satellite;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.stats.Envelope;
import lnss.stats.Tally;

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

  private Stability() {}

  /** PRN 0 is the scenario's first satellite. */
  public static Findings run(
      Scenario scenario,
      int prn,
      List<ForceSet> sets,
      Integrator integrator,
      Supplier<OutputFolder> output,
      Progress progress) {
    Environment environment = scenario.environment();
    Satellite satellite =
        scenario.space().constellation().satellites(environment).stream()
            .filter(each -> prn == 0 || each.prn() == prn)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInput(
                        "--prn " + prn + " is not one of the satellites. Choose one that is."));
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
                + (integrator.step() > 0
                    ? ", by classical RK4 at " + Numbers.plain(integrator.step()) + " s"
                    : ""));
    List<Chart> charts =
        ELEMENTS.stream().map(element -> page.chart(element, time.label(), element)).toList();
    var bySet = new Json();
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
        Json found =
            fly(
                scenario,
                environment.withForces(forces).fly(satellite, integrator, scenario.seconds()),
                environment,
                Spelling.of(set),
                csv,
                charts,
                progress);
        bySet.put(Spelling.of(set), found);
        page.fact(Spelling.of(set) + ": e", found.figures("e", 3, "min", "max"))
            .fact(Spelling.of(set) + ": i, degrees", found.figures("i_deg", 1, "min", "max"))
            .fact(Spelling.of(set) + ": ω, degrees", found.figures("argp_deg", 1, "min", "max"))
            .fact(
                Spelling.of(set) + ": lowest altitude",
                Numbers.fixed(found.number("min_altitude_km"), 1) + " km");
        if (!found.text("lost").isEmpty()) {
          page.alert(Spelling.of(set) + ": " + found.text("lost"));
        }
      }
    }
    Json tilt = tilt(scenario, environment.sky(), page, time, folder);
    return new Findings(
            Findings.header(progress.cancelled())
                .put("prn", satellite.prn())
                .put("forces", bySet)
                .put("eof_tilt_deg", tilt),
            page)
        .write(folder);
  }

  private static Json fly(
      Scenario scenario,
      Orbit orbit,
      Environment environment,
      String name,
      CsvWriter csv,
      List<Chart> charts,
      Progress progress) {
    List<Envelope> series = Stream.generate(Envelope::new).limit(ELEMENTS.size()).toList();
    List<Tally> ranges = Stream.generate(Tally::new).limit(ELEMENTS.size()).toList();
    var found = new Json().put("lost", null).put("lost_after_years", null);
    double[] state = new double[6];
    for (int epoch = 0; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
      double t = epoch * scenario.step() / 1e9;
      try {
        orbit.requireAloft(t);
      } catch (OrbitLost lost) {
        found.put("lost", lost.getMessage()).put("lost_after_years", t * 1e9 / Durations.YEAR);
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
      found.put(ELEMENTS.get(i), ranges.get(i).range());
    }
    if (orbit.lowestAltitude() < Orbit.LOW_ALTITUDE) {
      progress.say("warning: under " + name + ", " + orbit.lowWarning());
    }
    return found.put("min_altitude_km", orbit.lowestAltitude() / 1000);
  }

  private static Json tilt(
      Scenario scenario, Sky sky, Page page, TimeAxis time, OutputFolder folder) {
    var series = new Envelope();
    var range = new Tally();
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
