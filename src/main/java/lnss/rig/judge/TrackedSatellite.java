package lnss.rig.judge;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.world.Truth;
import lnss.world.moon.Moon;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * One signal of an observation, and what a sound device may make of it.
 *
 * @param row its place in the observation
 * @param direction the true one, in east, north and up
 * @param may its uses. There are several where the protocol leaves the choice to the device
 * @param ephemeris the one that a device would most likely use
 */
record TrackedSatellite(
    int prn,
    int row,
    double[] direction,
    double elevationDeg,
    Set<Fix.Use> may,
    @Nullable Ephemeris ephemeris) {
  /** In degrees: what an error of 1.5 km in the device's position does to an elevation. */
  private static final double NEAR_MASK = 0.05;

  /**
   * Judges one signal.
   *
   * @param broadcasts this satellite's, newest first
   * @param astray as in {@link Evidence}
   * @param located whether the device had a position before this epoch, to apply the mask from
   * @param behind the issues by which its ephemeris may lag outside lockstep
   */
  static TrackedSatellite of(
      Observation observation,
      int row,
      Truth truth,
      List<Ephemeris> broadcasts,
      double maskDeg,
      double astray,
      boolean located,
      int behind) {
    double[] direction = {truth.sky[4 * row], truth.sky[4 * row + 1], truth.sky[4 * row + 2]};
    Set<Fix.Use> may = EnumSet.noneOf(Fix.Use.class);
    Ephemeris likeliest = null;
    for (Ephemeris each : broadcasts) {
      // A device may hold only the newest; and outside lockstep, the one named may not have come.
      int ahead = Ephemeris.compareIssues(each.issue, observation.issue[row]);
      if (ahead < (observation.lockstep ? 0 : -behind)) {
        continue;
      }
      boolean valid = each.covers(each.fromMiddle(observation.time));
      if (!valid) {
        may.add(Fix.Use.NO_EPHEMERIS);
      }
      if (each.health != Ephemeris.HEALTHY) {
        may.add(Fix.Use.UNHEALTHY);
      } else if (valid) {
        may.add(Fix.Use.USED);
        likeliest = likeliest == null || ahead == 0 ? each : likeliest;
      }
    }
    if (may.isEmpty()) {
      may.add(Fix.Use.NO_EPHEMERIS);
    }
    double elevationDeg = Math.toDegrees(FastMath.asin(direction[2]));
    double aboveMask = elevationDeg - maskDeg;
    double near = NEAR_MASK + Math.toDegrees(swing(observation, row, truth, astray));
    if (aboveMask < near) {
      may.add(Fix.Use.MASKED);
    }
    if (aboveMask < -near && located) {
      may.remove(Fix.Use.USED);
    }
    return new TrackedSatellite(observation.prn[row], row, direction, elevationDeg, may, likeliest);
  }

  /**
   * How far a satellite's direction may change when it is seen from that many metres away, in
   * radians.
   */
  static double swing(Observation observation, int row, Truth truth, double astray) {
    return astray / Moon.RADIUS + astray / distance(observation, row, truth);
  }

  /**
   * No more than the satellite's distance, in metres. Its clock may be 1 ms off, which is 300 km.
   */
  static double distance(Observation observation, int row, Truth truth) {
    return Math.max(100e3, observation.range[row] - truth.clock[0] - 300e3);
  }

  boolean mayBeVisible() {
    return may.contains(Fix.Use.USED);
  }

  boolean isVisible() {
    return mayBeVisible() && may.size() == 1;
  }

  /** Whether that is the one reason why it must not be used. */
  boolean isOnly(Fix.Use use) {
    return may.size() == 1 && may.contains(use);
  }

  double accuracy() {
    return ephemeris == null ? 0 : ephemeris.accuracy;
  }
}
