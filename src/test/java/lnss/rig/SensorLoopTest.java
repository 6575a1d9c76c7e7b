package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lnss.Fixtures;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sensor data and attitudes on their way through the links, the commands and the files. */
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

  @Test
  void aStepFullOfSamplesPassesTheBroker() {
    Json summary =
        Fixtures.done(
            folder,
            "run --listen 0 --set constellation.trim=false --set duration=30s --set imu.rate_hz=1000 --algorithm inertial");
    assertThat(summary.number("inertial.sensors.imu.used")).isEqualTo(3);
  }

  @Test
  void acceptLeavesOutAShippedScenarioWhoseStepIsTooLongAndSaysSo() {
    String days = "firmware-config/acceptance/40-fifty-days.toml";
    String accept = "accept --link memory --algorithm inertial --set imu.rate_hz=10 " + days;
    Fixtures.Ran two =
        Fixtures.lnss(
            accept, "firmware-config/acceptance/43-ten-hertz.toml", "--out", folder.resolve("two"));
    assertThat(two.status()).isZero();
    assertThat(two.err()).containsPattern("left out.*40-fifty-days");
    Fixtures.Ran one = Fixtures.lnss(accept, "--out", folder.resolve("one"));
    assertThat(one.status()).isEqualTo(2);
    assertThat(one.err()).contains(days, "Shorten the step to 1000s");
  }

  @Test
  void aCampaignGivesTheAttitudeOfThoseWhoHaveOneAndMergesAlike() {
    String campaign =
        "campaign --seeds 2 --algorithm raim --algorithm inertial --set constellation.trim=false --set duration=30s --set imu.rate_hz=10";
    Json summary = Fixtures.done(folder.resolve("whole"), campaign);
    assertThat(summary.number("algorithms.inertial.attitude_rms_deg.mean")).isBetween(0.01, 5.0);
    assertThat(summary.number("algorithms.raim.attitude_rms_deg.seeds")).isZero();
    Fixtures.done(folder.resolve("merged"), "merge", folder.resolve("whole"));
    assertThat(folder.resolve("merged/campaign.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/campaign.csv"))
        .content()
        .contains(",attitude_rms_deg");
  }
}
