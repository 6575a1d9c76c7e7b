package lnss.firmware.receiver.kalman;

import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Ephemeris;

/** The filter's model of the acceleration of a free body, as seen from the rotating ME frame. */
enum Gravity {
  /** A point mass and the flattening, with GRGM900C's J2. */
  J2(1.5 * 2.0323e-4 * 1_738_000.0 * 1_738_000.0),
  POINT_MASS(0);

  /** 3/2 J2 R². */
  private final double flattening;

  Gravity(double flattening) {
    this.flattening = flattening;
  }

  /**
   * Gives gravitation plus the centrifugal and Coriolis terms, in m/s², for the position and
   * velocity at their indices in a state vector.
   */
  void pull(double[] state, double[] out) {
    double r2 = LocalAxes.dot(state, state);
    double central = -Ephemeris.GM / (r2 * Math.sqrt(r2));
    double flat = flattening / r2;
    double equatorial = central * (1 + flat * (1 - 5 * state[2] * state[2] / r2));
    double spin = Ephemeris.SPIN;
    out[0] = (equatorial + spin * spin) * state[0] + 2 * spin * state[Dynamics.VELOCITY + 1];
    out[1] = (equatorial + spin * spin) * state[1] - 2 * spin * state[Dynamics.VELOCITY];
    out[2] = (equatorial + 2 * central * flat) * state[2];
  }

  /** One element of the point mass's gradient at that position, times a span of h seconds. */
  static double gradient(double[] position, int i, int j, double h) {
    double r2 = LocalAxes.dot(position, position);
    double strength = h * Ephemeris.GM / (r2 * Math.sqrt(r2));
    return strength * (3 * position[i] * position[j] / r2 - (i == j ? 1 : 0));
  }
}
