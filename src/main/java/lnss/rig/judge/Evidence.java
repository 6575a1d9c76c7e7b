package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import lnss.api.Sensor;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.world.Truth;

/**
 * All that is known about one answered epoch.
 *
 * @param used the satellites behind the fix, as far as that can be told
 * @param solvable whether those give a solution by themselves
 * @param astray how far the place from which the device looked at the sky may be from the true one,
 *     in metres
 * @param sensors what the faults of the sensors excuse
 */
record Evidence(
    Fix fix,
    Truth truth,
    Observation observation,
    List<TrackedSatellite> sky,
    List<TrackedSatellite> used,
    boolean solvable,
    RangeFaults.Extent faults,
    SensorFaults sensors,
    double astray,
    Estimate position,
    Estimate velocity) {
  /** Whether a range or a sensor that the device may use is wrong, or was a short while ago. */
  boolean faulty() {
    return faults != RangeFaults.Extent.NONE || sensors.recent;
  }

  /**
   * The sigmas of its own by which faults may have moved any state of a sound filter. It is
   * infinite if there is no bound.
   */
  double excuse() {
    return faults != RangeFaults.Extent.NONE ? Double.POSITIVE_INFINITY : sensors.sigmas;
  }

  /** The same for a position or a velocity, which enough satellites set right after a fault. */
  double excuseOfMotion() {
    return solvable && !faulty() ? 0 : excuse();
  }

  /** Whether the device says that it has used the IMU at this epoch. */
  boolean integrates() {
    return fix.solution.sensorUse[Sensor.IMU.ordinal()] == Solution.SensorUse.USED;
  }

  /**
   * Of those satellites for a user in that state, in their order, but for any that has no
   * ephemeris.
   */
  List<RangeTerms> terms(List<TrackedSatellite> satellites, Truth user) {
    return satellites.stream()
        .filter(each -> each.ephemeris() != null)
        .map(
            each -> new RangeTerms(observation, each.row(), requireNonNull(each.ephemeris()), user))
        .toList();
  }

  /**
   * Whether that part of the fix can be known. While a filter coasts, its clock may jump unseen.
   */
  boolean determines(Axis axis) {
    return axis != Axis.CLOCK || fix.used > 0;
  }

  /**
   * Whether the fix rests on four or more satellites whose geometry allows none, so that no bound
   * holds.
   */
  boolean isSingular() {
    return fix.used >= 4 && (!solvable || fix.dop[Fix.GDOP] > TrueDop.SINGULAR);
  }

  int epoch() {
    return fix.epoch;
  }

  Solution.Integrity integrity() {
    return fix.solution.integrity;
  }

  List<TrackedSatellite> those(Predicate<TrackedSatellite> wanted) {
    List<TrackedSatellite> chosen = new ArrayList<>(sky.size());
    for (TrackedSatellite each : sky) {
      if (wanted.test(each)) {
        chosen.add(each);
      }
    }
    return chosen;
  }

  /** The DOPs that those satellites truly give. */
  static double[] dops(List<TrackedSatellite> satellites, boolean heightAided) {
    var dop = new TrueDop();
    satellites.forEach(
        each -> dop.addRange(each.direction()[0], each.direction()[1], each.direction()[2]));
    if (heightAided) {
      dop.addHeight();
    }
    double[] dops = new double[5];
    dop.compute(dops);
    return dops;
  }
}
