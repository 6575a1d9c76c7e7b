package lnss.board;

import java.nio.file.Path;
import java.util.List;
import lnss.board.timing.TimingReport;
import lnss.board.timing.TimingResult;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "timing-report",
    description = "Put timing results, from any boards, in one report.")
public final class TimingReportCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "RESULT",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A timing.json, or its folder.")
  private List<Path> places = List.of();

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    List<TimingResult> results = places.stream().map(TimingReport::read).toList();
    OutputFolder folder = output.folder("timing-report");
    return show(console, TimingReport.together(results, false, folder).page(), folder);
  }
}
