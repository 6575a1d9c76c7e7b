package lnss.world.user;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import lnss.firmware.wire.Ephemeris;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.RotationConvention;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A motion in closed form, which needs no file: along a great circle or around a turn, at a steady
 * speed or braking to a landing; or in a circular orbit.
 *
 * @param speed over the ground at the start, in m/s
 * @param headingDeg at the start, clockwise from north
 * @param turnRadius in metres, positive to the right; 0 for a great circle
 * @param landAfter the seconds in which the speed falls evenly to zero and the user descends to the
 *     sphere; 0 for a user that does not land
 * @param inOrbit whether it circles the Moon at its height, at the speed that gravity sets
 */
public record Course(
    double speed, double headingDeg, double turnRadius, double landAfter, boolean inOrbit) {
  /** The limits of every path, in m/s and m/s². */
  public static final double FASTEST = PathAudit.FASTEST;

  public static final double STRONGEST = PathAudit.STRONGEST;

  /** Whether it leaves the ground or comes down to it, and so cannot follow the terrain. */
  public boolean flies() {
    return inOrbit || landAfter > 0;
  }

  /** The largest acceleration of the turn, the braking or the descent from that height, in m/s². */
  public double acceleration(double height) {
    double turning = turnRadius == 0 ? 0 : speed * speed / Math.abs(turnRadius);
    return landAfter == 0
        ? turning
        : Math.max(turning, Math.max(speed, 6 * Math.abs(height) / landAfter) / landAfter);
  }

  /** The motion that begins at that site. */
  public Motion from(Site start) {
    return new Travel(this, start);
  }

  /** The direction from the Moon's centre to the user turns about a fixed axis. */
  private static final class Travel implements Motion {
    private final Course course;
    private final double height;
    private final Vector3D up;
    private final Vector3D axis;

    /** About the axis at the start, in rad/s. */
    private final double rate;

    Travel(Course course, Site start) {
      this.course = course;
      height = start.heightM();
      double radius = Moon.RADIUS + height;
      double[] axes = start.axes();
      double heading = Math.toRadians(course.headingDeg);
      up = new Vector3D(start.up());
      var left =
          new Vector3D(
              -Math.cos(heading), new Vector3D(axes[0], axes[1], axes[2]),
              Math.sin(heading), new Vector3D(axes[3], axes[4], axes[5]));
      // The angle from the user to the centre of its turn, towards the left.
      double reach = course.turnRadius == 0 ? Math.PI / 2 : -course.turnRadius / radius;
      axis = new Vector3D(Math.cos(reach), up, Math.sin(reach), left);
      rate =
          (course.inOrbit ? Math.sqrt(Moon.GM / radius) : course.speed)
              / (radius * Math.sin(reach));
    }

    @Override
    public void state(double t, double[] out) {
      double span = course.landAfter;
      double done = span == 0 ? 0 : Math.min(1, t / span);
      double angle = rate * (span == 0 ? t : span * done * (1 - done / 2));
      double radius = Moon.RADIUS + height * (1 - done * done * (3 - 2 * done));
      double climb = span == 0 ? 0 : -6 * height * done * (1 - done) / span;
      Vector3D outward = turned(up, axis, angle);
      Vector3D position = outward.scalarMultiply(radius);
      var velocity = new Vector3D(rate * (1 - done), axis.crossProduct(position), climb, outward);
      if (course.inOrbit) {
        // The orbit's plane is fixed in space, and the Moon turns beneath it.
        Vector3D spin = Vector3D.PLUS_K.scalarMultiply(Ephemeris.SPIN);
        velocity =
            turned(
                velocity.subtract(spin.crossProduct(position)),
                Vector3D.PLUS_K,
                -Ephemeris.SPIN * t);
        position = turned(position, Vector3D.PLUS_K, -Ephemeris.SPIN * t);
      }
      System.arraycopy(position.toArray(), 0, out, 0, 3);
      System.arraycopy(velocity.toArray(), 0, out, 3, 3);
    }

    private static Vector3D turned(Vector3D vector, Vector3D axis, double angle) {
      return new Rotation(axis, angle, RotationConvention.VECTOR_OPERATOR).applyTo(vector);
    }

    @Override
    public DoubleSummaryStatistics heights() {
      return DoubleStream.of(height, course.landAfter == 0 ? height : 0).summaryStatistics();
    }
  }
}
