package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import lnss.io.Durations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswerAuditTest {
  private final AnswerAudit audit = new AnswerAudit();

  @Test
  void eachMessageMayBringOneAnswer() {
    audit.asked(0, 2, false);
    assertThat(audit.wasSent(0)).isTrue();
    assertThat(audit.wasSentWhole(0)).isFalse();
    audit.asked(0, 1, true);
    audit.asked(0, 0, false);
    assertThat(audit.wasSentWhole(0)).isTrue();
    assertThat(IntStream.range(0, 4).mapToObj(k -> audit.answered(0)))
        .containsExactly(true, true, true, false);
    assertThat(IntStream.of(-1, 1, 4096).mapToObj(audit::wasSent)).containsOnly(false);
  }

  @Test
  void anEpochTakesOverTheSlotOfOneLongPast() {
    audit.asked(5, 3, true);
    audit.asked(4101, 1, false);
    assertThat(audit.wasSent(5)).isFalse();
    assertThat(audit.wasSentWhole(4101)).isFalse();
    assertThat(List.of(audit.answered(4101), audit.answered(4101))).containsExactly(true, false);
  }

  @Test
  void twoDevicesShowAsTwoSurplusAnswersOnceOneHasBeenAccepted() {
    audit.asked(0, 1, true);
    audit.answered(0);
    audit.answered(0);
    audit.accepted();
    assertThat(audit.hearsTwo()).isFalse();
    audit.stray();
    assertThat(audit.hearsTwo()).isFalse();
    audit.accepted();
    assertThat(audit.hearsTwo()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "4,2,2000,true",
    "4,2,1999,false",
    "3,2,9000,false",
    "8,1,2000,true",
    "7,1,2000,false",
    "50,0,9000,false"
  })
  void rejectionsAreHopelessOnlyIfHeavyAndLasting(
      int count, int weight, long ms, boolean hopeless) {
    for (int k = 0; k < count; k++) {
      audit.rejected("bad " + k, (7000 + (k == 0 ? 0 : ms)) * Bench.MS, weight);
    }
    assertThat(audit.isHopeless()).isEqualTo(hopeless);
    assertThat(audit.rejection()).contains("bad " + (count - 1));
  }

  @Test
  void anAcceptedAnswerWipesTheSlate() {
    IntStream.range(0, 9).forEach(k -> audit.rejected("bad", k * Durations.SECOND, 2));
    assertThat(audit.hasRejectedSince(7 * Durations.SECOND)).isTrue();
    assertThat(audit.hasRejectedSince(8 * Durations.SECOND)).isFalse();
    audit.accepted();
    assertThat(audit.rejection()).isEmpty();
    assertThat(audit.hasRejectedSince(0) || audit.isHopeless()).isFalse();
    audit.rejected("bad", 20 * Durations.SECOND, 2);
    audit.rejected("bad", 30 * Durations.SECOND, 2);
    assertThat(audit.isHopeless()).isFalse();
  }
}
