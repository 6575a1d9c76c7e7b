package lnss.firmware.receiver.kalman;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import lnss.api.Samples;
import lnss.api.SensorSuite;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.SensorData;

/**
 * The inertial solution of one run: it integrates the IMU's increments, keeps the covariance in
 * step, and feeds the estimated attitude error back.
 *
 * <p>Over a gap in the sound samples, the kinematic model of {@link Dynamics} takes over. The
 * attitude is held, and its sigma grows at {@code turn_rate_dps}. Once that sigma is too large for
 * the linear error model, the IMU stays unused until a star tracker or {@link Wheels} aligns it
 * again.
 */
final class Mechanisation {
  /**
   * The attitude's total sigma, in radians, beyond which the linear error model no longer holds. An
   * alignment or a gap may leave more, up to the second limit, as long as it does not grow further.
   */
  private static final double LINEAR = Math.toRadians(12);

  private static final double LOST = Math.toRadians(40);
  private static final double GROWTH = 1.2;

  /** The sigma of a rate or a force while its sensor is saturated, as a multiple of the range. */
  private static final double BEYOND_RANGE = 3;

  /** The correlation time of such a force, in seconds. */
  private static final double JOLT_TIME = 1;

  /** The sigma of a change in specific force from one sample to the next, in m/s². */
  private static final double JERK = 1;

  final Strapdown strapdown;
  final InertialErrors errors;
  final ImuFeed feed;
  final Travel travel;

  /** Whether the attitude, and the position and velocity, have values. */
  boolean aligned;

  boolean placed;

  /** Whether any increment has been integrated in this epoch. */
  boolean used;

  private final StateEstimate state;
  private final Dynamics kinematics;
  private final SensorSuite.Imu sheet;
  private final double[] leverArm;
  private final double turnRate;
  private final double[] angle = new double[3];
  private final double[] velocity = new double[3];
  private final double[] factors = new double[InertialStates.STATES];

  /** The lever arm and its velocity in ME axes, while the states are those of the antenna. */
  private final double[] arm = new double[3];

  private final double[] armVelocity = new double[3];

  /** The gyros' biases that this velocity has been corrected for. */
  private final double[] biases = new double[3];

  /**
   * Whether the kinematic model is in charge, for how long it has been, and what it has yet to do.
   */
  private boolean coasting = true;

  private double gap;
  private double pending;

  /** The attitude's variance that the last alignment or gap allows, in rad². */
  private double allowed;

  Mechanisation(
      StateEstimate state, Dynamics kinematics, SensorSuite suite, Inertial.Tuning tuning) {
    this.state = state;
    this.kinematics = kinematics;
    sheet = requireNonNull(suite.imu());
    leverArm = suite.leverArm();
    turnRate = tuning.turnRate();
    strapdown = new Strapdown(tuning.gravity());
    errors = new InertialErrors(state, strapdown.attitude, sheet, tuning.gravitySigma());
    feed = new ImuFeed(sheet);
    travel = new Travel(state, strapdown.attitude, errors);
  }

  /** Starts from the initial state that the vehicle was told. */
  void start(Samples initial) {
    feed.time = initial.time(0);
    align(initial, 0, sheet.attitudeSigma());
    if (!Double.isNaN(initial.value(0, 4))) {
      for (int i = 0; i < 3; i++) {
        state.reset(i, initial.value(0, 4 + i), sheet.positionSigma());
        state.reset(Dynamics.VELOCITY + i, initial.value(0, 7 + i), sheet.velocitySigma());
      }
      place();
    }
  }

  /** Takes the attitude in a sample, with that sigma. */
  void align(Samples samples, int sample, double sigma) {
    strapdown.attitude.set(samples, sample);
    realign(sigma);
  }

  /** The attitude has been given a new value, with that sigma. */
  void realign(double sigma) {
    strapdown.interrupt();
    travel.restart(false);
    for (int psi = InertialStates.ATTITUDE; psi < InertialStates.ATTITUDE + 3; psi++) {
      state.reset(psi, 0, sigma);
    }
    errors.forgetVelocity();
    if (!aligned || gap > 0) {
      forgetLeverArm();
    }
    aligned = true;
    allowed = GROWTH * InertialStates.attitudeVariance(state);
    gap = 0;
  }

  /** The position and velocity have been given new values. */
  void place() {
    placed = true;
    errors.forgetVelocity();
    travel.restart(false);
    if (coasting) {
      startCoasting();
    } else {
      errors.startGravity();
    }
  }

  /** Integrates up to that time, and leaves the covariance there. */
  void advanceTo(double time) {
    while (feed.time < time - SensorData.TOLERANCE) {
      double from = feed.time;
      if (feed.next(time) && aligned) {
        integrate(feed.time - from);
      } else {
        coast(feed.time - from);
      }
    }
    errors.step(placed);
    finishCoasting();
  }

  private void integrate(double h) {
    if (coasting) {
      finishCoasting();
      allowForTurn(h);
      if (!aligned) {
        coast(h);
        return;
      }
      coasting = false;
      gap = 0;
      errors.startGravity();
    }
    errors.gyros.correct(feed.increment, 0, h, angle);
    errors.accelerometers.correct(feed.increment, 3, h, velocity);
    strapdown.turn(angle, velocity, h);
    if (placed) {
      strapdown.move(state.mean, h);
      travel.advance(h);
    }
    used = true;
    if (errors.add(strapdown.push, h)) {
      errors.step(placed);
    }
  }

  private void coast(double h) {
    if (!coasting) {
      errors.step(placed);
      strapdown.interrupt();
      coasting = true;
      errors.forgetVelocity();
      startCoasting();
    }
    travel.time = Double.NaN;
    pending += h;
  }

  /**
   * Gives the acceleration states to the kinematic model. In flight they start at the last thrust.
   */
  private void startCoasting() {
    for (int i = 0; i < 3; i++) {
      double thrust =
          kinematics.flies() && aligned ? strapdown.attitude.toMeanEarth(strapdown.force, i) : 0;
      state.reset(Dynamics.ACCELERATION + i, thrust, kinematics.accelerationSigma());
    }
  }

  private void finishCoasting() {
    if (pending == 0) {
      return;
    }
    // A force beyond the range may be far more than the kinematic model expects.
    double force = BEYOND_RANGE * sheet.accelerometer().range();
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3 && placed; v++) {
      state.disturb(v, v, force * force * feed.overloaded * JOLT_TIME);
    }
    feed.overloaded = 0;
    if (placed) {
      kinematics.coast(state, pending);
    }
    errors.gyros.predict(pending);
    errors.accelerometers.predict(pending);
    double beyond = feed.spinning ? BEYOND_RANGE * sheet.gyro().range() : 0;
    feed.spinning = false;
    double rates =
        turnRate * turnRate
            + LocalAxes.dot(strapdown.angularRate, strapdown.angularRate)
            + beyond * beyond;
    blur(rates * pending * (2 * gap + pending));
    gap += pending;
    pending = 0;
  }

  /** The first increment after a gap may show a faster turn than was allowed for during the gap. */
  private void allowForTurn(double h) {
    for (int i = 0; i < 3; i++) {
      angle[i] = feed.increment[i] - h * errors.gyros.bias(i);
    }
    double excess =
        LocalAxes.dot(angle, angle) / (h * h)
            - LocalAxes.dot(strapdown.angularRate, strapdown.angularRate);
    if (gap > 0 && excess > 0) {
      blur(excess * gap * gap);
    }
  }

  /** Adds that variance to each axis of the attitude, for a gap. */
  private void blur(double variance) {
    for (int psi = InertialStates.ATTITUDE; psi < InertialStates.ATTITUDE + 3 && aligned; psi++) {
      state.disturb(psi, psi, variance);
    }
    allowed = Math.min(LOST * LOST, GROWTH * InertialStates.attitudeVariance(state));
    checkAlignment();
  }

  /** Gives the attitude up if it has become too uncertain. */
  void checkAlignment() {
    double variance = InertialStates.attitudeVariance(state);
    if (aligned && !(variance <= Math.max(LINEAR * LINEAR, allowed))) {
      aligned = false;
      forgetLeverArm();
    }
    allowed = Math.min(allowed, GROWTH * variance);
  }

  /** Without an attitude the position is the antenna's, and with one it is the IMU's. */
  private void forgetLeverArm() {
    for (int i = 0; i < 3; i++) {
      state.disturb(i, i, LocalAxes.dot(leverArm, leverArm));
    }
  }

  /** The sigma of the turn in a sample that has yet to come, in radians. */
  double unseenTurn() {
    return turnRate * feed.borrowedSpan();
  }

  /** The sigma of the change of velocity in a sample that has yet to come, in m/s. */
  double unseenSpeed() {
    return JERK * feed.borrowedSpan();
  }

  /**
   * Whether the attitude has been integrated or measured up to the present, and is not just held.
   */
  boolean isAttitudeCurrent() {
    return aligned && gap == 0;
  }

  /** Whether the IMU has driven the filter up to the present. */
  boolean isDriving() {
    return aligned && !coasting;
  }

  /** Moves the estimated attitude error into the attitude. Call it after each update. */
  void feedBack() {
    System.arraycopy(state.mean, InertialStates.ATTITUDE, angle, 0, 3);
    strapdown.attitude.correct(angle);
    errors.relinearise(angle);
    Arrays.fill(state.mean, InertialStates.ATTITUDE, InertialStates.ATTITUDE + 3, 0);
    travel.revise();
    checkAlignment();
  }

  /** Makes the position and velocity states those of the antenna, for the satellites' update. */
  void moveToAntenna() {
    for (int i = 0; i < 3; i++) {
      velocity[i] = Orientation.cross(strapdown.angularRate, leverArm, i);
      biases[i] = errors.gyros.bias(i);
    }
    for (int i = 0; i < 3; i++) {
      arm[i] = aligned ? strapdown.attitude.toMeanEarth(leverArm, i) : 0;
      armVelocity[i] = isDriving() ? strapdown.attitude.toMeanEarth(velocity, i) : 0;
    }
    double sigma = Math.sqrt(transientVariance());
    // The antenna moves on a sphere, which the linear model takes for its tangent plane.
    double bend = InertialStates.attitudeVariance(state) / 2;
    for (int i = 0; i < 3; i++) {
      state.reset(InertialStates.TRANSIENT + i, 0, sigma);
      state.disturb(i, i, bend * bend * LocalAxes.dot(arm, arm));
    }
    shift(1);
  }

  /** Undoes {@link #moveToAntenna}. */
  void moveToImu() {
    shift(-1);
  }

  private void shift(double sign) {
    for (int i = 0, v = Dynamics.VELOCITY; i < 3; i++, v++) {
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = -sign * Orientation.skew(arm, i, j);
      }
      state.add(i, factors);
      state.mean[i] += sign * arm[i];
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = -sign * Orientation.skew(armVelocity, i, j);
        // A gyro's bias seems to swing the antenna.
        double swing = isDriving() ? sign * leverage(i, j) : 0;
        errors.gyros.biasPartials(j, swing, factors);
        state.mean[v] -= swing * biases[j];
      }
      factors[InertialStates.TRANSIENT + i] = sign;
      state.add(v, factors);
      state.mean[v] += sign * armVelocity[i];
    }
  }

  /** Element (i, j) of C [l×], for the lever arm l. */
  private double leverage(int i, int j) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
      sum += strapdown.attitude.matrix[3 * i + k] * Orientation.skew(leverArm, k, j);
    }
    return sum;
  }

  /**
   * The variance of the antenna's velocity that lasts only for this epoch, in m²/s²: that of the
   * angular rate times the lever arm, and that of a sample which has yet to come.
   */
  private double transientVariance() {
    double rate = turnRate * turnRate;
    if (isDriving()) {
      double h = sheet.interval();
      // The rate is the mean over the last sample, and may have changed by the end of it.
      rate = errors.gyros.noise(h) / (h * h) + h * h * rate + strapdown.squaredRateChange;
    }
    double unseen = unseenSpeed();
    return (aligned ? rate * LocalAxes.dot(leverArm, leverArm) : 0) + unseen * unseen;
  }
}
