package lnss.world.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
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

  /**
   * One call of the integrator.
   *
   * @param start its time
   * @param failed whether it broke off, as an orbit through the Moon's centre makes it do
   */
  private record Flight(double start, List<Node> nodes, boolean failed) {}

  private record Node(double time, double[] state, double[] rate) {}

  private final ForceModel forces;

  /** Legs that have been flown, and that the orbit has yet to ask for. */
  private final Queue<Flight> prepared = new ConcurrentLinkedQueue<>();

  /** Guards the force model and the fields below. */
  private final ReentrantLock flying = new ReentrantLock();

  private ODEState state;
  private boolean lost;

  DormandPrince(ForceModel forces, double[] start) {
    this.forces = forces;
    state = new ODEState(0, start);
  }

  @Override
  public void extend(Orbit orbit) {
    Flight leg = nextLeg();
    for (Node node : leg.nodes) {
      orbit.add(node.time, node.state, node.rate[3], node.rate[4], node.rate[5]);
    }
    if (leg.failed) {
      throw orbit.lost(leg.start);
    }
  }

  /** A leg takes less time than a sleeping thread needs to wake, so this never sleeps. */
  @SuppressWarnings("ThreadPriorityCheck")
  private Flight nextLeg() {
    while (prepared.isEmpty()) {
      if (!flyUnless(() -> !prepared.isEmpty())) {
        Thread.yield();
      }
    }
    return prepared.remove();
  }

  @Override
  public void prepare(double until) {
    while (flyUnless(() -> lost || state.getTime() > until)) {
      // The lock is given up between legs. If the owner takes it, the rest is left to the owner.
    }
  }

  /** Prepares the next leg. Returns false if that is needless, or another thread is doing it. */
  private boolean flyUnless(BooleanSupplier needless) {
    if (!flying.tryLock()) {
      return false;
    }
    try {
      return !needless.getAsBoolean() && prepared.add(fly());
    } finally {
      flying.unlock();
    }
  }

  private Flight fly() {
    double start = state.getTime();
    List<Node> nodes = new ArrayList<>();
    if (start == 0) {
      nodes.add(node(state));
    }
    var integrator = new DormandPrince853Integrator(1e-6, LEG, TOLERANCE, new double[6]);
    integrator.setInitialStepSize(30);
    // Step control overlooks the edge of a shadow, so legs shrink to a second as they near one.
    double leg = Math.min(LEG, 1 + forces.secondsToShadowEdge(start, state.getPrimaryState()));
    integrator.addStepHandler(step -> sample(step, nodes));
    try {
      state = integrator.integrate(forces, state, start + leg);
    } catch (org.hipparchus.exception.MathRuntimeException throughTheCentre) {
      lost = true;
    }
    return new Flight(start, nodes, lost);
  }

  private void sample(ODEStateInterpolator step, List<Node> nodes) {
    double from = step.getPreviousState().getTime();
    double span = step.getCurrentState().getTime() - from;
    double r = Vectors.norm(step.getCurrentState().getPrimaryState());
    int parts = (int) Math.ceil(span / (NODE_SPACING * Math.sqrt(r * r * r / forces.gm)));
    for (int part = 1; part < parts; part++) {
      nodes.add(node(step.getInterpolatedState(from + span * part / parts)));
    }
    // A sliver at the end of a leg would give a piece made of rounding errors.
    if (span > 0.01) {
      nodes.add(node(step.getCurrentState()));
    }
  }

  private Node node(ODEState node) {
    double[] y = node.getPrimaryState();
    double[] rate =
        node instanceof ODEStateAndDerivative known
            ? known.getPrimaryDerivative()
            : forces.computeDerivatives(node.getTime(), y);
    return new Node(node.getTime(), y, rate);
  }
}
