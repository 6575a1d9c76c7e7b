package lnss.board;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.board.timing.JvmSetting;
import lnss.board.timing.TimingReport;
import lnss.board.timing.TimingResult;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "timing-matrix",
    description = "Run timing under several JVM settings and satellite counts, each in a new JVM.")
public final class TimingMatrixCommand extends Action {
  @Mixin private TimingOptions options = new TimingOptions();

  @Option(
      names = "--jvms",
      split = ",",
      paramLabel = "SETTING",
      description = "The collector is Serial unless named.")
  private List<String> jvms = Arrays.stream(JvmSetting.values()).map(Spelling::of).toList();

  @Option(
      names = "--satellites",
      split = ",",
      paramLabel = "N",
      description = "How many signals to keep.")
  private List<Integer> satellites = List.of(4, 7, 12);

  @Option(names = "--heap", paramLabel = "SIZE", description = "As for -Xmx.")
  private String heap = "32m";

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    List<JvmSetting> settings =
        jvms.stream().map(name -> Spelling.choose("--jvms", name, JvmSetting.values())).toList();
    satellites.forEach(count -> requireRange("--satellites", count, 1, Measurements.MAX_SIGNALS));
    AlgorithmSpec spec = options.spec(options.stimulus(Collections.max(satellites)));
    options.plan("", spec, 0);
    options.warnOfIdle(this, spec, console);
    OutputFolder folder = output.folder("timing-matrix");
    List<TimingResult> results = new ArrayList<>();
    console.begin("timing", (long) settings.size() * satellites.size());
    for (JvmSetting setting : settings) {
      for (int i = 0; i < satellites.size() && !console.cancelled(); i++) {
        String name = Spelling.of(setting) + "-" + satellites.get(i);
        results.add(
            setting.measure(
                BoardMain.class.getName(),
                heap,
                Stream.concat(
                        Stream.of("--label=" + name, "--satellites=" + satellites.get(i)),
                        options.arguments().stream())
                    .toList(),
                folder.child(name)));
        console.advance(1);
      }
    }
    return show(
        console, TimingReport.together(results, null, console.cancelled(), folder).page(), folder);
  }
}
