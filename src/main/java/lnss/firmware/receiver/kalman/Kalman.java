package lnss.firmware.receiver.kalman;

import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.receiver.algorithm.PhaseDifferences;
import org.jspecify.annotations.Nullable;

/**
 * An iterated extended Kalman filter on range and Doppler, and on carrier phase if it is asked to.
 * It reports a fix only while its innovations support one.
 *
 * <p>Source: Brown and Hwang (2012), Introduction to Random Signals and Applied Kalman Filtering,
 * 4th ed.
 */
public final class Kalman implements Algorithm {
  /** The filter starts again after this many epochs that nothing explains. */
  private static final int PATIENCE = 3;

  /**
   * A moving user that is vaguer than this, in metres, is found afresh and not from its track. In
   * flight the geometry turns so fast that updates linearised about a vague place would invent
   * information.
   */
  private static final double LOST = 30_000;

  private static final double LOST_IN_FLIGHT = 1000;
  private static final double LONGEST_COAST = 7200;

  /** Metres over which the ground keeps its height, where there is no map of it. */
  private static final double LEVEL_FOR = 200;

  /** In epochs; a user at rest would have no end of them. */
  private static final double LONGEST_ON_A_SLOPE = 300;

  private StateEstimate state;
  private Dynamics dynamics;
  private ClockModel clock;
  private SatelliteStates satellites;
  private BroadcastErrors errors;
  private @Nullable CarrierStates carrier;
  private Update update;
  private MeasurementModels models;
  private Explainer explainer;
  private double maxSigma;
  private boolean aided;
  private double time = Double.NaN;
  private int refusals;

  public Kalman() {
    configure(new Settings(Map.of()), false, "static");
  }

  @Override
  public void configure(Settings settings) {
    configure(
        settings,
        settings.has("carrier_phase")
            && settings.choice("carrier_phase", "false", "true").equals("true"),
        "static",
        "rover",
        "lander",
        "orbiter");
  }

  /** The first kind of dynamics is the default. */
  final void configure(Settings settings, boolean withCarrier, String... kinds) {
    dynamics = new Dynamics(settings, kinds);
    clock = new ClockModel(settings);
    errors = new BroadcastErrors(settings, !dynamics.moves());
    maxSigma = settings.number("max_sigma_m", 500, 0, 1e7);
    aided =
        settings.has("height_aiding")
            && settings.choice("height_aiding", "false", "true").equals("true");
    carrier = withCarrier ? new CarrierStates(settings) : null;
    satellites =
        new SatelliteStates(BroadcastErrors.STATES + (withCarrier ? CarrierStates.STATES : 0));
    state = new StateEstimate();
    state.append(Dynamics.STATES);
    update = new Update(state);
    models = new MeasurementModels(errors, update);
    explainer = new Explainer(state, satellites, update, models, withCarrier, aided);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (carrier != null && carrier.differences.detectSlips(in)) {
      out.note = PhaseDifferences.SLIP;
    }
    double dt = in.time - time;
    if ((refusals < PATIENCE && predict(in, dt)) || start(in)) {
      time = in.time;
      correct(in, out, Double.isNaN(dt) ? 0 : dt);
    }
    if (carrier != null) {
      carrier.differences.remember(in, out);
    }
  }

  /** False if there is no track to go on with. */
  private boolean predict(Measurements in, double dt) {
    if (Double.isNaN(dt) || (dynamics.moves() && dt > LONGEST_COAST)) {
      return false;
    }
    boolean corrected = false;
    for (int i = 0; i < in.count; i++) {
      corrected |= in.signals[i].corrected;
    }
    dynamics.predict(state, dt);
    clock.predict(state, dt, corrected);
    if (aided) {
      moveOverMap(in, dt);
    }
    for (int block = 0; block < satellites.count(); block++) {
      int first = satellites.first(satellites.prn(block));
      errors.predict(state, first, dt, dynamics.flies());
      if (carrier != null) {
        carrier.predict(state, first, dt, corrected);
      }
    }
    double lost = dynamics.flies() ? LOST_IN_FLIGHT : LOST;
    return !dynamics.moves() || Dynamics.positionVariance(state) < lost * lost;
  }

  private void moveOverMap(Measurements in, double dt) {
    double squared = 0;
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      squared += state.mean[v] * state.mean[v];
    }
    double kept =
        SatelliteStates.kept(
            Math.sqrt(squared) * dt / (in.heightMap == null ? LEVEL_FOR : in.heightMap.spacing()));
    state.decay(Dynamics.MAP, kept, 1 - kept * kept);
    models.epochsOnASlope = Math.min(LONGEST_ON_A_SLOPE, (1 + kept) / (1 - kept));
  }

  /**
   * With fewer than four satellites the approximate position is that of a user at rest, which will
   * not do in flight.
   */
  private boolean start(Measurements in) {
    time = Double.NaN;
    if (LeastSquares.countUsed(in) < (dynamics.flies() ? 4 : 2)) {
      return false;
    }
    int any = 0;
    while (!in.signals[any].used) {
      any++;
    }
    satellites.releaseGone(Double.POSITIVE_INFINITY, state);
    dynamics.start(state, in.approximatePosition);
    state.reset(Dynamics.MAP, 0, aided ? 1 : 0);
    clock.start(
        state,
        in.signals[any].range
            - LocalAxes.distance(in.signals[any].position, in.approximatePosition));
    refusals = 0;
    return true;
  }

  private void correct(Measurements in, Solution out, double dt) {
    admit(in);
    satellites.releaseGone(time, state);
    Explainer.Finding finding = explainer.explain(in, dynamics.manoeuvreVariance(dt), dt);
    refusals = finding == Explainer.Finding.NONE ? refusals + 1 : 0;
    if (refusals == 0) {
      clock.learn(state, update, finding == Explainer.Finding.RATES);
      dynamics.learn(
          state,
          update,
          finding == Explainer.Finding.RATES || finding == Explainer.Finding.MANOEUVRE);
      update.commit();
    }
    for (int i = 0; i < in.count && carrier != null; i++) {
      if (!in.signals[i].used || finding == Explainer.Finding.PHASES) {
        carrier.forget(in.signals[i].prn);
      }
    }
    out.heightAided = aided;
    out.status =
        refusals == 0 && Dynamics.positionVariance(state) <= maxSigma * maxSigma
            ? Solution.Status.FIX
            : Solution.Status.NO_CONVERGENCE;
    copy(0, out.position, out.covariance);
    copy(Dynamics.VELOCITY, out.velocity, out.velocityCovariance);
  }

  /**
   * Gives states to the satellites that have risen, and follows the others to their new
   * ephemerides.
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
      } else if (errors.isRenewed(signal, time)) {
        renew(signal, first);
      }
      if (carrier != null) {
        if (risen) {
          carrier.start(state, first, signal.prn);
        }
        carrier.follow(state, first, signal);
      }
    }
  }

  /**
   * The phase jumps by a known amount, so its constant takes up whatever else the errors are
   * thought to do.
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

  /** Four states and their covariance. */
  private void copy(int first, double[] values, double[] covariance) {
    for (int i = 0; i < 4; i++) {
      values[i] = state.mean[first + i];
      System.arraycopy(state.covariance[first + i], first, covariance, 4 * i, 4);
    }
  }
}
