package lnss.rig.judge;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrix4;
import org.ejml.data.DMatrix4x4;
import org.ejml.dense.fixed.CommonOps_DDF4;
import org.jspecify.annotations.Nullable;

/**
 * What one epoch's measurements allow a least-squares solver, in east, north, up and clock. It is
 * the yardstick for any estimator, and never a fix to compare with.
 *
 * <p>Source: Brown (1992), A Baseline GPS RAIM Scheme and a Note on the Equivalence of Three RAIM
 * Methods, Navigation 39(3).
 */
final class Snapshot {
  /** One row for each measurement. */
  private final DMatrix4[] design;

  /** For each measurement, the solution's error for each metre of its own. */
  private final DMatrix4[] gain;

  private final double[] sigmas;

  /** By {@link Axis}. Several checks ask for each. */
  private final double[] solutionSigmas = new double[3];

  private Snapshot(DMatrix4[] design, DMatrix4[] gain, double[] sigmas) {
    this.design = design;
    this.gain = gain;
    this.sigmas = sigmas;
    for (Axis axis : Axis.values()) {
      double variance = 0;
      for (int row = 0; row < sigmas.length; row++) {
        variance += Math.pow(reach(axis, row) * sigmas[row], 2);
      }
      solutionSigmas[axis.ordinal()] = Math.sqrt(variance);
    }
  }

  /**
   * Null if the geometry is singular.
   *
   * @param heightSigma of a map height that was used; NaN if none was
   */
  static @Nullable Snapshot of(
      List<TrackedSatellite> satellites,
      ToDoubleFunction<TrackedSatellite> sigma,
      double heightSigma,
      boolean weighted) {
    int rows = satellites.size() + (Double.isNaN(heightSigma) ? 0 : 1);
    if (rows < 4) {
      return null;
    }
    var design = new DMatrix4[rows];
    var normal = new DMatrix4x4();
    double[] sigmas = new double[rows];
    double[] weights = new double[rows];
    for (int row = 0; row < rows; row++) {
      if (row < satellites.size()) {
        double[] unit = satellites.get(row).direction();
        design[row] = new DMatrix4(-unit[0], -unit[1], -unit[2], 1);
        sigmas[row] = sigma.applyAsDouble(satellites.get(row));
      } else {
        design[row] = new DMatrix4(0, 0, 1, 0);
        sigmas[row] = heightSigma;
      }
      weights[row] = weighted ? Math.pow(sigmas[0] / sigmas[row], 2) : 1;
      CommonOps_DDF4.multAddOuter(1, normal, weights[row], design[row], design[row], normal);
    }
    var inverse = new DMatrix4x4();
    if (!CommonOps_DDF4.invert(normal, inverse)
        || !(CommonOps_DDF4.trace(inverse) > 0 && CommonOps_DDF4.trace(inverse) < 1e6)) {
      return null;
    }
    var gain = new DMatrix4[rows];
    for (int row = 0; row < rows; row++) {
      gain[row] = new DMatrix4();
      CommonOps_DDF4.mult(inverse, design[row], gain[row]);
      CommonOps_DDF4.scale(weights[row], gain[row]);
    }
    return new Snapshot(design, gain, sigmas);
  }

  /** The same geometry and weights, with other errors: those of range rates, for instance. */
  Snapshot withSigmas(
      List<TrackedSatellite> satellites,
      ToDoubleFunction<TrackedSatellite> sigma,
      double heightSigma) {
    double[] others = new double[sigmas.length];
    Arrays.setAll(
        others,
        row -> row < satellites.size() ? sigma.applyAsDouble(satellites.get(row)) : heightSigma);
    return new Snapshot(design, gain, others);
  }

  int spare() {
    return sigmas.length - 4;
  }

  double sigma(Axis axis) {
    return solutionSigmas[axis.ordinal()];
  }

  /**
   * The error that one faulty measurement can cause for each sigma that it shows in the residuals.
   */
  double slope(Axis axis) {
    double worst = 0;
    for (int row = 0; row < sigmas.length; row++) {
      double hidden = CommonOps_DDF4.dot(design[row], gain[row]);
      worst =
          Math.max(worst, reach(axis, row) * sigmas[row] / Math.sqrt(Math.max(1e-12, 1 - hidden)));
    }
    return worst;
  }

  private double reach(Axis axis, int row) {
    return axis.size(new double[] {gain[row].a1, gain[row].a2, gain[row].a3, gain[row].a4});
  }

  /** The solution's error for those errors of the satellites' measurements. */
  double[] response(double[] errors) {
    double[] response = new double[4];
    for (int row = 0; row < errors.length; row++) {
      for (int k = 0; k < 4; k++) {
        response[k] += gain[row].get(k, 0) * errors[row];
      }
    }
    return response;
  }

  /**
   * The root of the χ² that those errors of the satellites' measurements leave in the residuals.
   */
  double misfit(double[] errors) {
    double[] response = response(errors);
    var solution = new DMatrix4(response[0], response[1], response[2], response[3]);
    double squares = 0;
    for (int row = 0; row < errors.length; row++) {
      squares +=
          Math.pow((errors[row] - CommonOps_DDF4.dot(design[row], solution)) / sigmas[row], 2);
    }
    return Math.sqrt(squares);
  }
}
