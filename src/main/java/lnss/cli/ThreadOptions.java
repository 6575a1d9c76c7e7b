package lnss.cli;

import lnss.command.Action;
import picocli.CommandLine;
import picocli.CommandLine.Option;

final class ThreadOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  int count() {
    Action.requireRange("--threads", threads, 1, 1024);
    return threads;
  }
}
