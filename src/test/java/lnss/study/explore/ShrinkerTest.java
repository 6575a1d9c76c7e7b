package lnss.study.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import org.junit.jupiter.api.Test;

class ShrinkerTest {
  private final Envelope envelope =
      new Envelope(Outline.EMPTY, new Scope(Vehicle.ORBITER, 128, true), List.of(), Path.of(""));

  /** A device that fails from the fifth epoch of an outage in the north. */
  private static Outcome device(Scenario scenario) {
    return new Outcome(
        null,
        scenario.faults().stream()
            .filter(
                fault ->
                    fault.kind() == Fault.Kind.OUTAGE
                        && scenario.user().place().site().latitudeDeg() > 0
                        && fault.duration() > 5 * scenario.step()
                        && fault.at() + 5 * scenario.step() <= scenario.duration())
            .map(
                fault ->
                    new Outcome.Failure(
                        "status", "", (int) (fault.at() / scenario.step()) + 5, false))
            .limit(1)
            .toList());
  }

  @Test
  void anyFailingTrialIsShrunkToWhatTheFailureNeeds() {
    var generator = new Generator(envelope, Set.of());
    assertThat(
            IntStream.range(0, 200)
                .mapToObj(index -> generator.fresh(new Dice(3, index)))
                .filter(trial -> !device(trial.scenario()).failures().isEmpty()))
        .hasSizeGreaterThan(4)
        .allSatisfy(
            trial -> {
              var shrinker =
                  new Shrinker(
                      envelope,
                      ShrinkerTest::device,
                      step -> true,
                      "status",
                      new Shrinker.Step(trial, device(trial.scenario())));
              shrinker.shrink();
              Trial small = shrinker.best().trial();
              assertThat(device(small.scenario()).names()).containsExactly("status");
              assertThat(small.drawn().values().keySet())
                  .containsExactlyInAnyOrder("duration", "user.latitude_deg", "fault.1.kind");
              assertThat(small.scenario().epochs()).isLessThanOrEqualTo(10);
            });
  }
}
