package lnss.firmware.receiver.algorithm;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;

/**
 * Least squares in which the map height stands in for a fourth satellite.
 *
 * <p>Source: Kaplan and Hegarty (2006), Understanding GPS: Principles and Applications, 2nd ed.
 */
public final class HeightAided implements Algorithm {
  private final LeastSquares solver = new LeastSquares(true);

  @Override
  public void configure(Settings settings) {
    solver.configure(settings);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    solver.solve(in, out);
  }
}
