package lnss.study.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import lnss.io.Breakdown;
import lnss.io.Progress;
import lnss.rig.acceptance.Scope;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InvestigatorTest {
  private final Envelope envelope =
      new Envelope(Outline.EMPTY, Scope.PLAIN, List.of(), Path.of(""));
  private final Trial trial =
      envelope
          .admit(
              Outline.EMPTY.with("duration", "1min").with("seed", "10").with("user.mask_deg", "9"))
          .orElseThrow();

  private static Outcome failing(boolean fails, boolean statistical) {
    return new Outcome(
        null, fails ? List.of(new Outcome.Failure("position", "why", 5, statistical)) : List.of());
  }

  private Investigator.Verdict investigate(Function<Scenario, Outcome> device) {
    return new Investigator(envelope, device, new Causes(), Progress.NONE)
        .investigate(new Shrinker.Step(trial, device.apply(trial.scenario())), found -> {});
  }

  @ParameterizedTest
  @CsvSource({
    "10,true,false",
    "10 13,true,false",
    "10 11 16,true,true",
    "10 15 16,true,true",
    "10,false,true"
  })
  void aStatisticalFailureMustComeAgainOnTwoOfSixOtherSeeds(
      String seeds, boolean statistical, boolean reported) {
    Investigator.Verdict verdict =
        investigate(
            run ->
                failing(
                    List.of(seeds.split(" ", -1)).contains(String.valueOf(run.seed())),
                    statistical));
    assertThat(verdict.finding() != null).isEqualTo(reported);
    assertThat(verdict.causes().isEmpty()).isEqualTo(!reported);
  }

  /** With the mask it fails on every seed, and without the mask on seed 10 alone. */
  @Test
  void aFailureIsNotShrunkIntoOneThatNeedsLuck() {
    assertThat(
            investigate(run -> failing(run.user().place().maskDeg() == 9 || run.seed() == 10, true))
                .finding()
                .scenario())
        .contains("mask_deg");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aFailureThatDoesNotRepeatIsCalledIntermittentAndKeptWhole(int failures) {
    var runs = new AtomicInteger();
    Finding finding =
        investigate(run -> failing(runs.incrementAndGet() <= failures, false)).finding();
    assertThat(finding.name()).isEqualTo("position_intermittent");
    assertThat(finding.scenario()).isEqualTo(trial.file());
  }

  @Test
  void aFailureIsKeptWhenTheDeviceNeverComesBack() {
    Investigator.Verdict verdict =
        investigate(
            run -> {
              if (!run.equals(trial.scenario())) {
                throw new Breakdown("gone");
              }
              return failing(true, true);
            });
    assertThat(verdict.finding().scenario()).isEqualTo(trial.file());
    assertThat(verdict.stoppedBy()).hasMessage("gone");
  }
}
