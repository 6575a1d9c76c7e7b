package lnss.rig.truth;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Upload;
import lnss.io.Progress;
import lnss.rig.event.EventLog;
import lnss.rig.score.RunEnd;
import lnss.scenario.Scenario;
import lnss.scenario.StandardTest;
import lnss.scenario.Station;
import lnss.world.Faults;
import lnss.world.Truth;
import lnss.world.moon.Attitude;
import lnss.world.orbit.Environment;
import lnss.world.orbit.HeadStart;
import lnss.world.orbit.Integrator;
import lnss.world.orbit.Orbit;
import lnss.world.orbit.Satellite;
import lnss.world.signal.SignalInSpace;
import lnss.world.signal.Spacecraft;
import lnss.world.terrain.Scenery;
import lnss.world.user.Motion;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's truth, ready to run once. Building it reads every file, so bad input shows before
 * anything starts.
 */
public final class TruthModel implements AutoCloseable {
  public final Scenario scenario;
  public final Faults faults;
  public final List<Spacecraft> fleet;
  final Attitude attitude;
  private final List<Motion> motions = new ArrayList<>();
  private final List<StationModel> stations = new ArrayList<>();
  private final SignalInSpace signalInSpace;
  private final Set<Integer> warned = new HashSet<>();
  private long now;

  public static TruthModel of(Scenario scenario, Progress progress) {
    Environment environment = scenario.environment(progress);
    return new TruthModel(
        scenario, environment, scenario.satellites(environment, progress), progress);
  }

  /** With the faults and the motion of the scenario's {@code [test]}, if it has one. */
  public static TruthModel underTest(Scenario scenario, Progress progress) {
    Environment environment = scenario.environment(progress);
    return new TruthModel(
        scenario,
        environment,
        scenario.satellites(environment, progress),
        scenario.test(),
        progress);
  }

  /** For many runs of one constellation, which need trim it only once. */
  public TruthModel(
      Scenario scenario,
      Environment environment,
      List<? extends Satellite> satellites,
      Progress progress) {
    this(scenario, environment, satellites, null, progress);
  }

  private TruthModel(
      Scenario scenario,
      Environment environment,
      List<? extends Satellite> satellites,
      @Nullable StandardTest test,
      Progress progress) {
    this.scenario = scenario;
    faults = new Faults(scenario.faults());
    if (test != null) {
      test.faults().forEach(faults::add);
    }
    attitude = new Attitude(environment.sky());
    List<Orbit> orbits = environment.fly(satellites, Integrator.REFERENCE, scenario.seconds());
    // The first two uploads of each satellite are a quarter of the work in a short run.
    HeadStart.give(orbits, Upload.SPAN, Math.min(scenario.seconds(), Upload.SPAN) + Upload.SPAN);
    fleet =
        orbits.stream()
            .map(
                orbit ->
                    new Spacecraft(
                        orbit,
                        environment,
                        scenario.errors(),
                        faults,
                        scenario.seed(),
                        scenario.loop().firstIssue()))
            .toList();
    signalInSpace = new SignalInSpace(fleet, attitude);
    try {
      for (Station station : scenario.stations()) {
        Motion own = station.place().motion(environment, scenario.seconds(), progress);
        Motion motion = test == null || !motions.isEmpty() ? own : test.applyTo(own);
        motions.add(motion);
        stations.add(new StationModel(this, stations.size(), motion, environment, progress));
      }
    } catch (RuntimeException e) {
      // The motions so far may hold files open.
      close();
      throw e;
    }
  }

  /** The station with that place in the scenario's list; 0 is the user. */
  public StationModel station(int id) {
    return stations.get(id);
  }

  /** Around the user. */
  public Scenery scenery() {
    return station(0).scenery();
  }

  public List<Integer> prns() {
    return fleet.stream().map(Spacecraft::prn).toList();
  }

  public boolean has(int prn) {
    return fleet.stream().anyMatch(craft -> craft.prn() == prn);
  }

  /** Nanoseconds since the start. */
  public long now() {
    return now;
  }

  public void advanceTo(long elapsed, EventLog log) {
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

  /** Fills in what a station measures now, and the truth that goes with it. */
  public void measure(int station, Observation out, Truth truth) {
    station(station).measure(now / 1e9, out, truth);
    if (station == 0) {
      signalInSpace.sample(now / 1e9, truth);
    }
  }

  /** The truth at a station now, for a source of epochs that sends no observations. */
  public Truth truth(int station, int epoch) {
    var truth = new Truth();
    truth.epoch = epoch;
    measure(station, new Observation(), truth);
    return truth;
  }

  /** The world's own figures, as the end of a run that went all the way. */
  public RunEnd end() {
    return new RunEnd(
        false,
        null,
        Orbit.lowestKm(fleet.stream().map(Spacecraft::orbit).toList()),
        signalInSpace.figures());
  }

  @Override
  public void close() {
    motions.forEach(Motion::close);
  }
}
