package lnss.cli;

import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import lnss.study.constellation.Reproduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reproduce",
    description = "Reproduce the whole paper in one report. It takes a few minutes.")
final class ReproduceCommand extends Action {
  @Option(names = "--quick", description = "Short spans and a coarse grid, to try it out.")
  private boolean quick;

  @Mixin private ThreadOptions threads = new ThreadOptions();
  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    int workers = threads.count();
    OutputFolder folder = output.folder("reproduce");
    return show(console, new Reproduction(folder, quick, workers, console).run().page(), folder);
  }
}
