package lnss.firmware.wire;

import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;

/** Two-body motion by Hipparchus's numerical integration. */
final class Kepler implements OrdinaryDifferentialEquation {
  static double[] integrate(double[] state, double seconds) {
    return new ClassicalRungeKuttaIntegrator(Math.abs(seconds) / 2000)
        .integrate(new Kepler(), new ODEState(0, state), seconds)
        .getPrimaryState();
  }

  @Override
  public int getDimension() {
    return 6;
  }

  @Override
  public double[] computeDerivatives(double t, double[] y) {
    double pull = -4.90279996708864e12 / Math.pow(y[0] * y[0] + y[1] * y[1] + y[2] * y[2], 1.5);
    return new double[] {y[3], y[4], y[5], pull * y[0], pull * y[1], pull * y[2]};
  }
}
