package lnss.firmware.receiver.kalman;

import java.util.Arrays;

/**
 * Finds an IMU that disagrees with the satellites. While the model holds, the corrections δ that
 * the updates make to the velocity are independent, and their variance is the reduction ΔP of the
 * velocity's variance. A new bias makes them all point one way, so their fading sum is tested on
 * each axis:
 *
 * <pre>{@code
 * S ← 0.9 S + δ      V ← 0.81 V + ΔP      alarm if S² > 36 V
 * }</pre>
 *
 * <p>An epoch that passed only with an inflated velocity is tested alone. After an alarm the filter
 * estimates the IMU's biases anew, and each alarm that soon follows another allows for a fault five
 * times as large. The rule and its factors are this project's own.
 */
final class ImuMonitor {
  private static final double FADING = 0.9;
  private static final double SIGMAS = 6;
  private static final double ESCALATION = 5;
  private static final double LARGEST = 625;

  /** An alarm follows another if it comes within this many epochs that had signals. */
  private static final int SOON = 100;

  /** The steps that a first alarm allows for, in m/s, rad, m/s² and rad/s. */
  private static final double VELOCITY = 0.3;

  private static final double ATTITUDE = 0.002;
  private static final double ACCELEROMETER = 0.02;
  private static final double GYRO = 1e-4;

  private final double[] sums = new double[3];
  private final double[] variances = new double[3];
  private double size;
  private int quiet = SOON;
  private boolean alarmed;

  /** Tests an update that is about to be committed. */
  void observe(StateEstimate state, Update update, boolean loosened) {
    for (int i = 0, v = Dynamics.VELOCITY; i < 3; i++, v++) {
      double correction = update.mean[v] - state.mean[v];
      double learnt = update.learnt(v);
      if (loosened) {
        alarmed |= correction * correction > 9 * (state.variance(v) - learnt);
      } else if (learnt > 0) {
        sums[i] = FADING * sums[i] + correction;
        variances[i] = FADING * FADING * variances[i] + learnt;
        alarmed |= sums[i] * sums[i] > SIGMAS * SIGMAS * variances[i];
      }
    }
    quiet = Math.min(SOON, quiet + (update.learnt(Dynamics.VELOCITY) > 0 ? 1 : 0));
  }

  /** No hypothesis has explained the epoch's signals. */
  void observeRefusal() {
    alarmed = true;
  }

  /** Once the update is committed: loosens the estimate if there was an alarm, and says whether. */
  boolean respond(StateEstimate state, InertialErrors errors) {
    if (!alarmed) {
      return false;
    }
    size = quiet < SOON ? Math.min(LARGEST, ESCALATION * size) : 1;
    for (int i = 0; i < 3; i++) {
      state.disturb(Dynamics.VELOCITY + i, Dynamics.VELOCITY + i, VELOCITY * VELOCITY);
      state.disturb(
          InertialStates.ATTITUDE + i,
          InertialStates.ATTITUDE + i,
          size * size * ATTITUDE * ATTITUDE);
    }
    errors.accelerometers.loosen(size * size * ACCELEROMETER * ACCELEROMETER);
    errors.gyros.loosen(size * size * GYRO * GYRO);
    Arrays.fill(sums, 0);
    Arrays.fill(variances, 0);
    quiet = 0;
    alarmed = false;
    return true;
  }
}
