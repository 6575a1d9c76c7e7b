package lnss.world.orbit;

import lnss.world.moon.Vectors;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * The reference: Hipparchus's Dormand–Prince 8(5,3) on the plain equations of motion.
 *
 * <p>Source: Hairer, Nørsett and Wanner (1993), Solving Ordinary Differential Equations I: Nonstiff
 * Problems, 2nd ed.
 */
final class DormandPrince implements Propagator {
  private static final double LEG = 10_800;

  private static final double[] TOLERANCE = {1e-8, 1e-8, 1e-8, 1e-11, 1e-11, 1e-11};

  /** Nodes are at most this many radians of a circular orbit apart. */
  private static final double NODE_SPACING = 0.03;

  private final ForceModel forces;
  private ODEState state;

  DormandPrince(ForceModel forces, double[] start) {
    this.forces = forces;
    state = new ODEState(0, start);
  }

  @Override
  public void extend(Orbit orbit) {
    if (state.getTime() == 0) {
      add(orbit, state);
    }
    var integrator = new DormandPrince853Integrator(1e-6, LEG, TOLERANCE, new double[6]);
    integrator.setInitialStepSize(30);
    // Step control overlooks the edge of a shadow, so legs shrink to a second as they near one.
    double leg =
        Math.min(LEG, 1 + forces.secondsToShadowEdge(state.getTime(), state.getPrimaryState()));
    integrator.addStepHandler(step -> sample(orbit, step));
    try {
      state = integrator.integrate(forces, state, state.getTime() + leg);
    } catch (org.hipparchus.exception.MathRuntimeException throughTheCentre) {
      throw orbit.lost(state.getTime());
    }
  }

  private void sample(Orbit orbit, ODEStateInterpolator step) {
    double from = step.getPreviousState().getTime();
    double span = step.getCurrentState().getTime() - from;
    double r = Vectors.norm(step.getCurrentState().getPrimaryState());
    int parts = (int) Math.ceil(span / (NODE_SPACING * Math.sqrt(r * r * r / forces.gm)));
    for (int part = 1; part < parts; part++) {
      add(orbit, step.getInterpolatedState(from + span * part / parts));
    }
    // A sliver at the end of a leg would give a piece made of rounding errors.
    if (span > 0.01) {
      add(orbit, step.getCurrentState());
    }
  }

  private void add(Orbit orbit, ODEState node) {
    double[] y = node.getPrimaryState();
    double[] rate =
        node instanceof ODEStateAndDerivative known
            ? known.getPrimaryDerivative()
            : forces.computeDerivatives(node.getTime(), y);
    orbit.add(node.getTime(), y, rate[3], rate[4], rate[5]);
  }
}
