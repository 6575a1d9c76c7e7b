package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;

/** The turn from the estimated attitude to the tracker's measures Cᵀ ψ, in body axes. */
final class StarTrackerAid extends Aid {
  /** The rounding of a quaternion on the wire, in radians. */
  private static final double ROUNDING = 2e-7;

  private final SensorSuite.StarTracker sheet;
  private final double[] turn = new double[3];

  StarTrackerAid(StateEstimate state, Mechanisation inertial, SensorSuite.StarTracker sheet) {
    super(
        Sensor.STAR_TRACKER,
        state,
        inertial,
        sheet.crossSigma() / 2,
        sheet.crossSigma() / 2,
        sheet.crossSigma() / 2,
        sheet.crossSigma() / 2);
    this.sheet = sheet;
  }

  @Override
  void measure(Measurements in, Samples samples, int sample) {
    if (!inertial.isAttitudeCurrent()) {
      align(samples, sample);
      return;
    }
    Orientation attitude = inertial.strapdown.attitude;
    attitude.turnTo(samples, sample, turn);
    // A large error is only roughly linear.
    double vague = inertial.unseenTurn() + InertialStates.attitudeVariance(state);
    update.begin(3);
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < 3; i++) {
        update.partial(InertialStates.ATTITUDE + i, attitude.matrix[3 * i + axis]);
      }
      double sigma = ROUNDING + (axis == 2 ? sheet.aboutSigma() : sheet.crossSigma()) + vague;
      take(axis, turn[axis], sigma * sigma);
    }
    if (isAdmitted()) {
      apply();
    }
  }

  /**
   * Without an attitude there is nothing to test the sample against, so a faulty tracker stays out.
   */
  private void align(Samples samples, int sample) {
    if (isFaulty()) {
      use = Solution.SensorUse.REJECTED;
      return;
    }
    inertial.align(samples, sample, ROUNDING + Math.max(sheet.crossSigma(), sheet.aboutSigma()));
    noteUse();
  }
}
