package lnss.api;

/**
 * A source of {@link Samples} on the vehicle. The order is the code on the wire.
 *
 * <p>The body axes are forward, right and down. An attitude is the unit quaternion w, x, y, z, in
 * Hamilton's convention, that turns a vector from body axes into ME axes.
 */
public enum Sensor {
  /**
   * The inertial measurement unit. A sample holds three increments of angle (rad) and then three of
   * velocity (m/s), in body axes, over the interval that ends at the sample's time.
   */
  IMU(6),
  /** A sample is the range to the ground along the body's down axis, in metres. */
  ALTIMETER(1),
  /** A sample is the distance driven forward in the interval that ends at its time, in metres. */
  ODOMETER(1),
  /** A sample is an attitude. */
  STAR_TRACKER(4),
  /**
   * The state from which inertial navigation starts, in one sample at time 0: an attitude, and then
   * the IMU's ME position and velocity, which are NaN unless the scenario gives them a sigma.
   */
  INITIAL_STATE(10);

  /** The number of values in a sample. */
  public final int width;

  Sensor(int width) {
    this.width = width;
  }
}
