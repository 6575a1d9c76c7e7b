package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreLogTest {
  private static final String WORLD = " --set constellation.trim=false --set duration=1min";

  @TempDir Path folder;

  private Fixtures.Ran score(String options, String log) {
    return Fixtures.lnss(
        "score --force" + WORLD + options,
        "--fixes",
        Fixtures.write(folder.resolve("log.txt"), log),
        "--out",
        folder.resolve("out"));
  }

  private Json summary() {
    return Fixtures.json(folder.resolve("out/summary.json"));
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  @Test
  void aRunsOwnLogsScoreAsTheRunDid() {
    String world =
        WORLD + " firmware-config/landing.toml --set step=1s --set receiver.algorithm=kalman";
    Json run =
        Fixtures.done(
            folder.resolve("run"),
            "run --link memory" + world,
            "--nmea",
            "file:" + folder.resolve("nmea"));
    Json table =
        Fixtures.done(
            folder.resolve("table"), "score" + world, "--fixes", folder.resolve("run/epochs.csv"));
    Json nmea =
        Fixtures.done(folder.resolve("log"), "score" + world, "--fixes", folder.resolve("nmea"));
    for (String key :
        List.of(
            "fixes",
            "availability",
            "false_hdop",
            "hdop.max",
            "horizontal_error_m.rms",
            "vertical_error_m.max")) {
      assertThat(table.number(key)).as(key).isCloseTo(run.number(key), within(0.01));
      // NMEA rounds the HDOP to one decimal.
      assertThat(nmea.number(key))
          .as(key)
          .isCloseTo(run.number(key), within(key.contains("error") ? 0.01 : 0.05));
    }
    assertThat(table.number("velocity_error_mps.rms"))
        .isCloseTo(run.number("velocity_error_mps.rms"), within(0.005));
  }

  /** Without errors the fixes are exact, so what is left is the format's 5 mm of rounding. */
  @Test
  void anOrbitersOutputsAreTaggedWithTheTimeOfTheirPositions() {
    Path scenario = Fixtures.CASES.resolve("scenarios/nmea-time.toml");
    Path nmea = folder.resolve("a.nmea");
    Path recording = folder.resolve("recording");
    Fixtures.done(
        folder.resolve("run"),
        "run --link memory",
        scenario,
        "--nmea",
        "file:" + nmea,
        "--record",
        recording);
    assertThat(Fixtures.lnss("export", recording, "--out", folder.resolve("csv")).status())
        .isZero();
    for (Path log :
        List.of(nmea, folder.resolve("run/epochs.csv"), folder.resolve("csv/truth.csv"))) {
      Json scored = Fixtures.done(folder.resolve("out"), "score --force", scenario, "--fixes", log);
      assertThat(scored.number("fixes")).as(log.toString()).isEqualTo(61);
      assertThat(scored.number("horizontal_error_m.max")).as(log.toString()).isLessThan(0.01);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "receiver.algorithm=height-aided",
        "receiver.algorithm=height-aided constellation.planes=3 constellation.per_plane=1 constellation.phase_deg=20 duration=6h step=5min",
        "receiver.algorithm=height-aided fault.1.kind=unhealthy fault.1.prn=3",
        "receiver.algorithm=kalman receiver.height_aiding=true",
        "receiver.algorithm=kalman fault.1.kind=unhealthy fault.1.at=30s",
        "receiver.algorithm=raim fault.1.kind=range-bias fault.1.prn=3 fault.1.bias_m=500"
      })
  void aRunsOwnTableGetsTheRunsVerdict(String settings) {
    String world =
        WORLD + " --set limits.max_horizontal_m=1e6 --set " + settings.replace(" ", " --set ");
    Json run = Fixtures.done(folder.resolve("run"), "run --link memory" + world);
    Json scored =
        Fixtures.done(
            folder.resolve("out"), "score" + world, "--fixes", folder.resolve("run/epochs.csv"));
    assertThat(run.number("fixes")).isPositive();
    for (String key : List.of("fixes", "availability", "false_hdop")) {
      assertThat(scored.number(key)).as(key).isEqualTo(run.number(key));
    }
  }

  @Test
  void oneBadFixBetweenEpochsBreaksTheLimitHoweverBad() {
    String log = "t,lat,lon,alt\n" + rows(61, k -> k + ",-90,0," + (k == 33 ? -900_000 : 2));
    assertThat(score(" --set limits.max_vertical_m=5", log).status()).isOne();
    assertThat(summary().number("vertical_error_m.max")).isCloseTo(900_000, within(0.01));
    assertThat(summary().number("epochs")).isEqualTo(61);
    assertThat(folder.resolve("out/junit.xml")).content().contains("<failure");
    assertThat(score(" --set limits.max_vertical_m=5", log.replace("-900000", "2")).status())
        .isZero();
    assertThat(
            score(
                    " --set limits.max_vertical_m=5",
                    log.replace("33,-90,0,-900000", "33,-90,0,2\n33.2,-90,0,9"))
                .status())
        .isOne();
  }

  @Test
  void whatALogLacksNeverPasses() {
    String log =
        "elapsed_s;x_m;y_m;z_m\n" + rows(4, k -> 10 * k + (k == 0 ? ";;;" : ";3,0;4;-1737400"));
    assertThat(score("", log).status()).isZero();
    assertThat(summary().number("horizontal_error_m.rms")).isCloseTo(5, within(1e-6));
    assertThat(summary().number("fix_share")).isCloseTo(3 / 7.0, within(1e-9));
    assertThat(summary().number("delivery.missing")).isEqualTo(3);
    for (String limit :
        List.of(
            "max_velocity_p95_mps=9",
            "max_misleading=0",
            "max_latency_ms=99",
            "min_availability=0.5",
            "max_time_to_first_fix_s=5")) {
      assertThat(score(" --set limits." + limit, log).status()).as(limit).isOne();
    }
    assertThat(summary().objects("limits"))
        .map(limit -> limit.text("limit"))
        .containsExactly("max_time_to_first_fix_s");
  }

  @Test
  void aLogWithoutDatesKeepsItsTimeOfDayInEitherScale() {
    String log =
        rows(
            3,
            k -> "$GPGGA,0000" + (38 + 10 * k) + ".00,9000.000,S,00000.000,E,1,07,0.5,1.0,M,0,M,,");
    assertThat(score(" --time-scale gps", log).status()).isZero();
    assertThat(summary().number("time_to_first_fix_s")).isEqualTo(20);
    assertThat(summary().number("false_hdop")).isEqualTo(3);
  }

  @Test
  void aLogOfAnotherRunOrOutOfOrderIsRefused() {
    assertThat(score("", "time,lat,lon,alt\n2027-01-02T00:00:00Z,-90,0,0\n").err())
        .contains("begins 86400 s from the scenario's start");
    assertThat(score("", "t,lat,lon,alt\n10,-90,0,0\n5,-90,0,0\n").err())
        .contains("log.txt:3: the time goes back");
    assertThat(score("", "t,lat,lon,alt\n10,-90,,0\n").err()).contains("log.txt:2: lon is empty");
  }
}
