package lnss.study;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lnss.config.Scenario;
import lnss.io.BadInput;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Findings;
import lnss.report.Page;

/**
 * Many independent jobs, each of which gives some rows.
 *
 * @param plan names the command and all that its results depend on, so that journals can be matched
 */
public record Batch(Json plan, IntFunction<List<Json>> job) {
  public static final int MAX_JOBS = 100_000;

  static Json plan(String command, Scenario scenario, int jobs) {
    return new Json()
        .put("format", Journal.FORMAT)
        .put("command", command)
        .put("jobs", jobs)
        .put("title", scenario.describe())
        .put("scenario", scenario.toml());
  }

  /** Does the shard's jobs that the folder's journal does not hold yet. */
  public Findings run(OutputFolder folder, Shard shard, int threads, Progress progress) {
    try (var journal = new Journal(folder, plan)) {
      List<Integer> share =
          IntStream.range(0, (int) plan.number("jobs")).filter(shard::owns).boxed().toList();
      List<Integer> left = share.stream().filter(index -> !journal.holds(index)).toList();
      if (left.size() < share.size()) {
        progress.say(
            "resuming: " + (share.size() - left.size()) + " of " + share.size() + " jobs are done");
      }
      progress.begin(plan.text("command"), left.size());
      Parallel.map(
          left,
          threads,
          index -> {
            List<Json> rows = progress.cancelled() ? List.of() : job.apply(index);
            if (!progress.cancelled()) {
              journal.add(index, rows);
              progress.advance(1);
            }
            return index;
          });
    }
    return present(Journal.read(folder.path()), folder);
  }

  /** Joins the journals of shards, with the result that one run would have had. */
  public static Findings merge(List<Path> shards, Supplier<OutputFolder> output) {
    Journal.Contents whole = Journal.read(shards.get(0));
    for (Path shard : shards) {
      Journal.Contents part = Journal.read(shard);
      if (!part.plan().toString().equals(whole.plan().toString())) {
        throw new BadInput(
            shard
                + " and "
                + shards.get(0)
                + " come from different scenarios or options. Merge the shards of one command.");
      }
      whole.rows().putAll(part.rows());
    }
    int missing = (int) whole.plan().number("jobs") - whole.rows().size();
    if (missing > 0) {
      throw new BadInput(
          missing
              + " of "
              + whole.plan().text("jobs")
              + " jobs are in none of these folders. Add the other shards, or run an unfinished one again.");
    }
    return present(whole, output.get());
  }

  private static Findings present(Journal.Contents journal, OutputFolder folder) {
    Json plan = journal.plan();
    List<Json> rows = journal.rows().values().stream().flatMap(List::stream).toList();
    Json summary =
        Findings.header(journal.rows().size() < plan.number("jobs"))
            .put("jobs", plan.get("jobs"))
            .put("jobs_done", journal.rows().size());
    var page =
        new Page("lnss " + plan.text("command"), plan.text("title"))
            .fact("Jobs done", journal.rows().size() + " of " + plan.text("jobs"));
    if (summary.flag("partial")) {
      page.fact("For the rest", "merge the shards, or run this again with the same --out");
    }
    CsvWriter.write(folder.file(plan.text("command") + ".csv"), rows);
    if (plan.text("command").equals("sweep")) {
      Sweep.present(rows, summary, page);
    } else {
      Campaign.present(rows, summary, page);
    }
    return new Findings(summary, page).write(folder);
  }
}
