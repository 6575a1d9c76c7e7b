package lnss.rig;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Observation;
import lnss.io.Progress;
import lnss.rig.delivery.DeviceUnderTest;
import lnss.rig.event.EventLog;
import lnss.rig.score.RunEnd;
import lnss.scenario.MapHeight;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.ErrorBudget;
import lnss.world.Faults;
import lnss.world.Truth;
import lnss.world.moon.Attitude;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Integrator;
import lnss.world.orbit.Orbit;
import lnss.world.orbit.Satellite;
import lnss.world.signal.Antenna;
import lnss.world.signal.GroundReflection;
import lnss.world.signal.SignalEffect;
import lnss.world.signal.SignalInSpace;
import lnss.world.signal.SignalPath;
import lnss.world.signal.Spacecraft;
import lnss.world.signal.Tracker;
import lnss.world.terrain.Scenery;
import lnss.world.terrain.Terrain;
import lnss.world.user.Motion;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's truth, ready to run once. Building it reads every file, so bad input shows before
 * anything starts.
 */
public final class TruthModel implements AutoCloseable {
  final Scenario scenario;
  final Faults faults;
  private final Attitude attitude;
  final List<Spacecraft> fleet;
  final List<Motion> motions = new ArrayList<>();
  final List<SignalPath> paths;
  final List<Tracker> trackers;
  final SignalInSpace signalInSpace;
  private final List<Scenery> scenery = new ArrayList<>();
  private final Terrain terrain;
  private final Set<Integer> warned = new HashSet<>();
  private long now;

  public static TruthModel of(Scenario scenario, Progress progress) {
    Environment environment = scenario.environment(progress);
    return new TruthModel(
        scenario, environment, scenario.satellites(environment, progress), progress);
  }

  /** For many runs of one constellation, which need trim it only once. */
  public TruthModel(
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
                        orbit,
                        environment,
                        scenario.errors(),
                        faults,
                        scenario.seed(),
                        scenario.loop().firstIssue()))
            .toList();
    signalInSpace = new SignalInSpace(fleet, attitude);
    terrain = environment.terrain();
    for (Station station : scenario.stations()) {
      motions.add(station.place().motion(environment, scenario.seconds(), progress));
      scenery.add(station.place().scenery(environment, scenario.seconds(), progress));
    }
    paths = IntStream.range(0, motions.size()).mapToObj(id -> path(id, progress)).toList();
    trackers = IntStream.range(0, motions.size()).mapToObj(this::tracker).toList();
  }

  private SignalPath path(int id, Progress progress) {
    Station station = scenario.stations().get(id);
    ErrorBudget errors = scenario.errors();
    var antenna =
        new Antenna(motions.get(id), attitude, errors, faults, scenario.seed(), station.stream());
    List<SignalEffect> effects =
        new ArrayList<>(
            List.of(
                SignalEffect.of(faults),
                SignalEffect.of(station.place().obstruction(terrain, progress))));
    if (!scenario.space().eirpDbw().isEmpty() && Double.isNaN(errors.fixedCn0())) {
      effects.add(SignalEffect.powers(scenario.space().eirpDbw(), errors.eirpDbw()));
    }
    if (errors.enabled() && errors.multipath()) {
      effects.add(new GroundReflection(station.place().antennaHeight()));
    }
    // The same slip at both ends of a baseline would cancel.
    if (!scenario.isBase(station)) {
      effects.add(SignalEffect.slips(faults));
    }
    return new SignalPath(antenna, errors, effects);
  }

  private Tracker tracker(int id) {
    Station station = scenario.stations().get(id);
    return new Tracker(
        fleet,
        paths.get(id),
        scenario.errors().enabled(),
        station.device().measuresPhase(),
        scenario.seed(),
        station.stream());
  }

  /** Around the user. */
  public Scenery scenery() {
    return scenery.get(0);
  }

  /** A station's own map, if it gets one. */
  public @Nullable MapTile map(int id) {
    return MapCutter.cut(scenario, scenario.stations().get(id), scenery.get(id));
  }

  Announcement announcement(int id, int run) {
    Station station = scenario.stations().get(id);
    List<double[]> route = scenery.get(id).route();
    DoubleSummaryStatistics heights =
        route.isEmpty()
            ? motions.get(id).heights()
            : route.stream()
                .mapToDouble(state -> Vectors.norm(state) - Moon.RADIUS)
                .summaryStatistics();
    return DeviceUnderTest.announce(
        scenario,
        id,
        run,
        MapHeight.of(scenario, station, heights),
        route.isEmpty() ? station.place().site().position() : Arrays.copyOf(route.get(0), 3));
  }

  public List<Integer> prns() {
    return fleet.stream().map(Spacecraft::prn).toList();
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

  /** The truth at the user's antenna now, for a loop that makes no observations of its own. */
  Truth userTruth(int epoch) {
    var truth = new Truth();
    truth.epoch = epoch;
    trackers.get(0).measure(now / 1e9, new Observation(), truth);
    signalInSpace.sample(now / 1e9, truth);
    return truth;
  }

  RunEnd end(boolean partial, @Nullable RuntimeException failure) {
    return new RunEnd(
        partial,
        failure == null ? null : failure.getMessage(),
        Orbit.lowestKm(fleet.stream().map(Spacecraft::orbit).toList()),
        signalInSpace.figures());
  }

  @Override
  public void close() {
    motions.forEach(Motion::close);
  }
}
