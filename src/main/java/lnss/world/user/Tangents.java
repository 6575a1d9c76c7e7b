package lnss.world.user;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * The rates with which a path passes its points. Samples of a smooth motion get those of a
 * parabola. Elsewhere they are held back, so that the path keeps to its legs and within its
 * heights.
 *
 * <p>Source: Fritsch and Carlson (1980), Monotone Piecewise Cubic Interpolation, SIAM Journal on
 * Numerical Analysis 17(2).
 */
final class Tangents {
  /**
   * A speed across a leg of this share of the speed along it swings the path out by 1.5 % of the
   * leg.
   */
  private static final double SWING = 0.1;

  private static final double CORNER = Math.toRadians(46);
  private static final int RADIUS = 3;

  private Tangents() {}

  /** At a point that has others on both sides. It looks up to two points each way. */
  static double[] inner(List<Waypoint> points, int k) {
    double[] left = secant(points, k - 1);
    double[] right = secant(points, k);
    double share =
        (points.get(k).time() - points.get(k - 1).time())
            / (points.get(k + 1).time() - points.get(k - 1).time());
    double[] slope =
        IntStream.range(0, 4).mapToDouble(i -> (1 - share) * left[i] + share * right[i]).toArray();
    double along =
        atMostOne(3 * Math.min(Vectors.norm(left), Vectors.norm(right)) / Vectors.norm(slope));
    double climb =
        atMostOne(
            3
                * Math.min(Math.abs(left[RADIUS]), Math.abs(right[RADIUS]))
                / Math.abs(slope[RADIUS]));
    double turn = Math.abs(turn(points, k));
    double swing =
        along * Math.max(across(points.get(k), slope, left), across(points.get(k), slope, right));
    if (turn > CORNER) {
      along = 0;
    } else if (swing > SWING && !turnsSteadily(points, k)) {
      along *= Math.pow(SWING / swing, 2);
    }
    if (left[RADIUS] * right[RADIUS] < 0 && !crestsSmoothly(points, k)) {
      climb = 0;
    }
    for (int i = 0; i < 4; i++) {
      slope[i] *= i < RADIUS ? along : climb;
    }
    return slope;
  }

  /** The first and last pieces are parabolas, unless that would take them backwards. */
  static double[] outer(double[] secant, double[] otherEnd) {
    double[] slope = new double[4];
    Arrays.setAll(slope, i -> 2 * secant[i] - otherEnd[i]);
    if (Vectors.dot(slope, secant) < 0) {
      Arrays.fill(slope, 0, RADIUS, 0);
    }
    if (slope[RADIUS] * secant[RADIUS] < 0) {
      slope[RADIUS] = 0;
    }
    return slope;
  }

  private static double atMostOne(double factor) {
    return factor < 1 ? factor : 1;
  }

  private static double[] secant(List<Waypoint> points, int k) {
    return points.get(k).secant(points.get(k + 1));
  }

  private static Vector3D vector(double[] values) {
    return new Vector3D(values[0], values[1], values[2]);
  }

  /** The slope's part across a leg, as a share of the leg's own speed. */
  private static double across(Waypoint at, double[] slope, double[] leg) {
    return Math.abs(vector(leg).crossProduct(vector(slope)).dotProduct(vector(at.place())))
        / Vectors.dot(leg, leg);
  }

  /** The change of heading, in radians to the left. */
  private static double turn(List<Waypoint> points, int k) {
    Vector3D up = vector(points.get(k).place());
    Vector3D in = up.crossProduct(vector(secant(points, k - 1)));
    Vector3D out = up.crossProduct(vector(secant(points, k)));
    return Math.atan2(in.crossProduct(out).dotProduct(up), in.dotProduct(out));
  }

  private static boolean turnsSteadily(List<Waypoint> points, int k) {
    return isAlike(Vectors.norm(secant(points, k - 1)), Vectors.norm(secant(points, k)))
        && neighbours(points, k)
            .anyMatch(
                j ->
                    isAlike(
                        turn(points, j) / reach(points, j), turn(points, k) / reach(points, k)));
  }

  private static boolean crestsSmoothly(List<Waypoint> points, int k) {
    IntToDoubleFunction curvature =
        j -> (secant(points, j)[RADIUS] - secant(points, j - 1)[RADIUS]) / reach(points, j);
    return neighbours(points, k)
            .filter(j -> isAlike(curvature.applyAsDouble(j), curvature.applyAsDouble(k)))
            .count()
        == 2;
  }

  private static IntStream neighbours(List<Waypoint> points, int k) {
    return IntStream.of(k - 1, k + 1).filter(j -> j > 0 && j < points.size() - 1);
  }

  private static double reach(List<Waypoint> points, int k) {
    return points.get(k + 1).time() - points.get(k - 1).time();
  }

  private static boolean isAlike(double a, double b) {
    return a / b > 0.5 && a / b < 2;
  }
}
