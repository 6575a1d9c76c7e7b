package lnss.rig.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import lnss.Fixtures;
import lnss.Trial;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.rig.OperatorCommand;
import lnss.rig.score.RunResult;
import lnss.world.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final String RUN =
      "run --link memory --set duration=90min --set constellation.trim=false --set fault.1.kind=message-reordering --set fault.1.probability=0.1 --set fault.2.kind=bit-errors --set fault.2.probability=0.1";

  @TempDir Path folder;

  private Path record(String more) {
    Fixtures.done(folder.resolve("run"), RUN + more + " --record", folder.resolve("a.lnssrec"));
    return folder.resolve("a.lnssrec");
  }

  @Test
  void aReplayGivesTheSameEpochsForEveryStation() {
    Fixtures.done(
        folder.resolve("replay"),
        "replay",
        record(" --set receiver.algorithm=kalman --set receiver.base=b --set station.1.name=b"));
    for (String table : List.of("epochs.csv", "epochs-b.csv")) {
      assertThat(folder.resolve("replay").resolve(table))
          .hasSameBinaryContentAs(folder.resolve("run").resolve(table));
    }
  }

  @Test
  void anotherAlgorithmGetsWhatItWouldHaveGotLive() {
    Fixtures.done(
        folder.resolve("replay"),
        "replay",
        record(" --set receiver.algorithm=raim"),
        "--algorithm kalman:dynamics=rover");
    Fixtures.done(
        folder.resolve("live"),
        RUN + " --set receiver.algorithm=kalman --set receiver.dynamics=rover");
    assertThat(folder.resolve("replay/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("live/epochs.csv"));
    assertThat(Fixtures.lnss("replay", folder.resolve("a.lnssrec"), "--set seed=2").err())
        .contains("cannot change what was measured");
  }

  @Test
  void theJudgeOfAReplayAllowsForAFaultThatWasInjected() {
    var bias =
        new Fault(
            Fault.Kind.RANGE_BIAS,
            MessageType.OBSERVATION,
            null,
            3,
            600 * Durations.SECOND,
            Fault.FOR_GOOD,
            300,
            Map.of());
    RunResult live =
        Trial.of(Fixtures.quick("receiver.algorithm=raim", "checks.enabled=true"))
            .obeying(new ArrayDeque<>(List.of(new OperatorCommand.Inject(bias))))
            .recordedIn(folder.resolve("r"))
            .toEnd();
    assertThat(live.summary().failed()).isEmpty();
    Json again = Fixtures.done(folder.resolve("again"), "replay", folder.resolve("r"));
    assertThat(again.number("integrity.excluded") + again.number("integrity.alert"))
        .isGreaterThan(100);
  }

  @Test
  void aRecordingCutAnywhereReadsUpToItsLastWholeRecord() throws IOException {
    byte[] whole = Files.readAllBytes(record(""));
    for (int length : new Random(1).ints(5, 100_000, whole.length).toArray()) {
      Path out = folder.resolve("cut" + length);
      assertThat(
              Fixtures.partlyDone(
                      out,
                      "replay",
                      Files.write(folder.resolve("cut.lnssrec"), Arrays.copyOf(whole, length)))
                  .flag("partial"))
          .isTrue();
      assertThat(Files.readString(folder.resolve("run/epochs.csv")))
          .startsWith(Files.readString(out.resolve("epochs.csv")));
      assertThat(Fixtures.table(out.resolve("epochs.csv"))).hasSizeGreaterThan(20);
    }
  }

  @Test
  void exportedMeasurementsAgreeWithTheExportedTruth() {
    assertThat(
            Fixtures.lnss(
                    "export", record(" --set errors.enabled=false"), "--out", folder.resolve("csv"))
                .status())
        .isZero();
    List<Fixtures.Row> truth = Fixtures.table(folder.resolve("csv/truth.csv"));
    List<Fixtures.Row> run = Fixtures.table(folder.resolve("run/epochs.csv"));
    assertThat(Fixtures.table(folder.resolve("csv/measurements.csv")))
        .hasSizeGreaterThan(2000)
        .allSatisfy(
            row -> {
              int epoch = (int) row.number("elapsed_s") / 10;
              assertThat(
                      row.number("range_m")
                          - Fixtures.gap(
                              row.numbers("x_m", "y_m", "z_m"),
                              truth.get(epoch).numbers("x_m", "y_m", "z_m"),
                              0))
                  .isCloseTo(run.get(epoch).number("clock_bias_m"), within(0.05));
            });
  }

  /** These files were written by release 0.1.0. Never write them again. */
  @Test
  void whatTheFirstReleaseStoredStillOpens() {
    Path released = Path.of("src/test/resources/released");
    Fixtures.done(folder.resolve("replay"), "replay", released.resolve("format1.lnssrec"));
    assertThat(Fixtures.table(folder.resolve("replay/epochs.csv")))
        .zipSatisfy(
            Fixtures.table(released.resolve("epochs.csv")),
            (now, then) -> assertThat(now.cells()).containsAllEntriesOf(then.cells()));
    assertThat(
            Fixtures.done(
                    folder.resolve("again"), "run --link memory", released.resolve("scenario.toml"))
                .number("fixes"))
        .isEqualTo(7);
    assertThat(Fixtures.done(folder.resolve("merge"), "merge", released).number("jobs_done"))
        .isEqualTo(2);
    assertThat(
            Fixtures.done(folder.resolve("timing"), "timing-report", released).objects("results"))
        .hasSize(1);
  }
}
