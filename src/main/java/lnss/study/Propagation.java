package lnss.study;

import java.util.List;
import java.util.function.Supplier;
import lnss.config.Scenario;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.moon.TimeScales;
import lnss.orbit.Environment;
import lnss.orbit.Integrator;
import lnss.orbit.OemWriter;
import lnss.orbit.Orbit;
import lnss.orbit.OrbitLost;
import lnss.report.Findings;
import lnss.report.Page;

/** True orbits at every step, as states.csv and, if asked, one OEM file for each satellite. */
public final class Propagation {
  private Propagation() {}

  public static Findings run(
      Scenario scenario, boolean oem, Supplier<OutputFolder> output, Progress progress) {
    Environment environment = scenario.environment();
    List<Orbit> orbits =
        environment.fly(
            scenario.space().constellation().satellites(environment),
            Integrator.REFERENCE,
            scenario.seconds());
    OutputFolder folder = output.get();
    List<OemWriter> writers =
        oem
            ? orbits.stream()
                .map(
                    orbit ->
                        new OemWriter(
                            folder.file("prn" + orbit.prn() + ".oem"),
                            orbit.prn(),
                            scenario.start()))
                .toList()
            : List.of();
    double[] state = new double[6];
    int epoch = 0;
    String stoppedBy = null;
    progress.begin("propagate", scenario.epochs());
    try (var csv =
        new CsvWriter(
            folder.file("states.csv"), "elapsed_s,prn,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps")) {
      for (; epoch < scenario.epochs() && !progress.cancelled(); epoch++) {
        long elapsed = epoch * scenario.step();
        orbits.forEach(orbit -> orbit.requireAloft(elapsed / 1e9));
        for (int k = 0; k < orbits.size(); k++) {
          orbits.get(k).state(elapsed / 1e9, state);
          csv.seconds(elapsed).integer(orbits.get(k).prn());
          for (int i = 0; i < 6; i++) {
            csv.fixed(state[i], i < 3 ? 4 : 7);
          }
          csv.endRow();
          if (oem) {
            writers.get(k).add(TimeScales.toUtc(environment.sky().start() + elapsed), state);
          }
        }
        progress.advance(1);
      }
    } catch (OrbitLost lost) {
      stoppedBy = lost.getMessage();
    } finally {
      writers.forEach(OemWriter::close);
    }
    orbits.stream()
        .filter(orbit -> orbit.lowestAltitude() < Orbit.LOW_ALTITUDE)
        .forEach(orbit -> progress.say("warning: " + orbit.lowWarning()));
    List<Json> satellites =
        orbits.stream()
            .map(
                orbit ->
                    new Json()
                        .put("prn", orbit.prn())
                        .put("min_altitude_km", orbit.lowestAltitude() / 1000))
            .toList();
    double lowest =
        satellites.stream()
            .mapToDouble(row -> row.number("min_altitude_km"))
            .min()
            .orElse(Double.NaN);
    var page =
        new Page("lnss propagate", scenario.describe())
            .fact("Epochs", String.valueOf(epoch))
            .fact("Satellites", String.valueOf(orbits.size()))
            .fact("Lowest altitude", Numbers.fixed(lowest, 1) + " km")
            .table("Lowest altitudes", satellites);
    return new Findings(
            Findings.header(epoch < scenario.epochs())
                .put("stopped_by", stoppedBy)
                .put("epochs", epoch)
                .put("min_altitude_km", lowest)
                .put("satellites", satellites),
            page)
        .write(folder);
  }
}
