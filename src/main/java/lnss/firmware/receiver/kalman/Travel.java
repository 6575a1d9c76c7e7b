package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.firmware.receiver.LocalAxes;

/** The estimated velocity in body axes, and its integral along the forward axis, for the wheels. */
final class Travel {
  /** The forward distance in metres, and the seconds that it covers, which are NaN after a gap. */
  double distance;

  double time = Double.NaN;

  /** The variance that jerks within the IMU's samples have added to the distance, in m². */
  double variance;

  private final StateEstimate state;
  private final Orientation attitude;
  private final InertialErrors errors;
  private final double[] velocity = new double[3];
  private final double[] axis = new double[3];
  private double lastSpeed;

  Travel(StateEstimate state, Orientation attitude, InertialErrors errors) {
    this.state = state;
    this.errors = errors;
    this.attitude = attitude;
  }

  /** The velocity along one of the body's axes, in m/s. */
  double speed(int bodyAxis) {
    return attitude.toBody(state.mean, Dynamics.VELOCITY, bodyAxis);
  }

  /** Begins a new sum; or none, if the IMU is not being integrated. */
  void restart(boolean integrating) {
    distance = 0;
    variance = 0;
    time = integrating ? 0 : Double.NaN;
    lastSpeed = speed(0);
  }

  /** An increment of h seconds has been integrated. */
  void advance(double h) {
    double speed = speed(0);
    distance += h / 2 * (lastSpeed + speed);
    variance += h * h * (speed - lastSpeed) * (speed - lastSpeed) * (1.0 / 12);
    time += h;
    lastSpeed = speed;
  }

  /** The estimate has been corrected, and the correction holds for the whole sum. */
  void revise() {
    double speed = speed(0);
    distance += time * (speed - lastSpeed);
    lastSpeed = speed;
  }

  /** The sum of the three velocities' variances. */
  double velocityVariance() {
    return state.variance(Dynamics.VELOCITY)
        + state.variance(Dynamics.VELOCITY + 1)
        + state.variance(Dynamics.VELOCITY + 2);
  }

  /** Whether the velocity is more than 3σ from zero. */
  boolean isMoving() {
    return sureShare() > 0;
  }

  /**
   * The share of the speed that lies beyond 3σ of its error. The rest may be the IMU's drift, which
   * a map can cancel at every epoch, so that the estimate stays on one wrong slope.
   */
  double sureShare() {
    System.arraycopy(state.mean, Dynamics.VELOCITY, velocity, 0, 3);
    double squared = LocalAxes.dot(velocity, velocity);
    double doubt = 9 * Math.max(0, velocityVariance());
    return squared > doubt ? 1 - Math.sqrt(doubt / squared) : 0;
  }

  /**
   * Sets the partial derivatives of a multiple of one {@link #speed}. A velocity that may be only
   * noise tells nothing of the attitude.
   */
  void partials(int bodyAxis, double factor, Update update) {
    if (!isMoving()) {
      Arrays.fill(velocity, 0);
    }
    errors.lineariseAbout(velocity);
    for (int i = 0; i < 3; i++) {
      axis[i] = factor * attitude.matrix[3 * i + bodyAxis];
    }
    for (int i = 0; i < 3; i++) {
      update.partial(Dynamics.VELOCITY + i, axis[i]);
      update.partial(InertialStates.ATTITUDE + i, Orientation.cross(axis, velocity, i));
    }
  }
}
