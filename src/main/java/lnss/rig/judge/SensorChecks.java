package lnss.rig.judge;

import java.util.Arrays;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.io.Spelling;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/** What a fix says of the sensors themselves: the IMU's biases, and which sensors it used. */
final class SensorChecks {
  private static final double SIGMAS = 6;

  /** What the rounding to floats may add, as a share of a bias. */
  private static final double ROUNDING = 1e-6;

  private final Rule biases;
  private final Rule claims;
  private final @Nullable SensorSuite suite;

  SensorChecks(Scorecard card, @Nullable SensorSuite suite) {
    this.suite = suite;
    biases = card.always(Check.IMU_BIAS);
    claims = card.always(Check.COUNTS);
  }

  void score(Evidence evidence) {
    if (!evidence.fix().isFix()) {
      return;
    }
    Solution solution = evidence.fix().solution;
    for (Sensor sensor : Sensor.values()) {
      Solution.SensorUse use = solution.sensorUse[sensor.ordinal()];
      if (use != Solution.SensorUse.UNUSED && (suite == null || !suite.has(sensor))) {
        claims.test(
            evidence.epoch(),
            false,
            () ->
                new Rule.Complaint(
                    "no use of the " + Spelling.of(sensor) + ", since the vehicle has none",
                    Spelling.of(use),
                    "the sensors' codes are in the wrong order"));
      }
    }
    SensorSuite.Imu imu = suite == null ? null : suite.imu();
    if (imu != null
        && biases.isGiven(
            evidence.epoch(),
            !Arrays.stream(solution.imuBias).allMatch(Double::isNaN),
            evidence.integrates())
        && Double.isFinite(evidence.excuse())) {
      for (int i = 0; i < solution.imuBias.length; i++) {
        scoreBias(evidence, i, i < 3 ? imu.gyro() : imu.accelerometer());
      }
    }
  }

  private void scoreBias(Evidence evidence, int index, SensorSuite.Triad sheet) {
    Solution solution = evidence.fix().solution;
    double truth = evidence.truth().imuBias[index];
    double reported = solution.imuBias[index];
    double stated = solution.imuBiasSigma[index];
    double sigma = Double.isNaN(stated) ? Math.hypot(sheet.bias(), sheet.instability()) : stated;
    // The true bias holds any fault, which a filter may rightly take for noise.
    double fault = index < 3 ? evidence.sensors().gyroBias : evidence.sensors().accelerometerBias;
    double bound = (SIGMAS + evidence.excuse()) * sigma + fault + ROUNDING * Math.abs(truth);
    String unit = index < 3 ? " rad/s" : " m/s²";
    biases.within(
        evidence.epoch(),
        Math.abs(reported - truth),
        bound,
        () ->
            new Rule.Complaint(
                "a bias of the "
                    + "xyz".charAt(index % 3)
                    + (index < 3 ? " gyro of " : " accelerometer of ")
                    + Scorecard.brief(truth)
                    + " ± "
                    + Scorecard.brief(bound)
                    + unit,
                Scorecard.brief(reported) + unit,
                Math.abs(reported + truth) < bound
                    ? "it gives the correction, and not the bias"
                    : "",
                true));
  }
}
