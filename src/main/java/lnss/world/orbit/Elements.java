package lnss.world.orbit;

import java.util.Arrays;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.RealMatrix;

/**
 * Osculating Keplerian elements of an ellipse, in metres and radians.
 *
 * <p>Source: Montenbruck and Gill (2000), Satellite Orbits: Models, Methods and Applications.
 */
public record Elements(
    double a, double e, double inclination, double node, double perilune, double meanAnomaly) {
  public Elements withA(double newA) {
    return new Elements(newA, e, inclination, node, perilune, meanAnomaly);
  }

  public double meanMotion(double gm) {
    return Math.sqrt(gm / (a * a * a));
  }

  /** The same two-body orbit some seconds later. */
  public Elements after(double seconds, double gm) {
    return new Elements(
        a,
        e,
        inclination,
        node,
        perilune,
        Math.IEEEremainder(meanAnomaly + meanMotion(gm) * seconds, 2 * Math.PI));
  }

  /** Position and velocity in MCI, given the matrix that takes MCI to the elements' axes. */
  public double[] toState(double gm, RealMatrix toFrame) {
    double anomaly = eccentricAnomaly();
    double minor = Math.sqrt(1 - e * e);
    double speed = a * meanMotion(gm) / (1 - e * Math.cos(anomaly));
    var ascending = new Vector3D(Math.cos(node), Math.sin(node), 0);
    var ahead =
        new Vector3D(
            -Math.sin(node) * Math.cos(inclination),
            Math.cos(node) * Math.cos(inclination),
            Math.sin(inclination));
    var p = new Vector3D(Math.cos(perilune), ascending, Math.sin(perilune), ahead);
    var q = new Vector3D(-Math.sin(perilune), ascending, Math.cos(perilune), ahead);
    double[] r =
        toFrame.preMultiply(
            new Vector3D(a * (Math.cos(anomaly) - e), p, a * minor * Math.sin(anomaly), q)
                .toArray());
    double[] v =
        toFrame.preMultiply(
            new Vector3D(-speed * Math.sin(anomaly), p, speed * minor * Math.cos(anomaly), q)
                .toArray());
    return new double[] {r[0], r[1], r[2], v[0], v[1], v[2]};
  }

  public static Elements of(double[] mci, double gm, RealMatrix toFrame) {
    var r = new Vector3D(toFrame.operate(Arrays.copyOfRange(mci, 0, 3)));
    var v = new Vector3D(toFrame.operate(Arrays.copyOfRange(mci, 3, 6)));
    Vector3D normal = r.crossProduct(v).normalize();
    double a = semiMajorAxis(mci, gm);
    double eCos = 1 - r.getNorm() / a;
    double eSin = r.dotProduct(v) / Math.sqrt(gm * a);
    double e = Math.hypot(eCos, eSin);
    double node = Math.atan2(normal.getX(), -normal.getY());
    var ascending = new Vector3D(Math.cos(node), Math.sin(node), 0);
    double latitude =
        Math.atan2(r.dotProduct(normal.crossProduct(ascending)), r.dotProduct(ascending));
    double trueAnomaly = Math.atan2(Math.sqrt(1 - e * e) * eSin, eCos - e * e);
    return new Elements(
        a,
        e,
        Math.acos(normal.getZ()),
        turn(node),
        turn(latitude - trueAnomaly),
        turn(Math.atan2(eSin, eCos) - eSin));
  }

  public static double meanAnomaly(double trueAnomaly, double e) {
    double eccentric =
        Math.atan2(Math.sqrt(1 - e * e) * Math.sin(trueAnomaly), e + Math.cos(trueAnomaly));
    return eccentric - e * Math.sin(eccentric);
  }

  /** From the vis-viva equation. */
  public static double semiMajorAxis(double[] s, double gm) {
    return 1 / (2 / Vectors.norm(s) - (s[3] * s[3] + s[4] * s[4] + s[5] * s[5]) / gm);
  }

  private double eccentricAnomaly() {
    double mean = Math.IEEEremainder(meanAnomaly, 2 * Math.PI);
    double anomaly =
        mean + 0.85 * e * Math.signum(mean); // Danby's start converges for any ellipse.
    for (int i = 0; i < 30; i++) {
      anomaly -= (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
    }
    return anomaly;
  }

  private static double turn(double angle) {
    return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
  }
}
