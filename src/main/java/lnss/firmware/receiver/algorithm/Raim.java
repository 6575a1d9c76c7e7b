package lnss.firmware.receiver.algorithm;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;

/**
 * Receiver autonomous integrity monitoring (RAIM): least squares with a χ² test of the residuals,
 * exclusion of one faulty pseudorange, and protection levels.
 *
 * <p>Source: Brown (1992), A Baseline GPS RAIM Scheme and a Note on the Equivalence of Three RAIM
 * Methods, Navigation 39(3).
 */
public final class Raim implements Algorithm {
  private final LeastSquares solver = new LeastSquares();
  private final LocalAxes axes = new LocalAxes(0);

  private final double[] trial = new double[4];
  private final double[] direction = new double[3];
  private final double[] gain = new double[4];
  private double[] thresholds = new double[Measurements.MAX_SIGNALS];
  private double sigmas;

  @Override
  public void configure(Settings settings) {
    solver.configure(settings);
    double falseAlarms = settings.number("false_alarm_rate", 1e-5, 1e-10, 0.2);
    double risk = settings.number("integrity_risk", 1e-7, 1e-10, 0.2);
    thresholds = ChiSquare.thresholds(falseAlarms);
    // The integrity risk is split equally between the horizontal and vertical protection levels.
    sigmas = Math.sqrt(ChiSquare.threshold(1, risk / 2));
  }

  @Override
  public void solve(Measurements in, Solution out) {
    solver.solve(in, out);
  }

  @Override
  public void monitor(Measurements in, Solution out) {
    int spare = LeastSquares.countUsed(in) - 4;
    if (out.status != Solution.Status.FIX) {
      return;
    }
    if (spare == 0) {
      out.integrity = Solution.Integrity.UNAVAILABLE;
    } else if (solver.misfit() <= thresholds[spare]) {
      out.integrity = Solution.Integrity.PASSED;
      protect(in, out, thresholds[spare]);
    } else if (spare == 1) {
      out.integrity = Solution.Integrity.ALERT;
      out.note = "fault detected, but 5 satellites are too few to exclude it";
    } else if (exclude(in, thresholds[spare - 1])) {
      solver.solveAgain(in, out);
      out.integrity = Solution.Integrity.EXCLUDED;
      protect(in, out, thresholds[spare - 1]);
    } else {
      out.integrity = Solution.Integrity.ALERT;
      out.note = "fault detected, but the geometry does not single out one satellite";
    }
  }

  /** Excludes a satellite only if it is the only one without which the others pass the test. */
  private boolean exclude(Measurements in, double threshold) {
    int suspect = 0;
    int suspects = 0;
    for (int i = 0; i < in.count; i++) {
      if (!in.signals[i].used) {
        continue;
      }
      in.signals[i].used = false;
      if (solver.locate(in, trial) == Solution.Status.FIX && solver.misfit() <= threshold) {
        suspect = i;
        suspects++;
      }
      in.signals[i].used = true;
    }
    if (suspects == 1) {
      in.signals[suspect].used = false;
    }
    return suspects == 1;
  }

  /**
   * Computes the protection levels. If satellite i is faulty, the fix without it is fault-free.
   * While the test passes, the two fixes are at most slope·√threshold apart, whatever the size of
   * the fault. That distance plus a multiple of the fault-free fix's sigma bounds the error. The
   * slope is unbounded for a satellite that the others cannot check.
   */
  private void protect(Measurements in, Solution out, double threshold) {
    double[] p = out.covariance;
    axes.moveTo(out.position);
    double vertical = LocalAxes.project(axes.up, p, axes.up);
    double horizontal = p[0] + p[5] + p[10] - vertical;
    double horizontalSlope = 0;
    double verticalSlope = 0;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (!signal.used) {
        continue;
      }
      // The residual's variance is a small difference if the other ranges can hardly check this
      // one. Then only the line of sight from which the solver took its covariance gives it
      // rightly.
      signal.lineOfSight(out.position, direction);
      double consistent = residualVariance(signal, p, solver.direction(i));
      double residualVariance = residualVariance(signal, p, direction);
      if (Math.abs(residualVariance / consistent - 1) > 0.01) {
        residualVariance = residualVariance(signal, p, solver.direction(i));
      }
      double up = LocalAxes.dot(gain, axes.up);
      horizontalSlope =
          Math.max(horizontalSlope, (LocalAxes.dot(gain, gain) - up * up) / residualVariance);
      verticalSlope = Math.max(verticalSlope, up * up / residualVariance);
    }
    out.horizontalProtection =
        Math.sqrt(horizontalSlope * threshold) + sigmas * Math.sqrt(horizontal + horizontalSlope);
    out.verticalProtection =
        Math.sqrt(verticalSlope * threshold) + sigmas * Math.sqrt(vertical + verticalSlope);
  }

  /**
   * That of a signal along that line of sight. It leaves the signal's column of P·Hᵀ in the gain.
   */
  private double residualVariance(Signal signal, double[] p, double[] line) {
    for (int row = 0; row < 4; row++) {
      gain[row] =
          p[4 * row + 3]
              - p[4 * row] * line[0]
              - p[4 * row + 1] * line[1]
              - p[4 * row + 2] * line[2];
    }
    return Math.max(1e-12, signal.rangeVariance() - gain[3] + LocalAxes.dot(gain, line));
  }
}
