package lnss.rig;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.config.Scenario;
import lnss.config.Station;
import lnss.io.Progress;
import lnss.moon.Attitude;
import lnss.orbit.Environment;
import lnss.orbit.Integrator;
import lnss.orbit.Orbit;
import lnss.orbit.Satellite;
import lnss.world.Antenna;
import lnss.world.Faults;
import lnss.world.Motion;
import lnss.world.Spacecraft;

/**
 * A scenario's truth, ready to run once. Building it reads every file, so bad input shows before
 * anything starts.
 */
public final class World implements AutoCloseable {
  final Scenario scenario;
  final Faults faults;
  final Attitude attitude;
  final List<Spacecraft> fleet;
  final List<Motion> motions;
  final List<Antenna> antennas;
  private final Set<Integer> warned = new HashSet<>();
  private long now;

  public static World of(Scenario scenario, Progress progress) {
    Environment environment = scenario.environment();
    return new World(
        scenario, environment, scenario.space().constellation().satellites(environment), progress);
  }

  /** For many runs of one constellation, which need trim it only once. */
  public World(
      Scenario scenario,
      Environment environment,
      List<? extends Satellite> satellites,
      Progress progress) {
    this.scenario = scenario;
    faults = new Faults(scenario.faults());
    attitude = new Attitude(environment.sky());
    fleet =
        environment.fly(satellites, Integrator.REFERENCE, scenario.seconds()).stream()
            .map(
                orbit ->
                    new Spacecraft(
                        orbit, environment.sky(), scenario.errors(), faults, scenario.seed()))
            .toList();
    motions =
        scenario.stations().stream()
            .map(station -> station.place().motion(scenario, progress))
            .toList();
    antennas =
        IntStream.range(0, motions.size())
            .mapToObj(
                i -> {
                  Station station = scenario.stations().get(i);
                  return new Antenna(
                      fleet,
                      motions.get(i),
                      station.place().skyline(),
                      scenario.errors(),
                      faults,
                      scenario.seed(),
                      station.stream());
                })
            .toList();
  }

  public boolean has(int prn) {
    return fleet.stream().anyMatch(craft -> craft.prn() == prn);
  }

  long now() {
    return now;
  }

  void advanceTo(long elapsed, EventLog log) {
    now = elapsed;
    faults.advanceTo(elapsed, text -> log.record(elapsed, text));
    attitude.at(elapsed / 1e9);
    for (Spacecraft craft : fleet) {
      craft.advanceTo(elapsed / 1e9);
      if (craft.orbit().lowestAltitude() < Orbit.LOW_ALTITUDE && warned.add(craft.prn())) {
        log.warn(elapsed, craft.orbit().lowWarning());
      }
    }
  }

  double lowestKm() {
    return fleet.stream()
            .mapToDouble(craft -> craft.orbit().lowestAltitude())
            .min()
            .orElse(Double.NaN)
        / 1000;
  }

  @Override
  public void close() {
    motions.forEach(Motion::close);
  }
}
