package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.wire.SensorData;

/**
 * Compares the odometer's distance with the travel d along the body's forward axis, which the
 * inertial solution has summed over the same T seconds:
 *
 * <pre>{@code
 * distance = (1 + k + s) d      δd = T (C e₁) · (δv + v × ψ)
 * }</pre>
 */
final class OdometerAid extends Aid {
  /** The least sigma of the speed, in m/s. */
  private static final double FLOOR = 0.001;

  /** The correlation time of the errors that the model leaves out, in seconds. */
  private static final double LASTING = 10;

  private final SensorSuite.Odometer sheet;

  OdometerAid(StateEstimate state, Mechanisation inertial, SensorSuite.Odometer sheet) {
    super(Sensor.ODOMETER, state, inertial, sheet.noise() * sheet.interval());
    this.sheet = sheet;
    state.reset(InertialStates.ODOMETER_SCALE, 0, sheet.scale());
    state.reset(InertialStates.SLIP, 0, sheet.slip());
  }

  @Override
  void measure(Measurements in, Samples samples, int sample) {
    double distance = samples.value(sample, 0);
    double kept = SatelliteStates.kept(Math.abs(distance) / SensorSuite.Odometer.SLIP_DISTANCE);
    state.decay(InertialStates.SLIP, kept, sheet.slip() * sheet.slip() * (1 - kept * kept));
    // After a gap in either sensor, or a restart, the two do not cover the same span.
    if (Math.abs(inertial.travel.time - sheet.interval()) < 2 * SensorData.TOLERANCE) {
      compare(distance, inertial.travel.distance);
    }
    inertial.travel.restart(inertial.isDriving() && inertial.placed);
  }

  private void compare(double distance, double travel) {
    double interval = sheet.interval();
    double factor = 1 + state.mean[InertialStates.ODOMETER_SCALE] + state.mean[InertialStates.SLIP];
    update.begin(1);
    inertial.travel.partials(0, factor * interval, update);
    // The estimate's own noise must not pass for travel that could reveal the scale.
    double sure = inertial.travel.isMoving() ? travel : 0;
    update.partial(InertialStates.ODOMETER_SCALE, sure);
    update.partial(InertialStates.SLIP, sure);
    double noise = interval * (FLOOR + sheet.noise() + inertial.unseenSpeed());
    // The model leaves out the square of the attitude error, and how the velocity's error has grown
    // within the interval. Such errors last, so they must not be averaged away.
    double lasting =
        Math.abs(travel) * InertialStates.attitudeVariance(state)
            + Math.abs(travel - sure) * (sheet.scale() + sheet.slip())
            + interval * interval / 2 * Math.sqrt(inertial.errors.forceVariance);
    take(
        0,
        distance - factor * travel,
        noise * noise + inertial.travel.variance + LASTING / interval * lasting * lasting);
    if (isAdmitted()) {
      apply();
    }
  }
}
