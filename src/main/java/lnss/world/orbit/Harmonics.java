package lnss.world.orbit;

import lnss.world.moon.GravityField;

/**
 * The acceleration of the non-spherical field by Pines' formulation, which has no singularity at
 * the poles. Immutable and shared.
 *
 * <p>With (s, t, u) the unit position and A(n,m) the derived Legendre functions of u, the potential
 * is GM/r · Σ (R/r)ⁿ A(n,m) · Re[(C − iS)(s + it)ᵐ]. Since dA(n,m)/du is a multiple of A(n,m+1),
 * one pass down each order's column feeds both that order's sums and the slope of the order before.
 *
 * <p>Source: Pines (1973), Uniform Representation of the Gravitational Potential and Its
 * Derivatives, AIAA Journal 11(11).
 */
final class Harmonics {
  /** Per term: two recursion factors, then C and S plain, times n + m + 1, and as slope terms. */
  private static final int STRIDE = 8;

  /** A degree is left out at radii where it adds less than this, in m/s². */
  private static final double NEGLIGIBLE = 2e-14;

  private final double gm;
  private final double radius;
  private final double[][] columns;
  private final double[] sectoral;
  private final double[] reach;

  /** With {@code trimmed}, degrees are dropped where they are negligible. */
  Harmonics(GravityField field, int degree, int order, boolean trimmed) {
    gm = field.gm();
    radius = field.radius();
    columns = new double[Math.min(order + 1, degree) + 1][];
    sectoral = new double[columns.length];
    for (int m = 0; m < columns.length; m++) {
      sectoral[m] = m == 0 ? 1 : sectoral[m - 1] * Math.sqrt(m == 1 ? 3 : (2.0 * m + 1) / (2 * m));
      columns[m] = column(field, degree, order, m);
    }
    reach = new double[degree + 1];
    for (int n = 0; n <= degree; n++) {
      double power = 0;
      for (int m = 0; m <= n; m++) {
        power += Math.pow(field.cosine()[n][m], 2) + Math.pow(field.sine()[n][m], 2);
      }
      double atSurface = gm / (radius * radius) * Math.sqrt(power * (n + 1) * (2 * n + 1));
      reach[n] =
          trimmed && n > 2
              ? radius * Math.pow(atSurface / NEGLIGIBLE, 1.0 / (n + 2))
              : Double.POSITIVE_INFINITY;
    }
  }

  private static double[] column(GravityField field, int degree, int order, int m) {
    double[] terms = new double[(degree - m + 1) * STRIDE];
    for (int n = m, k = 0; n <= degree; n++, k += STRIDE) {
      double next = n + 1.0;
      terms[k] = Math.sqrt((2 * next + 1) * (2 * next - 1) / ((next - m) * (next + m)));
      terms[k + 1] =
          n == m
              ? 0
              : Math.sqrt(
                  (2 * next + 1) * (n + m) * (n - m) / ((2 * next - 3) * (next - m) * (next + m)));
      if (m <= order) {
        terms[k + 2] = field.cosine()[n][m];
        terms[k + 3] = field.sine()[n][m];
        terms[k + 4] = (n + m + 1) * terms[k + 2];
        terms[k + 5] = (n + m + 1) * terms[k + 3];
      }
      if (m > 0) {
        double slope = Math.sqrt((next - m) * (n + m) / (m == 1 ? 2 : 1));
        terms[k + 6] = slope * field.cosine()[n][m - 1];
        terms[k + 7] = slope * field.sine()[n][m - 1];
      }
    }
    return terms;
  }

  /** Position and acceleration are in the principal axes. */
  void acceleration(double x, double y, double z, double[] out) {
    double r = Math.sqrt(x * x + y * y + z * z);
    double inverse = 1 / r;
    double s = x * inverse;
    double t = y * inverse;
    double u = z * inverse;
    // The series diverges underground, where only the look-ahead past an impact goes.
    double ratio = Math.min(radius * inverse, 1.001);
    double ratioU = ratio * u;
    double ratio2 = ratio * ratio;
    int degree = reach.length - 1;
    while (r > reach[degree]) {
      degree--;
    }
    double ax = 0;
    double ay = 0;
    double az = 0;
    double radial = 0;
    double real = 1;
    double imaginary = 0;
    double realBefore = 0;
    double imaginaryBefore = 0;
    double power = 1;
    for (int m = 0; m < columns.length && m <= degree; m++) {
      double[] terms = columns[m];
      double a = sectoral[m] * power;
      double below = 0;
      double c = 0;
      double sn = 0;
      double cRadial = 0;
      double sRadial = 0;
      double cSlope = 0;
      double sSlope = 0;
      for (int k = 0, end = (degree - m + 1) * STRIDE; k < end; k += STRIDE) {
        c += a * terms[k + 2];
        sn += a * terms[k + 3];
        cRadial += a * terms[k + 4];
        sRadial += a * terms[k + 5];
        cSlope += a * terms[k + 6];
        sSlope += a * terms[k + 7];
        double above = terms[k] * ratioU * a - terms[k + 1] * ratio2 * below;
        below = a;
        a = above;
      }
      ax += m * (c * realBefore + sn * imaginaryBefore);
      ay += m * (sn * realBefore - c * imaginaryBefore);
      az += cSlope * realBefore + sSlope * imaginaryBefore;
      radial += cRadial * real + sRadial * imaginary;
      realBefore = real;
      imaginaryBefore = imaginary;
      real = s * realBefore - t * imaginaryBefore;
      imaginary = s * imaginaryBefore + t * realBefore;
      power *= ratio;
    }
    radial += u * az;
    double scale = gm * inverse * inverse;
    out[0] = scale * (ax - s * radial);
    out[1] = scale * (ay - t * radial);
    out[2] = scale * (az - u * radial);
  }
}
