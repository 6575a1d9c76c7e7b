package lnss.study.explore;

import java.util.List;
import java.util.Set;
import lnss.io.Digests;
import lnss.io.Json;
import lnss.io.Spelling;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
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
 * @param fixedKeys the user's keys, which narrow what the trials test
 * @param checked whether the trials make the checks, and not only the user's limits
 * @param features the names of those that may be drawn
 * @param insisted the optional checks that fail the search if no trial made them
 */
public record SearchPlan(
    long seed,
    boolean timed,
    String objective,
    String device,
    int maxSignals,
    List<String> fixedKeys,
    boolean checked,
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
            envelope.samples
                ? "the software receiver"
                : envelope.variesAlgorithm()
                    ? "every built-in algorithm"
                    : device.external() ? "an external device" : device.label(),
            envelope.scope.maxSignals(),
            Scope.narrowing(envelope.given.without("checks").without("limits").values().keySet()),
            !envelope.samples && !envelope.given.get("checks.enabled", "").equals("false"),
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

  /** What a pass says about the device: only what some trial with a fix has had. */
  String covers(SearchCoverage coverage) {
    Vehicle vehicle =
        !coverage.has(Feature.LANDER)
            ? Vehicle.ROVER
            : coverage.has(Feature.ORBITER) ? Vehicle.ORBITER : Vehicle.LANDER;
    String scope = new Scope(vehicle, maxSignals, coverage.has(Feature.AS_BASE)).describe();
    return (checked ? "" : "only your limits, without the checks; ")
        + (coverage.has(Feature.MOTION)
            ? scope
            : scope.replace(vehicle.users, "no motion but the scenario's own"))
        + (fixedKeys.isEmpty() ? "" : "; only with the given " + Spelling.list(fixedKeys));
  }
}
