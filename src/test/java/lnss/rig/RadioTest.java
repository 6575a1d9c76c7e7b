package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.io.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioTest {
  private static final String QUICK =
      " --set constellation.trim=false --set step=1s --rate 4e6 --max-doppler 8000";
  private static final String IQ = "iq --set constellation.trim=false --rate 4e6";

  @TempDir Path folder;

  private List<Json> satellites(String run) {
    return Fixtures.json(folder.resolve(run).resolve("baseband.json")).objects("satellites");
  }

  private Path faults(String... tables) {
    return Fixtures.write(
        folder.resolve("faults.toml"),
        Stream.of(tables)
            .map(table -> "[[fault]]\n" + table.replace(", ", "\n") + "\n")
            .collect(Collectors.joining()));
  }

  @Test
  void theSevenSatellitesOfAnotherSimulatorsClipAreFound() {
    Fixtures.done(
        folder,
        "track --rate 12e6 --format 2bit --prn 1-9 --max-doppler 6000",
        Fixtures.shared("afs/clip.i8"));
    List<Json> truth = Fixtures.json(Fixtures.shared("afs/vectors.json")).objects("clip.signals");
    assertThat(Fixtures.table(folder.resolve("acquisitions.csv")))
        .hasSize(7)
        .zipSatisfy(
            truth,
            (found, signal) -> {
              assertThat(found.number("prn")).isEqualTo(signal.number("prn"));
              assertThat(found.number("delay_m"))
                  .isCloseTo(signal.number("range_m") % 599_584.916, within(50.0));
              assertThat(found.number("doppler_hz"))
                  .isCloseTo(signal.number("doppler_hz"), within(80.0));
            });
  }

  @Test
  void signalsAreThoseOfRunWithItsClocksPathAndFaults() {
    String world =
        " firmware-config/landing.toml --set duration=3s --set step=333ms --set errors.cn0_dbhz=80 --set errors.receiver_clock_white_fm=1e-8 --profile "
            + faults(
                "kind='clock-jump', prn=2, at='1s', bias_m=500",
                "kind='outage', prn=3, at='2s'",
                "kind='range-ramp', prn=4, rate_mps=9");
    Fixtures.done(folder.resolve("iq"), IQ + world);
    Fixtures.done(
        folder.resolve("run"),
        "run --link memory --set constellation.trim=false" + world,
        "--record",
        folder.resolve("r"));
    assertThat(
            Fixtures.lnss("export", folder.resolve("r"), "--out", folder.resolve("export"))
                .status())
        .isZero();
    assertThat(Fixtures.table(folder.resolve("iq/signals.csv")))
        .hasSizeGreaterThan(50)
        .zipSatisfy(
            Fixtures.table(folder.resolve("export/observations.csv")),
            (signal, observed) -> {
              assertThat(signal.numbers("elapsed_s", "prn", "cn0_dbhz"))
                  .isEqualTo(observed.numbers("elapsed_s", "prn", "cn0_dbhz"));
              assertThat(signal.number("pseudorange_m"))
                  .isCloseTo(observed.number("pseudorange_m"), within(0.07));
              assertThat(signal.number("doppler_hz"))
                  .isCloseTo(observed.number("doppler_hz"), within(0.01));
            });
    assertThat(folder.resolve("iq/signal.sigmf-data")).hasSize(24_000_000);
  }

  @Test
  void threadsAndSocketsGiveTheSameBytesAndSeedsOthers() throws Exception {
    String brief = IQ.replace("4e6", "4000001") + " --set duration=101ms --format i16";
    Fixtures.done(folder.resolve("one"), brief, "--threads 1");
    Fixtures.done(folder.resolve("seed"), brief, "--set seed=2");
    byte[] one = Files.readAllBytes(folder.resolve("one/signal.sigmf-data"));
    assertThat(one)
        .hasSize(4 * 404_001)
        .isNotEqualTo(Files.readAllBytes(folder.resolve("seed/signal.sigmf-data")));
    try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var heard = new FutureTask<>(() -> server.accept().getInputStream().readAllBytes());
      new Thread(heard).start();
      Fixtures.done(
          folder.resolve("tcp"), brief, "--threads 3 --to tcp:127.0.0.1:" + server.getLocalPort());
      assertThat(heard.get()).isEqualTo(one);
    }
    assertThat(folder.resolve("tcp/signal.sigmf-data")).doesNotExist();
  }

  /** The week ends 18 s after this start. */
  @Test
  void aLanderFixesFromColdAcrossAWeeksEndAndAgainAfterAnOutage() {
    Json summary =
        Fixtures.done(
            folder.resolve("run"),
            "run --baseband firmware-config/landing.toml --set start=2027-01-02T23:59:24Z --set duration=32s --set errors.cn0_dbhz=40 --format 2bit"
                + QUICK.replace("8000", "20000"),
            "--profile",
            faults("kind='outage', at='21.5s', duration='3s'"),
            "--record",
            folder.resolve("r"));
    assertThat(summary.number("time_to_first_fix_s")).isEqualTo(19);
    assertThat(summary.number("horizontal_error_m.max")).isLessThan(15);
    assertThat(Fixtures.table(folder.resolve("run/epochs.csv")))
        .filteredOn(row -> row.number("used") >= 4)
        .map(row -> (int) row.number("elapsed_s"))
        .containsExactly(19, 20, 21, 26, 27, 28, 29, 30, 31, 32);
    assertThat(satellites("run"))
        .hasSizeGreaterThan(4)
        .allSatisfy(
            satellite -> {
              assertThat(satellite.number("losses")).isOne();
              assertThat(satellite.number("decoded")).isEqualTo(2);
              assertThat(satellite.number("carrier_error_mm")).isLessThan(3);
              // Two bits cost 0.55 dB.
              assertThat(satellite.number("cn0_dbhz")).isCloseTo(39.3, within(0.5));
            });
    Fixtures.done(folder.resolve("replay"), "replay", folder.resolve("r"));
    assertThat(folder.resolve("replay/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("run/epochs.csv"));
  }

  @ParameterizedTest
  @CsvSource({"lnss, f32, 2492.028e6", "kepler, i16, 1575.42e6"})
  void aFileIsTrackedWithoutItsDateAndScored(String layout, String format, String carrier)
      throws IOException {
    String world =
        " --set start=2027-01-01T00:19:27Z --set duration=18s --set step=1s --set errors.enabled=false --set user.latitude_deg=-70";
    Fixtures.done(
        folder.resolve("iq"),
        IQ.replace("4e6", "2.6e6") + world,
        "--ephemeris",
        layout,
        "--format",
        format,
        "--carrier",
        carrier);
    Path meta = folder.resolve("iq/signal.sigmf-meta");
    Files.writeString(
        meta, Files.readString(meta).replace("2027-01-01T00:19:27Z", "2026-05-05T05:05:05.555Z"));
    // With all six, the sky is so even that a wrong relativistic term would cancel.
    Json tracked =
        Fixtures.done(
            folder.resolve("track"),
            "track --prn 2-7 --max-doppler 4000",
            meta,
            "--nmea",
            "file:" + folder.resolve("nmea"));
    assertThat(tracked.text("start_utc")).isEqualTo("2027-01-01T00:19:27Z");
    assertThat(folder.resolve("track/inputs.txt"))
        .content()
        .contains("warning: the signals put the first sample at");
    for (String log : List.of("track/fixes.csv", "nmea")) {
      Files.write(
          folder.resolve(log),
          Files.readAllLines(folder.resolve(log)).stream()
              .filter(line -> !line.contains(",V,") && !line.contains(",,,,,0,"))
              .toList());
      Json score =
          Fixtures.done(
              folder.resolve("score"),
              "score --force --set constellation.trim=false" + world,
              "--fixes",
              folder.resolve(log));
      assertThat(score.number("fixes")).isEqualTo(3);
      assertThat(score.number("horizontal_error_m.max")).isLessThan(1.5);
      assertThat(score.number("vertical_error_m.max")).isLessThan(4);
    }
  }

  @Test
  void noiseAloneGivesNoLock() {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "run --baseband --set duration=6s --set limits.min_fix_share=0.01" + QUICK,
            faults("kind='outage'"),
            "--out",
            folder.resolve("run"));
    assertThat(ran.status()).isOne();
    assertThat(ran.out()).contains("NO SIGNAL");
    assertThat(Fixtures.table(folder.resolve("run/observations.csv"))).isEmpty();
  }

  /** Theory for a coherent early-minus-late loop on the pilot, in metres. */
  private static double jitter(double totalCn0, double bandwidth, double spacing) {
    return 58.61 * Math.sqrt(bandwidth * spacing / Math.pow(10, totalCn0 / 10));
  }

  @Tag("evidence")
  @Test
  void itAcquiresAt35AndHoldsAndDecodesAt31() {
    int seconds = Integer.getInteger("seconds", 260);
    Json summary =
        Fixtures.done(
            folder.resolve("run"),
            "run --baseband --set errors.cn0_dbhz=35 --set duration=" + seconds + "s" + QUICK,
            faults("kind='cn0-drop', at='16s', drop_db=4"));
    List<Json> satellites = satellites("run");
    System.out.println(satellites.stream().map(Json::toString).collect(Collectors.joining("\n")));
    assertThat(summary.number("time_to_first_fix_s")).isLessThan(40);
    assertThat(satellites)
        .hasSize(6)
        .allSatisfy(
            satellite -> {
              assertThat(satellite.number("losses") + satellite.number("slips")).isZero();
              assertThat(satellite.number("decoded"))
                  .isEqualTo(satellite.number("frames"))
                  .isGreaterThan(seconds / 12.0 - 3);
              assertThat(satellite.number("code_error_m") / jitter(31, 0.5, 0.5))
                  .isBetween(0.75, 1.25);
              assertThat(satellite.number("code_error_m") / satellite.number("code_sigma_m"))
                  .isBetween(0.75, 1.25);
            });
  }

  @Tag("evidence")
  @ParameterizedTest
  @CsvSource({"45, 2, 1, 2ms, 40", "40, 1, 0.2, 20ms, 6"})
  void theLoopsSettingsGiveTheJitterOfTheory(
      double cn0, double bandwidth, double spacing, String integration, double pll) {
    Fixtures.done(
        folder.resolve("run"),
        "run --baseband --set duration=30s"
            + QUICK.replace("4e6", "12e6").replace("step=1s", "step=200ms"),
        "--set errors.receiver_clock_white_fm=0 --set errors.satellite_clock_white_fm=0 --set errors.cn0_dbhz="
            + cn0,
        "--dll-bandwidth",
        bandwidth,
        "--spacing",
        spacing,
        "--integration",
        integration,
        "--pll-bandwidth",
        pll);
    assertThat(satellites("run"))
        .hasSize(6)
        .allSatisfy(
            satellite -> {
              assertThat(satellite.number("code_error_m") / jitter(cn0, bandwidth, spacing))
                  .isBetween(0.7, 1.4);
              assertThat(
                      satellite.number("carrier_error_mm")
                          / (120.3 / (2 * Math.PI) * Math.sqrt(2 * pll / Math.pow(10, cn0 / 10))))
                  .isBetween(0.7, 1.5);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          iq --set duration=20y --set step=1h|the samples need 15.1 PB
          iq --rate 1e6|--rate is 1000000. It must be from 2500000
          iq --rate 4000000.5|Give a whole number
          iq --format u8|Give i8, i16, f32 or 2bit
          iq --set duration=1s --set constellation.trim=false --to udp:1|Give -, tcp:HOST:PORT
          iq --set duration=1s --set front_end.if_hz=1e5 --if 2e5|--if and front_end.if_hz differ
          iq --set fault.1.kind=dropped-samples --set fault.1.duration=1s|at most 200ms
          iq --set test.kind=cold-start|Set errors.cn0_dbhz
          characterise --tests cold-strat|cold-start
          track pom.xml --rate 4e6 --format i8 --hot-start pom.xml|has no valid hot_start_format
          lsisiq pom.xml|holds other values than 0 and 1
          iq firmware-config/acceptance/10-message-loss.toml --set duration=1s --set rig.score_after=0s|strikes MQTT messages
          run --rate 4e6|Add --baseband
          run --baseband --receiver external|use lnss iq and lnss score
          run --baseband --listen 0|has no part in --baseband
          timing --baseband --rate 4e6|samples have --sample-rate
          track pom.xml|Give --rate and --format
          track nothing.sigmf-meta|cannot read nothing.sigmf-data
          track pom.xml --rate 4e6 --format i8 --prn 9-3|Give PRNs from 1 to 210
          track pom.xml --rate 4e6 --format i8 --integration 3ms|a multiple of 2ms
          track pom.xml --rate 4e6 --format i8 --integration 20ms|Lower --pll-bandwidth to 8
          """)
  void badInputIsRefusedBeforeAnythingIsWritten(String command, String message) {
    Fixtures.Ran ran = Fixtures.lnss(command, "--out", folder.resolve("out"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "core:datatype":"ci12","core:sample_rate":4e6||Give one of SigMF's
          "core:datatype":"ri8","core:sample_rate":4e6||its own mirror image
          "core:datatype":"ci8","core:sample_rate":4e6,"core:dataset":"../x"||a folder in it
          "core:datatype":"ci8"||core:sample_rate is ""
          "core:datatype":"ci8","core:sample_rate":4e6,"core:num_channels":2||one unbroken channel
          "core:datatype":"ci8","core:sample_rate":4e6|{"core:frequency":2e9},{"core:frequency":2.1e9}|different frequencies
          "core:datatype":"cf32_le","core:sample_rate":4e6||holds NaN
          """)
  void metadataThatChangesTheMeaningIsHonouredOrRefused(
      String global, String capture, String message) throws IOException {
    byte[] bytes = new byte[800];
    Arrays.fill(bytes, (byte) -1);
    Files.write(folder.resolve("x.sigmf-data"), bytes);
    Path meta =
        Fixtures.write(
            folder.resolve("x.sigmf-meta"),
            "{\"global\":{" + global + "},\"captures\":[" + Objects.toString(capture, "") + "]}");
    Fixtures.Ran ran = Fixtures.lnss("track", meta, "--out", folder.resolve("out"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(message);
  }
}
