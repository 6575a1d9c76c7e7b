package lnss.rig.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import lnss.Fixtures;
import lnss.Trial;
import lnss.api.Solution;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class VerdictTest {
  private static final Path RANGE_BIAS = Device.SUITE.resolve("06-range-bias.toml");

  @TempDir Path out;

  private Document junit(String folder) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(out.resolve(folder).resolve("junit.xml").toFile());
  }

  @ParameterizedTest
  @CsvSource({"raim,all", "kalman,velocity"})
  void aBuiltInAlgorithmPassesTheSuite(String algorithm, String required) {
    assertThat(
            Fixtures.done(
                    out,
                    "accept --link memory --require",
                    required,
                    "--set receiver.algorithm=" + algorithm)
                .flag("passed"))
        .isTrue();
  }

  @Test
  void aFailureSaysWhyAndHowToRepeatIt() throws Exception {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "accept",
            RANGE_BIAS,
            Device.SUITE.resolve("17-poor-broadcast.toml"),
            "--link memory --set receiver.algorithm=least-squares --out",
            out.resolve("a"));
    assertThat(ran.status()).isEqualTo(1);
    assertThat(out.resolve("a/06-range-bias/report.html"))
        .content()
        .contains("LIMIT BROKEN: max_unflagged_horizontal_m");
    assertThat(junit("a").getElementsByTagName("skipped").getLength()).isEqualTo(2);
    String text = junit("a").getElementsByTagName("failure").item(1).getTextContent();
    assertThat(text)
        .contains("at epoch 60 (600 s), expected an alert", "Likely cause: a faulty range");
    String repeat = text.substring(text.indexOf("./lnss ") + "./lnss ".length());
    assertThat(Fixtures.lnss(repeat, "--out", out.resolve("b")).out())
        .contains(text.lines().findFirst().orElseThrow(), "0 of 1");
  }

  @Test
  void misleadingFixesCannotBeBoundedWithoutProtectionLevels() {
    String keys =
        "--link memory --set duration=1min --set fault.1.kind=range-bias --set fault.1.prn=2 --set fault.1.bias_m=3500 --set limits.max_misleading=0 --force --out";
    Fixtures.Ran run = Fixtures.lnss("run", keys, out);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("max_misleading is 0, but the run gave no value");
    Path empty = Fixtures.write(out.resolve("empty.toml"), "");
    assertThat(Fixtures.lnss("accept", empty, keys, out).out())
        .containsPattern("Not checked +protection");
    assertThat(Fixtures.lnss("accept --require protection", empty, keys, out).status())
        .isEqualTo(1);
  }

  @Test
  void aFixWithAnAlertIsNotAvailable() {
    ReceiverSummary summary =
        new Device()
            .fixes(
                fix ->
                    fix.solution.integrity =
                        fix.epoch < 91 ? fix.solution.integrity : Solution.Integrity.ALERT)
            .face("09")
            .get(0)
            .summary()
            .user();
    assertThat(summary.fixShare()).isEqualTo(1);
    assertThat(summary.availability()).isEqualTo(91 / 361.0);
  }

  @Test
  void aBugInTheRigEndsTheRunWithItsReasonAndItsResults() {
    RunListener broken =
        new RunListener() {
          @Override
          public void epoch(ScoredEpoch scored) {
            assertThat(100 / (int) (scored.elapsed() - 50)).isNotZero();
          }
        };
    RunResult result = Trial.of(Fixtures.quick()).heardBy(broken).toFailure();
    assertThat(result.summary().stoppedBy())
        .startsWith("an unexpected java.lang.ArithmeticException");
    assertThat(result.summary().user().fixes()).isEqualTo(6);
  }

  @Test
  void aComparisonThatLosesASatelliteSaysSo() {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "compare --set satellite.1.a_km=2000 --set satellite.1.e=0.3 --set satellite.1.i_deg=50 --set satellite.1.mean_anomaly_deg=180 --out",
            out);
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(Fixtures.json(out.resolve("summary.json")).text("stopped_by"));
    assertThat(Fixtures.json(out.resolve("summary.json")).text("stopped_by")).contains("Moon");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "13-message-reordering",
        "28-ephemeris-order",
        "29-ephemeris-forms",
        "30-ephemeris-errors",
        "31-announcement-faults",
        "32-lost-fixes",
        "33-observation-forms"
      })
  void aReplayOfMessageFaultsGivesTheSameEpochsAndVerdict(String name) {
    Fixtures.done(
        out.resolve("run"),
        "run --link memory",
        Device.SUITE.resolve(name + ".toml"),
        "--record",
        out.resolve("a.lnssrec"));
    assertThat(
            Fixtures.done(out.resolve("again"), "replay", out.resolve("a.lnssrec"))
                .objects("checks"))
        .hasSizeGreaterThan(10);
    assertThat(out.resolve("again/epochs.csv"))
        .hasSameBinaryContentAs(out.resolve("run/epochs.csv"));
  }
}
