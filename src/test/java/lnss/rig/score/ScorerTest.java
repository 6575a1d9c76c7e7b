package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.OutputFolder;
import lnss.rig.event.Event;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.rig.judge.CheckResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScorerTest {
  private final List<ScoredEpoch> heard = new ArrayList<>();
  private final Fixtures.Notes notes = new Fixtures.Notes();
  private final RunListener listener =
      new RunListener() {
        @Override
        public void epoch(ScoredEpoch scored) {
          heard.add(scored);
        }
      };
  private final EventLog log = new EventLog(listener, notes, null);
  private Scorer scorer = scorer();

  private Scorer scorer(String... settings) {
    return new Scorer(Fixtures.quick(settings), 0, null, listener, log);
  }

  private Scorer.Slot open(int epoch) {
    Scorer.Slot slot = scorer.open();
    Fixes.fill(slot.truth, epoch);
    return slot;
  }

  private void play(Fix fix) {
    open(fix.epoch);
    assertThat(scorer.answer(fix, 0)).isTrue();
  }

  private ReceiverSummary summary() {
    return scorer.score.summary("");
  }

  @Test
  void anAnswerShowsThatEarlierEpochsAreMissingOrWereSkipped() {
    open(1);
    open(2).truth.skipped = true;
    open(3);
    assertThat(scorer.answer(Fixes.off(3, 0, 0, 0), 0)).isTrue();
    assertThat(heard)
        .extracting(ScoredEpoch::elapsed, ScoredEpoch::status, each -> each.place().length)
        .containsExactly(
            tuple(10.0, "missing", 3), tuple(20.0, "skipped", 0), tuple(30.0, "fix", 3));
    assertThat(summary().delivery()).isEqualTo(new ReceiverSummary.Deadlines(0, 1, 1, 2));
    assertThat(log.events())
        .containsExactly(
            new Event(10, "user: missing"),
            new Event(20, "user: skipped"),
            new Event(30, "user: fix"));
  }

  @Test
  void aFixForNoOpenEpochIsRefusedAndCostsNoOtherItsPlace() {
    assertThat(scorer.answer(Fixes.none(0), 0)).isFalse();
    open(2);
    open(3).truth.skipped = true;
    open(4);
    open(5).truth.skipped = true;
    assertThat(
            IntStream.of(1, 6, 2, 2, 3, 4, 5)
                .mapToObj(epoch -> scorer.answer(Fixes.none(epoch), 0)))
        .containsExactly(false, false, true, false, false, true, false);
  }

  @Test
  void aSilentDeviceCannotMakeTheOpenEpochsGrowWithoutBound() {
    IntStream.range(0, 1025).forEach(this::open);
    assertThat(heard).extracting(ScoredEpoch::elapsed).containsExactly(0.0);
  }

  @ParameterizedTest
  @CsvSource({"true,2", "false,0"})
  void openEpochsAreMissingAtTheEndOnlyIfTheyHadTheirChance(boolean hadTheirChance, long missing) {
    open(0);
    open(1);
    scorer.close(hadTheirChance);
    assertThat(summary().delivery().missing()).isEqualTo(missing);
  }

  @ParameterizedTest
  @CsvSource({
    "true,100,false,0",
    "true,101,false,1",
    "true,99,true,0",
    "false,101,false,0",
    "false,0,true,1"
  })
  void lateMeansPastTheDeadlineOrWithoutOneAfterTheNextEpoch(
      boolean paced, long arrival, boolean nextOpen, long late) {
    Scorer.Slot slot = open(0);
    slot.paced = paced;
    slot.deadline = 100;
    if (nextOpen) {
      open(1);
    }
    scorer.answer(Fixes.none(0), arrival);
    assertThat(summary().delivery().late()).isEqualTo(late);
  }

  @Test
  void onlyATimedEpochThatWasSentOnceHasALatency() {
    for (int epoch = 0; epoch < 3; epoch++) {
      Scorer.Slot slot = open(epoch);
      slot.sent = 1_000_000;
      slot.timed |= epoch != 1;
      if (epoch == 2) {
        scorer.untime();
      }
      Fix fix = Fixes.none(epoch);
      fix.deviceNanos = 500_000;
      scorer.answer(fix, 4_000_000);
    }
    assertThat(heard)
        .extracting(ScoredEpoch::latencyMs)
        .containsExactly(3.0, Double.NaN, Double.NaN);
    assertThat(summary().latencyMs().transport().max()).isEqualTo(2.5);
  }

  @Test
  void epochsBeforeScoreAfterCountOnlyForTheFirstFix() {
    scorer = scorer("rig.score_after=30s");
    play(Fixes.none(0));
    open(1);
    play(Fixes.off(2, 99, 0, 0));
    Fix flattering = Fixes.off(3, 1, 0, 0);
    flattering.dop[Fix.HDOP] = 1;
    play(flattering);
    assertThat(List.of(summary().epochs(), summary().falseHdop(), summary().timeToFirstFixS()))
        .containsExactly(1L, 1L, 20.0);
    scorer = scorer("rig.score_after=30s");
    open(3);
    scorer.close(true);
    assertThat(summary().epochs()).isEqualTo(1);
  }

  @Test
  void aFixWithoutNumbersFailsAndNumbersWithoutAFixAreNotScored() {
    Fix empty = Fixes.off(0, Double.NaN, 0, 0);
    Fix unclaimed = Fixes.off(1, 5, 0, 0);
    unclaimed.solution.status = Solution.Status.AMBIGUOUS;
    unclaimed.solution.note = "two\nplaces";
    play(empty);
    play(unclaimed);
    assertThat(heard)
        .extracting(ScoredEpoch::status, ScoredEpoch::east)
        .containsExactly(tuple("algorithm-failed", Double.NaN), tuple("ambiguous", Double.NaN));
    assertThat(notes.lines)
        .containsExactly(
            "warning: at 0 s, user: the device reported a fix without a finite position",
            "warning: at 10 s, user: two places");
  }

  @Test
  void theLogTellsOnlyOfChangesInTheKindOfFix() {
    for (int epoch = 0; epoch < 5; epoch++) {
      Fix fix = Fixes.off(epoch, 0, 0, 0);
      fix.solution.converged = epoch > 0;
      fix.solution.integrity =
          epoch == 3
              ? Solution.Integrity.EXCLUDED
              : epoch == 4 ? Solution.Integrity.ALERT : Solution.Integrity.PASSED;
      play(fix);
    }
    assertThat(log.events())
        .containsExactly(
            new Event(10, "user: fix, converged"),
            new Event(30, "user: fix, one excluded"),
            new Event(40, "user: integrity alert"));
  }

  @Test
  void aWatcherGetsTheErrorsAndTheSkyInDegrees() {
    Fix fix =
        Fixes.listing(Fixes.off(0, 3, -4, 7), Fix.Use.USED, Fix.Use.MASKED, Fix.Use.UNHEALTHY);
    fix.elevation[0] = 4500;
    fix.azimuth[1] = 12_050;
    play(fix);
    ScoredEpoch scored = heard.get(0);
    assertThat(
            new double[] {
              scored.east(), scored.north(), scored.up(), scored.hdop(), scored.protection()
            })
        .containsExactly(new double[] {3, -4, 7, 2, 20}, within(1e-8));
    assertThat(scored.sky())
        .containsExactly(
            new float[] {11, 0, 45, 40, 1, 12, 120.5f, 0, 41, 0, 13, 0, Float.NaN, 42, 0},
            within(1e-4f));
  }

  @Test
  void aKindOfRejectionIsToldOnceAndJudgedOnlyIfItIsTheDevicesFault() {
    scorer = scorer("checks.enabled=true");
    scorer.reject(2, Rejection.CRC, "with a wrong CRC", false);
    assertThat(scorer.judge.results()).isEmpty();
    scorer.reject(3, Rejection.CRC, "with a wrong CRC", true);
    assertThat(scorer.judge.results()).singleElement().matches(CheckResult::failed);
    assertThat(notes.lines)
        .containsExactly("warning: at 20 s, user: rejected an answer with a wrong CRC");
  }

  @Test
  void anotherStationHasItsOwnTableAndNoWatcher(@TempDir Path folder) {
    scorer =
        new Scorer(
            Fixtures.quick("station.1.name=far"),
            1,
            Tables.in(new OutputFolder(folder)),
            listener,
            log);
    open(0);
    play(Fixes.off(1, 0, 0, 0));
    scorer.close(true);
    assertThat(heard).isEmpty();
    assertThat(Fixtures.table(folder.resolve("epochs-far.csv")))
        .extracting(row -> row.text("status"))
        .containsExactly("missing", "fix");
  }
}
