package lnss.study.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CausesTest {
  private final Causes causes = new Causes();
  private int trials;

  private void found(String check, String... trigger) {
    var finding =
        new Finding(check, List.of(trigger), "", List.of(), "key\n".repeat(trigger.length));
    causes.learn(
        new TrialRecord(
            trials++,
            Map.of(),
            false,
            List.of(),
            1,
            1,
            List.of(),
            Double.NaN,
            List.of(check),
            List.of(finding.name()),
            finding,
            ""));
  }

  @Test
  void aFindingThatNeedsLessReplacesThoseOfItsCheckThatNeedMore() {
    found("status", "outage", "place");
    found("status", "date");
    found("dropping", "outage", "step");
    found("status", "mask", "outage");
    found("status", "outage");
    found("status", "date", "step");
    assertThat(
            causes.all().stream()
                .map(
                    cause ->
                        cause.finding().name() + " " + cause.firstTrial() + " " + cause.trials()))
        .containsExactly("status_outage 0 3", "status_date 1 2", "dropping_outage_step 2 1");
  }
}
