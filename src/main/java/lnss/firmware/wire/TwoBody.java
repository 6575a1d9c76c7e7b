package lnss.firmware.wire;

/**
 * Kepler motion by universal variables. It needs no library function but the square root, so every
 * processor gets the same bits.
 *
 * <p>Source: Bate, Mueller and White (1971), Fundamentals of Astrodynamics.
 */
final class TwoBody {
  private static final double ROOT_GM = Math.sqrt(Ephemeris.GM);

  /** 1/n!, for the Stumpff series. */
  private static final double[] INVERSE_FACTORIAL = new double[32];

  static {
    INVERSE_FACTORIAL[0] = 1;
    for (int n = 1; n < INVERSE_FACTORIAL.length; n++) {
      INVERSE_FACTORIAL[n] = INVERSE_FACTORIAL[n - 1] / n;
    }
  }

  private final double[] start = new double[6];
  private double radius;
  private double inverseRadius;
  private double radial;
  private double inverseAxis;

  void startAt(double[] state) {
    System.arraycopy(state, 0, start, 0, 6);
    radius = Math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2]);
    inverseRadius = 1 / radius;
    radial = (state[0] * state[3] + state[1] * state[4] + state[2] * state[5]) / ROOT_GM;
    inverseAxis =
        2 / radius
            - (state[3] * state[3] + state[4] * state[4] + state[5] * state[5]) / Ephemeris.GM;
  }

  /** Position and velocity up to half an hour before or after. */
  void state(double seconds, double[] out) {
    double goal = ROOT_GM * seconds;
    double excess = 1 - inverseAxis * radius;
    double chi = goal * inverseRadius;
    double bend = radial * chi * inverseRadius / 2;
    double stretch = excess * chi * chi * inverseRadius / 6;
    if (Math.abs(bend) + Math.abs(stretch) < 0.2) {
      chi *= 1 - bend + 2 * bend * bend - stretch;
    }
    for (int pass = 0; ; pass++) {
      double z = inverseAxis * chi * chi;
      double c = 0;
      double s = 0;
      for (int n = Math.abs(z) < 0.2 ? 12 : 30; n >= 2; n -= 2) {
        c = INVERSE_FACTORIAL[n] - z * c;
        s = INVERSE_FACTORIAL[n + 1] - z * s;
      }
      double u2 = chi * chi * c;
      double u3 = chi * chi * chi * s;
      double u1 = chi - inverseAxis * u3;
      double r = radius + radial * u1 + excess * u2;
      double miss = radius * u1 + radial * u2 + u3 - goal;
      if (Math.abs(miss) < 1e-8 * ROOT_GM || pass == 20) {
        double inverse = 1 / r;
        double f = 1 - u2 * inverseRadius;
        double g = seconds - u3 * (1 / ROOT_GM);
        double fRate = -ROOT_GM * u1 * inverse * inverseRadius;
        double gRate = 1 - u2 * inverse;
        for (int i = 0; i < 3; i++) {
          out[i] = f * start[i] + g * start[i + 3];
          out[i + 3] = fRate * start[i] + gRate * start[i + 3];
        }
        return;
      }
      // Halley's step.
      chi -= miss * r / (r * r - miss * (radial * (1 - inverseAxis * u2) + excess * u1) / 2);
    }
  }
}
