package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.SensorData;

/**
 * Compares the odometer's distance with the travel d along the body's axes that the inertial
 * solution has summed over the same T seconds. Wheels that are on the ground also allow little
 * travel to the side or downward, which ties the heading to the track, and holds a standing rover
 * still.
 *
 * <pre>{@code
 * distance = (1 + k + s) d[forward]      0 = d[right]      0 = d[down]
 * δd       = T Cᵀ (δv + v × ψ)
 * }</pre>
 */
final class OdometerAid extends Aid {
  /** The correlation time of a side slip, in seconds. Its variance is scaled up to cover that. */
  private static final double SLIP_TIME = 10;

  /** The seconds by which the body may lag behind a turn of its track. */
  private static final double LAG = 1;

  /** The least sigma of a speed, in m/s. */
  private static final double FLOOR = 0.001;

  /** A side slip beyond this many sigmas is left out. */
  private static final double SKID = 4;

  private final SensorSuite.Odometer sheet;
  private final double sideSlip;
  private final double[] velocity = new double[3];
  private final double[] axis = new double[3];

  /** The side slip is the sigma of the angle between the body's forward axis and its track. */
  OdometerAid(
      StateEstimate state, Mechanisation inertial, SensorSuite.Odometer sheet, double sideSlip) {
    super(Sensor.ODOMETER, state, inertial, sheet.noise() * sheet.interval());
    this.sheet = sheet;
    this.sideSlip = sideSlip;
    state.reset(InertialStates.ODOMETER_SCALE, 0, sheet.scale());
    state.reset(InertialStates.SLIP, 0, sheet.slip());
  }

  @Override
  void measure(Measurements in, Samples samples, int sample) {
    double distance = samples.value(sample, 0);
    double kept = SatelliteStates.kept(Math.abs(distance) / SensorSuite.Odometer.SLIP_DISTANCE);
    state.decay(InertialStates.SLIP, kept, sheet.slip() * sheet.slip() * (1 - kept * kept));
    // After a gap in either sensor, or a restart, the two do not cover the same span.
    if (Math.abs(inertial.travelTime - sheet.interval()) < 2 * SensorData.TOLERANCE
        && roll(distance)) {
      constrain(1);
      constrain(2);
    }
    inertial.restartTravel();
  }

  private boolean roll(double distance) {
    double forward = inertial.travel[0];
    double factor = 1 + state.mean[InertialStates.ODOMETER_SCALE] + state.mean[InertialStates.SLIP];
    begin(0, factor);
    // The estimate's own noise must not pass for travel that could reveal the scale.
    double sure =
        forward * forward > 9 * sheet.interval() * sheet.interval() * velocityVariance()
            ? forward
            : 0;
    update.partial(InertialStates.ODOMETER_SCALE, sure);
    update.partial(InertialStates.SLIP, sure);
    double noise =
        sheet.interval() * (FLOOR + sheet.noise() + inertial.unseenSpeed())
            + Math.abs(forward) * InertialStates.attitudeVariance(state)
            + Math.abs(forward - sure) * (sheet.scale() + sheet.slip());
    take(0, distance - factor * forward, noise * noise + inertial.travelVariance);
    boolean admitted = isAdmitted();
    if (admitted) {
      apply();
    }
    return admitted;
  }

  private void constrain(int bodyAxis) {
    double[] rate = inertial.strapdown.angularRate;
    double angle = sideSlip + LAG * Math.sqrt(LocalAxes.dot(rate, rate));
    double sigma =
        angle * Math.abs(inertial.travel[0]) + sheet.interval() * (FLOOR + inertial.unseenSpeed());
    begin(bodyAxis, 1);
    double sigmas =
        update.takeResidual(
            -inertial.travel[bodyAxis],
            sigma * sigma * Math.max(1, SLIP_TIME / sheet.interval()) + inertial.travelVariance);
    if (Math.abs(sigmas) < SKID) {
      apply();
    }
  }

  private double velocityVariance() {
    return state.variance(Dynamics.VELOCITY)
        + state.variance(Dynamics.VELOCITY + 1)
        + state.variance(Dynamics.VELOCITY + 2);
  }

  /** Begins an update with the partial derivatives of the travel along one axis, times a factor. */
  private void begin(int bodyAxis, double factor) {
    update.begin(1);
    System.arraycopy(state.mean, Dynamics.VELOCITY, velocity, 0, 3);
    boolean moving = LocalAxes.dot(velocity, velocity) > 9 * velocityVariance();
    for (int i = 0; i < 3; i++) {
      axis[i] = factor * sheet.interval() * inertial.strapdown.attitude.matrix[3 * i + bodyAxis];
    }
    for (int i = 0; i < 3; i++) {
      update.partial(Dynamics.VELOCITY + i, axis[i]);
      update.partial(
          InertialStates.ATTITUDE + i, moving ? Orientation.cross(axis, velocity, i) : 0);
    }
  }
}
