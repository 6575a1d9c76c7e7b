package lnss.world.orbit;

import java.util.function.IntToDoubleFunction;
import lnss.world.moon.Moon;

/**
 * How the Earth changes the EOF elements on average, per second (the paper's Eq. 4).
 *
 * <p>Source: Kang, Jeong, Park, Song and Kee (2025), Design of Navigation Satellite Constellation
 * for Lunar South Pole PNT.
 */
public record SecularRates(
    double eccentricity, double inclination, double node, double perilune, double meanAnomaly) {
  /** The Earth's tidal strength GM/d³. The paper's n² would count the Moon's mass in it too. */
  private static final double TIDE = Moon.EARTH_GM / Math.pow(384_400e3, 3);

  /** The Earth's mean motion about the Moon. */
  private static final double EARTH_RATE = 2 * Math.PI / (27.321661 * 86_400);

  /**
   * What averaging over the month leaves out: Brown's term, smaller by the orbit's period over the
   * month. On a frozen orbit Eq. 4's own terms in ω cancel, so there it is as large as what
   * remains. The rates are Lagrange's, by differences of the disturbing function in Delaunay's
   * variables.
   */
  public static SecularRates secondOrder(Elements orbit, double gm) {
    double l = Math.sqrt(gm * orbit.a());
    double g = l * Math.sqrt(1 - orbit.e() * orbit.e());
    double h = g * Math.cos(orbit.inclination());
    double[] at = {l, g, h, orbit.perilune()};
    IntToDoubleFunction slope =
        i -> {
          double step = i < 3 ? 1e-6 * l : 1e-6;
          double[] above = at.clone();
          double[] below = at.clone();
          above[i] += step;
          below[i] -= step;
          return (brown(above, gm) - brown(below, gm)) / (2 * step);
        };
    double torque = slope.applyAsDouble(3);
    return new SecularRates(
        -g * torque / (l * l * orbit.e()),
        torque / (g * Math.tan(orbit.inclination())),
        -slope.applyAsDouble(2),
        -slope.applyAsDouble(1),
        -slope.applyAsDouble(0));
  }

  private static double brown(double[] delaunay, double gm) {
    double a = delaunay[0] * delaunay[0] / gm;
    double e2 = 1 - Math.pow(delaunay[1] / delaunay[0], 2);
    double polar = delaunay[2] / delaunay[0];
    double ez2 =
        e2 * (1 - Math.pow(delaunay[2] / delaunay[1], 2)) * Math.pow(Math.sin(delaunay[3]), 2);
    return 27.0
        / 64
        * TIDE
        * TIDE
        * a
        * a
        / (Math.sqrt(gm / (a * a * a)) * EARTH_RATE)
        * polar
        * ((1 - polar * polar) / 3 + 8 * e2 - 5 * ez2);
  }

  public static SecularRates of(Elements orbit, double gm) {
    double scale = TIDE / orbit.meanMotion(gm);
    double e2 = orbit.e() * orbit.e();
    double minor = Math.sqrt(1 - e2);
    double cos = Math.cos(orbit.inclination());
    double cos2 = cos * cos;
    double sin2w = Math.sin(2 * orbit.perilune());
    double cos2w = Math.cos(2 * orbit.perilune());
    return new SecularRates(
        15.0 / 8 * scale * orbit.e() * minor * (1 - cos2) * sin2w,
        -15.0 / 16 * scale * e2 / minor * Math.sin(2 * orbit.inclination()) * sin2w,
        3.0 / 8 * scale * cos / minor * (5 * e2 * cos2w - 3 * e2 - 2),
        3.0 / 8 * scale / minor * (5 * cos2 - 1 + e2 + 5 * (1 - e2 - cos2) * cos2w),
        // The paper prints cos²ω here.
        -scale / 8 * ((3 * e2 + 7) * (3 * cos2 - 1) + 15 * (1 + e2) * (1 - cos2) * cos2w));
  }
}
