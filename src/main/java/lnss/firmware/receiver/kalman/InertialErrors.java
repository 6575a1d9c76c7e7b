package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.api.SensorSuite;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.SensorData;

/**
 * Propagates the covariance along the path that {@link Strapdown} integrates. With f the {@link
 * ReferenceForce} in ME axes, G the gravity gradient, ω the Moon's spin, and δω and δf the errors
 * that {@link TriadErrors} leaves in body axes:
 *
 * <pre>{@code
 * dψ/dt  = −ω × ψ − C δω
 * dδv/dt = ψ × f + G δr + δa − C δf
 * dδr/dt = δv
 * }</pre>
 *
 * <p>The increments are summed, and the covariance is stepped by the leapfrog method, at least once
 * a second and for each 3° of turn. The unmodelled gravity a is a Gauss–Markov process in the
 * distance travelled.
 *
 * <p>The model leaves out the products of the attitude error and a bias error. With a poor IMU, a
 * turn that only the estimate makes would then seem to tell a tilt from a bias. So whenever one
 * factor of such a product changes, the product of that change and the other factor joins the
 * bias's noise.
 */
final class InertialErrors {
  private static final double LONGEST_STEP = 1;
  private static final double WIDEST_TURN = 0.05;

  /** The correlation distance of the unmodelled gravity, in metres. */
  private static final double GRAVITY_DISTANCE = 300e3;

  /** Its correlation time for a user at rest, under the changing tide of the Earth, in seconds. */
  private static final double GRAVITY_TIME = 1e7;

  /** The random walk, in rad/√s, that covers the librations, which the mean spin leaves out. */
  private static final double LIBRATION = 1e-7;

  final TriadErrors gyros;
  final TriadErrors accelerometers;

  /** The total variance of the specific force in ME axes at the last step, in m²/s⁴. */
  double forceVariance;

  /** Whether the last epoch had no signal to use. */
  private boolean withoutSignals;

  /** The seconds of increments since that epoch. */
  private double sinceEpoch;

  /**
   * The velocity that the covariance has been told of, by the reference force. Only its horizontal
   * part has a meaning, and it is NaN while the IMU does not drive the filter.
   */
  private final double[] modelledVelocity = {Double.NaN, Double.NaN, Double.NaN};

  private final double[] up = new double[3];
  private final StateEstimate state;
  private final Orientation attitude;
  private final double gravitySigma;
  private final double[] factors = new double[InertialStates.STATES];
  private final double[] kept = new double[InertialStates.GYROS];
  private final double[] spin = {0, 0, Ephemeris.SPIN};

  /** Since the last step: its length, the attitude at its start and then its mean, and the push. */
  private double span;

  private final double[] meanAttitude = new double[9];
  private final double[] push = new double[3];
  private final ReferenceForce reference = new ReferenceForce();
  private final double[] turn = new double[3];
  private final double[] lastPush = new double[3];

  /** The variance that jerks within the samples have added to the position, in m². */
  private double jolts;

  InertialErrors(
      StateEstimate state, Orientation attitude, SensorSuite.Imu sheet, double gravitySigma) {
    this.state = state;
    this.attitude = attitude;
    this.gravitySigma = gravitySigma;
    gyros = new TriadErrors(state, InertialStates.GYROS, sheet.gyro());
    accelerometers = new TriadErrors(state, InertialStates.ACCELEROMETERS, sheet.accelerometer());
  }

  /** Gives the acceleration states to the unmodelled gravity. */
  void startGravity() {
    for (int a = Dynamics.ACCELERATION; a < Dynamics.ACCELERATION + 3; a++) {
      state.reset(a, 0, gravitySigma);
    }
  }

  /** Counts an increment of h seconds that has been integrated. Returns whether a step is due. */
  boolean add(double[] itsPush, double h) {
    if (span == 0) {
      System.arraycopy(attitude.matrix, 0, meanAttitude, 0, 9);
    }
    span += h;
    for (int i = 0; i < 3; i++) {
      // A sample does not tell when within its interval the velocity changed.
      double jolt = (itsPush[i] - lastPush[i]) * h;
      jolts += jolt * jolt * (1.0 / 24);
      lastPush[i] = itsPush[i];
      push[i] += itsPush[i];
    }
    return span > LONGEST_STEP - SensorData.TOLERANCE
        || LocalAxes.dot(gyros.sum, gyros.sum) > WIDEST_TURN * WIDEST_TURN;
  }

  /**
   * Brings the covariance up to the last increment; without a position, only the attitude's part.
   */
  void step(boolean placed) {
    if (span == 0) {
      return;
    }
    for (int k = 0; k < 9; k++) {
      meanAttitude[k] = (meanAttitude[k] + attitude.matrix[k]) / 2;
    }
    // The row operations also move the means, which the strapdown has already integrated.
    System.arraycopy(state.mean, 0, kept, 0, kept.length);
    if (placed) {
      double variance = pushVariance();
      forceVariance = variance / (span * span);
      reference.follow(push, variance, span, !withoutSignals);
      refine();
      if (reference.age == 0) {
        gyros.mark();
      }
      for (int i = 0; i < 3; i++) {
        modelledVelocity[i] += reference.force[i];
      }
      kick();
      for (int i = 0; i < 3; i++) {
        state.add(i, Dynamics.VELOCITY + i, span);
      }
    }
    double before = InertialStates.attitudeVariance(state);
    turn();
    if (placed) {
      kick();
    }
    accelerometers.loosen(
        Math.max(0, InertialStates.attitudeVariance(state) - before)
            * accelerometers.biasVariance());
    System.arraycopy(kept, 0, state.mean, 0, kept.length);
    if (placed) {
      disturb();
    }
    gyros.predict(span);
    accelerometers.predict(span);
    Arrays.fill(push, 0);
    sinceEpoch += span;
    span = 0;
    jolts = 0;
  }

  void endEpoch(boolean hadSignals) {
    withoutSignals = !hadSignals;
    sinceEpoch = 0;
  }

  /** Call it after each update, with the rotation vector by which that corrected the attitude. */
  void relinearise(double[] correction) {
    // The tilt is correlated with the accelerometers' biases, which turn with a corrected heading.
    double heading = LocalAxes.dot(correction, reference.direction);
    for (int i = 0; i < 3; i++) {
      turn[i] = heading * reference.direction[i];
    }
    turnCovariance(turn);
    gyros.loosen(
        Math.max(0, LocalAxes.dot(correction, correction) - heading * heading)
            * gyros.biasVariance());
    accelerometers.loosen(
        InertialStates.attitudeVariance(state) * accelerometers.squaredCorrection());
  }

  /**
   * Call it before a measurement of the velocity in body axes, which is linearised about that one.
   * Such a measurement cannot tell the heading, since turning the body and its velocity together
   * changes nothing. That holds in the covariance only if a heading error has turned the same
   * velocity there. So the difference is added, as an invariant Kalman filter would. It is left out
   * while there are signals, since their range rates do tell the heading and would take the
   * difference for a manoeuvre.
   */
  void lineariseAbout(double[] velocity) {
    double radius = Math.sqrt(LocalAxes.dot(state.mean, state.mean));
    for (int i = 0; i < 3; i++) {
      up[i] = state.mean[i] / radius;
      turn[i] = velocity[i] - modelledVelocity[i];
      modelledVelocity[i] = velocity[i];
    }
    for (int i = 0; i < 3 && withoutSignals && !Double.isNaN(turn[0]); i++) {
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = Orientation.cross(up, turn, i) * up[j];
      }
      state.add(Dynamics.VELOCITY + i, factors);
    }
  }

  /** The velocity or the attitude has been given a new value, or has not followed the IMU. */
  void forgetVelocity() {
    Arrays.fill(modelledVelocity, Double.NaN);
  }

  /**
   * The refinement may also have been a real change of the force, which then tilts the estimate.
   */
  private void refine() {
    double squared = LocalAxes.dot(reference.refinement, reference.refinement);
    if (squared > 0) {
      double noise = squared * InertialStates.attitudeVariance(state);
      // The heading's error times a missed turn rate has looked like a bias of the gyros.
      gyros.doubt(reference.squaredMissedRate * InertialStates.attitudeVariance(state));
      turnCovariance(reference.refinement);
      for (int psi = InertialStates.ATTITUDE; psi < InertialStates.ATTITUDE + 3; psi++) {
        state.disturb(psi, psi, noise);
      }
    }
  }

  /** Turns the attitude error by a small rotation vector. */
  private void turnCovariance(double[] rotation) {
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = Orientation.skew(rotation, i, j);
      }
      state.add(InertialStates.ATTITUDE + i, factors);
    }
  }

  /** The total variance of the errors in the step's push, in m²/s². */
  private double pushVariance() {
    // The gyros' errors tilt the estimate during the step too.
    double tilting = gyros.noise(span) + span * span * gyros.biasVariance();
    double variance = 3 * accelerometers.noise(span) + tilting * LocalAxes.dot(push, push);
    for (int i = 0; i < 3; i++) {
      accelerometers.partials(meanAttitude, i, span, 1, factors);
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = -Orientation.skew(push, i, j);
      }
      variance += state.variance(factors);
    }
    return variance;
  }

  private void turn() {
    for (int i = 0, psi = InertialStates.ATTITUDE; i < 3; i++, psi++) {
      gyros.partials(meanAttitude, i, span, 1, factors);
      for (int j = 0; j < 3; j++) {
        factors[InertialStates.ATTITUDE + j] = -span * Orientation.skew(spin, i, j);
      }
      state.add(psi, factors);
      state.disturb(psi, psi, gyros.noise(span) + LIBRATION * LIBRATION * span);
    }
  }

  /** Half of the step's change of the velocity error. */
  private void kick() {
    for (int i = 0; i < 3; i++) {
      accelerometers.partials(meanAttitude, i, span, 0.5, factors);
      factors[Dynamics.ACCELERATION + i] = span / 2;
      for (int j = 0; j < 3; j++) {
        factors[j] = Gravity.gradient(kept, i, j, span / 2);
        factors[InertialStates.ATTITUDE + j] = -Orientation.skew(reference.force, i, j) / 2;
      }
      state.add(Dynamics.VELOCITY + i, factors);
    }
  }

  private void disturb() {
    double speed = 0;
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      speed += state.mean[v] * state.mean[v];
    }
    double stays =
        SatelliteStates.kept(span * (Math.sqrt(speed) / GRAVITY_DISTANCE + 1 / GRAVITY_TIME));
    double noise = accelerometers.noise(span) + secondOrderVariance();
    for (int p = 0, v = Dynamics.VELOCITY; p < 3; p++, v++) {
      state.disturb(p, p, noise * span * span / 3 + jolts);
      state.disturb(p, v, noise * span / 2);
      state.disturb(v, v, noise);
      state.decay(
          Dynamics.ACCELERATION + p, stays, gravitySigma * gravitySigma * (1 - stays * stays));
    }
  }

  /**
   * The linear model leaves out ψ × (ψ × f) / 2, whose size is that of the whole attitude error
   * times its part across f, and ψ × (f − the reference). They are added as noise. The second has a
   * correlation time of one second, and the first lasts until signals can correct the tilt.
   */
  private double secondOrderVariance() {
    double whole = InertialStates.attitudeVariance(state);
    double across =
        whole * LocalAxes.dot(push, push)
            - InertialStates.attitudeVariance(state, push[0], push[1], push[2]);
    return whole * ((1 + 2 * sinceEpoch) * Math.max(0, across) + reference.squaredRest) / span;
  }
}
