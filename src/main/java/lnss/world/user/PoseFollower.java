package lnss.world.user;

/**
 * Follows the extrapolated live pose without a step in position or velocity, which a carrier's
 * phase could not follow. The distance e from the pose decays as in a critically damped spring:
 *
 * <pre>{@code
 * e'' + 2 ω e' + ω² e = 0        ω = min(5 rad/s, 1 / the interval between poses)
 * }</pre>
 *
 * <p>It has no lag at a constant velocity. Under an acceleration a, with poses Δ apart, it lags by
 * about a (1/ω + Δ/2)² metres.
 */
final class PoseFollower {
  private static final double FASTEST = 5;

  /** A pose this many metres away has put the vehicle elsewhere, and is taken at once. */
  private static final double JUMP = 1000;

  private final double[] state = new double[6];
  private double time = Double.NaN;

  /** The acceleration with which it last set off towards the pose, m/s². */
  double acceleration;

  /**
   * Moves on to a time, and replaces the pose's state at that time with its own.
   *
   * @param interval between the last two poses, s
   */
  void follow(double t, double interval, double[] pose) {
    double omega = Math.min(FASTEST, 1 / interval);
    double h = t - time;
    double decay = StrictMath.exp(-omega * h);
    double distance = 0;
    double pull = 0;
    for (int i = 0; i < 3 && h > 0; i++) {
      double error = state[i] - (pose[i] - h * pose[i + 3]);
      double rate = state[i + 3] - pose[i + 3];
      state[i] = pose[i] + (error + (rate + omega * error) * h) * decay;
      state[i + 3] = pose[i + 3] + (rate - omega * (rate + omega * error) * h) * decay;
      distance += error * error;
      pull += Math.pow(omega * (2 * rate + omega * error), 2);
    }
    acceleration = Math.sqrt(pull);
    if (Double.isNaN(time) || distance > JUMP * JUMP) {
      System.arraycopy(pose, 0, state, 0, 6);
    }
    time = Double.isNaN(time) || h > 0 ? t : time;
    System.arraycopy(state, 0, pose, 0, 6);
  }
}
