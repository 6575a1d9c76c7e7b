package lnss.study.explore;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import lnss.scenario.Outline;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the trials that came nearest to failing each check, so that the search can look around
 * them. A variant that comes nearer takes its parent's place, which climbs towards the worst case.
 *
 * <p>Source: Löscher and Sagonas (2017), Targeted Property-Based Testing, Proceedings of ISSTA.
 */
final class Steering {
  /**
   * The share of trials that are variants: of the smallest margins, and of the user's objective.
   */
  private static final double SHARE = 0.3;

  private static final double OBJECTIVE_SHARE = 0.5;

  /** A larger margin is no sign of a weakness. */
  private static final double PROMISING = 0.6;

  /** A parent's weight halves after this many trials without a better variant. */
  private static final double PATIENCE = 40;

  private record Parent(Outline keys, double margin, int trial) {}

  private final Map<String, Parent> nearest = new TreeMap<>();
  private @Nullable Outline largest;
  private double largestValue = Double.NEGATIVE_INFINITY;

  void learn(TrialRecord trial) {
    var keys = new Outline(trial.keys());
    if (trial.objective() > largestValue) {
      largestValue = trial.objective();
      largest = keys;
    }
    // The variants of a failure would only fail again.
    for (TrialRecord.Margin each :
        trial.failed().isEmpty() ? trial.margins() : List.<TrialRecord.Margin>of()) {
      Parent held = nearest.get(each.check());
      if (each.margin() < (held == null ? PROMISING : held.margin)) {
        nearest.put(each.check(), new Parent(keys, each.margin(), trial.trial()));
      }
    }
    trial.failed().forEach(nearest::remove);
  }

  /** The keys of which that trial is to be a variant; empty for a new trial. */
  Optional<Outline> parent(int trial, Dice dice) {
    if (largest != null && dice.chance(OBJECTIVE_SHARE)) {
      return Optional.of(largest);
    }
    if (nearest.isEmpty() || !dice.chance(SHARE)) {
      return Optional.empty();
    }
    return Optional.of(
        dice.oneOf(
                List.copyOf(nearest.values()),
                each ->
                    1 / (Math.pow(each.margin + 0.05, 2) * (1 + (trial - each.trial) / PATIENCE)))
            .keys);
  }
}
