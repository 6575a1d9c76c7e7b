package lnss.firmware.receiver.kalman;

import java.util.Locale;
import lnss.api.Settings;

/**
 * The user's motion in the rotating ME frame. Its states are position r (indices 0 to 2, m),
 * velocity v (4 to 6, m/s) and unmodelled acceleration a (8 to 10, m/s²).
 *
 * <pre>{@code
 * dr/dt = v
 * dv/dt = g + a + white noise
 * g     = −GM r / |r|³ + J2 term − ω × (ω × r) − 2 ω × v    in flight; otherwise 0
 * }</pre>
 *
 * <p>The acceleration is a first-order Gauss–Markov process with time constant τ. It stands for a
 * lasting force such as thrust, without which the covariance would grow too slowly in an outage.
 * For a step of h seconds, the process noise on each axis is:
 *
 * <pre>{@code
 * k = exp(−h / τ)     q = s σ² · 1 s     J = max(s σ², |a|²) (1 − k²)
 *
 * Qrr = q h³/3 + J h⁴/20     Qrv = q h²/2 + J h³/8     Qra = J h²/6
 * Qvv = q h + J h²/3         Qva = J h/2               Qaa = J
 * }</pre>
 *
 * <p>Here σ is {@code acceleration_mps2} and s is the adaptive {@link NoiseScale}. The mean is
 * integrated by the leapfrog method. Of g, the covariance sees only the point-mass gravity
 * gradient. A user on the ground with σ = 0 is not propagated.
 *
 * <p>Source of the kinematic model: Bar-Shalom, Li and Kirubarajan (2001), Estimation with
 * Applications to Tracking and Navigation. The adaptation through s and |a|² is this project's own.
 */
class Dynamics {
  /** Index of the first velocity state. Position starts at 0; {@link Kalman} has the layout. */
  static final int VELOCITY = 4;

  static final int ACCELERATION = 8;

  /** Index of the map's height error under the user, in units of the map's sigma. */
  static final int MAP = 11;

  /**
   * Index of the part of an announced height's error that stays the same wherever the user goes.
   */
  static final int HEIGHT_OFFSET = 12;

  /**
   * Index of what uncorrected ranges differ by from corrected ones: the mean that a base removed,
   * in metres.
   */
  static final int BASE_MEAN = 13;

  /** The number of states that every filter has, before any others. */
  static final int STATES = 14;

  /** Initial position sigma on each axis, in metres. */
  private static final double START_SIGMA = 10_000;

  /** The longest step of the covariance propagation, in seconds. */
  private static final double LONGEST_STEP = 10;

  /** The filter restarts if a moving user's position sigma exceeds this, in metres. */
  private static final double LOST = 30_000;

  /**
   * The restart limit for a lander or orbiter, in metres. In flight the geometry changes so fast
   * that updates linearised about an uncertain position would make the covariance too small.
   */
  private static final double LOST_IN_FLIGHT = 1000;

  /**
   * Each kind gives the default acceleration sigma (m/s²), the initial velocity sigma (m/s), and
   * the time constant of the acceleration (s).
   */
  private enum Kind {
    STATIC(0, 0, 1),
    ROVER(0.05, 5, 60),
    LANDER(3, 2000, 100),
    ORBITER(0.005, 2000, 600);

    private final double acceleration;
    private final double speed;
    private final double persistence;

    Kind(double acceleration, double speed, double persistence) {
      this.acceleration = acceleration;
      this.speed = speed;
      this.persistence = persistence;
    }
  }

  private final Kind kind;
  private final double acceleration;
  private final NoiseScale scale = new NoiseScale();
  private final double[] flown = new double[STATES];
  private final double[] pull = new double[3];

  Dynamics(Settings settings, String... kinds) {
    kind = Kind.valueOf(settings.choice("dynamics", kinds).toUpperCase(Locale.ROOT));
    acceleration = settings.number("acceleration_mps2", kind.acceleration, 0, 1000);
  }

  boolean moves() {
    return acceleration > 0 || flies();
  }

  boolean flies() {
    return kind == Kind.LANDER || kind == Kind.ORBITER;
  }

  /**
   * The number of satellites from which the filter can start. A lander or orbiter needs four,
   * because a cold start with fewer assumes a user at rest.
   */
  final int fewestSatellites() {
    return flies() ? 4 : 2;
  }

  /** Whether the position has become too uncertain to linearise about. */
  final boolean isLost(StateEstimate state) {
    double lost = flies() ? LOST_IN_FLIGHT : LOST;
    return moves() && !(positionVariance(state) < lost * lost);
  }

  /** Whether the position and velocity are still good when the rest of the filter restarts. */
  boolean carriesPosition() {
    return false;
  }

  /**
   * The share of the estimated speed at which the user is sure to move, from 0 to 1. Only that much
   * of it carries the user away from a slope of the map.
   */
  double sureShareOfSpeed(StateEstimate state) {
    return 1;
  }

  /** The configured sigma of the acceleration, in m/s². */
  final double accelerationSigma() {
    return acceleration;
  }

  void start(StateEstimate state, double[] position) {
    for (int i = 0; i < 3; i++) {
      state.reset(i, position[i], START_SIGMA);
      state.reset(VELOCITY + i, 0, kind.speed);
      state.reset(ACCELERATION + i, 0, acceleration);
    }
  }

  /** The time update from one epoch to the next. */
  void predict(StateEstimate state, double dt) {
    coast(state, dt);
  }

  /** Propagates the states by the model above. */
  final void coast(StateEstimate state, double dt) {
    int steps = moves() ? (int) Math.ceil(dt / LONGEST_STEP) : 0;
    for (int step = 0; step < steps; step++) {
      double h = dt / steps;
      System.arraycopy(state.mean, 0, flown, 0, STATES);
      kick(state, h / 2);
      fly(h);
      for (int i = 0; i < 3; i++) {
        state.add(i, VELOCITY + i, h);
      }
      kick(state, h / 2);
      System.arraycopy(flown, 0, state.mean, 0, STATES);
      disturb(state, h);
    }
  }

  /** Applies the acceleration states and the gravity gradient to the velocity's covariance. */
  private void kick(StateEstimate state, double h) {
    for (int i = 0; i < 3; i++) {
      state.add(VELOCITY + i, ACCELERATION + i, h);
      for (int j = 0; j < 3 && flies(); j++) {
        state.add(VELOCITY + i, j, Gravity.gradient(flown, i, j, h));
      }
    }
  }

  /** Integrates the mean position and velocity by the leapfrog method, in steps of at most 1 s. */
  private void fly(double dt) {
    int steps = (int) Math.ceil(dt);
    double h = dt / steps;
    for (int half = 0; half < 2 * steps; half++) {
      if (flies()) {
        Gravity.J2.pull(flown, pull);
      }
      for (int i = 0; i < 3; i++) {
        flown[VELOCITY + i] += h / 2 * (pull[i] + flown[ACCELERATION + i]);
        flown[i] += half % 2 == 0 ? h * flown[VELOCITY + i] : 0;
      }
    }
  }

  private void disturb(StateEstimate state, double h) {
    double variance = scale.value * acceleration * acceleration;
    double kept = SatelliteStates.kept(h / kind.persistence);
    double white = variance * h;
    // An estimated acceleration that exceeds the configured sigma may end as suddenly as it began,
    // so it raises the process noise.
    double found = 0;
    for (int a = ACCELERATION; a < ACCELERATION + 3; a++) {
      found += state.mean[a] * state.mean[a];
    }
    double jerk = Math.max(variance, found) * (1 - kept * kept);
    for (int p = 0, v = VELOCITY, a = ACCELERATION; p < 3; p++, v++, a++) {
      state.decay(a, kept, jerk);
      state.disturb(p, p, h * h * (white / 3 + jerk * h * h / 20));
      state.disturb(p, v, h * (white / 2 + jerk * h * h / 8));
      state.disturb(v, v, white + jerk * h * h / 3);
      state.disturb(p, a, jerk * h * h / 6);
      state.disturb(v, a, jerk * h / 2);
    }
  }

  /**
   * The velocity variance of an unmodelled manoeuvre over {@code dt} seconds, in m²/s². Its sigma
   * is 100 times that of the process noise.
   */
  double manoeuvreVariance(double dt) {
    double variance = 1e4 * scale.value * acceleration * acceleration * Math.max(dt, dt * dt);
    // A position variance far beyond that of a restart would lose the update's precision to
    // rounding.
    return Math.min(variance, 100 * START_SIGMA * START_SIGMA / Math.max(1, dt * dt));
  }

  /**
   * Adapts the noise scale to the velocity correction; {@code loosened} means that the epoch passed
   * only with an inflated covariance.
   */
  void learn(StateEstimate state, Update update, boolean loosened) {
    if (loosened) {
      scale.raise();
      return;
    }
    double squares = 0;
    double learnt = 0;
    for (int v = VELOCITY; v < VELOCITY + 3; v++) {
      squares += (update.mean[v] - state.mean[v]) * (update.mean[v] - state.mean[v]);
      learnt += update.learnt(v);
    }
    scale.observe(squares, learnt);
  }

  /** The trace of the position covariance, in m². */
  static double positionVariance(StateEstimate state) {
    return state.variance(0) + state.variance(1) + state.variance(2);
  }
}
