package lnss.study;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lnss.io.CsvWriter;
import lnss.io.Digests;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.scenario.Scenario;

/** Many independent jobs, each of which gives some rows. */
public record Batch<R extends Record, S extends Record>(
    Kind<R, S> kind, Journal.Plan plan, IntFunction<List<R>> job) {
  public static final int MAX_JOBS = 100_000;

  /**
   * A command that runs as a batch.
   *
   * @param present sums up the rows, and draws them on the page
   */
  public record Kind<R extends Record, S extends Record>(
      String command, Class<R> row, BiFunction<List<R>, Page, S> present) {
    /** The options are all that the results depend on besides the scenario. */
    public Batch<R, S> batch(Scenario scenario, int jobs, Json options, IntFunction<List<R>> job) {
      return batch(scenario, scenario.describe(), jobs, options, job);
    }

    /** The title takes the place of the scenario's description on the page. */
    public Batch<R, S> batch(
        Scenario scenario, String title, int jobs, Json options, IntFunction<List<R>> job) {
      return new Batch<>(
          this,
          new Journal.Plan(
              Journal.FORMAT,
              command,
              jobs,
              title,
              scenario.toml(),
              Digests.program(),
              scenario.digest(),
              options),
          job);
    }
  }

  public record Summary<S extends Record>(int jobs, int jobsDone, @Json.Inline S figures) {}

  /**
   * Takes the folder for this batch. Nothing in it changes unless its journal fits, or is to be
   * restarted.
   */
  public Journal open(OutputFolder folder, boolean restart) {
    var journal = new Journal(folder, plan, restart);
    try {
      if (journal.found.plan().contents() == null) {
        confirm(journal.found);
      }
      journal.resume();
      return journal;
    } catch (RuntimeException e) {
      journal.close();
      throw e;
    }
  }

  /** A journal without digests is trusted if its first and last jobs still give what it holds. */
  private void confirm(Journal.Contents old) {
    for (int index :
        old.rows().isEmpty()
            ? Set.<Integer>of()
            : new TreeSet<>(List.of(old.rows().firstKey(), old.rows().lastKey()))) {
      List<Json> held = requireNonNull(old.rows().get(index));
      List<Json> now = Json.rows(job.apply(index));
      boolean same =
          held.size() == now.size()
              && IntStream.range(0, now.size())
                  .allMatch(
                      k ->
                          now.get(k)
                              .only(held.get(k).keys()::contains)
                              .toString()
                              .equals(held.get(k).toString()));
      if (!same) {
        throw old.stale("other files or an earlier lnss, and no longer come out the same");
      }
    }
  }

  /** Does the shard's jobs that the folder's journal does not hold yet. */
  public Findings<Summary<S>> run(
      Journal journal, OutputFolder folder, Shard shard, int threads, Progress progress) {
    List<Integer> share = IntStream.range(0, plan.jobs()).filter(shard::owns).boxed().toList();
    List<Integer> left = share.stream().filter(index -> !journal.holds(index)).toList();
    if (left.size() < share.size()) {
      progress.say(
          "resuming: " + (share.size() - left.size()) + " of " + share.size() + " jobs are done");
    }
    progress.begin(plan.command(), left.size());
    Parallel.map(
        left,
        threads,
        index -> {
          List<R> rows = progress.cancelled() ? List.of() : job.apply(index);
          if (!progress.cancelled()) {
            journal.add(index, Json.rows(rows));
            progress.advance(1);
          }
          return index;
        });
    return present(kind, Journal.read(folder.path()), () -> folder, progress.cancelled());
  }

  /** Gives the joined journals of shards the result that one run would have had. */
  public static Findings<?> merge(
      Journal.Contents whole, List<Kind<?, ?>> kinds, Supplier<OutputFolder> output) {
    whole.requireWhole();
    Kind<?, ?> kind =
        kinds.stream()
            .filter(each -> each.command.equals(whole.plan().command()))
            .findFirst()
            .orElseThrow(whole::unreadable);
    return present(kind, whole, output, false);
  }

  private static <R extends Record, S extends Record> Findings<Summary<S>> present(
      Kind<R, S> kind,
      Journal.Contents journal,
      Supplier<OutputFolder> output,
      boolean interrupted) {
    Journal.Plan plan = journal.plan();
    List<R> rows = journal.rows(kind.row);
    int done = journal.rows().size();
    var page =
        new Page("lnss " + plan.command(), plan.title())
            .fact("Jobs done", done + " of " + plan.jobs());
    if (done < plan.jobs()) {
      page.fact("For the rest", "merge the shards, or run this again with the same --out");
    }
    OutputFolder folder = output.get();
    CsvWriter.write(folder.file(plan.command() + ".csv"), Json.rows(rows));
    return new Findings<>(
            done < plan.jobs(),
            interrupted ? null : "the other shards have the rest of the jobs",
            new Summary<>(plan.jobs(), done, kind.present.apply(rows, page)),
            page)
        .write(folder);
  }
}
