package lnss.world.user;

import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * An attitude and its rate.
 *
 * @param rate relative to the Moon, in body axes, in rad/s
 */
public record Turning(Rotation attitude, Vector3D rate) {
  /**
   * That many seconds into a steady turn from one attitude to another, which takes {@code span}.
   */
  public static Turning between(Rotation from, Rotation to, double span, double seconds) {
    Vector3D rate = Attitudes.turn(from, to).scalarMultiply(1 / span);
    return new Turning(from.applyTo(Attitudes.ofVector(rate.scalarMultiply(seconds))), rate);
  }
}
