package lnss.world.user;

import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.util.FastMath;

/**
 * Conversions for a vehicle's attitude, as the {@link Rotation} whose {@code applyTo} turns a
 * vector from the body axes (forward, right, down) into ME axes.
 */
public final class Attitudes {
  private Attitudes() {}

  /**
   * From Euler angles in degrees about the site's north, east and down: yaw, then pitch, then roll.
   */
  public static Rotation ofAngles(Site site, double rollDeg, double pitchDeg, double yawDeg) {
    return level(site.axes())
        .applyTo(ofVector(new Vector3D(Math.toRadians(yawDeg), Vector3D.PLUS_K)))
        .applyTo(ofVector(new Vector3D(Math.toRadians(pitchDeg), Vector3D.PLUS_J)))
        .applyTo(ofVector(new Vector3D(Math.toRadians(rollDeg), Vector3D.PLUS_I)));
  }

  /** Roll, pitch and yaw in degrees, at a place with those east, north and up axes. */
  public static double[] toAngles(double[] axes, Rotation attitude) {
    Rotation local = level(axes).applyInverseTo(attitude);
    Vector3D forward = local.applyTo(Vector3D.PLUS_I);
    Vector3D down = local.applyInverseTo(Vector3D.PLUS_K);
    return new double[] {
      Math.toDegrees(FastMath.atan2(down.getY(), down.getZ())),
      Math.toDegrees(
          FastMath.atan2(-forward.getZ(), FastMath.hypot(forward.getX(), forward.getY()))),
      Math.toDegrees(FastMath.atan2(forward.getY(), forward.getX()))
    };
  }

  /** Level and facing north. */
  private static Rotation level(double[] axes) {
    return ofAxes(
        new Vector3D(axes[3], axes[4], axes[5]), new Vector3D(-axes[6], -axes[7], -axes[8]));
  }

  /**
   * With exactly that forward axis, and with the down axis as near to the other vector as it can
   * be.
   */
  public static Rotation ofAxes(Vector3D forward, Vector3D down) {
    return new Rotation(Vector3D.PLUS_I, Vector3D.PLUS_K, forward, down);
  }

  /** From w, x, y and z in Hamilton's convention, which is the conjugate of Hipparchus's. */
  public static Rotation ofQuaternion(double[] q) {
    return new Rotation(q[0], -q[1], -q[2], -q[3], true);
  }

  /** Writes w, x, y and z in Hamilton's convention, with w not negative. */
  public static void toQuaternion(Rotation attitude, double[] out) {
    double sign = attitude.getQ0() < 0 ? -1 : 1;
    out[0] = sign * attitude.getQ0();
    out[1] = -sign * attitude.getQ1();
    out[2] = -sign * attitude.getQ2();
    out[3] = -sign * attitude.getQ3();
  }

  /** The turn about a vector, by its length in radians. */
  public static Rotation ofVector(Vector3D turn) {
    double half = turn.getNorm() / 2;
    double factor = half == 0 ? 0 : -FastMath.sin(half) / (2 * half);
    return new Rotation(
        FastMath.cos(half),
        factor * turn.getX(),
        factor * turn.getY(),
        factor * turn.getZ(),
        false);
  }

  /** The rotation vector of the shortest turn from one attitude to another, in body axes. */
  public static Vector3D turn(Rotation from, Rotation to) {
    Rotation turn = from.applyInverseTo(to);
    var axis = new Vector3D(turn.getQ1(), turn.getQ2(), turn.getQ3());
    double sine = axis.getNorm();
    double factor = sine == 0 ? 0 : 2 * FastMath.atan(sine / Math.abs(turn.getQ0())) / sine;
    return axis.scalarMultiply(turn.getQ0() < 0 ? factor : -factor);
  }
}
