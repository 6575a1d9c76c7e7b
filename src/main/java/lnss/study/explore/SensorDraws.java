package lnss.study.explore;

import java.util.List;
import lnss.api.BuiltIn;
import lnss.api.SensorSuite;
import lnss.io.Spelling;
import lnss.scenario.Scenario;

/** Draws what is fixed to the vehicle: its antenna and its sensors. */
final class SensorDraws {
  /** What a trial may cost, in samples of its fastest sensor. */
  static final double MOST_SAMPLES = 100_000;

  /** The body is followed at this rate in Hz, however slow its sensors are. */
  private static final double LEAST_RATE = 50;

  private SensorDraws() {}

  static boolean isInertial(Draft draft) {
    return draft.text("receiver.algorithm", "").equals(Spelling.of(BuiltIn.INERTIAL));
  }

  static double samples(Scenario scenario) {
    SensorSuite suite = scenario.user().place().equipment().sensors();
    return suite == null
        ? 0
        : scenario.seconds()
            * Math.max(LEAST_RATE, suite.imu() == null ? 0 : 1 / suite.imu().interval());
  }

  static void antenna(Draft draft) {
    Dice dice = draft.dice;
    draft
        .set("antenna.forward_m", dice.edged(-2, 2))
        .maybe(0.5, "antenna.right_m", dice.edged(-1, 1))
        .maybe(0.7, "antenna.down_m", dice.edged(-2, 0))
        .maybe(
            0.4, "antenna.tilt_deg", dice.whole(draft.flies() ? -10 : -20, draft.flies() ? 70 : 20))
        .maybe(0.6, "antenna.cutoff_deg", dice.whole(-90, 10));
    if (draft.moves() && dice.chance(0.3)) {
      draft.set("user.vehicle", draft.flies() ? "lander" : "rover");
    }
  }

  static void imu(Draft draft) {
    Dice dice = draft.dice;
    TimeDraws.limit(draft, MOST_SAMPLES / LEAST_RATE / draft.step());
    double fastest = Math.max(10, Math.min(1000, MOST_SAMPLES / draft.duration()));
    draft
        .set("imu.grade", dice.oneOf(List.of("mems", "industrial", "tactical", "navigation")))
        .set("imu.rate_hz", Math.floor(dice.scaled(10, fastest)))
        .maybe(0.4, "imu.start_attitude_sigma_deg", dice.scaled(0.01, 5));
    if (dice.chance(0.3)) {
      draft
          .set("imu.start_position_sigma_m", dice.scaled(1, 300))
          .set("imu.start_velocity_sigma_mps", dice.scaled(0.01, 1));
    }
    if (dice.chance(0.3)) {
      changeErrors(draft, 0.3);
    }
  }

  /** Sets each error with that probability. */
  private static void changeErrors(Draft draft, double share) {
    Dice dice = draft.dice;
    draft
        .maybe(share, "imu.gyro_bias_deg_h", dice.scaled(0.01, 700))
        .maybe(share, "imu.gyro_instability_deg_h", dice.scaled(0.01, 30))
        .maybe(share, "imu.gyro_noise_deg_sqrt_h", dice.scaled(0.001, 1))
        .maybe(share, "imu.gyro_scale_ppm", dice.scaled(1, 5000))
        .maybe(share, "imu.gyro_misalignment_mrad", dice.scaled(0.01, 5))
        .maybe(share, "imu.gyro_quantum_rad", dice.scaled(1e-8, 1e-5))
        .maybe(share, "imu.gyro_range_dps", dice.scaled(10, 2000))
        .maybe(share, "imu.accelerometer_bias_mps2", dice.scaled(1e-5, 0.1))
        .maybe(share, "imu.accelerometer_instability_mps2", dice.scaled(1e-6, 0.003))
        .maybe(share, "imu.accelerometer_noise_mps_sqrt_h", dice.scaled(1e-4, 0.2))
        .maybe(share, "imu.accelerometer_scale_ppm", dice.scaled(1, 5000))
        .maybe(share, "imu.accelerometer_misalignment_mrad", dice.scaled(0.01, 5))
        .maybe(share, "imu.accelerometer_quantum_mps", dice.scaled(1e-6, 1e-3))
        .maybe(share, "imu.accelerometer_range_mps2", dice.scaled(3, 400));
    if (dice.chance(share)) {
      draft.set("imu.correlation_time", Draft.span(Math.rint(dice.scaled(10, 3600))));
    }
  }

  static void aiding(Draft draft) {
    Dice dice = draft.dice;
    TimeDraws.limit(draft, MOST_SAMPLES / LEAST_RATE / draft.step());
    if (dice.chance(draft.flies() ? 0.7 : 0.15)) {
      draft
          .set("altimeter.rate_hz", dice.whole(1, 20))
          .maybe(0.5, "altimeter.sigma_m", dice.scaled(0.1, 10))
          .maybe(0.4, "altimeter.sigma_ppm", dice.scaled(10, 10_000))
          .maybe(0.5, "altimeter.max_range_m", Math.rint(dice.scaled(100, 30_000)));
    }
    if (!draft.flies() && dice.chance(0.6)) {
      draft
          .set("odometer.rate_hz", dice.whole(1, 20))
          .maybe(0.5, "odometer.scale_error", dice.scaled(0.001, 0.05))
          .maybe(0.4, "odometer.slip_sigma", dice.scaled(0.001, 0.1))
          .maybe(0.5, "odometer.noise_mps", dice.scaled(0.001, 0.1));
    }
    if (dice.chance(0.5)) {
      draft
          .set("star_tracker.rate_hz", dice.scaled(0.1, 10))
          .maybe(0.4, "star_tracker.cross_sigma_arcsec", dice.scaled(1, 300))
          .maybe(0.4, "star_tracker.about_sigma_arcsec", dice.scaled(5, 1000));
    }
  }
}
