package lnss.board;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.board.baseband.BasebandTiming;
import lnss.board.timing.TimingStudy;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.command.SamplingOptions;
import lnss.command.TrackingOptions;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.report.Findings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "timing",
    description = "Measure what the receiver costs on this machine. It needs no rig or broker.")
public final class TimingCommand extends Action {
  @Mixin private TimingOptions options = new TimingOptions();

  @Option(
      names = "--satellites",
      paramLabel = "N",
      description =
          "Keep N signals; 0 keeps all. Default: 7 of the recording in the jar, all of your own.")
  private @Nullable Integer satellites;

  @Option(
      names = "--label",
      paramLabel = "TEXT",
      description = "Names this result in a timing-report.")
  private @Nullable String label;

  @Option(
      names = "--baseband",
      description =
          "Time the stages of the software receiver instead, on samples of its own making.")
  private boolean baseband;

  @Option(names = "--sample-rate", paramLabel = "HZ", description = "For --baseband.")
  private double sampleRate = 12e6;

  @Mixin private TrackingOptions tracking = new TrackingOptions();

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    if (baseband) {
      return timeBaseband(console);
    }
    refuse(
        "is for the software receiver. Add --baseband.",
        Stream.concat(Stream.of("--sample-rate"), TrackingOptions.NAMES.stream()).toList());
    int kept = satellites != null ? satellites : options.recording == null ? 7 : 0;
    requireRange("--satellites", kept, 0, Measurements.MAX_SIGNALS);
    var stimulus = options.stimulus(kept);
    AlgorithmSpec spec = options.spec(stimulus);
    var study =
        new TimingStudy(
            options.plan(Objects.toString(label, ""), spec, kept), stimulus, spec, console);
    options.warnOfIdle(this, spec, console);
    return show(console, study.run(output.folder("timing")), output.folder("timing"));
  }

  private int timeBaseband(Console console) {
    refuse(
        "is for timing the navigation step. Leave it out, or --baseband; samples have --sample-rate.",
        List.of(
            "--rate",
            "--duration",
            "--steps",
            "--warm-up",
            "--spin",
            "--no-rate-search",
            "--algorithm",
            "--plugin",
            "--label"));
    if (options.recording != null) {
      throw new BadInput("--baseband makes its own samples. Leave the recording out.");
    }
    int count = Objects.requireNonNullElse(satellites, 7);
    Sampling sampling =
        SamplingOptions.checked(
            "--sample-rate", new Sampling(Math.rint(sampleRate), SampleFormat.I8, Afs.CARRIER));
    Tuning tuning =
        tracking.tuning(
            sampling,
            IntStream.rangeClosed(1, Math.max(12, Math.min(count, 64))).boxed().toList(),
            false);
    requireRange("--satellites", count, 1, Math.min(64, tuning.prns().size()));
    output.checkEarly();
    Findings<BasebandTiming.Summary> findings =
        new BasebandTiming(sampling, tuning, count).run(console);
    return show(console, findings.write(output.folder("timing")).page(), output.folder("timing"));
  }
}
