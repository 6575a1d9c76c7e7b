package lnss.world.body;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Wheels that count the distance d along the body's forward axis. Their slip s is a Gauss–Markov
 * process in that distance, and the scale error k is drawn once:
 *
 * <pre>{@code
 * measured = (1 + k + s + slip of a fault) d + (bias of a fault + σ w) interval
 * }</pre>
 */
final class Odometer extends Instrument {
  private final SensorSuite.Odometer sheet;
  private final Noise noise;
  private final double scale;
  private double slip;
  private double distance;

  Odometer(SensorSuite.Odometer sheet, Faults faults, Noise noise) {
    super(Sensor.ODOMETER, sheet.interval(), true, faults);
    this.sheet = sheet;
    this.noise = noise;
    scale = sheet.scale() * noise.gaussian();
    slip = sheet.slip() * noise.gaussian();
  }

  @Override
  void integrate(BodyState from, BodyState to) {
    Vector3D forward =
        from.attitude().applyTo(Vector3D.PLUS_I).add(to.attitude().applyTo(Vector3D.PLUS_I));
    distance += to.position().subtract(from.position()).dotProduct(forward) / 2;
  }

  @Override
  boolean read(BodyState body, double[] out) {
    double kept = StrictMath.exp(-Math.abs(distance) / SensorSuite.Odometer.SLIP_DISTANCE);
    slip = kept * slip + sheet.slip() * Math.sqrt(1 - kept * kept) * noise.gaussian();
    out[0] =
        (1 + scale + slip + fault(Fault.Kind.WHEEL_SLIP)) * distance
            + (fault(Fault.Kind.ODOMETER_BIAS) + sheet.noise() * noise.gaussian()) * interval;
    distance = 0;
    return true;
  }
}
