package lnss.world.body;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** The state that a vehicle is told at the start, which is as wrong as its stated sigmas. */
final class InitialState extends Instrument {
  private final SensorSuite.Imu sheet;
  private final Noise noise;

  InitialState(SensorSuite.Imu sheet, Faults faults, Noise noise) {
    super(Sensor.INITIAL_STATE, Fault.FOR_GOOD / 1e9, false, faults);
    this.sheet = sheet;
    this.noise = noise;
  }

  @Override
  boolean read(BodyState body, double[] out) {
    Attitudes.toQuaternion(
        body.attitude().applyTo(Attitudes.ofVector(error(sheet.attitudeSigma()))), out);
    System.arraycopy(body.position().add(error(sheet.positionSigma())).toArray(), 0, out, 4, 3);
    System.arraycopy(body.velocity().add(error(sheet.velocitySigma())).toArray(), 0, out, 7, 3);
    return true;
  }

  /** NaN for a sigma of NaN. */
  private Vector3D error(double sigma) {
    return new Vector3D(noise.gaussian(), noise.gaussian(), noise.gaussian()).scalarMultiply(sigma);
  }
}
