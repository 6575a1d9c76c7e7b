package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lnss.api.HeightMap;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Truth;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * The errors that an epoch's measurements have, and so what least squares could make of them. It
 * counts the errors that no message states too, since a device cannot be blamed for those.
 */
final class Yardstick {
  /** The sigma of the code multipath, for each metre of the antenna's height. */
  private static final double MULTIPATH = 0.1;

  /**
   * A broadcast error may change by its own size in this many seconds, which shows in the Doppler.
   */
  private static final double BROADCAST_TIME = 1800;

  /**
   * What the broadcast's fit and the wander of a satellite's clock leave in a range rate, in m/s.
   */
  private static final double RATE_FLOOR = 0.0005;

  /** The share of a broadcast error that corrections from a base nearby may leave. */
  private static final double LEFT_BY_A_BASE = 0.05;

  /** In metres: about the distance of a satellite, against which a baseline counts. */
  private static final double SATELLITE_DISTANCE = 3e6;

  /** In degrees: a satellite this close to a base's mask may have no correction yet. */
  private static final double NEAR_MASK = 0.5;

  /** In m/s: how well a device may take the rate of a map height to be known. */
  private static final double CLIMB = 0.1;

  /** A usual speed of a satellite across the line of sight, in m/s. */
  private static final double SATELLITE_SPEED = 700;

  /** Of the ranges and of their rates. Each is that of the last epoch which allowed a solution. */
  @Nullable Snapshot ranges;

  @Nullable Snapshot rates;

  /**
   * The sigma in a range rate that no message states, in m/s: the change of the broadcast error,
   * and the turn of the line of sight by the position's error.
   */
  ToDoubleFunction<TrackedSatellite> untoldRate = each -> 0;

  /**
   * Whether the rates need the height or have a poor geometry, so that their sigma rests on
   * assumptions.
   */
  boolean isRateVague;

  private final double multipath;
  private final boolean external;
  private final @Nullable Place base;
  private @Nullable Announcement run;
  private @Nullable HeightMap map;

  Yardstick(Scenario scenario) {
    Station user = scenario.user();
    multipath =
        scenario.errors().enabled() && scenario.errors().multipath()
            ? MULTIPATH * user.place().antennaHeight()
            : 0;
    external = user.device().external();
    base =
        scenario.stations().stream()
            .filter(each -> each.name().equals(user.device().base()))
            .map(Station::place)
            .findFirst()
            .orElse(null);
  }

  void begin(Announcement announcement) {
    run = announcement;
  }

  void useMap(HeightMap tile) {
    map = tile;
  }

  /**
   * Takes the measure of one epoch. False if the satellites used give no solution by themselves.
   */
  boolean measure(Fix fix, Truth truth, Observation observation, List<TrackedSatellite> used) {
    double dilution = dilution(fix, used);
    ToDoubleFunction<TrackedSatellite> sigma =
        each -> dilution * rangeSigma(each, observation, truth, fix.differential);
    Snapshot now =
        fix.solution.heightAided
            ? withHeight(used, sigma, truth, fix.differential)
            : Snapshot.of(used, sigma, Double.NaN, fix.differential);
    if (now == null) {
      return false;
    }
    ranges = now;
    double astray = Math.hypot(now.sigma(Axis.HORIZONTAL), now.sigma(Axis.VERTICAL));
    double speed =
        SATELLITE_SPEED
            + Math.abs(truth.state[3])
            + Math.abs(truth.state[4])
            + Math.abs(truth.state[5]);
    // A device may leave its own speed out of the rate of the light time.
    double lightTime = (speed - SATELLITE_SPEED) * SATELLITE_SPEED / Ephemeris.LIGHT_SPEED / 2;
    untoldRate =
        each ->
            Math.hypot(
                RATE_FLOOR + lightTime + each.accuracy() / BROADCAST_TIME,
                astray * speed / TrackedSatellite.distance(observation, each.row(), truth));
    ToDoubleFunction<TrackedSatellite> rateSigma =
        each ->
            dilution
                * Math.hypot(
                    Observation.WAVELENGTH * observation.dopplerSigma[each.row()],
                    untoldRate.applyAsDouble(each));
    // Range rates are never weighted, so they share the geometry of ranges that are not.
    Snapshot free =
        fix.differential || fix.solution.heightAided
            ? Snapshot.of(used, rateSigma, Double.NaN, false)
            : now.withSigmas(used, rateSigma, Double.NaN);
    // Only a device that needs the height for its velocity may be misled by the user's climb.
    double climb = truth.local(2, truth.state[3], truth.state[4], truth.state[5]);
    isRateVague = free == null || !(Evidence.dops(used, false)[Fix.GDOP] < SatelliteChecks.POOR);
    rates = free != null ? free : Snapshot.of(used, rateSigma, Math.hypot(CLIMB, climb), false);
    return true;
  }

  /**
   * Corrections take out most of the broadcast error, and add the base's noise. A satellite that
   * the base cannot see keeps its error, and a device that uses it must weight it so.
   */
  private double rangeSigma(
      TrackedSatellite satellite, Observation observation, Truth truth, boolean differential) {
    double noise = Math.hypot(observation.rangeSigma[satellite.row()], multipath);
    if (!differential || base == null || !isSeenFrom(base, satellite, observation.time)) {
      return Math.hypot(noise, satellite.accuracy());
    }
    double[] site = base.site().position();
    double baseline =
        new Vector3D(site).distance(new Vector3D(truth.state[0], truth.state[1], truth.state[2]));
    return Math.hypot(
        1.5 * noise,
        Math.max(LEFT_BY_A_BASE, baseline / SATELLITE_DISTANCE) * satellite.accuracy());
  }

  private static boolean isSeenFrom(Place base, TrackedSatellite satellite, long time) {
    Ephemeris ephemeris = satellite.ephemeris();
    if (ephemeris == null) {
      return false;
    }
    double[] state = new double[6];
    ephemeris.state(ephemeris.fromMiddle(time), state);
    var site = new Vector3D(base.site().position());
    double fromZenith =
        Vector3D.angle(site, new Vector3D(state[0], state[1], state[2]).subtract(site));
    return 90 - Math.toDegrees(fromZenith) > base.maskDeg() + NEAR_MASK;
  }

  /** On a slope, a horizontal error becomes an error of the map's height. */
  private @Nullable Snapshot withHeight(
      List<TrackedSatellite> used,
      ToDoubleFunction<TrackedSatellite> sigma,
      Truth truth,
      boolean weighted) {
    Announcement told = requireNonNull(run);
    double height = Vectors.norm(truth.state) - Moon.RADIUS;
    double announced = Math.hypot(told.mapHeightSigma(), told.mapHeight() - height);
    double[] gradient = new double[3];
    double mapped = map == null ? Double.NaN : map.height(truth.state, gradient);
    if (map == null || Double.isNaN(mapped)) {
      return Snapshot.of(used, sigma, announced, weighted);
    }
    // An outside device may not have been given the map.
    double heightSigma =
        Math.max(Math.hypot(map.sigma(), mapped - height), external ? announced : 0);
    Snapshot level = Snapshot.of(used, sigma, heightSigma, weighted);
    return level == null
        ? null
        : level.withSigmas(
            used,
            sigma,
            Math.hypot(heightSigma, Vectors.norm(gradient) * level.sigma(Axis.HORIZONTAL)));
  }

  /**
   * How much worse the satellites used may be than those given, where they could not be told from
   * the rest.
   */
  private static double dilution(Fix fix, List<TrackedSatellite> given) {
    if (given.size() <= fix.used) {
      return 1;
    }
    double[] dops = Evidence.dops(given, fix.solution.heightAided);
    double worst =
        IntStream.range(0, dops.length)
            .mapToDouble(k -> fix.dop[k] / dops[k])
            .filter(Double::isFinite)
            .reduce(1, Math::max);
    return Double.isNaN(fix.dop[Fix.VDOP]) ? 2 * worst : worst;
  }
}
