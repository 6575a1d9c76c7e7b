package lnss.firmware.receiver;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Exact measurements of a user under up to eight satellites that fly in straight lines, and the
 * textbook matrices that go with them. The site is on no axis, so that every component matters.
 */
public final class Scene {
  public static final Site SITE = new Site(-55, 40, 0);
  public static final Vector3D EAST = axis(0);
  public static final Vector3D NORTH = axis(1);
  public static final Vector3D UP = axis(2);
  public static final Vector3D START = new Vector3D(SITE.position());

  private static final double[] AZIMUTH_DEG = {20, 100, 230, 340, 160, 290, 55, 195};
  private static final double[] ELEVATION_DEG = {75, 20, 25, 15, 45, 50, 35, 12};

  public int count;
  public Vector3D start = START;
  public Vector3D velocity = Vector3D.ZERO;
  public Vector3D acceleration = Vector3D.ZERO;
  public double bias = 1000;
  public double drift = 2;

  public Scene(int count) {
    this.count = count;
  }

  private static Vector3D axis(int k) {
    return new Vector3D(Arrays.copyOfRange(SITE.axes(), 3 * k, 3 * k + 3));
  }

  public static Vector3D local(double east, double north, double up) {
    return new Vector3D(east, EAST, north, NORTH, up, UP);
  }

  public static Vector3D vector(double[] values) {
    return new Vector3D(values[0], values[1], values[2]);
  }

  public static void set(double[] target, Vector3D value) {
    System.arraycopy(value.toArray(), 0, target, 0, 3);
  }

  /** The position and the clock's bias. */
  public double[] state(double t) {
    Vector3D p = new Vector3D(1, start, t, velocity, t * t / 2, acceleration);
    return new double[] {p.getX(), p.getY(), p.getZ(), bias + drift * t};
  }

  /** The velocity and the clock's drift. */
  public double[] rates(double t) {
    Vector3D v = velocity.add(t, acceleration);
    return new double[] {v.getX(), v.getY(), v.getZ(), drift};
  }

  /** The PRNs count from 1. */
  public Measurements at(double t) {
    var in = new Measurements();
    Vector3D user = vector(state(t));
    in.time = t;
    in.count = count;
    in.mapHeightSigma = 3;
    set(in.approximatePosition, user);
    for (int k = 0; k < count; k++) {
      double azimuth = Math.toRadians(AZIMUTH_DEG[k]);
      double elevation = Math.toRadians(ELEVATION_DEG[k]);
      Vector3D towards =
          local(
              Math.cos(elevation) * Math.sin(azimuth),
              Math.cos(elevation) * Math.cos(azimuth),
              Math.sin(elevation));
      Vector3D speed = local(800 * Math.cos(2 * k), 800 * Math.sin(2 * k), 300 - 70 * k);
      Vector3D place = new Vector3D(1, START, 4e6 + 5e5 * k, towards, t, speed);
      Signal signal = in.signals[k];
      signal.prn = k + 1;
      set(signal.position, place);
      set(signal.velocity, speed);
      signal.range = place.distance(user) + state(t)[3];
      signal.rangeRate =
          place.subtract(user).normalize().dotProduct(speed.subtract(vector(rates(t)))) + drift;
      signal.phase = signal.range + 7 * signal.prn;
      signal.noiseSigma = 0.6 + 0.1 * k;
      signal.biasSigma = 1.5;
      signal.rateSigma = 0.02 + 0.002 * k;
      signal.phaseSigma = 0.003;
      signal.lockTime = 100 + t;
      signal.ephemerisAge = 100 + t;
      signal.used = true;
    }
    return in;
  }

  /** The row (−e, 1) of the design matrix. */
  public static RealVector row(Signal signal, Vector3D user) {
    return new ArrayRealVector(user.subtract(vector(signal.position)).normalize().toArray())
        .append(1);
  }

  /** GᵀWG of the signals that are used. */
  public static RealMatrix information(
      Measurements in, Vector3D user, ToDoubleFunction<Signal> variance) {
    RealMatrix sum = MatrixUtils.createRealMatrix(4, 4);
    for (Signal signal : Arrays.copyOf(in.signals, in.count)) {
      if (signal.used) {
        RealVector row = row(signal, user);
        sum = sum.add(row.outerProduct(row).scalarMultiply(1 / variance.applyAsDouble(signal)));
      }
    }
    return sum;
  }

  /** What a measurement of the position along one vector adds to GᵀWG. */
  public static RealMatrix information(Vector3D along, double variance) {
    RealVector row = new ArrayRealVector(along.toArray()).append(0);
    return row.outerProduct(row).scalarMultiply(1 / variance);
  }

  /** The variance of the position along a unit vector. */
  public static double variance(RealMatrix covariance, Vector3D along) {
    RealVector unit = new ArrayRealVector(along.toArray()).append(0);
    return unit.dotProduct(covariance.operate(unit));
  }

  /** Row by row. */
  public static double[] flat(RealMatrix matrix) {
    return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A map whose height depends on the metres east of the site. It has points 10 m apart. */
  public static HeightMap ground(DoubleUnaryOperator height, double slope) {
    return new HeightMap() {
      @Override
      public double height(double[] position, double[] gradient) {
        set(gradient, EAST.scalarMultiply(slope));
        return height.applyAsDouble(vector(position).dotProduct(EAST));
      }

      @Override
      public double spacing() {
        return 10;
      }

      @Override
      public double sigma() {
        return 2;
      }
    };
  }
}
