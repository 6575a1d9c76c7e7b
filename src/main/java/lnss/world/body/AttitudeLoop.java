package lnss.world.body;

import lnss.world.user.Attitudes;
import lnss.world.user.Turning;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Turns a body towards its aim. A path's acceleration and a map's slope jump, and no body could
 * follow those jumps. The loop is of second order and critically damped, and has no lag in a steady
 * turn. With e the turn that is left to make:
 *
 * <pre>{@code
 * ω = w + 2 Ω e      dw/dt = Ω² e      Ω = 2.5 rad/s
 * }</pre>
 *
 * <p>The rate ω is set at each tick, and changes evenly over the next one.
 */
final class AttitudeLoop {
  /** In seconds. */
  static final double TICK = 0.05;

  private static final double BANDWIDTH = 2.5;

  /** The fastest turn, in rad/s. */
  private static final double FASTEST = Math.toRadians(60);

  private Rotation attitude;
  private Vector3D rate = Vector3D.ZERO;
  private Vector3D acceleration = Vector3D.ZERO;
  private Vector3D steady = Vector3D.ZERO;

  /** It starts at rest. */
  AttitudeLoop(Rotation start) {
    attitude = start;
  }

  /** That many seconds after the last tick. */
  Turning after(double seconds) {
    Vector3D turn = new Vector3D(seconds, rate, seconds * seconds / 2, acceleration);
    return new Turning(attitude.applyTo(Attitudes.ofVector(turn)), rate.add(seconds, acceleration));
  }

  /** Moves on by one tick, and steers for that aim. */
  void tick(Rotation aim) {
    Turning now = after(TICK);
    Rotation reached = now.attitude();
    attitude =
        new Rotation(reached.getQ0(), reached.getQ1(), reached.getQ2(), reached.getQ3(), true);
    rate = now.rate();
    Vector3D error = Attitudes.turn(attitude, aim);
    Vector3D wanted = steady.add(2 * BANDWIDTH, error);
    if (wanted.getNorm() < FASTEST) {
      steady = steady.add(BANDWIDTH * BANDWIDTH * TICK, error);
    } else {
      wanted = wanted.scalarMultiply(FASTEST / wanted.getNorm());
    }
    acceleration = wanted.subtract(rate).scalarMultiply(1 / TICK);
  }
}
