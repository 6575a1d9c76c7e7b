package lnss.world.body;

import lnss.world.orbit.Environment;
import lnss.world.orbit.Gravitation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * The acceleration of a free body as seen from the turning Moon: gravitation, and the centrifugal
 * and Coriolis terms. The small perturbations and the spin change slowly, so they are renewed ten
 * times a second.
 */
final class FreeFall {
  private static final double RENEWAL = 0.1;

  private final Gravitation gravitation;
  private double renewed = Double.NEGATIVE_INFINITY;
  private Vector3D perturbation = Vector3D.ZERO;
  private Vector3D trend = Vector3D.ZERO;

  /** The Moon's angular velocity, in ME axes, as of the last {@link #acceleration}. */
  Vector3D spin = Vector3D.ZERO;

  FreeFall(Environment environment) {
    gravitation = new Gravitation(environment);
  }

  /** In ME axes. Times never go back. */
  Vector3D acceleration(double t, Vector3D position, Vector3D velocity) {
    if (t - renewed >= RENEWAL) {
      Vector3D fresh = gravitation.perturbation(t, position);
      trend = fresh.subtract(perturbation).scalarMultiply(1 / (t - renewed));
      perturbation = fresh;
      spin = gravitation.spin(t);
      renewed = t;
    }
    Vector3D turning = spin.crossProduct(spin.crossProduct(position).add(2, velocity));
    return gravitation
        .central(position)
        .add(perturbation)
        .add(t - renewed, trend)
        .subtract(turning);
  }
}
