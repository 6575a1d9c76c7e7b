package lnss.firmware.receiver.kalman;

import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.HeightConstraint;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.receiver.algorithm.PhaseDifferences;
import org.jspecify.annotations.Nullable;

/**
 * An iterated extended Kalman filter whose state vector has this layout.
 *
 * <pre>{@code
 * index     symbol  state                                       unit
 * 0 to 2    r       position in ME axes                         m
 * 3         b       receiver clock bias                         m
 * 4 to 6    v       velocity in ME axes                         m/s
 * 7         d       receiver clock drift                        m/s
 * 8 to 10   a       unmodelled acceleration                     m/s²
 * 11        μ       error of the map height under the user      map sigmas
 * 12        μ₀      constant error of an announced height       map sigmas
 * 13        c       mean that a base removed, new at each epoch m
 *
 * then the states of InertialStates, with an IMU;
 * then one block for each satellite, in no fixed order:
 * +0 to 3   e       broadcast x, y, z and clock errors          normalised
 *                   at the start of the ephemeris
 * +4 to 7   Δ       change of those errors over one hour        normalised
 * +8        m       code multipath (with a base or phases)      m
 * +9        N       float ambiguity (only with carrier phase)   m
 * }</pre>
 *
 * <p>It processes pseudorange and Doppler, and optionally carrier phase and map height. Each epoch
 * has a time update and a measurement update:
 *
 * <pre>{@code
 * x ← f(x)                             P ← F P Fᵀ + Q
 * K = P Hᵀ (H P Hᵀ + R)⁻¹
 * x ← x + K (z − h(x₀) − H (x − x₀))   P ← P − K H P
 * }</pre>
 *
 * <p>{@link Dynamics}, {@link ClockModel}, {@link BroadcastErrors}, {@link Multipath} and {@link
 * CarrierStates} define f and Q. {@link MeasurementModels} defines h, H and R at the linearisation
 * point x₀, which {@link Explainer} iterates. The filter reports a fix only if the innovations pass
 * their test and the three-dimensional position sigma is at most {@code max_sigma_m}.
 *
 * <p>Source: Brown and Hwang (2012), Introduction to Random Signals and Applied Kalman Filtering,
 * 4th ed.
 */
public final class Kalman implements Algorithm {
  /** The filter restarts after this many consecutive epochs that fail the innovation test. */
  private static final int PATIENCE = 3;

  /** The longest gap between epochs over which a moving user is propagated, in seconds. */
  private static final double LONGEST_COAST = 7200;

  /** Correlation distance of the height error where there is no map, in metres. */
  private static final double LEVEL_FOR = 200;

  /** Correlation time of that error in level flight, in seconds. */
  private static final double LEVEL_FLIGHT = 600;

  /** Upper limit of {@link MeasurementModels#epochsOnASlope}, which is infinite at rest. */
  private static final double LONGEST_ON_A_SLOPE = 300;

  /**
   * The sigma of a base's mean is multiplied by this, since the state treats as white an error that
   * lasts.
   */
  private static final double BASE_MEAN_MARGIN = 3;

  /**
   * In metres: how well a broadcast fits the orbit near perilune, which only a user in flight sees.
   */
  private static final double FIT_ERROR_IN_FLIGHT = 0.2;

  private StateEstimate state;
  private Dynamics dynamics;
  private ClockModel clock;
  private SatelliteStates satellites;
  private BroadcastErrors errors;
  private Multipath multipath;
  private final HeightConstraint height = new HeightConstraint();
  private @Nullable CarrierStates carrier;
  private Update update;
  private MeasurementModels models;
  private Explainer explainer;
  private double maxSigma;

  /** Whether the map height is used. It must not change once the filter has started. */
  boolean aided;

  private boolean clockStarted;
  private double time = Double.NaN;

  /** The number of consecutive epochs that have failed the innovation test. */
  int refusals;

  public Kalman() {
    var defaults = new Settings(Map.of());
    configure(defaults, false, new Dynamics(defaults, "static"), new StateEstimate());
  }

  @Override
  public void configure(Settings settings) {
    boolean withCarrier = isOn(settings, "carrier_phase");
    configure(
        settings,
        withCarrier,
        new Dynamics(settings, "static", "rover", "lander", "orbiter"),
        new StateEstimate());
  }

  /** A switch that stays out of the resolved scenario unless it is given. */
  static boolean isOn(Settings settings, String key) {
    return settings.has(key) && settings.choice(key, "false", "true").equals("true");
  }

  /**
   * Reads the other settings. The estimate is empty, or holds all states before the satellites'.
   */
  final void configure(
      Settings settings, boolean withCarrier, Dynamics motion, StateEstimate estimate) {
    dynamics = motion;
    state = estimate;
    state.append(Math.max(0, Dynamics.STATES - state.size()));
    clock = new ClockModel(settings);
    errors = new BroadcastErrors(settings, !dynamics.moves());
    maxSigma = settings.number("max_sigma_m", 500, 0, 1e7);
    aided = isOn(settings, "height_aiding");
    multipath = new Multipath(settings, withCarrier);
    carrier = withCarrier ? new CarrierStates() : null;
    satellites =
        new SatelliteStates(withCarrier ? CarrierStates.AMBIGUITY + 1 : BroadcastErrors.STATES);
    update = new Update(state);
    models = new MeasurementModels(errors, update);
    models.leastBroadcastSigma = dynamics.flies() ? FIT_ERROR_IN_FLIGHT : 0;
    explainer = new Explainer(state, satellites, update, models, withCarrier);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (carrier != null && carrier.differences.detectSlips(in)) {
      out.note = PhaseDifferences.SLIP;
    }
    models.differential = false;
    for (int i = 0; i < in.count; i++) {
      models.differential |= in.signals[i].corrected;
    }
    if (models.differential && !satellites.holdMultipath()) {
      satellites.addMultipath(state);
      time = Double.NaN;
    }
    explainer.aided = aided && height.isUseful(in);
    double dt = in.time - time;
    boolean continued = refusals < PATIENCE && predict(in, dt);
    if (continued || start(in)) {
      time = in.time;
      correct(in, out, continued ? dt : 0);
    }
    if (carrier != null) {
      carrier.differences.remember(in, out);
    }
  }

  /** The time update over {@code dt} seconds. Returns false if the filter must restart. */
  private boolean predict(Measurements in, double dt) {
    if (Double.isNaN(dt) || (dynamics.moves() && dt > LONGEST_COAST)) {
      return false;
    }
    boolean corrected = models.differential;
    double keptAtLastVelocity = aided ? mapErrorKept(in, dt) : 1;
    dynamics.predict(state, dt);
    clock.predict(state, dt, corrected);
    if (aided) {
      moveOverMap(keptAtLastVelocity, mapErrorKept(in, dt));
    }
    for (int block = 0; block < satellites.count(); block++) {
      int first = satellites.first(satellites.prn(block));
      errors.predict(state, first, dt, dynamics.flies());
      if (satellites.holdMultipath()) {
        multipath.predict(state, first, dt);
      }
      if (carrier != null) {
        // In flight the base is soon far away, and no longer sees the same error of the broadcast's
        // fit.
        carrier.predict(state, first, dt, corrected && !dynamics.flies());
      }
    }
    return !dynamics.isLost(state);
  }

  /**
   * Propagates the map error as a Gauss–Markov process in the distance travelled: μ ← k μ + w,
   * where w has variance 1 − k².
   *
   * <p>In flight the predicted velocity includes a fall, which thrust or the ground may prevent. So
   * the filter forgets μ as slowly as the last and the predicted velocity allow, and adds noise as
   * quickly. Otherwise it would average away an error that has not changed.
   */
  private void moveOverMap(double atLastVelocity, double predicted) {
    double last = dynamics.flies() ? atLastVelocity : predicted;
    double most = Math.max(last, predicted);
    double least = Math.min(last, predicted);
    state.decay(Dynamics.MAP, most, 1 - least * least);
    models.epochsOnASlope =
        Math.min(LONGEST_ON_A_SLOPE, (1 + most) / (1 - most) / dynamics.sureShareOfSpeed(state));
  }

  /** k = exp(−|v| dt / L) at the state's velocity v, where L is the map's grid spacing. */
  private double mapErrorKept(Measurements in, double dt) {
    double squared = 0;
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      squared += state.mean[v] * state.mean[v];
    }
    double rate = Math.sqrt(squared) / (in.heightMap == null ? LEVEL_FOR : in.heightMap.spacing());
    if (in.heightMap == null && dynamics.flies()) {
      // In flight the error of an announced height changes with the climb, and not with the ground
      // below.
      double climb = 0;
      for (int i = 0; i < 3; i++) {
        climb += state.mean[i] * state.mean[Dynamics.VELOCITY + i] / Measurements.MOON_RADIUS;
      }
      rate = Math.min(rate, Math.abs(climb) / in.mapHeightSigma + 1 / LEVEL_FLIGHT);
    }
    return SatelliteStates.kept(rate * dt);
  }

  /**
   * Initialises the filter at the approximate position, unless the dynamics carry one of their own.
   * Returns false if there are too few satellites.
   */
  private boolean start(Measurements in) {
    time = Double.NaN;
    if (refusals >= PATIENCE || !dynamics.carriesPosition()) {
      if (LeastSquares.countUsed(in) < dynamics.fewestSatellites()) {
        return false;
      }
      dynamics.start(state, in.approximatePosition);
    }
    satellites.releaseGone(Double.POSITIVE_INFINITY, state);
    state.reset(Dynamics.MAP, 0, aided ? 1 : 0);
    // For a user that stands, μ is constant itself.
    state.reset(Dynamics.HEIGHT_OFFSET, 0, aided && dynamics.moves() ? 1 : 0);
    clock.start(state, 0);
    clockStarted = false;
    refusals = 0;
    return true;
  }

  /** Takes the clock's bias from the first pseudorange after a start. */
  private void startClock(Measurements in) {
    for (int i = 0; i < in.count && !clockStarted; i++) {
      Signal signal = in.signals[i];
      if (signal.used) {
        clock.start(state, signal.range - LocalAxes.distance(signal.position, state.mean));
        clockStarted = true;
      }
    }
  }

  /** The measurement update, which also fills in the solution. */
  private void correct(Measurements in, Solution out, double dt) {
    startClock(in);
    admit(in);
    state.reset(Dynamics.BASE_MEAN, 0, baseMeanSigma(in));
    satellites.releaseGone(time, state);
    Explainer.Finding finding = explainer.explain(in, dynamics.manoeuvreVariance(dt), dt);
    refusals = finding == Explainer.Finding.NONE ? refusals + 1 : 0;
    if (refusals == 0) {
      clock.learn(state, update, finding == Explainer.Finding.RATES);
      dynamics.learn(
          state,
          update,
          finding == Explainer.Finding.RATES || finding == Explainer.Finding.MANOEUVRE);
      FalseParallax.commit(in, state, update);
    }
    for (int i = 0; i < in.count && carrier != null; i++) {
      if (!in.signals[i].used || finding == Explainer.Finding.PHASES) {
        carrier.forget(in.signals[i].prn);
      }
    }
    out.heightAided = explainer.aided;
    out.status =
        refusals == 0 && Dynamics.positionVariance(state) <= maxSigma * maxSigma
            ? Solution.Status.FIX
            : Solution.Status.NO_CONVERGENCE;
    copy(0, out.position, out.covariance);
    copy(Dynamics.VELOCITY, out.velocity, out.velocityCovariance);
  }

  /**
   * Adds states for satellites that have just risen, and carries the states of the others across
   * any ephemeris handover.
   */
  private void admit(Measurements in) {
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (signal.used && satellites.first(signal.prn) != 0 && errors.isRenewed(signal, time)) {
        errors.noteJump(signal);
      }
    }
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (!signal.used) {
        continue;
      }
      boolean risen = satellites.see(signal.prn, time, state);
      int first = satellites.first(signal.prn);
      if (risen) {
        errors.start(state, first, signal, time);
        if (satellites.holdMultipath()) {
          multipath.start(state, first);
        }
      } else if (errors.isRenewed(signal, time)) {
        renew(signal, first);
      }
      if (carrier != null) {
        if (risen) {
          carrier.forget(signal.prn);
        }
        carrier.follow(state, first, signal);
      }
    }
  }

  /**
   * Carries one satellite's states across an ephemeris handover. The phase residual jumps by the
   * known amount J, which is {@link Signal#ephemerisJump}, while the modelled broadcast range error
   * changes from ε to ε′. The ambiguity becomes N′ = N + J + ε − ε′, so the predicted phase stays
   * continuous with the measured one.
   */
  private void renew(Signal signal, int first) {
    int ambiguity = first + CarrierStates.AMBIGUITY;
    if (carrier != null) {
      models.addBroadcastError(
          state, ambiguity, signal, first, errors.progress(signal.prn, time), 1);
    }
    errors.renew(state, first, signal, time);
    if (carrier != null) {
      models.addBroadcastError(
          state, ambiguity, signal, first, errors.progress(signal.prn, time), -1);
      state.mean[ambiguity] += signal.ephemerisJump;
    }
  }

  /**
   * In metres: what the receiver added to the sigmas of the ranges that the base did not correct.
   */
  private double baseMeanSigma(Measurements in) {
    double variance = 0;
    for (int i = 0; i < in.count && models.differential; i++) {
      Signal signal = in.signals[i];
      variance =
          Math.max(
              variance,
              signal.biasSigma * signal.biasSigma
                  - signal.uncorrectedSigma * signal.uncorrectedSigma);
    }
    return BASE_MEAN_MARGIN * Math.sqrt(variance);
  }

  /** Copies four consecutive states and their 4×4 covariance into the solution's arrays. */
  private void copy(int first, double[] values, double[] covariance) {
    for (int i = 0; i < 4; i++) {
      values[i] = state.mean[first + i];
      System.arraycopy(state.covariance[first + i], first, covariance, 4 * i, 4);
    }
  }
}
