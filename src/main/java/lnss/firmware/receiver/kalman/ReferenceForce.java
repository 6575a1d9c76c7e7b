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
 * that nothing is learnt from that change.
 *
 * <p>A force that turns slowly must not move the reference in steps. A step would claim a sudden
 * tilt in proportion to the heading's error, whereas the real tilt builds up slowly and may hide in
 * the drift of the gyros. So catching up with such a force is a refinement too, and the reference
 * then turns on at a rate that each catch-up corrects. These rules are this project's own.
 */
final class ReferenceForce {
  private static final double SIGMAS = 4;

  /** Steps that follow each other within this many seconds are as good as a smooth turn. */
  private static final double SLOW = 2.5;

  /** The share of a missed rate that is taken up. Noise has helped any lag over the threshold. */
  private static final double GAIN = 0.5;

  /** In ME axes: a unit vector, or zero until there has been a significant force. */
  final double[] direction = new double[3];

  /** The reference, in the unit of the estimate that was last given. */
  final double[] force = new double[3];

  /** The rotation vector by which the last call refined the direction; zero if it did not. */
  final double[] refinement = new double[3];

  /** The squared rate of a slow turn that the last call caught up with, in rad²/s²; else zero. */
  double squaredMissedRate;

  /** The seconds since the direction was set. */
  double age;

  /** The squared part of the last estimate that the reference leaves out. */
  double squaredRest;

  /** The variance of the direction when it was set, in rad². */
  private double variance;

  /** The angular rate at which the direction turns, in ME axes, in rad/s. */
  private final double[] rate = new double[3];

  private final double[] last = new double[3];

  /**
   * Follows an estimate of the force, or of a multiple of it, whose errors have that total
   * variance.
   *
   * @param span the seconds since the last call
   * @param observed whether signals measure the velocity. If not, a step can do no harm
   */
  void follow(double[] estimate, double itsVariance, double span, boolean observed) {
    advance(span);
    double squared = LocalAxes.dot(estimate, estimate);
    double along = LocalAxes.dot(estimate, direction);
    boolean apart = squared - along * along > SIGMAS * SIGMAS * (itsVariance + variance * squared);
    Arrays.fill(refinement, 0);
    squaredMissedRate = 0;
    if (squared <= SIGMAS * SIGMAS * itsVariance) {
      along = 0;
      Arrays.fill(rate, 0);
    } else if (along <= 0
        || (apart && (!observed || age < SLOW || isSudden(estimate, itsVariance)))) {
      Arrays.fill(rate, 0);
      along = point(estimate, squared, itsVariance);
    } else if (apart || 4 * itsVariance < variance * squared) {
      for (int i = 0; i < 3; i++) {
        refinement[i] = Orientation.cross(direction, estimate, i) / Math.sqrt(squared);
        rate[i] += apart ? GAIN * refinement[i] / age : 0;
      }
      squaredMissedRate = apart ? LocalAxes.dot(refinement, refinement) / (age * age) : 0;
      along = point(estimate, squared, itsVariance);
    }
    for (int i = 0; i < 3; i++) {
      force[i] = along * direction[i];
    }
    squaredRest = Math.max(0, squared - along * along);
    System.arraycopy(estimate, 0, last, 0, 3);
  }

  /** Turns the direction at its rate. */
  private void advance(double span) {
    age += span;
    for (int i = 0; i < 3; i++) {
      force[i] = direction[i] + span * Orientation.cross(rate, direction, i);
    }
    double length = Math.sqrt(LocalAxes.dot(force, force));
    for (int i = 0; i < 3 && length > 0; i++) {
      direction[i] = force[i] / length;
    }
  }

  /** Whether the estimate's direction has changed significantly since the last call. */
  private boolean isSudden(double[] estimate, double itsVariance) {
    double along = LocalAxes.dot(estimate, last);
    double across = LocalAxes.dot(estimate, estimate) - along * along / LocalAxes.dot(last, last);
    return !(across < SIGMAS * SIGMAS * itsVariance);
  }

  /** Takes the estimate's direction, and returns its length. */
  private double point(double[] estimate, double squared, double itsVariance) {
    double length = Math.sqrt(squared);
    for (int i = 0; i < 3; i++) {
      direction[i] = estimate[i] / length;
    }
    variance = itsVariance / squared;
    age = 0;
    return length;
  }
}
