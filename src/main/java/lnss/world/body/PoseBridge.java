package lnss.world.body;

import lnss.world.user.Motion;
import lnss.world.user.Turning;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Live poses as a continuous motion. They are known only at the epochs, so between two epochs the
 * vehicle follows the cubic that meets both positions and both velocities, and turns steadily.
 */
final class PoseBridge implements Motion {
  private final Motion poses;
  private final double[] from = new double[6];
  private final double[] to = new double[6];
  private double fromTime = Double.NaN;
  private double toTime = Double.NaN;
  private @Nullable Rotation fromAttitude;
  private @Nullable Rotation toAttitude;
  private double now;

  PoseBridge(Motion poses) {
    this.poses = poses;
  }

  /**
   * Takes the pose at a new epoch.
   *
   * @param attitude the body's at the last epoch; null before the first
   */
  void reach(double t, @Nullable Rotation attitude) {
    if (t == toTime) {
      return;
    }
    System.arraycopy(to, 0, from, 0, 6);
    fromTime = toTime;
    toTime = t;
    poses.state(t, to);
    Turning given = poses.turning();
    fromAttitude = attitude;
    toAttitude = given == null ? null : given.attitude();
  }

  /** The mean acceleration between the two epochs, which has none of the cubic's swings. */
  Vector3D acceleration() {
    return Double.isNaN(fromTime)
        ? Vector3D.ZERO
        : new Vector3D(to[3] - from[3], to[4] - from[4], to[5] - from[5])
            .scalarMultiply(1 / (toTime - fromTime));
  }

  @Override
  public void state(double t, double[] out) {
    now = t;
    if (Double.isNaN(fromTime) || t >= toTime) {
      System.arraycopy(to, 0, out, 0, 6);
      return;
    }
    double span = toTime - fromTime;
    double x = t - fromTime;
    for (int i = 0; i < 3; i++) {
      double secant = (to[i] - from[i]) / span;
      double square = (3 * secant - 2 * from[i + 3] - to[i + 3]) / span;
      double cube = (from[i + 3] + to[i + 3] - 2 * secant) / (span * span);
      out[i] = from[i] + x * (from[i + 3] + x * (square + x * cube));
      out[i + 3] = from[i + 3] + x * (2 * square + 3 * x * cube);
    }
  }

  @Override
  public @Nullable Turning turning() {
    if (toAttitude == null) {
      return null;
    }
    return fromAttitude == null
        ? new Turning(toAttitude, Vector3D.ZERO)
        : Turning.between(fromAttitude, toAttitude, toTime - fromTime, now - fromTime);
  }
}
