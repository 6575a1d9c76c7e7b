package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.study.Batch;
import lnss.study.constellation.Sweep;
import lnss.study.receiver.Campaign;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Join the shards of a sweep or campaign.")
final class MergeCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "The folder of each shard.")
  private List<Path> shards = List.of();

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    return show(
        console,
        Batch.merge(shards, List.of(Sweep.KIND, Campaign.KIND), () -> output.folder("merge"))
            .page(),
        output.folder("merge"));
  }
}
