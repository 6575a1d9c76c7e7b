package lnss.firmware.receiver.kalman;

/**
 * The states that inertial navigation adds to those of {@link Dynamics}.
 *
 * <pre>{@code
 * index     symbol  state                                              unit
 * 14 to 16  ψ       attitude error in ME axes: C = (I + [ψ×]) Ĉ         rad
 * 17 to 31          the gyros' errors, laid out as in TriadErrors
 * 32 to 46          the accelerometers' errors, in the same layout
 * 47        k       the odometer's scale error                         ratio
 * 48        s       the wheels' slip                                   ratio
 * 49        γ       error of the ground's height under the altimeter   map sigmas
 * 50 to 52  τ       the antenna's velocity error that is new at each epoch  m/s
 * 53, 54    β       a rover's steady side slip, to the right and downward  rad
 * }</pre>
 *
 * <p>While the IMU drives the filter, the acceleration states hold the gravity that is not
 * modelled.
 */
final class InertialStates {
  static final int ATTITUDE = Dynamics.STATES;
  static final int GYROS = ATTITUDE + 3;
  static final int ACCELEROMETERS = GYROS + TriadErrors.STATES;
  static final int ODOMETER_SCALE = ACCELEROMETERS + TriadErrors.STATES;
  static final int SLIP = ODOMETER_SCALE + 1;
  static final int GROUND = SLIP + 1;
  static final int TRANSIENT = GROUND + 1;
  static final int CRAB = TRANSIENT + 3;

  /** The number of states before the first satellite's block. */
  static final int STATES = CRAB + 2;

  private InertialStates() {}

  /** The trace of the attitude's covariance, in rad². */
  static double attitudeVariance(StateEstimate state) {
    return state.variance(ATTITUDE) + state.variance(ATTITUDE + 1) + state.variance(ATTITUDE + 2);
  }

  /** The variance of the attitude about an ME vector, times that vector's squared length. */
  static double attitudeVariance(StateEstimate state, double x, double y, double z) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      double[] row = state.covariance[ATTITUDE + i];
      sum +=
          (i == 0 ? x : i == 1 ? y : z)
              * (row[ATTITUDE] * x + row[ATTITUDE + 1] * y + row[ATTITUDE + 2] * z);
    }
    return sum;
  }
}
