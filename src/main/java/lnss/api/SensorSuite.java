package lnss.api;

import org.jspecify.annotations.Nullable;

/**
 * The data sheets of a vehicle's sensors, in SI units. They state the size of each error as a
 * sigma, and never the error itself. A sensor that the vehicle lacks is null, and an interval is
 * the time between two samples.
 *
 * @param leverArm from the sensors to the antenna, in body axes
 * @param mapsGround whether the receiver's map is a {@link Measurements#groundMap}
 */
public record SensorSuite(
    double[] leverArm,
    boolean mapsGround,
    @Nullable Imu imu,
    @Nullable Altimeter altimeter,
    @Nullable Odometer odometer,
    @Nullable StarTracker starTracker) {

  /**
   * The errors of three gyros or three accelerometers, on each axis. A rate is in rad/s for gyros
   * and in m/s² for accelerometers, and an increment is in rad or m/s.
   *
   * @param bias the turn-on bias, a rate that is constant within a run
   * @param instability the in-run bias, a rate that follows a first-order Gauss–Markov process
   * @param correlationTime of the in-run bias
   * @param randomWalk the white noise, as an increment per √s
   * @param scale the scale factor's error, as a ratio
   * @param misalignment the share of each other axis that an axis senses
   * @param quantum the step of the increments; 0 if they are not quantised
   * @param range the rate at which an axis saturates
   */
  public record Triad(
      double bias,
      double instability,
      double correlationTime,
      double randomWalk,
      double scale,
      double misalignment,
      double quantum,
      double range) {}

  /**
   * The inertial measurement unit. The three sigmas are those of the {@link Sensor#INITIAL_STATE}
   * on each axis; the last two are NaN if it holds only an attitude.
   */
  public record Imu(
      double interval,
      Triad gyro,
      Triad accelerometer,
      double attitudeSigma,
      double positionSigma,
      double velocitySigma) {}

  /**
   * An altimeter whose noise has the sigma {@code sigma + relativeSigma × range}.
   *
   * @param groundHeight above the sphere, where the ground is level; NaN on terrain
   */
  public record Altimeter(
      double interval, double sigma, double relativeSigma, double maxRange, double groundHeight) {}

  /**
   * An odometer.
   *
   * @param scale the constant error of the distance, as a ratio
   * @param slip the error that changes over {@link #SLIP_DISTANCE}, as a ratio
   * @param noise the white noise of the mean speed in one sample
   */
  public record Odometer(double interval, double scale, double slip, double noise) {
    /** The correlation distance of the slip, in metres. */
    public static final double SLIP_DISTANCE = 10;
  }

  /** A star tracker that looks along the body's up axis, with its noise across and about it. */
  public record StarTracker(double interval, double crossSigma, double aboutSigma) {}

  public boolean has(Sensor sensor) {
    return switch (sensor) {
      case IMU, INITIAL_STATE -> imu != null;
      case ALTIMETER -> altimeter != null;
      case ODOMETER -> odometer != null;
      case STAR_TRACKER -> starTracker != null;
    };
  }
}
