package lnss.firmware.receiver.algorithm;

import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;

/**
 * Least squares with the map height as one more measurement, so that three satellites give a fix.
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
