package lnss.rig.judge;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * What one epoch's measurements allow a least-squares solver, in east, north, up and clock. It is
 * the yardstick for any estimator, and never a fix to compare with.
 *
 * <p>Source: Brown (1992), A Baseline GPS RAIM Scheme and a Note on the Equivalence of Three RAIM
 * Methods, Navigation 39(3).
 */
final class Snapshot {
  private final DMatrixRMaj design;

  /** From the errors of the measurements to those of the solution. */
  private final DMatrixRMaj gain;

  private final double[] sigmas;

  /** By {@link Axis}. Several checks ask for each. */
  private final double[] solutionSigmas = new double[3];

  private Snapshot(DMatrixRMaj design, DMatrixRMaj gain, double[] sigmas) {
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
    var design = new DMatrixRMaj(rows, 4);
    var scaled = new DMatrixRMaj(4, rows);
    double[] sigmas = new double[rows];
    for (int row = 0; row < rows; row++) {
      boolean range = row < satellites.size();
      sigmas[row] = range ? sigma.applyAsDouble(satellites.get(row)) : heightSigma;
      for (int k = 0; k < 4; k++) {
        design.set(
            row, k, !range ? (k == 2 ? 1 : 0) : k == 3 ? 1 : -satellites.get(row).direction()[k]);
        scaled.set(
            k, row, design.get(row, k) * (weighted ? Math.pow(sigmas[0] / sigmas[row], 2) : 1));
      }
    }
    DMatrixRMaj normal = CommonOps_DDRM.mult(scaled, design, null);
    if (!CommonOps_DDRM.invert(normal)
        || !(CommonOps_DDRM.trace(normal) > 0 && CommonOps_DDRM.trace(normal) < 1e6)) {
      return null;
    }
    return new Snapshot(design, CommonOps_DDRM.mult(normal, scaled, null), sigmas);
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
      double hidden = 0;
      for (int k = 0; k < 4; k++) {
        hidden += design.get(row, k) * gain.get(k, row);
      }
      worst =
          Math.max(worst, reach(axis, row) * sigmas[row] / Math.sqrt(Math.max(1e-12, 1 - hidden)));
    }
    return worst;
  }

  private double reach(Axis axis, int row) {
    return axis.size(
        new double[] {gain.get(0, row), gain.get(1, row), gain.get(2, row), gain.get(3, row)});
  }

  /** The solution's error for those errors of the satellites' measurements. */
  double[] response(double[] errors) {
    double[] response = new double[4];
    for (int row = 0; row < errors.length; row++) {
      for (int k = 0; k < 4; k++) {
        response[k] += gain.get(k, row) * errors[row];
      }
    }
    return response;
  }
}
