package lnss.firmware.receiver;

import java.util.Arrays;
import lnss.firmware.wire.Fix;

/**
 * Dilution of precision (DOP) from lines of sight. Subtracting the mean direction eliminates the
 * clock term, and leaves a 3×3 matrix that is inverted in closed form. Speed matters, because the
 * studies call this a billion times.
 *
 * <p>Source: Misra and Enge (2006), Global Positioning System: Signals, Measurements, and
 * Performance, 2nd ed.
 */
public final class Dop {
  /** Geometry worse than this GDOP counts as singular. */
  public static final double SINGULAR = 1000;

  private int count;
  private double e;
  private double n;
  private double u;
  private double ee;
  private double en;
  private double eu;
  private double nn;
  private double nu;
  private double uu;
  private double aiding;

  public void clear() {
    count = 0;
    e = 0;
    n = 0;
    u = 0;
    ee = 0;
    en = 0;
    eu = 0;
    nn = 0;
    nu = 0;
    uu = 0;
    aiding = 0;
  }

  /** Adds a satellite by its unit line-of-sight vector, in east, north and up. */
  public void add(double east, double north, double up) {
    count++;
    accumulate(east, north, up, 1);
  }

  public void remove(double east, double north, double up) {
    count--;
    accumulate(east, north, up, -1);
  }

  private void accumulate(double east, double north, double up, double sign) {
    double se = sign * east;
    double sn = sign * north;
    double su = sign * up;
    e += se;
    n += sn;
    u += su;
    ee += se * east;
    en += se * north;
    eu += se * up;
    nn += sn * north;
    nu += sn * up;
    uu += su * up;
  }

  /** Counts a known height as one more measurement of the same weight. */
  public void addHeight() {
    aiding = 1;
  }

  public int count() {
    return count;
  }

  /** Fills in the five values in the order of {@link Fix#dop}; NaN if the geometry is singular. */
  public void compute(double[] dop) {
    squares(dop);
    for (int i = 0; i < dop.length; i++) {
      dop[i] = Math.sqrt(dop[i]);
    }
  }

  /** Fills in the squares of the values that {@link #compute} gives. */
  public void squares(double[] dop) {
    double share = 1.0 / count;
    double me = e * share;
    double mn = n * share;
    double mu = u * share;
    double a = ee - e * me;
    double b = en - e * mn;
    double c = eu - e * mu;
    double d = nn - n * mn;
    double f = nu - n * mu;
    double g = uu - u * mu + aiding;
    double qee = d * g - f * f;
    double qnn = a * g - c * c;
    double quu = a * d - b * b;
    double qen = c * f - b * g;
    double qeu = b * f - c * d;
    double qnu = b * c - a * f;
    double determinant = a * qee + b * qen + c * qeu;
    double scale = 1 / determinant;
    dop[Fix.HDOP] = (qee + qnn) * scale;
    dop[Fix.VDOP] = quu * scale;
    dop[Fix.PDOP] = dop[Fix.HDOP] + dop[Fix.VDOP];
    dop[Fix.TDOP] =
        share
            + scale
                * (me * me * qee
                    + mn * mn * qnn
                    + mu * mu * quu
                    + 2 * (me * mn * qen + me * mu * qeu + mn * mu * qnu));
    dop[Fix.GDOP] = dop[Fix.PDOP] + dop[Fix.TDOP];
    if (!(count + aiding >= 4 && determinant > 1e-14 && dop[Fix.GDOP] < SINGULAR * SINGULAR)) {
      Arrays.fill(dop, Double.NaN);
    }
  }
}
