package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CounterCheckTest {
  private final Scorecard card = new Scorecard();
  private CounterCheck check = new CounterCheck(card, true);
  private int epoch;

  /** Returns the complaint so far, or "none". */
  private String count(Drop reason, int count) {
    var fix = new Fix();
    fix.epoch = epoch++;
    fix.dropped[reason.ordinal()] = count;
    check.score(fix);
    CheckResult.Failure failure = card.results(Set.of(), 1).get(0).failure();
    return failure == null ? "none" : failure.expected() + ": " + failure.cause();
  }

  /** Spoilt messages may be classed either way, which allows three and a fifth of them more. */
  @ParameterizedTest
  @CsvSource({
    "STALE,37,none",
    "STALE,36,at least 37 counted as stale:",
    "STALE,50,none",
    "STALE,51,at most 50",
    "CORRUPT,63,none",
    "CORRUPT,64,at most 63",
    "TRUNCATED,64,at most 63"
  })
  void aCounterMustShowMostOfWhatWasSentAndNoMore(Drop reason, int counted, String complaint) {
    count(reason, 0);
    IntStream.range(0, 50).forEach(k -> check.demand(reason));
    assertThat(count(reason, counted)).startsWith(complaint);
  }

  @Test
  void countersMustStartAtZero() {
    assertThat(count(Drop.UNKNOWN, 1)).endsWith("not zeroed for a new run");
  }

  @Test
  void aCounterMayFallOnlyAfterAPossibleRestart() {
    IntStream.range(0, 10).forEach(k -> check.demand(Drop.STALE));
    count(Drop.STALE, 10);
    check.resent(5);
    assertThat(List.of(count(Drop.STALE, 0), count(Drop.STALE, 15))).containsOnly("none");
    assertThat(count(Drop.STALE, 14)).endsWith("zeroed in mid-run");
  }

  @ParameterizedTest
  @CsvSource({"CORRUPT,none", "UNKNOWN,none", "STALE,at most 0", "REPEATED,at most 0"})
  void aLinesNoiseExcusesOnlyWhatNoiseCanCause(Drop reason, String complaint) {
    check.expectNoise();
    assertThat(count(reason, 1000)).startsWith(complaint);
  }

  @Test
  void otherReceiversMessagesMayBeCountedAsUnknown() {
    check = new CounterCheck(card, false);
    assertThat(count(Drop.UNKNOWN, 1000)).isEqualTo("none");
  }
}
