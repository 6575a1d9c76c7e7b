package lnss.study.explore;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.rig.score.RunSummary;
import lnss.scenario.Outline;
import lnss.study.Journal;
import lnss.study.Parallel;
import lnss.study.Shard;
import org.jspecify.annotations.Nullable;

/**
 * The loop of {@code lnss explore}. Trials are planned a generation at a time from the results
 * before them, so the same seed gives the same search on any number of threads and over any link.
 */
public final class Explorer {
  public static final String COMMAND = "explore";

  private static final int GENERATION = 16;

  /**
   * What the user asked for.
   *
   * @param time after which no more trials begin, in nanoseconds
   */
  public record Budget(
      int trials, long time, long seed, Shard shard, int threads, @Nullable Objective objective) {}

  private record Planned(int index, Trial trial, boolean variant) {}

  private final Envelope envelope;
  private final TestBench bench;
  private final Budget budget;
  private final Journal journal;
  private final FindingFiles files;
  private final Progress progress;
  private final Steering steering = new Steering();
  private final Causes causes = new Causes();
  private final Investigator investigator;

  /** The trials that are done, until the steering has learnt from them. */
  private final Map<Integer, TrialRecord> held = new HashMap<>();

  private long secondsShown;
  private final long began = System.nanoTime();
  private double largest = Double.NEGATIVE_INFINITY;

  /** It goes on from the trials that the journal holds. */
  public Explorer(
      Envelope envelope,
      TestBench bench,
      Budget budget,
      Journal journal,
      OutputFolder folder,
      Progress progress) {
    this.envelope = envelope;
    this.bench = bench;
    this.budget = budget;
    this.journal = journal;
    this.progress = progress;
    files = new FindingFiles(folder);
    investigator = new Investigator(envelope, bench::run, causes, progress);
    for (TrialRecord done : journal.found.rows(TrialRecord.class)) {
      held.put(done.trial(), done);
      learn(done);
    }
  }

  /** Returns what stopped it early, unless that was the user or the time. */
  public @Nullable Breakdown run() {
    List<Integer> share =
        IntStream.range(0, budget.trials).filter(budget.shard::owns).boxed().toList();
    files.prepare(causes);
    try {
      var generator = new Generator(envelope, bench.meet());
      boolean timed = budget.time != Long.MAX_VALUE;
      progress.begin(
          timed ? "explore, seconds" : "explore",
          timed ? Math.max(1, budget.time / Durations.SECOND) : share.size() - held.size());
      for (int from = 0; from < share.size() && !isOver(); from += GENERATION) {
        List<Integer> generation = share.subList(from, Math.min(share.size(), from + GENERATION));
        run(
            generation.stream()
                .filter(index -> !held.containsKey(index))
                .map(index -> plan(index, generator))
                .toList());
        generation.stream().map(held::remove).filter(Objects::nonNull).forEach(steering::learn);
      }
      return null;
    } catch (Breakdown stopped) {
      return stopped;
    }
  }

  private boolean isOver() {
    return progress.cancelled() || System.nanoTime() - began > budget.time;
  }

  private Planned plan(int index, Generator generator) {
    var dice = new Dice(budget.seed, index);
    Optional<Outline> parent = steering.parent(index, dice);
    // A device that always fails shows it most plainly in a trial with no feature.
    return new Planned(
        index,
        index == 0
            ? generator.plain()
            : parent
                .map(keys -> generator.variant(keys, budget.objective == null, dice))
                .orElseGet(() -> generator.fresh(dice)),
        parent.isPresent());
  }

  private void run(List<Planned> generation) {
    Function<Planned, Optional<Outcome>> run =
        planned -> isOver() ? Optional.empty() : Optional.of(bench.run(planned.trial.scenario()));
    List<Optional<Outcome>> ahead =
        budget.threads > 1 ? Parallel.map(generation, budget.threads, run) : null;
    for (int k = 0; k < generation.size(); k++) {
      Planned planned = generation.get(k);
      (ahead == null ? run.apply(planned) : ahead.get(k))
          .filter(outcome -> !outcome.isInterrupted())
          .ifPresent(outcome -> digest(planned, outcome));
    }
  }

  private void digest(Planned planned, Outcome outcome) {
    Investigator.Verdict verdict =
        outcome.failures().isEmpty()
            ? new Investigator.Verdict(List.of(), null, null)
            : investigator.investigate(
                new Shrinker.Step(planned.trial, outcome), found -> announce(planned.index, found));
    double objective = budget.objective == null ? Double.NaN : budget.objective.of(outcome);
    RunSummary summary = outcome.summary();
    boolean kept =
        objective > largest || (!outcome.failures().isEmpty() && verdict.causes().isEmpty());
    var done =
        new TrialRecord(
            planned.index,
            planned.trial.drawn().values(),
            planned.variant,
            Edge.ALL.stream()
                .filter(
                    edge -> summary != null && edge.isReachedBy().test(planned.trial.scenario()))
                .map(Edge::name)
                .toList(),
            summary == null ? 0 : summary.user().epochs(),
            summary == null ? 0 : summary.user().fixes(),
            outcome.margins().entrySet().stream()
                .map(each -> new TrialRecord.Margin(each.getKey(), each.getValue()))
                .toList(),
            objective,
            outcome.names(),
            verdict.causes(),
            verdict.finding(),
            kept ? planned.trial.file() : "");
    journal.add(planned.index, List.of(Json.of(done)));
    held.put(planned.index, done);
    learn(done);
    Finding found = verdict.finding();
    if (found != null) {
      files.prepare(causes);
      progress.say(
          "trial "
              + planned.index
              + (verdict.stoppedBy() != null || progress.cancelled()
                  ? " could not be shrunk in full, and is kept as "
                  : " is kept as ")
              + FindingFiles.path(found)
              + ", with "
              + found.lines()
              + " keys and tables");
    }
    advance();
    if (verdict.stoppedBy() != null) {
      throw verdict.stoppedBy();
    }
  }

  private void advance() {
    long seconds = Math.min(budget.time, System.nanoTime() - began) / Durations.SECOND;
    progress.advance(budget.time == Long.MAX_VALUE ? 1 : seconds - secondsShown);
    secondsShown = seconds;
  }

  /** The file is there at once, in case the process is killed while it shrinks. */
  private void announce(int trial, Finding found) {
    files.write(found);
    progress.say("trial " + trial + " fails " + found.check() + ": " + found.why());
  }

  private void learn(TrialRecord done) {

    causes.learn(done);
    largest = done.objective() > largest ? done.objective() : largest;
  }
}
