package lnss.firmware.receiver.kalman;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.wire.SensorData;
import org.jspecify.annotations.Nullable;

/**
 * Strapdown inertial navigation, tightly coupled with the {@link Kalman} filter. The IMU takes the
 * place of the filter's kinematic model, and each raw pseudorange and range rate corrects it, so
 * that even one satellite helps. The states that it adds are in {@link InertialStates}. An epoch
 * has these steps:
 *
 * <ol>
 *   <li>{@link Mechanisation} integrates the IMU up to each sample of another sensor, which an
 *       {@link Aid} then applies, and at last up to the epoch.
 *   <li>The position and velocity are moved along the lever arm, and the filter takes the signals.
 *   <li>The attitude error is fed back, and {@link ImuMonitor} responds to a fault of the IMU.
 * </ol>
 */
public final class Inertial implements Algorithm {
  private static final String NO_IMU =
      "inertial needs an IMU, and this run has none. Add [imu] to the scenario";
  private static final String NOT_ALIGNED =
      "the attitude is not known, so the IMU is not used. A star tracker would align it again, and so would the track of a rover";

  /** By the sensor's ordinal. */
  private static final String[] REJECTED = {
    "the IMU is stuck or saturated, or disagrees with the satellites",
    "the altimeter is rejected as faulty",
    "the odometer is rejected as faulty",
    "the star tracker is rejected as faulty"
  };

  /**
   * The settings beyond those of the filter, in SI units.
   *
   * @param gravitySigma of what that model leaves out, on each axis
   * @param turnRate the sigma of the angular rate while the IMU is missing
   * @param sideSlip the sigma of the angle between a rover's forward axis and its track
   */
  record Tuning(Gravity gravity, double gravitySigma, double turnRate, double sideSlip) {}

  /** The filter's view of the motion. The time update has been made before the filter is called. */
  private final class Coupling extends Dynamics {
    Coupling(Settings settings) {
      super(settings, "lander", "rover", "orbiter");
    }

    @Override
    boolean carriesPosition() {
      return mechanisation().placed;
    }

    @Override
    double sureShareOfSpeed(StateEstimate estimate) {
      return mechanisation().travel.sureShare();
    }

    @Override
    void start(StateEstimate estimate, double[] position) {
      super.start(estimate, position);
      mechanisation().place();
    }

    @Override
    void predict(StateEstimate estimate, double dt) {}

    @Override
    void learn(StateEstimate estimate, Update update, boolean loosened) {
      if (mechanisation().isDriving()) {
        monitor.observe(estimate, update, loosened);
      } else {
        super.learn(estimate, update, loosened);
      }
    }
  }

  private final Kalman filter = new Kalman();
  private final ImuMonitor monitor = new ImuMonitor();
  private StateEstimate state;
  private Coupling dynamics;
  private Tuning tuning;
  private boolean aidedIfMapped;

  /** These are made at the first epoch, which brings the sensors' data sheets. */
  private @Nullable Mechanisation mechanisation;

  private @Nullable Wheels wheels;
  private Aid[] aids = new Aid[0];

  public Inertial() {
    configure(new Settings(Map.of()));
  }

  @Override
  public void configure(Settings settings) {
    state = new StateEstimate();
    state.append(InertialStates.STATES);
    dynamics = new Coupling(settings);
    filter.configure(settings, Kalman.isOn(settings, "carrier_phase"), dynamics, state);
    aidedIfMapped = !settings.has("height_aiding") && !dynamics.flies();
    tuning =
        new Tuning(
            settings.choice("gravity", "j2", "point-mass").equals("j2")
                ? Gravity.J2
                : Gravity.POINT_MASS,
            settings.number("gravity_sigma_mps2", 0.001, 0, 1),
            Math.toRadians(settings.number("turn_rate_dps", 2, 0, 360)),
            Math.toRadians(settings.number("side_slip_deg", 1, 0, 1000)));
  }

  private Mechanisation mechanisation() {
    return requireNonNull(mechanisation);
  }

  @Override
  public void solve(Measurements in, Solution out) {
    SensorSuite suite = in.sensors;
    if (suite == null || suite.imu() == null) {
      out.status = Solution.Status.ALGORITHM_FAILED;
      out.note = NO_IMU;
      return;
    }
    if (mechanisation == null) {
      equip(suite, in);
    }
    Mechanisation inertial = mechanisation();
    follow(in, inertial);
    if (inertial.placed && dynamics.isLost(state)) {
      coastOrRestart(in, inertial);
    }
    if (inertial.placed) {
      FalseParallax.loosenVelocity(in, state);
    }
    inertial.moveToAntenna();
    int refusals = filter.refusals;
    filter.solve(in, out);
    if (filter.refusals > refusals && inertial.isDriving()) {
      monitor.observeRefusal();
    }
    inertial.errors.endEpoch(LeastSquares.countUsed(in) > 0);
    inertial.moveToImu();
    inertial.feedBack();
    boolean faulty = monitor.respond(state, inertial.errors);
    inertial.checkAlignment();
    for (int i = 0; i < aids.length && faulty; i++) {
      aids[i].pardon();
    }
    report(inertial, faulty || inertial.feed.rejected, out);
  }

  private void equip(SensorSuite suite, Measurements in) {
    var inertial = new Mechanisation(state, dynamics, suite, tuning);
    List<Aid> all = new ArrayList<>();
    if (suite.starTracker() != null) {
      all.add(new StarTrackerAid(state, inertial, suite.starTracker()));
    }
    if (suite.altimeter() != null) {
      all.add(new AltimeterAid(state, inertial, suite.altimeter()));
    }
    if (suite.odometer() != null) {
      all.add(new OdometerAid(state, inertial, suite.odometer()));
    }
    if (suite.odometer() != null || !dynamics.flies()) {
      wheels = new Wheels(state, inertial, tuning.sideSlip);
    }
    aids = all.toArray(Aid[]::new);
    inertial.feed.time = in.time;
    mechanisation = inertial;
    filter.aided |= aidedIfMapped && in.heightMap != null;
  }

  /** Takes the samples of all sensors in time order, up to the epoch. */
  private void follow(Measurements in, Mechanisation inertial) {
    if (in.samples(Sensor.INITIAL_STATE).count() > 0) {
      inertial.start(in.samples(Sensor.INITIAL_STATE));
    }
    inertial.feed.begin(in.samples(Sensor.IMU));
    inertial.used = false;
    for (Aid aid : aids) {
      aid.begin();
    }
    for (Aid aid = earliest(in); aid != null; aid = earliest(in)) {
      advanceTo(aid.nextTime(in), inertial);
      aid.takeNext(in);
    }
    advanceTo(in.time, inertial);
  }

  private void advanceTo(double time, Mechanisation inertial) {
    while (wheels != null && wheels.nextTime() < time + SensorData.TOLERANCE) {
      inertial.advanceTo(wheels.nextTime());
      wheels.apply();
    }
    inertial.advanceTo(time);
  }

  /** The aid whose next sample comes first; null if none is left in this epoch. */
  private @Nullable Aid earliest(Measurements in) {
    Aid first = null;
    double time = in.time + SensorData.TOLERANCE;
    for (Aid aid : aids) {
      if (aid.nextTime(in) < time) {
        first = aid;
        time = aid.nextTime(in);
      }
    }
    return first;
  }

  /**
   * The position is too uncertain to linearise the signals about. The filter starts again if there
   * are enough of them, and otherwise goes on by the IMU alone.
   */
  private void coastOrRestart(Measurements in, Mechanisation inertial) {
    inertial.placed = LeastSquares.countUsed(in) < dynamics.fewestSatellites();
    for (int i = 0; i < in.count && inertial.placed; i++) {
      in.signals[i].used = false;
    }
  }

  private void report(Mechanisation inertial, boolean imuRejected, Solution out) {
    out.sensorUse[Sensor.IMU.ordinal()] =
        imuRejected
            ? Solution.SensorUse.REJECTED
            : inertial.used && inertial.isAttitudeCurrent()
                ? Solution.SensorUse.USED
                : Solution.SensorUse.UNUSED;
    for (Aid aid : aids) {
      out.sensorUse[aid.sensor.ordinal()] = aid.use;
      out.note = aid.note.isEmpty() ? out.note : aid.note;
    }
    for (int i = 0; i < REJECTED.length; i++) {
      out.note = out.sensorUse[i] == Solution.SensorUse.REJECTED ? REJECTED[i] : out.note;
    }
    if (!inertial.isAttitudeCurrent()) {
      out.note = inertial.aligned ? out.note : NOT_ALIGNED;
      return;
    }
    double[] c = inertial.strapdown.attitude.matrix;
    System.arraycopy(inertial.strapdown.attitude.quaternion, 0, out.attitude, 0, 4);
    for (int i = 0; i < 3; i++) {
      out.attitudeSigma[i] =
          inertial.unseenTurn()
              + Math.sqrt(
                  Math.max(0, InertialStates.attitudeVariance(state, c[i], c[3 + i], c[6 + i])));
      out.imuBias[i] = inertial.errors.gyros.bias(i);
      out.imuBias[3 + i] = inertial.errors.accelerometers.bias(i);
      out.imuBiasSigma[i] = Math.sqrt(inertial.errors.gyros.biasVariance(i));
      out.imuBiasSigma[3 + i] = Math.sqrt(inertial.errors.accelerometers.biasVariance(i));
    }
  }
}
