package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.io.TimeScales;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.user.FixLog;
import lnss.world.user.LoggedFix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs as receivers and loggers leave them. Every position in them is exact. */
class RealLogsTest {
  private static final Path LOGS = Fixtures.CASES.resolve("logs");

  @TempDir Path folder;

  private Fixtures.Ran score(Path log, String scenario) {
    return Fixtures.lnss(
        "score --force", LOGS.resolve(scenario), "--fixes", log, "--out", folder.resolve("out"));
  }

  private Json summary() {
    return Fixtures.json(folder.resolve("out/summary.json"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
coasting.nmea|1|3|8 positions are marked as estimated
blank-quality.nmea|1|0|whose flag is blank or unknown
valid-flag.csv|1|3|
cold-1980.nmea|1|8|
clock-set-back.nmea|1|8|
no-unit.nmea|0|10|left out 1
cut.csv|0|10|left out 1
binary-between.nmea|0|11|
nul-at-power-up.nmea|0|11|
leap.nmea|0|11|
rmc-gns.nmea|0|11|
unix-ms.csv|0|11|
gps-col.csv|0|11|
""")
  void theFixesAreThoseThatTheReceiverStandsBy(String name, int status, int fixes, String warning) {
    Fixtures.Ran ran = score(LOGS.resolve(name), "still.toml");
    assertThat(ran.status()).as(ran.err()).isEqualTo(status);
    assertThat(summary().number("fixes")).isEqualTo(fixes);
    assertThat(summary().number("availability")).isCloseTo(fixes / 11.0, within(1e-9));
    assertThat(ran.err()).contains(warning == null ? "" : warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8hz.csv",
        "30hz.csv",
        "10hz-host-stamps.csv",
        "two-rates.nmea",
        "twice.csv",
        "1hz-half.csv"
      })
  void aWholeLogIsAlwaysAvailable(String name) {
    assertThat(score(LOGS.resolve(name), "still.toml").status()).isZero();
    assertThat(summary().number("availability")).isEqualTo(1);
    assertThat(summary().number("horizontal_error_m.max")).isLessThan(0.01);
  }

  @Test
  void aVoidDateDoesNotLoseTheFirstFix() {
    score(LOGS.resolve("cold-1980.nmea"), "still.toml");
    assertThat(summary().number("time_to_first_fix_s")).isEqualTo(3);
  }

  @Test
  void aDoubtfulHdopIsOnlyAWarning() {
    Fixtures.Ran ran = score(LOGS.resolve("constant-hdop.nmea"), "constant-hdop.toml");
    assertThat(ran.status()).isZero();
    assertThat(ran.err()).contains("state a better HDOP");
  }

  @Test
  void anUnknownWordIsNeverAFix() throws IOException {
    String log = Files.readString(LOGS.resolve("valid-flag.csv")).replace(",V", ",perhaps");
    Fixtures.Ran ran = score(Fixtures.write(folder.resolve("log.csv"), log), "still.toml");
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("log.csv:5", "perhaps");
  }

  /** Whatever is spoilt in one sentence, the others are read, and no wrong position gets in. */
  @Test
  void oneSpoiltSentenceCostsAtMostItsEpoch() throws IOException {
    byte[] whole = Files.readAllBytes(LOGS.resolve("binary-between.nmea"));
    var random = new Random(21);
    for (int trial = 0; trial < 300; trial++) {
      int at = random.nextInt(whole.length);
      byte[] junk = new byte[random.nextInt(40)];
      random.nextBytes(junk);
      var spoilt = new ByteArrayOutputStream();
      spoilt.write(whole, 0, at);
      spoilt.writeBytes(junk);
      int resume = Math.min(whole.length, at + random.nextInt(8));
      spoilt.write(whole, resume, whole.length - resume);
      Path file = Files.write(folder.resolve("spoilt"), spoilt.toByteArray());
      try (var log =
          new FixLog(
              file,
              TimeScales.fromUtc(Instant.parse("2027-01-01T00:00:00Z")),
              0,
              10,
              1,
              Progress.NONE)) {
        int fixes = 0;
        for (int k = 0; k < log.timeline().answers(); k++) {
          LoggedFix fix = log.next();
          fixes += fix.hasPosition() ? 1 : 0;
          assertThat(
                  Fixtures.gap(fix.solution.position, new Site(-89.5, 30, 0).position(), 0) > 0.01)
              .as("trial %d", trial)
              .isFalse();
        }
        assertThat(fixes).as("trial %d", trial).isBetween(10, 11);
      }
    }
  }

  private static String epochs(String... sentences) {
    return IntStream.rangeClosed(0, 10)
        .mapToObj(
            k ->
                String.join("\n", sentences)
                        .replace("TIME", String.format(Locale.ROOT, "0000%02d.00", k))
                    + "\n")
        .collect(Collectors.joining());
  }

  private static final String GGA = "$GNGGA,TIME,8930.0000,S,03000.0000,E,1,07,1.2,0.0,M,0.0,M,,";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$GPGGA,TIME,8931.0000,S,03000.0000,E,1,07,1.2,0.0,M,0.0,M,,",
        "$GNGNS,TIME,8931.0000,S,03000.0000,E,NA,07,1.2,0.0,0.0,,",
        "$GNRMC,TIME,A,8931.00,S,03000.00,E,0,0,010127,,,A",
        "$GNGLL,8931.000,S,03000.000,E,TIME,A,A"
      })
  void aWrongPlaceInAnySentenceOfAnEpochCounts(String other) {
    score(Fixtures.write(folder.resolve("log"), epochs(GGA, other)), "still.toml");
    assertThat(summary().number("fixes")).isEqualTo(11);
    assertThat(summary().number("horizontal_error_m.max"))
        .isCloseTo(Math.toRadians(Moon.RADIUS) / 60, within(0.1));
    score(
        Fixtures.write(
            folder.resolve("log"),
            epochs(GGA, other.replace("8931.00,", "8930.01,").replace("8931", "8930"))),
        "still.toml");
    assertThat(summary().number("horizontal_error_m.max")).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
$GNGNS,TIME,8930.0000,S,03000.0000,E,NNA,07,1.2,0.0,0.0,,,V|11
$GNGNS,TIME,8930.0000,S,03000.0000,E,NNE,07,1.2,0.0,0.0,,|0
$GNGNS,TIME,8930.0000,S,03000.0000,E,AA,07,1.2,0.0,0.0,,,U|0
GGA;$GNRMC,TIME,A,8930.00,S,03000.00,E,0,0,010127,,,A,U|0
""")
  void everyFlagOfAnEpochIsRead(String sentences, int fixes) {
    score(
        Fixtures.write(
            folder.resolve("log"), epochs(sentences.replace("GGA", GGA).replace(';', '\n'))),
        "still.toml");
    assertThat(summary().number("fixes")).isEqualTo(fixes);
  }

  @Test
  void aTableSurvivesARestartAPowerCutAndABackwardFilter() {
    List<String> rows =
        IntStream.rangeClosed(0, 10)
            .mapToObj(k -> k + ",0,-89.5,30.0000\n")
            .collect(Collectors.toCollection(ArrayList::new));
    String header = "t,alt,lat,lon\n";
    String cut =
        header
            + String.join("", rows)
                .replace("5,0,", header + "5,0,")
                .replaceFirst("0.0000\n$", "\0\0\0");
    assertThat(score(Fixtures.write(folder.resolve("log"), cut), "still.toml").err())
        .contains("left out 1 cut short", "no column that flags a fix");
    assertThat(summary().number("fixes")).isEqualTo(10);
    assertThat(summary().number("horizontal_error_m.max")).isLessThan(0.01);
    Collections.reverse(rows);
    score(Fixtures.write(folder.resolve("log"), header + String.join("", rows)), "still.toml");
    assertThat(summary().number("availability")).isEqualTo(1);
  }
}
