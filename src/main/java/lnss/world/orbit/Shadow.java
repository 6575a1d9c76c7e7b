package lnss.world.orbit;

import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.util.FastMath;

/**
 * How much of the Sun's disc the Moon and the Earth leave visible. All positions are in MCI.
 *
 * <p>Source: Montenbruck and Gill (2000), Satellite Orbits: Models, Methods and Applications.
 */
final class Shadow {
  private static final double SUN_RADIUS = 695_700e3;
  private static final double EARTH_RADIUS = 6_378_137;
  private static final double[] ORIGIN = new double[3];

  /** A little more than the half-angle at which a penumbra widens. */
  private static final double SPREAD = 0.005;

  private Shadow() {}

  static double sunlight(double[] r, double[] sun, double[] earth) {
    return past(r, sun, ORIGIN, Moon.RADIUS) * past(r, sun, earth, EARTH_RADIUS);
  }

  /** False only if no shadow lies within the margin, in metres. */
  static boolean isNear(double[] r, double[] sun, double[] earth, double margin) {
    return isBehind(r, sun, ORIGIN, Moon.RADIUS + margin)
        || isBehind(r, sun, earth, EARTH_RADIUS + margin);
  }

  private static boolean isBehind(double[] r, double[] sun, double[] body, double radius) {
    double x = r[0] - body[0];
    double y = r[1] - body[1];
    double z = r[2] - body[2];
    double sx = sun[0] - body[0];
    double sy = sun[1] - body[1];
    double sz = sun[2] - body[2];
    double along = -(x * sx + y * sy + z * sz);
    if (along < 0) {
      return false;
    }
    along /= Math.sqrt(sx * sx + sy * sy + sz * sz);
    double width = radius + SPREAD * along;
    return x * x + y * y + z * z - along * along < width * width;
  }

  /** The angular radii of the Sun and a body, and the angle between their centres. */
  private record Discs(double sun, double body, double apart) {
    static Discs of(double[] r, double[] sun, double[] body, double radius) {
      Vector3D toSun = new Vector3D(sun[0] - r[0], sun[1] - r[1], sun[2] - r[2]);
      Vector3D toBody = new Vector3D(body[0] - r[0], body[1] - r[1], body[2] - r[2]);
      return new Discs(
          FastMath.asin(SUN_RADIUS / toSun.getNorm()),
          FastMath.asin(Math.min(1, radius / toBody.getNorm())),
          Vector3D.angle(toSun, toBody));
    }

    double toContact() {
      return Math.abs(Math.abs(apart - body) - sun);
    }
  }

  /** A lower bound, from the fastest that the Moon's and the Earth's limbs can cross the sky. */
  static double secondsToEdge(double[] r, double[] sun, double[] earth, double gm) {
    double moonRate = 3 * Math.sqrt(gm / Math.pow(Vectors.norm(r), 3));
    double earthRate = 1e-5;
    return Math.min(
        Discs.of(r, sun, ORIGIN, Moon.RADIUS).toContact() / moonRate,
        Discs.of(r, sun, earth, EARTH_RADIUS).toContact() / earthRate);
  }

  /** The overlap of two discs on the sky. */
  private static double past(double[] r, double[] sun, double[] body, double radius) {
    if (!isBehind(r, sun, body, radius + 1000)) {
      return 1;
    }
    Discs discs = Discs.of(r, sun, body, radius);
    double a = discs.sun;
    double b = discs.body;
    double c = discs.apart;
    if (c >= a + b) {
      return 1;
    }
    if (c <= Math.abs(b - a)) {
      return Math.max(0, 1 - b * b / (a * a));
    }
    double x = (c * c + a * a - b * b) / (2 * c);
    double y = Math.sqrt(Math.max(0, a * a - x * x));
    return 1
        - (a * a * Math.atan2(y, x) + b * b * Math.atan2(y, c - x) - c * y) / (Math.PI * a * a);
  }
}
