package lnss.cli;

import lnss.command.Console;
import lnss.scenario.Scenario;
import lnss.study.Batch;
import lnss.study.Journal;
import lnss.study.Shard;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A command made of many jobs. Run again with the same {@code --out}, it goes on where it stopped.
 */
abstract class BatchAction extends ScenarioAction {
  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Do only the Kth of N shares. lnss merge joins them.")
  private String shard = "1/1";

  @Mixin private ThreadOptions threads = new ThreadOptions();

  final int batch(Scenario scenario, Batch<?, ?> batch, Console console) {
    Shard share = Shard.parse(shard);
    int workers = threads.count();
    boolean restart = output.force;
    output.force |= output.wanted != null && Journal.isIn(output.wanted);
    String command = batch.plan().command();
    try (Journal journal = batch.open(output.folder(command), restart)) {
      study(
          command,
          scenario,
          console,
          folder -> batch.run(journal, folder.get(), share, workers, console));
    }
    return 0;
  }
}
