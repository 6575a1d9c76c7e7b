package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.firmware.receiver.LocalAxes;

/**
 * The specific force about which the error model is linearised.
 *
 * <p>A turn about the specific force changes no measurement, so only a change of that force's
 * direction reveals the heading. The estimated force also changes by noise and by the estimate's
 * own errors, and a filter that took those for manoeuvres would become sure of a wrong heading. The
 * reference therefore keeps its direction until the estimated force leaves it by more than 4σ. When
 * a far better estimate only refines the direction, the attitude's covariance is turned with it, so
 * that nothing is learnt from that change. The rule is this project's own.
 */
final class ReferenceForce {
  private static final double SIGMAS = 4;

  /** In ME axes: a unit vector, or zero until there has been a significant force. */
  final double[] direction = new double[3];

  /** The reference, in the unit of the estimate that was last given. */
  final double[] force = new double[3];

  /** The rotation vector by which the last call refined the direction; zero if it did not. */
  final double[] refinement = new double[3];

  /** The squared part of the last estimate that the reference leaves out. */
  double squaredRest;

  /** The variance of the direction when it was set, in rad². */
  private double variance;

  /**
   * Follows an estimate of the force, or of a multiple of it, whose errors have that total
   * variance.
   */
  void follow(double[] estimate, double itsVariance) {
    double squared = LocalAxes.dot(estimate, estimate);
    double along = LocalAxes.dot(estimate, direction);
    Arrays.fill(refinement, 0);
    if (squared <= SIGMAS * SIGMAS * itsVariance) {
      along = 0;
    } else if (squared - along * along > SIGMAS * SIGMAS * (itsVariance + variance * squared)
        || along <= 0) {
      along = point(estimate, squared, itsVariance);
    } else if (4 * itsVariance < variance * squared) {
      for (int i = 0; i < 3; i++) {
        refinement[i] = Orientation.cross(direction, estimate, i) / Math.sqrt(squared);
      }
      along = point(estimate, squared, itsVariance);
    }
    for (int i = 0; i < 3; i++) {
      force[i] = along * direction[i];
    }
    squaredRest = Math.max(0, squared - along * along);
  }

  /** Takes the estimate's direction, and returns its length. */
  private double point(double[] estimate, double squared, double itsVariance) {
    double length = Math.sqrt(squared);
    for (int i = 0; i < 3; i++) {
      direction[i] = estimate[i] / length;
    }
    variance = itsVariance / squared;
    return length;
  }
}
