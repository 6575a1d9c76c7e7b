package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import lnss.report.Findings;
import lnss.study.Batch;
import lnss.study.Journal;
import lnss.study.constellation.Sweep;
import lnss.study.explore.Explorer;
import lnss.study.explore.SearchReport;
import lnss.study.receiver.Campaign;
import lnss.study.receiver.DataSheet;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    description = "Join the shards of a sweep, a campaign, a data sheet or a search.")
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
    Journal.Contents whole = Journal.join(shards);
    if (whole.plan().command().equals(Explorer.COMMAND)) {
      if (SearchReport.isCounted(whole.plan())) {
        whole.requireWhole();
      }
      OutputFolder folder = output.folder("merge");
      Findings<SearchReport.Summary> findings =
          new SearchReport(
                  whole,
                  folder,
                  file ->
                      RepeatCommand.line(List.of("run", RepeatCommand.near(file)))
                          + ", with the device's options")
              .write(null);
      show(console, findings.page(), folder);
      return findings.figures().passed() ? 0 : LIMIT_BROKEN;
    }
    return show(
        console,
        Batch.merge(
                whole,
                List.of(Sweep.KIND, Campaign.KIND, DataSheet.KIND),
                () -> output.folder("merge"))
            .page(),
        output.folder("merge"));
  }
}
