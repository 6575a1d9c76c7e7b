package lnss.firmware.receiver.kalman;

import lnss.firmware.receiver.LocalAxes;

/**
 * What a rover knows from standing on its wheels: it moves along its forward axis, and hardly to
 * the side or downward. This non-holonomic constraint ties the heading to the track, and lets a
 * rover that has lost its attitude find it again as soon as it drives. The side slip has a steady
 * part, such as a sensor's mounting angle, which is a state, and a changing part, which is noise.
 */
final class Wheels {
  /** The seconds between two applications. */
  private static final double INTERVAL = 1;

  /** The correlation time of a side slip, in seconds. Its variance is scaled up to cover that. */
  private static final double SLIP_TIME = 10;

  /** The seconds by which the body may lag behind a turn of its track. */
  private static final double LAG = 1;

  /** The least sigma of a speed, in m/s. */
  private static final double FLOOR = 0.001;

  /** A side slip beyond this many sigmas is left out. */
  private static final double SKID = 4;

  /** The sigma of a coarse alignment, in radians, which needs a track that is as well known. */
  private static final double COARSE = Math.toRadians(8);

  private final StateEstimate state;
  private final Mechanisation inertial;
  private final Update update;
  private final double sideSlip;
  private final double[] up = new double[3];
  private final double[] from = new double[3];
  private final double[] to = new double[3];
  private final double[] turn = new double[3];
  private double lastTime = Double.NEGATIVE_INFINITY;

  /** The side slip is the sigma of the angle between the body's forward axis and its track. */
  Wheels(StateEstimate state, Mechanisation inertial, double sideSlip) {
    this.state = state;
    this.inertial = inertial;
    this.sideSlip = sideSlip;
    update = new Update(state);
    state.reset(InertialStates.CRAB, 0, sideSlip);
    state.reset(InertialStates.CRAB + 1, 0, sideSlip);
  }

  /** When it is next to be applied, in seconds of the run. */
  double nextTime() {
    return Math.max(lastTime + INTERVAL, inertial.feed.time);
  }

  /** Call it with the states at the {@link #nextTime}. */
  void apply() {
    lastTime = nextTime();
    if (inertial.placed && inertial.isDriving()) {
      constrain(1);
      constrain(2);
    } else if (inertial.placed
        && !inertial.aligned
        && inertial.feed.isSound()
        && sideSlip < COARSE) {
      align();
    }
  }

  private void constrain(int bodyAxis) {
    double[] rate = inertial.strapdown.angularRate;
    double angle = sideSlip + LAG * Math.sqrt(LocalAxes.dot(rate, rate));
    Travel travel = inertial.travel;
    // The product of the errors of velocity and attitude is not in the linear model.
    double sigma =
        angle * Math.abs(travel.speed(0))
            + FLOOR
            + inertial.unseenSpeed()
            + Math.sqrt(travel.velocityVariance() * InertialStates.attitudeVariance(state));
    update.begin(1);
    travel.partials(bodyAxis, 1, update);
    int crab = InertialStates.CRAB + bodyAxis - 1;
    double forward = travel.isMoving() ? travel.speed(0) : 0;
    update.partial(crab, -forward);
    double residual = state.mean[crab] * forward - travel.speed(bodyAxis);
    if (Math.abs(update.takeResidual(residual, SLIP_TIME / INTERVAL * sigma * sigma)) < SKID) {
      update.commit();
      inertial.feedBack();
    }
  }

  /** Levels the body by its specific force, and then points it along its track. */
  private void align() {
    System.arraycopy(state.mean, Dynamics.VELOCITY, to, 0, 3);
    if (COARSE * COARSE * LocalAxes.dot(to, to) <= inertial.travel.velocityVariance()) {
      return;
    }
    Orientation attitude = inertial.strapdown.attitude;
    double radius = Math.sqrt(LocalAxes.dot(state.mean, state.mean));
    System.arraycopy(inertial.feed.sample, 3, turn, 0, 3);
    for (int i = 0; i < 3; i++) {
      up[i] = state.mean[i] / radius;
      from[i] = attitude.toMeanEarth(turn, i);
    }
    swing(attitude, up);
    for (int i = 0; i < 3; i++) {
      from[i] = attitude.matrix[3 * i];
    }
    level(from);
    level(to);
    swing(attitude, to);
    inertial.realign(COARSE);
  }

  private void level(double[] vector) {
    double rise = LocalAxes.dot(vector, up);
    for (int i = 0; i < 3; i++) {
      vector[i] -= rise * up[i];
    }
  }

  /** Turns the body by the shortest way, so that what points along {@code from} points that way. */
  private void swing(Orientation attitude, double[] towards) {
    for (int i = 0; i < 3; i++) {
      turn[i] = Orientation.cross(from, towards, i);
    }
    double sine = Math.sqrt(LocalAxes.dot(turn, turn));
    double angle = LocalAxes.angle(sine, LocalAxes.dot(from, towards));
    for (int i = 0; i < 3 && sine > 0; i++) {
      turn[i] *= angle / sine;
    }
    attitude.correct(turn);
  }
}
