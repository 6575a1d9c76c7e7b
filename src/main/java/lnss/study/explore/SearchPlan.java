package lnss.study.explore;

import java.util.List;
import java.util.Set;
import lnss.io.Digests;
import lnss.io.Json;
import lnss.io.Spelling;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.study.Journal;

/**
 * What a search was asked to do. The journal keeps it, so that shards can be matched and reported
 * together.
 *
 * @param timed whether it ends after some time, and not after its trials
 * @param objective the name of the figure to maximise; empty for none
 * @param features the names of those that may be drawn
 * @param insisted the optional checks that fail the search if no trial made them
 */
public record SearchPlan(
    long seed,
    boolean timed,
    String objective,
    String device,
    String covers,
    List<String> features,
    List<Envelope.Omission> leftOut,
    List<String> insisted) {
  /** The scenario is the one that the user gave. */
  public static Journal.Plan of(
      Scenario scenario, Envelope envelope, Explorer.Budget budget, Set<Check> insisted) {
    Station.Device device = scenario.user().device();
    Objective objective = budget.objective();
    var plan =
        new SearchPlan(
            budget.seed(),
            budget.time() != Long.MAX_VALUE,
            objective == null ? "" : objective.name(),
            envelope.variesAlgorithm()
                ? "every built-in algorithm"
                : device.external() ? "an external device" : device.label(),
            envelope.scope.describe(),
            envelope.features.stream().map(Spelling::of).toList(),
            envelope.omissions(),
            insisted.stream().sorted().map(Spelling::of).toList());
    return new Journal.Plan(
        Journal.FORMAT,
        Explorer.COMMAND,
        budget.trials(),
        plan.device,
        envelope.given.toml(),
        Digests.program(),
        Digests.of(scenario.digest() + device.spec().digest() + envelope.given.values().keySet()),
        Json.of(plan));
  }
}
