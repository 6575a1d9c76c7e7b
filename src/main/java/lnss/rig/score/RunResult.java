package lnss.rig.score;

import java.util.List;
import lnss.rig.event.Event;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * What a run or a replay came to.
 *
 * @param scenario the one that repeats it, with any faults that were injected on the way
 * @param failure what stopped it early, unless that was the user
 */
public record RunResult(
    Scenario scenario,
    RunSummary summary,
    List<Score> scores,
    List<Event> events,
    @Nullable RuntimeException failure) {
  /** Whether every limit and check held over the epochs that were run, which may not be all. */
  public boolean held() {
    return summary.broken().isEmpty() && summary.failed().isEmpty();
  }

  /** Throws what stopped the run, if anything did. */
  public void rethrow() {
    if (failure != null) {
      throw failure;
    }
  }

  public RunResult with(RunSummary other) {
    return new RunResult(scenario, other, scores, events, failure);
  }
}
