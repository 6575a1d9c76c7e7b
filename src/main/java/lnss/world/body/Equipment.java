package lnss.world.body;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario says of a vehicle beyond its path.
 *
 * @param kind null to tell it from the motion
 * @param headingDeg of a vehicle that starts at rest, clockwise from north
 * @param mount null for an antenna that stays level, on the path
 * @param sensors null if there are none
 */
public record Equipment(
    @Nullable Kind kind, double headingDeg, @Nullable Mount mount, @Nullable SensorSuite sensors) {
  /** How the attitude follows from the motion. */
  public enum Kind {
    /** It points along its track, and lies on the ground. */
    ROVER,
    /** Its up axis points along its thrust. */
    LANDER
  }

  /**
   * An antenna that is fixed to the body.
   *
   * @param leverArm from the path's point to the antenna, in body axes, in metres
   * @param tiltDeg of its boresight, from the body's up axis towards its forward axis
   * @param cutoffDeg the elevation over its ground plane below which it receives nothing
   */
  public record Mount(Vector3D leverArm, double tiltDeg, double cutoffDeg) {}

  /** Whether anything depends on the vehicle's attitude. */
  public boolean needsAttitude() {
    return mount != null || sensors != null;
  }

  /** How far the antenna of a level vehicle is above its path, in metres. */
  public double antennaLift() {
    return mount == null ? 0 : -mount.leverArm.getZ();
  }

  /** Whether the receiver's map gives the height of the ground, and not that of the antenna. */
  public boolean mapsGround() {
    return sensors != null && sensors.mapsGround();
  }

  public boolean has(Sensor sensor) {
    return sensors != null && sensors.has(sensor);
  }
}
