package lnss.firmware.receiver;

import java.util.Arrays;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.ejml.dense.fixed.NormOps_DDF3;

/**
 * Finds an approximate position with no prior estimate. The satellites are so close that the
 * pseudorange equations can have two solutions near the Moon, so it runs Gauss–Newton from several
 * starting points and compares the results.
 *
 * <p>With fewer than four satellites, or with two solutions, it assumes a slow user at the map
 * height, and adds the Doppler measurements. With two satellites, one epoch fits several positions,
 * so it keeps an earlier epoch to tell them apart.
 *
 * <p>Source of the Gauss–Newton method: Nocedal and Wright (2006), Numerical Optimization, 2nd ed.
 */
final class ColdStart {
  /** The starting points on the sphere, and one more at the mirror image of the best result. */
  private static final int STARTS = 28;

  private static final int MIRROR = STARTS - 1;
  private static final double SAME_PLACE = 30e3;
  private static final double LOWEST = -30e3;
  private static final double HIGHEST = 1000e3;
  private static final double MAX_STEP = 500e3;
  private static final double ANCHOR_LIFE = 1800;
  private static final double GOOD_FIT = 50;

  /**
   * The sigma of a range rate, in m/s. With two satellites the rates must give a position, which
   * takes a user at rest. With more they only choose between positions, and allow for a rover.
   */
  private static final double AT_REST = 0.05;

  private static final double DRIVING = 3;

  /** With two satellites, the cost of range rates that are 20 m/s from those of a user at rest. */
  private static final double FIT_OF_A_ROVER = 160_000;

  /** The largest position sigma from which a filter can start, in metres. */
  private static final double USEFUL = 10e3;

  private final Measurements anchor = new Measurements();
  private final DMatrix3x3 normal = new DMatrix3x3();
  private final DMatrix3x3 inverse = new DMatrix3x3();
  private final DMatrix3 gradient = new DMatrix3();
  private final DMatrix3 step = new DMatrix3();
  private final double[][] places = new double[STARTS][3];
  private final double[] costs = new double[STARTS];
  private final double[] variances = new double[STARTS];
  private final double[][] rows = new double[Measurements.MAX_SIGNALS][4];
  private final double[] mean = new double[4];
  private final double[] direction = new double[3];
  private double cost;

  /** On success it sets the approximate position and returns {@code FIX}. */
  Solution.Status search(Measurements in) {
    if (in.count < 2) {
      return Solution.Status.TOO_FEW_SATELLITES;
    }
    if (anchor.count == 0 || in.time - anchor.time > ANCHOR_LIFE) {
      anchor.copyFrom(in);
    }
    Solution.Status status = search(in, in.count < 4);
    return isUndecided(status) && search(in, true) == Solution.Status.FIX
        ? Solution.Status.FIX
        : status;
  }

  /** Whether a search with this outcome found more than one place that fits. */
  static boolean isUndecided(Solution.Status status) {
    return status == Solution.Status.AMBIGUOUS || status == Solution.Status.SINGULAR_GEOMETRY;
  }

  private Solution.Status search(Measurements in, boolean grounded) {
    int best = 0;
    for (int start = 0; start < STARTS; start++) {
      if (start == MIRROR) {
        mirror(in, places[best], places[start]);
      } else {
        seed(start, in, places[start]);
      }
      costs[start] =
          descend(in, grounded, places[start]) && isPlausible(in, places[start])
              ? cost
              : Double.POSITIVE_INFINITY;
      variances[start] = CommonOps_DDF3.trace(inverse);
      boolean again =
          start == MIRROR && LocalAxes.distance(places[start], places[best]) < SAME_PLACE;
      best = costs[start] < costs[best] && !again ? start : best;
    }
    boolean rival = false;
    for (int other = 0; other < STARTS; other++) {
      rival |=
          costs[other] < 4 * costs[best] + 25
              && LocalAxes.distance(places[other], places[best]) > SAME_PLACE;
    }
    // The residuals must confirm the assumption of a slow user at the map height.
    boolean found =
        costs[best]
            < (!grounded ? Double.POSITIVE_INFINITY : in.count > 2 ? GOOD_FIT : FIT_OF_A_ROVER);
    if (grounded && (!found || rival || variances[best] > USEFUL * USEFUL)) {
      return Solution.Status.TOO_FEW_SATELLITES;
    }
    if (!found || rival) {
      return found ? Solution.Status.AMBIGUOUS : Solution.Status.NO_CONVERGENCE;
    }
    // Satellites in one plane leave a whole curve of solutions, on both sides of that plane.
    if (variances[best] > USEFUL * USEFUL) {
      return Solution.Status.SINGULAR_GEOMETRY;
    }
    System.arraycopy(places[best], 0, in.approximatePosition, 0, 3);
    anchor.count = 0;
    return Solution.Status.FIX;
  }

  /**
   * Sets one of the 27 starting points on the sphere: the directions of a cube's 26 faces, edges
   * and corners, and the point below the satellites' centroid.
   */
  private static void seed(int start, Measurements in, double[] place) {
    place[0] = start % 3 - 1;
    place[1] = (double) (start / 3 % 3 - 1);
    place[2] = (double) (start / 9 - 1);
    for (int i = 0; i < 3 * in.count && start == MIRROR / 2; i++) {
      place[i % 3] += in.signals[i / 3].position[i % 3];
    }
    double scale = Measurements.MOON_RADIUS / Math.sqrt(LocalAxes.dot(place, place));
    for (int i = 0; i < 3; i++) {
      place[i] *= scale;
    }
  }

  /**
   * Reflects a place in the orbit plane of the first satellite. If all the satellites share that
   * plane, the image fits their ranges as well as the place does, and the other starts may all miss
   * it.
   */
  private void mirror(Measurements in, double[] place, double[] image) {
    double[] r = in.signals[0].position;
    double[] v = in.signals[0].velocity;
    for (int i = 0; i < 3; i++) {
      direction[i] = r[(i + 1) % 3] * v[(i + 2) % 3] - r[(i + 2) % 3] * v[(i + 1) % 3];
    }
    double twice = 2 * LocalAxes.dot(place, direction) / LocalAxes.dot(direction, direction);
    for (int i = 0; i < 3; i++) {
      image[i] = place[i] - twice * direction[i];
    }
  }

  private boolean descend(Measurements in, boolean grounded, double[] place) {
    for (int iteration = 0; iteration < 40; iteration++) {
      normal.zero();
      gradient.zero();
      cost = 0;
      addDifferences(in, place, false);
      if (grounded) {
        addDifferences(in, place, true);
      }
      if (in.count == 2 && anchor.time < in.time) {
        addDifferences(anchor, place, false);
        addDifferences(anchor, place, true);
      }
      double radius = Math.sqrt(LocalAxes.dot(place, place));
      double heightSigma = grounded ? Math.max(in.mapHeightSigma, 100) : HIGHEST;
      add(
          place[0] / radius,
          place[1] / radius,
          place[2] / radius,
          Measurements.MOON_RADIUS + (grounded ? in.mapHeight : 0) - radius,
          heightSigma);
      if (!CommonOps_DDF3.invert(normal, inverse)) {
        return false;
      }
      CommonOps_DDF3.mult(inverse, gradient, step);
      double length = NormOps_DDF3.normF(step);
      double share = Math.min(1, MAX_STEP / length);
      place[0] += share * step.a1;
      place[1] += share * step.a2;
      place[2] += share * step.a3;
      if (length < 1) {
        return true;
      }
    }
    return false;
  }

  /**
   * Adds the pseudoranges, or the range rates, to the normal equations. Subtracting their mean over
   * the satellites eliminates the clock bias or drift.
   */
  private void addDifferences(Measurements in, double[] place, boolean rates) {
    Arrays.fill(mean, 0);
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      double distance = signal.lineOfSight(place, direction);
      double rate = LocalAxes.dot(direction, signal.velocity);
      for (int k = 0; k < 3; k++) {
        rows[i][k] = rates ? (rate * direction[k] - signal.velocity[k]) / distance : -direction[k];
      }
      rows[i][3] = rates ? signal.rangeRate - rate : signal.range - distance;
      for (int k = 0; k < 4; k++) {
        mean[k] += rows[i][k] / in.count;
      }
    }
    for (int i = 0; i < in.count; i++) {
      add(
          rows[i][0] - mean[0],
          rows[i][1] - mean[1],
          rows[i][2] - mean[2],
          rows[i][3] - mean[3],
          !rates
              ? Math.max(5, Math.sqrt(in.signals[i].rangeVariance()))
              : in.count == 2 ? AT_REST : DRIVING);
    }
  }

  private void add(double x, double y, double z, double residual, double sigma) {
    double weight = 1 / (sigma * sigma);
    normal.a11 += weight * x * x;
    normal.a12 += weight * x * y;
    normal.a13 += weight * x * z;
    normal.a22 += weight * y * y;
    normal.a23 += weight * y * z;
    normal.a33 += weight * z * z;
    normal.a21 = normal.a12;
    normal.a31 = normal.a13;
    normal.a32 = normal.a23;
    gradient.a1 += weight * x * residual;
    gradient.a2 += weight * y * residual;
    gradient.a3 += weight * z * residual;
    cost += weight * residual * residual;
  }

  /** Whether the position is near the Moon, and the Moon hides no tracked satellite from it. */
  private boolean isPlausible(Measurements in, double[] place) {
    double radius = Math.sqrt(LocalAxes.dot(place, place));
    double grazing = (Measurements.MOON_RADIUS + LOWEST) / radius;
    boolean plausible = grazing < 1 && radius < Measurements.MOON_RADIUS + HIGHEST;
    for (int i = 0; i < in.count && plausible; i++) {
      in.signals[i].lineOfSight(place, direction);
      plausible = LocalAxes.dot(direction, place) / radius > -Math.sqrt(1 - grazing * grazing);
    }
    return plausible;
  }
}
