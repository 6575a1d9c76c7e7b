package lnss.world.orbit;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import org.hipparchus.fraction.BigFraction;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * The fast propagator: Adams–Bashforth–Moulton at a fixed step in a regularised time s, where dt =
 * √(r³/GM) ds. Steps so shrink at perilune without any step control.
 *
 * <p>Each step evaluates the perturbations once, at the predicted state; after the corrector only
 * the central attraction is evaluated again. A multistep method needs smooth forces, so shadows are
 * left out of them and applied as a small impulse after each step.
 *
 * <p>Source: Hairer, Nørsett and Wanner (1993), Solving Ordinary Differential Equations I: Nonstiff
 * Problems, 2nd ed.
 */
final class Adams implements Propagator, OrdinaryDifferentialEquation {
  private static final int ORDER = 11;
  private static final double[] PREDICTOR = weights(0, ORDER);
  private static final double[] CORRECTOR = weights(1, ORDER + 1);
  private static final int SHADOW_SAMPLES = 32;

  /** Position, velocity and time. */
  private static final int SIZE = 7;

  private static final int TIME = 6;

  private final ForceModel forces;
  private final double step;
  private final double inverseRootGm;
  private final double[] state;
  private final double[] trial = new double[SIZE];
  private final double[] known = new double[SIZE];
  private final double[] rate = new double[SIZE];
  private final double[] perturbation = new double[3];
  private final double[] loss = new double[3];

  /** Past rates, newest first from {@code head}. Each is stored twice, so reading never wraps. */
  private final double[] history = new double[2 * ORDER * SIZE];

  /** The state and the perturbation behind each past rate. */
  private final double[][] pastStates = new double[ORDER][SIZE + 3];

  private final double[] kick = new double[6];
  private int head;
  private int startUp;
  private double wasDark;

  Adams(ForceModel forces, double[] start, double step) {
    this.forces = forces;
    this.step = step;
    inverseRootGm = 1 / Math.sqrt(forces.gm);
    state = Arrays.copyOf(start, SIZE);
  }

  /** A step that resolves both the perilune passage and the finest harmonic felt there. */
  static double stepFor(Elements orbit, Forces forces) {
    double height = Math.max(orbit.a() * (1 - orbit.e()) / Moon.RADIUS, 1.01);
    double felt = Math.min(forces.degree(), 6 / Math.log(height));
    return Math.min(0.05, 0.4 / (felt + 1));
  }

  @Override
  public void extend(Orbit orbit) {
    double before = state[TIME];
    if (startUp < ORDER) {
      start();
    } else {
      advance();
    }
    head = (head == 0 ? ORDER * SIZE : head) - SIZE;
    remember(state, head);
    System.arraycopy(state, 0, pastStates[head / SIZE], 0, SIZE);
    System.arraycopy(perturbation, 0, pastStates[head / SIZE], SIZE, 3);
    double perSecond = 1 / rate[TIME];
    orbit.add(state[TIME], state, rate[3] * perSecond, rate[4] * perSecond, rate[5] * perSecond);
    // No speed on an ellipse exceeds √(2GM/r), so a step covers less than 1.5·r·ds.
    if (forces.isNearShadow(state, 1.5 * step * Vectors.norm(state))) {
      shade(orbit, before);
    } else {
      wasDark = 0;
    }
  }

  /** The first steps come from a one-step method. */
  private void start() {
    if (startUp++ > 0) {
      var integrator = new DormandPrince853Integrator(1e-12, step, 1e-10, 1e-15);
      integrator.setInitialStepSize(step / 2);
      System.arraycopy(
          integrator.integrate(this, new ODEState(0, state), step).getPrimaryState(),
          0,
          state,
          0,
          SIZE);
    }
    forces.sunlitPerturbation(state[TIME], state, perturbation);
  }

  private void advance() {
    for (int i = 0; i < SIZE; i++) {
      double predicted = 0;
      double corrected = 0;
      for (int j = ORDER - 1; j >= 0; j--) {
        double past = history[head + j * SIZE + i];
        predicted += PREDICTOR[j] * past;
        corrected += CORRECTOR[j + 1] * past;
      }
      trial[i] = state[i] + step * predicted;
      known[i] = corrected;
    }
    forces.sunlitPerturbation(trial[TIME], trial, perturbation);
    rates(trial);
    for (int i = 0; i < SIZE; i++) {
      state[i] += step * (known[i] + CORRECTOR[0] * rate[i]);
    }
  }

  /** Derivatives by s, with the perturbation last evaluated. */
  private void rates(double[] y) {
    double r = Vectors.norm(y);
    double seconds = r * Math.sqrt(r) * inverseRootGm;
    double pull = 1 / seconds;
    for (int i = 0; i < 3; i++) {
      rate[i] = y[i + 3] * seconds;
      rate[i + 3] = perturbation[i] * seconds - y[i] * pull;
    }
    rate[TIME] = seconds;
  }

  /** Takes back the radiation pressure that a shadow withheld during the step just made. */
  private void shade(Orbit orbit, double from) {
    double span = state[TIME] - from;
    double dark = forces.shadowLoss(state[TIME], state, loss);
    // Only a step that crosses a shadow's edge, or may graze one, needs fine samples.
    int samples = span == 0 ? 0 : dark == 1 && wasDark == 1 ? 1 : SHADOW_SAMPLES;
    wasDark = dark;
    Arrays.fill(kick, 0);
    for (int k = 0; k < samples; k++) {
      double t = from + span * (k + 0.5) / samples;
      orbit.newestPiece().position(t, trial);
      if (!forces.isNearShadow(trial, 20_000) || forces.shadowLoss(t, trial, loss) == 0) {
        continue;
      }
      double age = state[TIME] - t;
      double r2 = Vectors.dot(trial, trial);
      // The gravity gradient works on the displacement for the rest of the step.
      double tide =
          forces.gm
              / (r2 * Math.sqrt(r2))
              * (age * age / 2 + span * span / (24 * samples * samples));
      double radial = 3 * Vectors.dot(trial, loss) / r2;
      for (int i = 0; i < 3; i++) {
        kick[i] += loss[i] * age * span / samples;
        kick[i + 3] += (loss[i] + tide * (radial * trial[i] - loss[i])) * span / samples;
      }
    }
    if (Vectors.dot(kick, kick) > 0) {
      displace();
    }
  }

  /**
   * Moves the past steps along with the present one, or the next steps would undo part of the kick.
   */
  private void displace() {
    for (int slot = 0; slot < Math.min(startUp, ORDER); slot++) {
      int at = (head + slot * SIZE) % (ORDER * SIZE);
      double[] past = pastStates[at / SIZE];
      for (int i = 0; i < 3; i++) {
        past[i] += kick[i] + kick[i + 3] * (past[TIME] - state[TIME]);
        past[i + 3] += kick[i + 3];
      }
      System.arraycopy(past, SIZE, perturbation, 0, 3);
      remember(past, at);
    }
    System.arraycopy(pastStates[head / SIZE], 0, state, 0, SIZE);
  }

  private void remember(double[] y, int at) {
    rates(y);
    System.arraycopy(rate, 0, history, at, SIZE);
    System.arraycopy(rate, 0, history, at + ORDER * SIZE, SIZE);
  }

  @Override
  public int getDimension() {
    return SIZE;
  }

  @Override
  public double[] computeDerivatives(double s, double[] y) {
    forces.sunlitPerturbation(y[TIME], y, perturbation);
    rates(y);
    return rate.clone();
  }

  /**
   * Exact integrals over [0, 1] of the Lagrange basis on the points newest, newest − 1, and so on.
   */
  private static double[] weights(int newest, int count) {
    double[] weights = new double[count];
    for (int j = 0; j < count; j++) {
      BigFraction[] basis = new BigFraction[count];
      Arrays.fill(basis, BigFraction.ZERO);
      basis[0] = BigFraction.ONE;
      for (int other = 0; other < count; other++) {
        for (int k = count - 1; k >= 0 && other != j; k--) {
          basis[k] =
              basis[k]
                  .multiply(other - newest)
                  .add(k == 0 ? BigFraction.ZERO : basis[k - 1])
                  .divide(other - j);
        }
      }
      weights[j] =
          IntStream.range(0, count)
              .mapToObj(k -> basis[k].divide(k + 1))
              .reduce(BigFraction.ZERO, BigFraction::add)
              .doubleValue();
    }
    return weights;
  }
}
