package lnss.rig.judge;

import lnss.api.SensorSuite;
import lnss.world.Truth;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * How far an uncalibrated strapdown solution may drift since the satellites last gave a solution.
 * It is the sigma for a device that coasts on its IMU and states none of its own. For a step of h
 * seconds in which the specific force adds up to at most F, by the IMU's data sheet:
 *
 * <pre>{@code
 * σθ = √3 (initial sigma + gyro bias · t + angle random walk · √t + scale · angle turned)
 * σv ← σv + F (σθ + √3 scale) + h (√3 accelerometer bias + gravity) + √3 random walk · Δ√t
 * σr ← σr + h σv
 * }</pre>
 */
final class DeadReckoning {
  private static final double AXES = Math.sqrt(3);

  /** The gravity at the surface, and what a point mass leaves out of it, in m/s². */
  private static final double GRAVITY = 1.63;

  private static final double ANOMALY = 0.002;

  /** The least sigmas of an initial state, in m and m/s. */
  private static final double LEAST_POSITION = 0.01;

  private static final double LEAST_VELOCITY = 0.001;

  /** The sigmas, in m and m/s. They are 0 without an IMU. */
  double position;

  double velocity;

  private final SensorSuite.@Nullable Imu sheet;
  private double time;
  private double blind;
  private double turned;
  private Vector3D lastVelocity = Vector3D.ZERO;
  private @Nullable Rotation lastAttitude;

  DeadReckoning(@Nullable SensorSuite suite) {
    sheet = suite == null ? null : suite.imu();
    if (sheet != null && !Double.isNaN(sheet.positionSigma())) {
      position = LEAST_POSITION + AXES * sheet.positionSigma();
      velocity = LEAST_VELOCITY + AXES * sheet.velocitySigma();
    }
  }

  /**
   * Moves on to an epoch.
   *
   * @param now in seconds from the start
   * @param rates what the epoch's range rates allow; null if they give no solution
   */
  void follow(double now, Truth truth, @Nullable Snapshot rates) {
    if (sheet == null || Double.isNaN(truth.attitude[0])) {
      return;
    }
    Rotation attitude = Attitudes.ofQuaternion(truth.attitude);
    var trueVelocity = new Vector3D(truth.state[3], truth.state[4], truth.state[5]);
    double h = now - time;
    double push = GRAVITY * h + (lastAttitude == null ? 0 : trueVelocity.distance(lastVelocity));
    turned += lastAttitude == null ? 0 : Rotation.distance(lastAttitude, attitude);
    time = now;
    lastAttitude = attitude;
    lastVelocity = trueVelocity;
    if (rates != null) {
      blind = 0;
      position = 0;
      velocity = Math.hypot(rates.sigma(Axis.HORIZONTAL), rates.sigma(Axis.VERTICAL));
      return;
    }
    SensorSuite.Triad gyro = sheet.gyro();
    SensorSuite.Triad accelerometer = sheet.accelerometer();
    double tilt =
        sheet.attitudeSigma()
            + bias(gyro) * now
            + gyro.randomWalk() * Math.sqrt(now)
            + scale(gyro) * turned;
    velocity +=
        AXES
                * (push * (tilt + scale(accelerometer))
                    + h * bias(accelerometer)
                    + accelerometer.randomWalk() * (Math.sqrt(blind + h) - Math.sqrt(blind)))
            + h * ANOMALY;
    position += h * velocity;
    blind += h;
  }

  private static double bias(SensorSuite.Triad triad) {
    return Math.hypot(triad.bias(), triad.instability());
  }

  private static double scale(SensorSuite.Triad triad) {
    return Math.hypot(triad.scale(), triad.misalignment());
  }
}
