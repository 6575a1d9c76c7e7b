package lnss.board;

import java.nio.file.Path;
import java.util.List;
import lnss.board.timing.Baseline;
import lnss.board.timing.TimingReport;
import lnss.board.timing.TimingResult;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.report.Findings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Option(
      names = "--baseline",
      paramLabel = "RESULT",
      description =
          "A stored result. Exit 1 if any of the others is slower, allocates more or has fewer fixes.")
  private @Nullable Path baseline;

  @Option(
      names = "--max-slowdown",
      paramLabel = "FACTOR",
      description = "The firmware may take this many times as long as in the baseline.")
  private double slowdown = 1.25;

  @Option(
      names = "--percentile",
      paramLabel = "p50|p90|p99|p999",
      description = "Which of the firmware's times is held to the baseline's.")
  private String percentile = "p50";

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    List<TimingResult> results = places.stream().map(TimingReport::read).toList();
    if (baseline == null) {
      refuse(
          "needs a result to compare with. Add --baseline.",
          List.of("--max-slowdown", "--percentile"));
    }
    requireRange("--max-slowdown", slowdown, 0.01, 1000);
    Baseline stored =
        baseline == null
            ? null
            : new Baseline(
                TimingReport.read(baseline),
                Spelling.choose("--percentile", percentile, Baseline.Percentile.values()),
                slowdown);
    for (int i = 0; stored != null && i < results.size(); i++) {
      List<String> differences = stored.differences(results.get(i));
      if (!differences.isEmpty()) {
        console.warn(
            places.get(i)
                + " differs from the baseline in its "
                + Spelling.list(differences)
                + ", so the comparison is not of the code alone");
      }
    }
    OutputFolder folder = output.folder("timing-report");
    Findings<TimingReport.Summary> findings = TimingReport.together(results, stored, false, folder);
    show(console, findings.page(), folder);
    return findings.figures().passed() ? 0 : LIMIT_BROKEN;
  }
}
