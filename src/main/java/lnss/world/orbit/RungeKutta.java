package lnss.world.orbit;

import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;

/**
 * Classical RK4 at a fixed step, as the paper's Table 2 has it. It loses energy at each perilune.
 *
 * <p>Source: Montenbruck and Gill (2000), Satellite Orbits: Models, Methods and Applications.
 */
final class RungeKutta implements Propagator {
  private final ForceModel forces;
  private final ClassicalRungeKuttaIntegrator integrator;
  private final double step;
  private double[] state;
  private long steps;

  RungeKutta(ForceModel forces, double[] start, double step) {
    this.forces = forces;
    this.step = step;
    state = start;
    integrator = new ClassicalRungeKuttaIntegrator(step);
  }

  @Override
  public void extend(Orbit orbit) {
    double t = (double) steps++ * step;
    double[] rate = forces.computeDerivatives(t, state);
    orbit.add(t, state, rate[3], rate[4], rate[5]);
    state = integrator.singleStep(forces, t, state, t + step);
  }
}
