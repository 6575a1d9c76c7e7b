package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Measurements;
import lnss.api.Sensor;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.embed.Simulation;
import lnss.io.Json;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The judge against the built-in inertial filter, with one bug at a time in what it reports. */
class SensorChecksTest {
  private static final String OUTAGE = " fault.1.kind=outage fault.1.at=60s ";
  private static final String GYRO = " fault.1.kind=gyro-bias fault.1.at=5s fault.1.duration=2s ";

  private record Bug(
      String check, String says, String keys, BiConsumer<Measurements, Solution> change) {
    @Override
    public String toString() {
      return check + ": " + says + keys;
    }
  }

  private static Simulation.Summary run(String keys, BiConsumer<Measurements, Solution> bug) {
    Algorithm filter = BuiltIn.INERTIAL.create(new Settings(Map.of()));
    Algorithm device =
        (in, out) -> {
          filter.solve(in, out);
          bug.accept(in, out);
        };
    Simulation run = Simulation.defaults().algorithm(device);
    String usual =
        "constellation.trim=false duration=2min step=5s user.latitude_deg=-80 user.speed_mps=1 user.heading_deg=70 imu.rate_hz=10 checks.enabled=true ";
    for (String key : (usual + keys).strip().split(" +", -1)) {
      run = run.set(key.split("=", 2)[0], key.split("=", 2)[1]);
    }
    return run.run();
  }

  private static Json check(Simulation.Summary summary, String name) {
    return Json.parse(summary.toString()).orElseThrow().objects("checks").stream()
        .filter(check -> check.text("check").equals(name))
        .findAny()
        .orElseThrow();
  }

  private static void scale(double[] values, double factor) {
    Arrays.setAll(values, i -> factor * values[i]);
  }

  private static void turnAbout(Measurements in, Solution out) {
    double[] q = out.attitude;
    System.arraycopy(new double[] {-q[3], q[2], -q[1], q[0]}, 0, q, 0, 4);
  }

  private static void dropAttitude(Measurements in, Solution out) {
    Arrays.fill(out.attitude, Double.NaN);
  }

  private static void coastAstray(Measurements in, Solution out) {
    out.position[1] += in.count == 0 ? 300 : 0;
  }

  private static void coastWithoutSigmas(Measurements in, Solution out) {
    Arrays.fill(out.covariance, Double.NaN);
    Arrays.fill(out.velocityCovariance, Double.NaN);
  }

  static Stream<Bug> bugs() {
    String stuck = " fault.1.kind=stuck fault.1.sensor=imu fault.1.duration=1s ";
    return Stream.of(
        new Bug("attitude", "turns ME axes into body", "", (in, out) -> out.attitude[0] *= -1),
        new Bug("attitude", "turns ME axes into body", stuck, (in, out) -> out.attitude[0] *= -1),
        new Bug(
            "attitude",
            "the scalar part comes last",
            "",
            (in, out) -> {
              double[] q = out.attitude;
              System.arraycopy(new double[] {q[1], q[2], q[3], q[0]}, 0, q, 0, 4);
            }),
        new Bug("attitude", "of length 1", "", (in, out) -> scale(out.attitude, 2)),
        new Bug("attitude", "error of at most", "", (in, out) -> scale(out.attitudeSigma, 0.01)),
        new Bug("attitude", "not in radians", "", (in, out) -> scale(out.attitudeSigma, 57.3)),
        new Bug("attitude", "from 0 to 45°", "", (in, out) -> scale(out.attitudeSigma, -1)),
        new Bug(
            "attitude", "yaw error", GYRO + "fault.1.bias_deg_h=30", SensorChecksTest::turnAbout),
        new Bug("attitude", "required", "checks.require=attitude", SensorChecksTest::dropAttitude),
        new Bug(
            "attitude",
            "as the device gives elsewhere",
            "",
            (in, out) -> scale(out.attitude, in.time > 20 ? Double.NaN : 1)),
        new Bug("imu-bias", "gyro", "", (in, out) -> out.imuBias[1] += 1e-4),
        new Bug("imu-bias", "accelerometer", "", (in, out) -> out.imuBias[5] += 0.05),
        new Bug(
            "counts",
            "the vehicle has none",
            "",
            (in, out) -> out.sensorUse[Sensor.ODOMETER.ordinal()] = Solution.SensorUse.USED),
        new Bug("position", "horizontal", OUTAGE, SensorChecksTest::coastAstray),
        new Bug(
            "position",
            "horizontal",
            GYRO + "fault.1.bias_deg_h=0" + OUTAGE.replace(".1.", ".2."),
            SensorChecksTest::coastAstray),
        new Bug(
            "position",
            "horizontal",
            GYRO + "fault.1.bias_deg_h=10" + OUTAGE.replace(".1.", ".2."),
            SensorChecksTest::coastAstray),
        new Bug(
            "position",
            "horizontal",
            stuck + "duration=6min",
            (in, out) -> out.position[1] += in.time > 320 ? 40 : 0),
        new Bug(
            "position",
            "horizontal",
            "fault.1.kind=outage imu.start_position_sigma_m=1 imu.start_attitude_sigma_deg=0.01",
            (in, out) -> {
              coastWithoutSigmas(in, out);
              coastAstray(in, out);
            }));
  }

  @ParameterizedTest
  @MethodSource("bugs")
  void aBugFailsItsCheckWhereTheSoundFilterPasses(Bug bug) {
    assertThat(run(bug.keys, (in, out) -> {}).passed()).isTrue();
    Json result = check(run(bug.keys, bug.change), bug.check);
    assertThat(result.text("outcome")).isEqualTo("failed");
    assertThat(result.toString()).contains(bug.says);
  }

  @Test
  void aMissingOrVagueAttitudeIsNotCheckedAndFailsALimit() {
    Simulation.Summary without = run("limits.max_attitude_deg=5", SensorChecksTest::dropAttitude);
    assertThat(check(without, "attitude").text("outcome")).isEqualTo("not-checked");
    assertThat(without.passed()).isFalse();
    Simulation.Summary vague =
        run(
            "",
            (in, out) -> {
              turnAbout(in, out);
              Arrays.fill(out.attitudeSigma, Math.toRadians(44));
            });
    assertThat(check(vague, "attitude").text("outcome")).isEqualTo("not-checked");
  }

  @ParameterizedTest
  @CsvSource({
    "fault.1.kind=outage imu.start_position_sigma_m=1",
    "fault.1.kind=outage imu.start_position_sigma_m=0 imu.start_velocity_sigma_mps=0",
    "fault.1.kind=outage fault.1.at=20s imu.grade=mems imu.start_attitude_sigma_deg=0.1"
  })
  void aSoundDeviceMayCoastWithoutStatingItsSigmas(String keys) {
    assertThat(check(run(keys, SensorChecksTest::coastWithoutSigmas), "position").text("outcome"))
        .isEqualTo("passed");
  }

  @Test
  void theUserIsToldWhenAFaultWeakensTheChecks() {
    assertThat(run(GYRO + "fault.1.bias_deg_h=1", (in, out) -> {}).warnings()).isEmpty();
    assertThat(run(GYRO + "fault.1.bias_deg_h=30", (in, out) -> {}).warnings())
        .anyMatch(
            warning -> warning.contains("from 5 s on, the checks allow up to 18 more sigmas"));
  }

  /**
   * 0.07°/√h is 4.2°/h in a mean over 1 s, so 42°/h on three axes for 100 s is 10 √3 √100 sigmas.
   * The star tracker takes 4 samples a second, with a noise of 10″.
   */
  @ParameterizedTest
  @CsvSource({
    "gyro-bias fault.1.bias_deg_h=42 fault.1.at=10s, 173.2",
    "dropout fault.1.sensor=imu, 0",
    "star-tracker-bias fault.1.bias_deg=0.01 fault.1.at=10s, 72.1",
    "star-tracker-bias fault.1.bias_deg=0.1 fault.1.at=10s, 0",
    "star-tracker-bias fault.1.bias_deg=0.1, 720.9",
    "altimeter-bias fault.1.bias_m=1, 0"
  })
  void aFaultExcusesItsLengthInSigmasOfTheNoise(String fault, double sigmas) {
    Scenario scenario =
        Fixtures.quick(
            ("imu.grade=tactical star_tracker.rate_hz=4 altimeter.rate_hz=1 fault.1.duration=100s fault.1.kind="
                    + fault)
                .split(" ", -1));
    var faults = new SensorFaults(scenario.user().place().equipment().sensors());
    var solution = new Solution();
    for (Sensor sensor : List.of(Sensor.IMU, Sensor.STAR_TRACKER)) {
      solution.sensorUse[sensor.ordinal()] = Solution.SensorUse.USED;
    }
    for (long seconds : new long[] {0, 50, 500}) {
      faults.follow(1_000_000_000 * seconds, scenario.faults(), solution, new Truth());
    }
    assertThat(faults.sigmas).isCloseTo(sigmas, within(0.1));
    assertThat(faults.recent).isFalse();
  }
}
