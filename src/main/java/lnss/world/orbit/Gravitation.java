package lnss.world.orbit;

import java.util.Arrays;
import lnss.world.moon.Sky;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * The gravitation at a vehicle, as its accelerometers cannot feel it: the Moon's field, and the
 * tides of the Earth and the Sun. Vectors are in ME axes. It keeps scratch space, so it serves one
 * thread.
 */
public final class Gravitation {
  private final Sky sky;
  private final ForceModel model;
  private final double[] axes = new double[9];
  private final double[] rate = new double[9];
  private final double[] inertial = new double[3];
  private final double[] pull = new double[3];

  public Gravitation(Environment environment) {
    Forces all = environment.forces();
    sky = environment.sky();
    model =
        new ForceModel(
            environment.withForces(
                new Forces(all.earth(), all.sun(), all.degree(), all.order(), 0)),
            false);
  }

  /** The attraction of the Moon's whole mass at its centre. */
  public Vector3D central(Vector3D position) {
    double squared = position.getNormSq();
    return position.scalarMultiply(-model.gm / (squared * Math.sqrt(squared)));
  }

  /** All the rest, at that many seconds from the start. */
  public Vector3D perturbation(double t, Vector3D position) {
    sky.toMeanEarth(t, axes);
    Arrays.setAll(
        inertial,
        i ->
            axes[i] * position.getX()
                + axes[i + 3] * position.getY()
                + axes[i + 6] * position.getZ());
    model.sunlitPerturbation(t, inertial, pull);
    return new Vector3D(
        row(axes, 0).dotProduct(new Vector3D(pull)),
        row(axes, 1).dotProduct(new Vector3D(pull)),
        row(axes, 2).dotProduct(new Vector3D(pull)));
  }

  /** The Moon's angular velocity with its librations, in rad/s. */
  public Vector3D spin(double t) {
    sky.toMeanEarth(t, axes);
    sky.toMeanEarthRate(t, rate);
    return new Vector3D(
        row(rate, 1).dotProduct(row(axes, 2)),
        row(rate, 2).dotProduct(row(axes, 0)),
        row(rate, 0).dotProduct(row(axes, 1)));
  }

  private static Vector3D row(double[] matrix, int i) {
    return new Vector3D(matrix[3 * i], matrix[3 * i + 1], matrix[3 * i + 2]);
  }
}
