package lnss.embed;

import java.util.Arrays;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import lnss.world.user.Attitudes;
import lnss.world.user.LivePose;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Where the user is, with its velocity and its attitude if those are known. It is immutable. A pose
 * that no user can have, or that holds a NaN, throws {@link IllegalArgumentException}.
 */
public final class Pose {
  private final Site site;
  private final Vector3D velocityEnu;

  private final @Nullable Rotation attitude;

  private Pose(Site site, Vector3D velocityEnu) {
    this(site, velocityEnu, null);
  }

  private Pose(Site site, Vector3D velocityEnu, @Nullable Rotation attitude) {
    this.attitude = attitude;
    this.site = site;
    this.velocityEnu = velocityEnu;
    LivePose.flaw(site, velocityEnu)
        .ifPresent(
            flaw -> {
              throw new IllegalArgumentException("pose: " + flaw);
            });
  }

  /**
   * By selenographic coordinates, with the height above the sphere of {@link
   * lnss.api.Measurements#MOON_RADIUS}. The velocity is taken from the move since the last pose.
   */
  public static Pose at(double latitudeDeg, double longitudeDeg, double heightM) {
    return new Pose(new Site(latitudeDeg, longitudeDeg, heightM), Vector3D.NaN);
  }

  /**
   * By position and velocity in the mean-Earth (ME) axes, in metres and seconds. A fourth number,
   * such as the clock term of a {@link lnss.api.Solution}, is ignored.
   */
  public static Pose of(double[] position, double[] velocity) {
    if (position.length < 3 || position.length > 4 || velocity.length < 3 || velocity.length > 4) {
      throw new IllegalArgumentException(
          "pose: the position has "
              + position.length
              + " numbers, and the velocity "
              + velocity.length
              + ". Give x, y and z of each.");
    }
    Site site = Site.of(position);
    double[] axes = site.axes();
    double[] local = new double[3];
    Arrays.setAll(
        local,
        i ->
            axes[3 * i] * velocity[0]
                + axes[3 * i + 1] * velocity[1]
                + axes[3 * i + 2] * velocity[2]);
    return new Pose(site, Vector3D.NaN).moving(local[0], local[1], local[2]);
  }

  /** By position in the ME axes. The velocity is taken from the move since the last pose. */
  public static Pose of(double[] position) {
    return new Pose(of(position, new double[3]).site, Vector3D.NaN);
  }

  /** A copy with that velocity over the ground, in metres a second. */
  public Pose moving(double eastMps, double northMps, double upMps) {
    var given = new Vector3D(eastMps, northMps, upMps);
    if (given.isNaN()) {
      throw new IllegalArgumentException(
          "pose: the velocity holds a NaN. Give three numbers, or no velocity.");
    }
    return new Pose(site, given, attitude);
  }

  /** A copy with that attitude about the local north, east and down: yaw, then pitch, then roll. */
  public Pose facing(double rollDeg, double pitchDeg, double yawDeg) {
    if (!Double.isFinite(rollDeg + pitchDeg + yawDeg)) {
      throw new IllegalArgumentException(
          "pose: an angle is not finite. Give three numbers, or no attitude.");
    }
    return new Pose(site, velocityEnu, Attitudes.ofAngles(site, rollDeg, pitchDeg, yawDeg));
  }

  /** A copy with that attitude, as the quaternion that {@link lnss.api.Sensor} defines. */
  public Pose facing(double[] quaternion) {
    if (quaternion.length != 4
        || !(Math.abs(Math.hypot(Vectors.norm(quaternion), quaternion[3]) - 1) < 0.01)) {
      throw new IllegalArgumentException(
          "pose: the attitude is "
              + Arrays.toString(quaternion)
              + ". Give w, x, y and z of a quaternion whose length is 1.");
    }
    return new Pose(site, velocityEnu, Attitudes.ofQuaternion(quaternion));
  }

  /** Null if it is not known. */
  @Nullable Rotation attitude() {
    return attitude;
  }

  Site site() {
    return site;
  }

  /** NaN if it is not known. */
  Vector3D velocityEnu() {
    return velocityEnu;
  }
}
