package example;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Least squares that trusts high satellites more than low ones. */
public final class ElevationWeighted implements Algorithm {
  private double power;

  @Override
  public void configure(Settings settings) {
    power = settings.number("power", 0.5, 0, 4);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (in.count < 4) {
      return; // The status is TOO_FEW_SATELLITES until it is set.
    }
    double[] x = {
      in.approximatePosition[0], in.approximatePosition[1], in.approximatePosition[2], 0
    };
    double[] towards = new double[3];
    var design = new DMatrixRMaj(in.count, 4);
    var misses = new DMatrixRMaj(in.count, 1);
    var step = new DMatrixRMaj(4, 1);
    for (int pass = 0; pass < 3; pass++) {
      for (int i = 0; i < in.count; i++) {
        Signal signal = in.signals[i];
        double weight = Math.pow(Math.max(0.05, Math.sin(signal.elevation)), power);
        misses.set(i, weight * (signal.range - signal.lineOfSight(x, towards) - x[3]));
        for (int k = 0; k < 4; k++) {
          design.set(i, k, k < 3 ? -weight * towards[k] : weight);
        }
      }
      if (!CommonOps_DDRM.solve(design, misses, step)) {
        out.status = Solution.Status.SINGULAR_GEOMETRY;
        return;
      }
      CommonOps_DDRM.addEquals(DMatrixRMaj.wrap(4, 1, x), step);
    }
    System.arraycopy(x, 0, out.position, 0, 4);
    out.status = Solution.Status.FIX;
  }
}
