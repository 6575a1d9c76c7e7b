package lnss.world.body;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Reads the attitude with white noise. Nothing blinds it, and it gives its result in ME axes. */
final class StarTracker extends Instrument {
  private final SensorSuite.StarTracker sheet;
  private final Noise noise;

  StarTracker(SensorSuite.StarTracker sheet, Faults faults, Noise noise) {
    super(Sensor.STAR_TRACKER, sheet.interval(), false, faults);
    this.sheet = sheet;
    this.noise = noise;
  }

  @Override
  boolean read(BodyState body, double[] out) {
    var error =
        new Vector3D(
            sheet.crossSigma() * noise.gaussian()
                + Math.toRadians(fault(Fault.Kind.STAR_TRACKER_BIAS)),
            sheet.crossSigma() * noise.gaussian(),
            sheet.aboutSigma() * noise.gaussian());
    Attitudes.toQuaternion(body.attitude().applyTo(Attitudes.ofVector(error)), out);
    return true;
  }
}
