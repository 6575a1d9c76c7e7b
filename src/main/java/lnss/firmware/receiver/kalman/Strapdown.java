package lnss.firmware.receiver.kalman;

import lnss.firmware.wire.Ephemeris;

/**
 * Strapdown integration in the rotating ME frame. That frame is Cartesian, so the pole is a place
 * like any other. For increments of angle α and velocity ν over h seconds, with α′ and ν′ those
 * before them and ω the Moon's spin:
 *
 * <pre>{@code
 * φ  = α + α′ × α / 12                                          coning
 * u  = ν + α × ν / 2 + α × (α × ν) / 6 + (α′ × ν + ν′ × α) / 12   rotation and sculling
 * Δv = (I − [ω×] h / 2) C u + (g + a) h                          g at mid-interval
 * r ← r + (v + Δv / 2) h        v ← v + Δv        C ← exp(−[ω×] h) C exp([φ×])
 * }</pre>
 *
 * <p>Here g is the pull of {@link Gravity}, and a is the filter's estimate of what g leaves out.
 */
final class Strapdown {
  final Orientation attitude = new Orientation();

  /** The specific force's part in the last change of velocity, in ME axes, in m/s. */
  final double[] push = new double[3];

  /** The body's angular rate in the last increment, in body axes, in rad/s. */
  final double[] angularRate = new double[3];

  /** The specific force in the last increment, in body axes, in m/s². */
  final double[] force = new double[3];

  /** The squared change of the angular rate from the increment before, in rad²/s². */
  double squaredRateChange;

  private final Gravity gravity;
  private final double[] rotation = new double[3];
  private final double[] swept = new double[3];
  private final double[] body = new double[3];
  private final double[] middle = new double[Dynamics.VELOCITY + 3];
  private final double[] pull = new double[3];
  private boolean continuous;

  Strapdown(Gravity gravity) {
    this.gravity = gravity;
  }

  /** The next increments do not follow on from the last. */
  void interrupt() {
    continuous = false;
  }

  /** Turns the attitude by one increment, and finds the push that goes with it. */
  void turn(double[] angle, double[] velocity, double h) {
    double weight = continuous ? h * (1.0 / 12) : 0;
    for (int i = 0; i < 3; i++) {
      rotation[i] = angle[i] + weight * Orientation.cross(angularRate, angle, i);
      swept[i] = Orientation.cross(angle, velocity, i);
    }
    for (int i = 0; i < 3; i++) {
      body[i] =
          velocity[i]
              + swept[i] / 2
              + Orientation.cross(angle, swept, i) * (1.0 / 6)
              + weight
                  * (Orientation.cross(angularRate, velocity, i)
                      + Orientation.cross(force, angle, i));
    }
    double inverse = 1 / h;
    squaredRateChange = 0;
    for (int i = 0; i < 3; i++) {
      push[i] = attitude.toMeanEarth(body, i);
      double change = angle[i] * inverse - angularRate[i];
      squaredRateChange += change * change;
      angularRate[i] = angle[i] * inverse;
      force[i] = velocity[i] * inverse;
    }
    double spin = Ephemeris.SPIN * h;
    double x = push[0];
    push[0] += spin / 2 * push[1];
    push[1] -= spin / 2 * x;
    attitude.advance(rotation, spin);
    continuous = true;
  }

  /** Moves the position and velocity in a state vector over the increment that was just turned. */
  void move(double[] state, double h) {
    for (int i = 0, v = Dynamics.VELOCITY; i < 3; i++, v++) {
      middle[i] = state[i] + h / 2 * state[v];
      middle[v] = state[v] + (push[i] + h * pull[i]) / 2;
    }
    gravity.pull(middle, pull);
    for (int i = 0, v = Dynamics.VELOCITY; i < 3; i++, v++) {
      double change = push[i] + h * (pull[i] + state[Dynamics.ACCELERATION + i]);
      state[i] += h * (state[v] + change / 2);
      state[v] += change;
    }
  }
}
