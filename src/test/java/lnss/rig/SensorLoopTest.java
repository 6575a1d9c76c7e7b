package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.embed.Simulation;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sensor data and attitudes on their way through the links, the files and the judge. */
class SensorLoopTest {
  private static final String KEYS =
      "--set constellation.trim=false --set duration=30s --set step=1s --set user.speed_mps=1 --set user.turn_radius_m=30 --set imu.rate_hz=200 --set odometer.rate_hz=10 --set star_tracker.rate_hz=1 --set receiver.algorithm=inertial";

  @TempDir Path folder;

  @Test
  void mqttMemoryAndAReplayGiveTheSameEpochsAndExportGivesEverySample() throws IOException {
    Path recording = folder.resolve("run.lnssrec");
    Json summary =
        Fixtures.done(folder.resolve("mqtt"), "run --listen 0 " + KEYS + " --record", recording);
    Fixtures.done(folder.resolve("memory"), "run --link memory " + KEYS);
    Fixtures.done(folder.resolve("replay"), "replay", recording);
    assertThat(summary.number("inertial.sensors.odometer.used")).isGreaterThan(25);
    assertThat(folder.resolve("memory/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("mqtt/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("replay/epochs.csv"));

    assertThat(Fixtures.lnss("export", recording, "--out", folder.resolve("tables")).status())
        .isZero();
    assertThat(Files.readAllLines(folder.resolve("tables/imu.csv")))
        .hasSize(6001)
        .startsWith("elapsed_s,dtheta_x_rad,dtheta_y_rad,dtheta_z_rad,dv_x_mps,dv_y_mps,dv_z_mps");
    assertThat(Fixtures.table(folder.resolve("tables/imu.csv")).get(0).number("elapsed_s"))
        .isEqualTo(0.005);
    assertThat(Fixtures.table(folder.resolve("tables/attitude.csv"))).hasSize(31);
  }

  @Test
  void timingLoopsItsRecordingWithAFixAtEveryStepAndAllocatesNothing() {
    Json timing =
        Fixtures.done(
            folder, "timing --algorithm inertial --steps 600 --warm-up 600 --no-rate-search");
    assertThat(timing.number("fixes")).isEqualTo(600);
    assertThat(timing.number("allocated_bytes_per_step")).isLessThan(16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run --algorithm inertial|needs an IMU",
        "compare --algorithm inertial|needs an IMU",
        "run --set imu.rate_hz=1000 --set step=11s|shorten the step to 10s",
        "run --set imu.grade=best|Choose from",
        "run --set imu.rate_hz=200 --set fault.1.kind=dropout|fault.sensor is missing"
      })
  void badInputIsRefusedWithItsCure(String command, String message) {
    Fixtures.Ran ran = Fixtures.lnss(command, "--out", folder.resolve("out"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(message);
  }

  /** The built-in filter, with one bug in the attitude that it reports. */
  private static Simulation.Summary withBug(Consumer<Solution> bug) {
    return buggy(bug).run();
  }

  private static Simulation buggy(Consumer<Solution> bug) {
    Algorithm filter = BuiltIn.INERTIAL.create(new Settings(Map.of()));
    Algorithm device =
        (in, out) -> {
          filter.solve(in, out);
          bug.accept(out);
        };
    return Simulation.defaults()
        .set("constellation.trim", false)
        .set("duration", "2min")
        .set("user.latitude_deg", -80)
        .set("user.speed_mps", 1)
        .set("user.heading_deg", 70)
        .set("imu.rate_hz", 10)
        .set("checks.enabled", true)
        .set("limits.max_attitude_deg", 5)
        .algorithm(device);
  }

  @Test
  void theJudgeCatchesAWrongAttitudeAndNamesItsCause() {
    assertThat(withBug(out -> {}).passed()).isTrue();
    Map<String, Consumer<Solution>> bugs =
        Map.of(
            "turns ME axes into body axes", out -> out.attitude[0] *= -1,
            "the scalar part comes last",
                out ->
                    System.arraycopy(
                        new double[] {
                          out.attitude[1], out.attitude[2], out.attitude[3], out.attitude[0]
                        },
                        0,
                        out.attitude,
                        0,
                        4),
            "a quaternion of length 1",
                out -> Arrays.setAll(out.attitude, i -> 2 * out.attitude[i]),
            "error of at most",
                out -> Arrays.setAll(out.attitudeSigma, i -> out.attitudeSigma[i] / 100),
            "not in radians",
                out -> Arrays.setAll(out.attitudeSigma, i -> Math.toDegrees(out.attitudeSigma[i])));
    bugs.forEach(
        (complaint, bug) -> {
          Simulation.Summary summary = withBug(bug);
          assertThat(summary.passed()).as(complaint).isFalse();
          assertThat(summary.toString()).contains(complaint);
        });
  }

  @Test
  void aFaultDoesNotExcuseAWrongConvention() {
    // The fault counts from the second epoch, so the first is left sound.
    var epochs = new AtomicInteger();
    Simulation faulty =
        buggy(out -> out.attitude[0] *= epochs.getAndIncrement() == 0 ? 1 : -1)
            .set("fault.1.kind", "gyro-bias")
            .set("fault.1.bias_deg_h", 0.001);
    assertThat(faulty.run().toString()).contains("turns ME axes into body axes");
  }

  @Test
  void aStepFullOfSamplesPassesTheBroker() {
    Json summary =
        Fixtures.done(
            folder,
            "run --listen 0 --set constellation.trim=false --set duration=30s --set imu.rate_hz=1000 --algorithm inertial");
    assertThat(summary.number("inertial.sensors.imu.used")).isEqualTo(3);
  }

  @Test
  void aLimitOnTheAttitudeFailsWithoutOne() {
    assertThat(withBug(out -> Arrays.fill(out.attitude, Double.NaN)).passed()).isFalse();
  }
}
