package lnss.study.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.Breakdown;
import lnss.io.Progress;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * Follows up a failed trial: is it chance, is its cause known, and if not, what is its simplest
 * form?
 */
final class Investigator {
  /** A statistical failure counts if it comes again on this many of so many other seeds. */
  private static final int CONFIRMATIONS = 2;

  private static final int OTHER_SEEDS = 6;

  /** Past this many findings of one check, further failures of it are counted with the first. */
  private static final int MOST_FOR_A_CHECK = 5;

  /**
   * What accounts for a trial's failures. Both are empty for a failure by chance.
   *
   * @param causes the names of findings, with that of the new one if there is one
   * @param stoppedBy why the device could not be asked any more
   */
  record Verdict(List<String> causes, @Nullable Finding finding, @Nullable Breakdown stoppedBy) {}

  private final Envelope envelope;
  private final Function<Scenario, Outcome> bench;
  private final Causes known;
  private final Progress progress;

  Investigator(
      Envelope envelope, Function<Scenario, Outcome> bench, Causes known, Progress progress) {
    this.envelope = envelope;
    this.bench = bench;
    this.known = known;
    this.progress = progress;
  }

  /** The listener hears of a new failure before it is shrunk, which may take long. */
  Verdict investigate(Shrinker.Step failed, Consumer<Finding> listener) {
    List<String> causes = new ArrayList<>();
    Shrinker.Step rest = failed;
    Shrinker shrinker = null;
    String check = "";
    try {
      List<String> open = new ArrayList<>(failed.outcome().names());
      for (Causes.Cause cause : known.all()) {
        Finding finding = cause.finding();
        if (open.stream().noneMatch(finding::accountsFor)
            || !Trigger.of(rest.trial().drawn()).containsAll(finding.trigger())) {
          continue;
        }
        causes.add(finding.name());
        // If the trial still fails without what provokes the known cause, it has another.
        Trial without =
            finding.trigger().isEmpty()
                ? null
                : envelope
                    .admit(Trigger.remove(finding.trigger(), rest.trial().drawn()))
                    .orElse(null);
        if (without == null) {
          open.removeIf(finding::accountsFor);
        } else {
          rest = new Shrinker.Step(without, run(without.scenario()));
          open.retainAll(rest.outcome().names());
        }
      }
      for (String name : open) {
        List<Finding> same =
            known.all().stream()
                .map(Causes.Cause::finding)
                .filter(each -> each.check().equals(name))
                .toList();
        if (same.size() >= MOST_FOR_A_CHECK) {
          causes.add(same.get(0).name());
          break;
        }
        if (isConfirmed(rest, name)) {
          check = name;
          if (!repeats(rest, name, 1)) {
            return found(causes, intermittent(rest, name), null);
          }
          listener.accept(finding(rest, name));
          shrinker = new Shrinker(envelope, this::run, step -> isConfirmed(step, name), name, rest);
          shrinker.shrink();
          Shrinker.Step simplest = shrinker.best();
          return found(
              causes,
              repeats(simplest, name, 2) ? finding(simplest, name) : intermittent(rest, name),
              null);
        }
      }
      return new Verdict(causes.stream().distinct().toList(), null, null);
    } catch (Breakdown | CancellationException stop) {
      Breakdown reason = stop instanceof Breakdown breakdown ? breakdown : null;
      // A failure that could not be followed up is reported as it stands, and never dropped.
      return shrinker != null
          ? found(causes, finding(shrinker.best(), check), reason)
          : causes.isEmpty()
              ? found(causes, finding(failed, failed.outcome().names().get(0)), reason)
              : new Verdict(causes, null, reason);
    }
  }

  private static Verdict found(
      List<String> causes, Finding finding, @Nullable Breakdown stoppedBy) {
    return new Verdict(
        Stream.concat(causes.stream(), Stream.of(finding.name())).distinct().toList(),
        finding,
        stoppedBy);
  }

  private Outcome run(Scenario scenario) {
    Outcome outcome = bench.apply(scenario);
    if (progress.cancelled()) {
      throw new CancellationException();
    }
    return outcome;
  }

  private boolean repeats(Shrinker.Step step, String check, int times) {
    return IntStream.range(0, times)
        .allMatch(time -> run(step.trial().scenario()).failure(check).isPresent());
  }

  /**
   * Its scenario is not what provokes it, so it is neither shrunk nor told apart by its features.
   */
  private static Finding intermittent(Shrinker.Step step, String check) {
    Finding once = finding(step, check);
    return new Finding(
        check,
        List.of("intermittent"),
        once.why()
            + " It does not fail on every run of this scenario, so it depends on the device's history or timing. Try lnss accept --soak.",
        once.also(),
        once.scenario());
  }

  private boolean isConfirmed(Shrinker.Step step, String check) {
    if (!step.outcome().failure(check).orElseThrow().statistical()) {
      return true;
    }
    Scenario scenario = step.trial().scenario();
    int again = 0;
    for (int k = 1; again < CONFIRMATIONS && k <= OTHER_SEEDS - (CONFIRMATIONS - 1 - again); k++) {
      again += run(scenario.withSeed(scenario.seed() + k)).failure(check).isPresent() ? 1 : 0;
    }
    return again == CONFIRMATIONS;
  }

  private static Finding finding(Shrinker.Step step, String check) {
    return new Finding(
        check,
        Trigger.of(step.trial().drawn()),
        step.outcome().failure(check).orElseThrow().sentence(),
        step.outcome().names().stream().filter(name -> !name.equals(check)).toList(),
        step.trial().file());
  }
}
