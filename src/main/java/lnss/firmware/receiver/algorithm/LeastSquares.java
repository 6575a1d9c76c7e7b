package lnss.firmware.receiver.algorithm;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Dop;
import lnss.firmware.receiver.LocalAxes;
import org.jspecify.annotations.Nullable;

/**
 * Weighted least squares on a single epoch: position and clock bias from the pseudoranges, then
 * velocity and clock drift from the Doppler measurements.
 *
 * <p>Source: Misra and Enge (2006), Global Positioning System: Signals, Measurements, and
 * Performance, 2nd ed.
 */
public final class LeastSquares implements Algorithm {
  private static final int MAX_ITERATIONS = 12;

  /** A Gauss–Newton step shorter than this, in metres, leaves an error under 0.1 mm. */
  private static final double LINEAR = 20;

  private static final double LINEAR_ON_A_MAP = 0.1;
  private static final double WORST_FIT = 25;

  /** A broadcast error may change by its own size in this many seconds. */
  private static final double BROADCAST_TIME = 1800;

  /** A smaller share of the noise's variance is left out of a covariance. */
  private static final double NEGLIGIBLE = 0.02;

  /**
   * The GDOP that a geometry must be sure to exceed, whatever the weights, before it counts as
   * singular.
   */
  private static final double POOR = 50;

  private final boolean heightAided;
  private final NormalEquations equations = new NormalEquations();
  private final double[][] directions = new double[Measurements.MAX_SIGNALS][3];
  private final HeightConstraint height = new HeightConstraint();
  private final double[] down = new double[3];
  private final double[] step = new double[4];
  private final double[] across = new double[3];
  private final double[] gain = new double[4];
  private final double[] noiseAlone = new double[16];
  private double misfit;
  private boolean aided;
  private @Nullable CarrierAiding carrier;

  public LeastSquares() {
    this(false);
  }

  LeastSquares(boolean heightAided) {
    this.heightAided = heightAided;
    aided = heightAided;
  }

  @Override
  public void configure(Settings settings) {
    carrier = CarrierAiding.of(settings);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (carrier != null) {
      carrier.smooth(in, out);
    }
    solveAgain(in, out);
    if (carrier != null) {
      carrier.finish(in, out);
    }
  }

  /** Solves from the current pseudoranges and Doppler, without advancing the carrier smoothing. */
  void solveAgain(Measurements in, Solution out) {
    solve(in, heightAided && height.isUseful(in), out);
    boolean misled =
        out.status == Solution.Status.AMBIGUOUS || out.status == Solution.Status.NO_CONVERGENCE;
    if (aided && misled && countUsed(in) >= 4) {
      solve(in, false, out);
    }
  }

  private void solve(Measurements in, boolean withHeight, Solution out) {
    aided = withHeight;
    height.mapped = false;
    out.heightAided = aided;
    out.status = locate(in, out.position);
    if (out.status == Solution.Status.FIX) {
      equations.covariance(out.covariance);
      // With a terrain map, the iteration can also end in a local minimum with large residuals.
      if (height.mapped
          && (misfit > WORST_FIT + 3 * countUsed(in) || !height.settle(in, misfit, out))) {
        out.status = Solution.Status.AMBIGUOUS;
        return;
      }
      solveVelocity(in, out);
    }
  }

  /** The χ² of the residuals of the last position solution. */
  double misfit() {
    return misfit;
  }

  /** The unit vector to a signal's satellite with which the last covariance was computed. */
  double[] direction(int signal) {
    return directions[signal];
  }

  public static int countUsed(Measurements in) {
    int used = 0;
    for (int i = 0; i < in.count; i++) {
      used += in.signals[i].used ? 1 : 0;
    }
    return used;
  }

  /**
   * Solves for position and clock bias by Gauss–Newton iteration, on the signals marked as used.
   */
  Solution.Status locate(Measurements in, double[] state) {
    int used = countUsed(in);
    if (used < (aided ? 3 : 4)) {
      return Solution.Status.TOO_FEW_SATELLITES;
    }
    System.arraycopy(in.approximatePosition, 0, state, 0, 3);
    // A good initial clock bias keeps the sums of squares small, which limits rounding error.
    state[3] = in.signals[0].range - LocalAxes.distance(in.signals[0].position, state);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      linearise(in, state);
      if (!equations.solve(step) || isSingular(in, used)) {
        return Solution.Status.SINGULAR_GEOMETRY;
      }
      for (int i = 0; i < 4; i++) {
        state[i] += step[i];
      }
      // The map's slope is discontinuous at each grid line, and the iteration may oscillate across
      // one. So the last iteration has the looser tolerance.
      double small = height.mapped && iteration < MAX_ITERATIONS - 1 ? LINEAR_ON_A_MAP : LINEAR;
      if (LocalAxes.dot(step, step) < small * small) {
        // Rounding can make the χ² of an exact fit negative.
        misfit = Math.max(0, equations.misfit());
        return Solution.Status.FIX;
      }
    }
    return Solution.Status.NO_CONVERGENCE;
  }

  /**
   * Weights that differ widely, as those of corrected and uncorrected ranges do, are no sign of a
   * singular geometry.
   */
  private boolean isSingular(Measurements in, int used) {
    double dilution = equations.dilution(used);
    if (!(dilution > Dop.SINGULAR * Dop.SINGULAR)) {
      return false;
    }
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < in.count; i++) {
      if (in.signals[i].used) {
        least = Math.min(least, in.signals[i].rangeVariance());
        most = Math.max(most, in.signals[i].rangeVariance());
      }
    }
    return dilution * least / most > POOR * POOR;
  }

  private void linearise(Measurements in, double[] state) {
    equations.clear();
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (signal.used) {
        double distance = signal.lineOfSight(state, directions[i]);
        equations.add(
            directions[i], 1, signal.range - distance - state[3], 1 / signal.rangeVariance());
      }
    }
    if (aided) {
      height.linearise(in, state);
      for (int i = 0; i < 3; i++) {
        down[i] = -height.normal[i];
      }
      equations.add(down, 0, height.residual, 1 / height.variance);
    }
  }

  /**
   * With height aiding, the climb above the terrain is held near 0, and less tightly at a higher
   * speed.
   */
  private void solveVelocity(Measurements in, Solution out) {
    double climbSigma = height.climbSigma(0);
    fitRates(in, climbSigma, out);
    double atSpeed = height.climbSigma(Math.sqrt(LocalAxes.dot(out.velocity, out.velocity)));
    if (aided && atSpeed > climbSigma) {
      fitRates(in, atSpeed, out);
    }
    widenVelocityCovariance(in, out);
  }

  /**
   * Adds what a range rate has besides its tracking noise: the change of the broadcast error, and
   * the turn of the line of sight by the error of the position. Each such variance s² adds s² g gᵀ,
   * where g is the solution's gain for that rate.
   */
  private void widenVelocityCovariance(Measurements in, Solution out) {
    double[] p = out.velocityCovariance;
    System.arraycopy(p, 0, noiseAlone, 0, 16);
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (!signal.used) {
        continue;
      }
      double[] u = directions[i];
      double along = LocalAxes.dot(u, signal.velocity) - LocalAxes.dot(u, out.velocity);
      for (int k = 0; k < 3; k++) {
        across[k] = signal.velocity[k] - out.velocity[k] - along * u[k];
      }
      double distance = signal.range - out.position[3];
      double change =
          (signal.corrected ? signal.uncorrectedSigma : signal.biasSigma) / BROADCAST_TIME;
      double noise = signal.rateSigma * signal.rateSigma;
      double excess =
          change * change
              + LocalAxes.project(across, out.covariance, across) / (distance * distance);
      if (excess > NEGLIGIBLE * noise) {
        for (int k = 0; k < 4; k++) {
          gain[k] =
              (noiseAlone[4 * k + 3]
                      - noiseAlone[4 * k] * u[0]
                      - noiseAlone[4 * k + 1] * u[1]
                      - noiseAlone[4 * k + 2] * u[2])
                  / noise;
        }
        for (int k = 0; k < 16; k++) {
          p[k] += excess * gain[k / 4] * gain[k % 4];
        }
      }
    }
  }

  private void fitRates(Measurements in, double climbSigma, Solution out) {
    equations.clear();
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (signal.used) {

        equations.add(
            directions[i],
            1,
            signal.rangeRate - LocalAxes.dot(directions[i], signal.velocity),
            1 / (signal.rateSigma * signal.rateSigma));
      }
    }
    if (aided) {
      equations.add(down, 0, 0, 1 / (climbSigma * climbSigma));
    }
    if (equations.solve(step)) {
      System.arraycopy(step, 0, out.velocity, 0, 4);
      equations.covariance(out.velocityCovariance);
    }
  }
}
