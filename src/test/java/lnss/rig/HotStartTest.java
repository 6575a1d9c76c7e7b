package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import lnss.io.Json;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HotStartTest {
  private static final String WORLD =
      " --set constellation.trim=false --set duration=2.1s --set step=1s --set errors.cn0_dbhz=40 --rate 2.6e6";
  private static final double POLE = -1_737_400;

  @TempDir static Path sky;
  @TempDir Path folder;

  @BeforeAll
  static void makeSamples() {
    Fixtures.done(sky, "iq" + WORLD, "--set front_end.oscillator_ppm=-20 --if 300e3");
  }

  private List<Fixtures.Row> fixes(Path stored, String options) {
    Fixtures.done(folder.resolve("out"), "track --force --hot-start", stored, sky, options);
    return Fixtures.table(folder.resolve("out/fixes.csv")).stream()
        .filter(row -> row.number("fix") == 1)
        .toList();
  }

  private Path changed(String from, String to) throws IOException {
    String text = Files.readString(sky.resolve("hot-start.json"));
    assertThat(text).containsPattern(from);
    return Fixtures.write(folder.resolve("stored.json"), text.replaceAll(from, to));
  }

  private static void assertRight(List<Fixtures.Row> fixes) {
    assertThat(fixes)
        .isNotEmpty()
        .allSatisfy(
            fix -> {
              assertThat(fix.text("time_utc")).startsWith("2027-01-01T00:00:02");
              assertThat(Math.hypot(fix.number("x_m"), fix.number("y_m"))).isLessThan(20);
              assertThat(Math.abs(fix.number("z_m") - POLE)).isLessThan(60);
            });
  }

  /** A clock that is whole frames off would put the fix kilometres away. */
  @ParameterizedTest
  @CsvSource({"00:00:00", "00:00:12", "00:01:29.4"})
  void theFixIsRightWhateverTheClockSaid(String time) {
    assertRight(fixes(sky, "--start 2027-01-01T" + time + "Z"));
  }

  @Test
  void fiveSatellitesFindAReceiverThatHasMovedButFourDoNot() throws IOException {
    Path moved = changed("\"x_m\" : [^,]*", "\"x_m\" : 30000");
    assertRight(fixes(moved, "--start 2027-01-01T00:00:24Z"));
    assertThat(fixes(moved, "--prn 2-6")).isEmpty();
    assertThat(folder.resolve("out/inputs.txt")).content().contains("did not bear out");
  }

  @Test
  void theEphemeridesOfAnotherWorldAreNotUsed() {
    Path other = folder.resolve("other");
    Fixtures.done(
        other,
        "iq" + WORLD.replace("2.1s", "0s"),
        "--set front_end.oscillator_ppm=-20 --set seed=2");
    assertThat(fixes(other, "--step 1s")).isEmpty();
  }

  @Test
  void pseudorangesThatDoNotFitBearNothingOut() {
    Json summary =
        Fixtures.done(
            folder,
            "run --baseband --hot-start" + WORLD,
            "--set fault.1.kind=range-bias --set fault.1.prn=3 --set fault.1.bias_m=150");
    assertThat(summary.number("fixes")).isZero();
  }

  @Test
  void aRunWithoutAFixLeavesNoEarlierHotStartButTheOneInUse() {
    Path out = folder.resolve("out");
    assertRight(fixes(sky, "--step 1s"));
    assertThat(fixes(out, "--prn 2")).isEmpty();
    assertThat(out.resolve("hot-start.json")).exists();
    Fixtures.done(out, "track --force --prn 2", sky);
    assertThat(out.resolve("hot-start.json")).doesNotExist();
  }

  @Test
  void dropsCannotBeCountedIfTheSamplesEndWithTheSignalsLost() {
    Path cut = folder.resolve("cut");
    Fixtures.done(
        cut,
        "iq" + WORLD.replace("2.1s", "2.4s"),
        "--set fault.1.kind=dropped-samples --set fault.1.at=2.1s --set fault.1.duration=10ms");
    Fixtures.lnss("track --max-drops 5 --hot-start", cut, cut, "--out", folder.resolve("out"));
    assertThat(folder.resolve("out/summary.json"))
        .content()
        .contains("since the samples end with the signals lost, they cannot be counted");
  }

  @Test
  void aDamagedEphemerisIsRefused() throws IOException {
    Path damaged = changed("(\"body\" : \".{24})..", "$1a5");
    Fixtures.Ran ran =
        Fixtures.lnss("track --hot-start", damaged, sky, "--out", folder.resolve("out"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("does not match its crc32");
  }

  @Test
  void whatTrackStoresStartsTheNextRun() throws IOException {
    assertRight(fixes(sky, "--step 1s"));
    assertRight(
        fixes(
            Files.move(folder.resolve("out/hot-start.json"), folder.resolve("own")), "--step 1s"));
  }

  @Test
  void anExpiredEphemerisIsWarnedOf() {
    assertThat(fixes(sky, "--start 2027-01-01T03:00:00Z --search-rate 100")).isEmpty();
    assertThat(folder.resolve("out/inputs.txt")).content().contains("only 0 of the stored");
  }

  @Test
  void aBaseTakesOutTheBroadcastsErrorsAndTheRunReplays() {
    Json summary =
        Fixtures.done(
            folder.resolve("run"),
            "run --baseband --hot-start" + WORLD.replace("2.1s", "4s").replace("=40", "=50"),
            "--set errors.orbit_sigma_m=30 --set station.1.name=b --set station.1.latitude_deg=-89.9 --set receiver.base=b --record",
            folder.resolve("r"));
    assertThat(summary.number("fixes")).isEqualTo(3);
    assertThat(summary.number("horizontal_error_m.max")).isLessThan(2);
    assertThat(summary.number("stations.b.horizontal_error_m.max")).isGreaterThan(10);
    Fixtures.done(folder.resolve("replay"), "replay", folder.resolve("r"));
    assertThat(folder.resolve("replay/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("run/epochs.csv"));
  }

  @Test
  void aSignalThatEndsAtAnEpochGivesNoFalseHdop() {
    Json summary =
        Fixtures.done(
            folder,
            "run --baseband --hot-start" + WORLD,
            "--set fault.1.kind=outage --set fault.1.at=2s --set limits.max_unflagged_sigmas=6");
    assertThat(summary.number("fixes")).isOne();
    assertThat(summary.number("false_hdop")).isZero();
    assertThat(summary.number("integrity.unflagged_max_sigmas"))
        .isCloseTo(Math.sqrt(summary.number("consistency.mean_nees")), within(1e-9));
  }

  @Test
  void characteriseAndTheScoreOfALogGiveTheSameFigure() {
    String test =
        " firmware-config/tests/hot-start.toml --set constellation.trim=false --set duration=2s";
    Json sheet =
        Fixtures.done(folder.resolve("sheet"), "characterise --trials 1 --rate 2.6e6" + test);
    Fixtures.done(folder.resolve("iq"), "iq --rate 2.6e6" + test);
    Fixtures.done(
        folder.resolve("track"),
        "track --step 200ms --hot-start",
        folder.resolve("iq"),
        folder.resolve("iq"));
    Fixtures.done(
        folder.resolve("score"),
        "score",
        folder.resolve("iq/scenario.toml"),
        "--fixes",
        folder.resolve("track/fixes.csv"));
    assertThat(Fixtures.json(folder.resolve("score/test.json")).number("value"))
        .isEqualTo(sheet.number("tests.hot-start.mean"))
        .isBetween(1.0, 2.0);
    assertThat(folder.resolve("sheet/report.html")).content().contains("PLL 15 Hz");
  }
}
