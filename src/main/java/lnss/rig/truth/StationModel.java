package lnss.rig.truth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.SensorData;
import lnss.io.Progress;
import lnss.scenario.Announcements;
import lnss.scenario.MapHeight;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.ErrorBudget;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.Truth;
import lnss.world.body.Platform;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Forces;
import lnss.world.signal.Antenna;
import lnss.world.signal.GroundReflection;
import lnss.world.signal.SignalEffect;
import lnss.world.signal.SignalPath;
import lnss.world.signal.Tracker;
import lnss.world.terrain.Scenery;
import lnss.world.terrain.Terrain;
import lnss.world.user.Course;
import lnss.world.user.LivePose;
import lnss.world.user.Motion;
import org.jspecify.annotations.Nullable;

/** One station as it truly is: its motion, its antenna, its surroundings and what it measures. */
public final class StationModel {
  /** About how far the Moon's surface reaches above and below its mean radius, in metres. */
  private static final double RELIEF = 10_000;

  private final Scenario scenario;
  private final int id;
  private final Station station;
  private final Motion motion;
  private final @Nullable Platform platform;
  private final Scenery scenery;
  private final SignalPath path;
  private final Tracker tracker;

  StationModel(
      TruthModel world, int id, Motion motion, Environment environment, Progress progress) {
    this.id = id;
    this.motion = motion;
    scenario = world.scenario;
    station = scenario.stations().get(id);
    scenery = station.place().scenery(environment, scenario.seconds(), progress);
    ErrorBudget errors = scenario.errors();
    platform =
        station.place().equipment().needsAttitude()
            ? platform(world.faults, environment, progress)
            : null;
    path =
        new SignalPath(
            new Antenna(
                platform == null ? motion : platform,
                world.attitude,
                errors,
                world.faults,
                scenario.seed(),
                station.stream()),
            errors,
            effects(world.faults, environment.terrain(), progress));
    tracker =
        new Tracker(
            world.fleet,
            path,
            errors.enabled(),
            station.device().measuresPhase(),
            station.device().maxSignals(),
            scenario.seed(),
            station.stream());
  }

  private Platform platform(Faults faults, Environment environment, Progress progress) {
    Course course = station.place().course();
    boolean flawed = scenario.errors().enabled();
    // A circular orbit is flown about a point mass, so only in that field is it a free fall.
    Environment field =
        course != null && course.inOrbit()
            ? environment.withForces(Forces.POINT_MASS)
            : environment;
    return new Platform(
        motion,
        station.place().equipment(),
        field,
        faults,
        flawed,
        source -> new Noise(scenario.seed(), flawed, source, station.stream()),
        progress);
  }

  /**
   * Switches the station's sensors on, before the first epoch and before its announcement is made.
   *
   * @return the source of their samples; null if it has none
   */
  public @Nullable SensorData switchOnSensors() {
    if (platform == null) {
      return null;
    }
    platform.switchOnSensors();
    return platform.isSensing() ? new SensorData(platform::samples) : null;
  }

  private List<SignalEffect> effects(Faults faults, Terrain terrain, Progress progress) {
    ErrorBudget errors = scenario.errors();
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
    return effects;
  }

  public Scenery scenery() {
    return scenery;
  }

  public SignalPath path() {
    return path;
  }

  /** Null unless a vehicle simulator drives the station. */
  public @Nullable LivePose livePose() {
    return motion.livePose();
  }

  /** The receiver's own map of the terrain, if it gets one. */
  public @Nullable MapTile map() {
    return MapCutter.cut(scenario, station, scenery);
  }

  public Announcement announcement(int run) {
    List<double[]> route = scenery.route();
    return Announcements.of(
        scenario,
        id,
        run,
        MapHeight.of(scenario, station, heights()),
        route.isEmpty() ? station.place().site().position() : Arrays.copyOf(route.get(0), 3),
        platform != null && platform.isSensing() ? station.place().equipment().sensors() : null);
  }

  /** The heights that the station is known to have during the run; none if it stays at its site. */
  private DoubleSummaryStatistics heights() {
    if (livePose() != null && !Double.isNaN(station.place().aboveGround())) {
      // It may drive off its receiver's map to anywhere on the ground.
      return DoubleStream.of(-RELIEF, RELIEF).summaryStatistics();
    }
    return scenery.route().isEmpty()
        ? motion.heights()
        : scenery.route().stream()
            .mapToDouble(state -> Vectors.norm(state) - Moon.RADIUS)
            .summaryStatistics();
  }

  void measure(double t, Observation out, Truth truth) {
    tracker.measure(t, out, truth);
    if (platform != null) {
      platform.describe(truth);
    }
  }
}
