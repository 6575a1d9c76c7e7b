package lnss.world.body;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.moon.Moon;
import lnss.world.terrain.Terrain;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** A beam along the body's down axis, which reads the range to where it first meets the ground. */
final class Altimeter extends Instrument {
  /** The beam advances by its height over this, which is safe on slopes of up to 60°. */
  private static final double CAUTION = 2;

  /** The least advance, in metres and as a share of the range so far. */
  private static final double LEAST_STEP = 0.01;

  private static final double LEAST_SHARE = 0.001;
  private static final int BISECTIONS = 16;

  private final SensorSuite.Altimeter sheet;
  private final Terrain terrain;
  private final Noise noise;

  Altimeter(SensorSuite.Altimeter sheet, Terrain terrain, Faults faults, Noise noise) {
    super(Sensor.ALTIMETER, sheet.interval(), false, faults);
    this.sheet = sheet;
    this.terrain = terrain;
    this.noise = noise;
  }

  @Override
  boolean read(BodyState body, double[] out) {
    double range = range(body.position(), body.attitude().applyTo(Vector3D.PLUS_K));
    out[0] =
        range
            + (sheet.sigma() + sheet.relativeSigma() * range) * noise.gaussian()
            + fault(Fault.Kind.ALTIMETER_BIAS);
    return range <= sheet.maxRange();
  }

  /** NaN if the beam starts under the ground, leaves the maps, or meets nothing in its reach. */
  private double range(Vector3D from, Vector3D beam) {
    double near = 0;
    double far = 0;
    double height = clearance(from);
    if (height < -LEAST_STEP) {
      return Double.NaN;
    }
    while (height > 0 && far <= sheet.maxRange()) {
      near = far;
      far += Math.max(height / CAUTION, LEAST_STEP + LEAST_SHARE * far);
      height = clearance(from.add(far, beam));
    }
    for (int k = 0; k < BISECTIONS && height <= 0; k++) {
      double middle = (near + far) / 2;
      if (clearance(from.add(middle, beam)) > 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return height <= 0 ? (near + far) / 2 : Double.NaN;
  }

  private double clearance(Vector3D point) {
    return point.getNorm()
        - Moon.RADIUS
        - (terrain.isEmpty() ? sheet.groundHeight() : terrain.height(point.toArray()));
  }
}
