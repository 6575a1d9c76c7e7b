package lnss.board;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import lnss.board.baseband.HotStartFile;
import lnss.board.baseband.SampleFile;
import lnss.board.baseband.TrackLimits;
import lnss.board.baseband.TrackRun;
import lnss.board.nmea.Nmea;
import lnss.board.nmea.NmeaOutlet;
import lnss.command.Action;
import lnss.command.AlgorithmOptions;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.command.SamplingOptions;
import lnss.command.TrackingOptions;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.Durations;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.report.Findings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "track", description = "Run the software receiver on a file or a pipe of samples.")
public final class TrackCommand extends Action {
  private enum Axes {
    TURNING,
    STILL
  }

  @Parameters(
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "SigMF, WAV, LSISIQ, a folder of lnss iq, bare samples, or - for standard input.")
  private Path file = Path.of("");

  @Mixin private SamplingOptions sampling = new SamplingOptions();
  @Mixin private TrackingOptions tracking = new TrackingOptions();
  @Mixin private AlgorithmOptions algorithm = new AlgorithmOptions();

  @Option(names = "--step", paramLabel = "SPAN", description = "Between fixes.")
  private String step = "1s";

  @Option(
      names = "--mask",
      paramLabel = "DEG",
      description = "The lowest elevation that a fix uses.")
  private double mask = 5;

  @Option(
      names = "--height",
      paramLabel = "M",
      description = "The antenna's, to 3 m, for height aiding. Default: anywhere on the ground.")
  private @Nullable Double height;

  @Option(
      names = "--moon",
      paramLabel = "turning|still",
      description =
          "For the kepler layout. Default: turning for lnss's own SigMF; else still, as in LANS-AFS-SIM.")
  private @Nullable String moon;

  @Option(
      names = "--hot-start",
      paramLabel = "FILE",
      description =
          "Start with the ephemerides, place and time in a hot-start.json of track or iq.")
  private @Nullable Path hotStart;

  @Option(
      names = "--start",
      paramLabel = "DATE",
      description =
          "The time of the first sample. Default: what the metadata says; else that of the hot start.")
  private @Nullable String start;

  @Option(names = "--nmea", paramLabel = "OUTLET", description = NmeaOutlet.HELP)
  private @Nullable String nmea;

  @Option(names = "--min-fixes", paramLabel = "N", description = "Exit with 1 if there are fewer.")
  private long minFixes;

  @Option(
      names = "--max-time-to-first-fix",
      paramLabel = "SPAN",
      description = "Exit with 1 if it takes longer.")
  private @Nullable String maxFirstFix;

  @Option(
      names = "--max-drops",
      paramLabel = "N",
      description = "Exit with 1 if samples are dropped more often.")
  private @Nullable Long maxDrops;

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Console console) {
    try (var samples = new SampleFile(file)) {
      return track(samples, console);
    }
  }

  private int track(SampleFile samples, Console console) {
    Sigmf meta = samples.meta;
    Sampling stated = samples.stated();
    if (stated == null && !sampling.isComplete()) {
      throw new BadInput(
          samples + " has no header, and no SigMF metadata beside it. Give --rate and --format.");
    }
    Sampling form = sampling.over(stated == null ? SamplingOptions.USUAL : stated);
    boolean ours = meta != null && meta.isOurs();
    Tuning tuning =
        tracking.tuning(
            form,
            samples.prns().isEmpty() ? TrackingOptions.USUAL_PRNS : samples.prns(),
            moon == null ? !ours : Spelling.choose("--moon", moon, Axes.values()) == Axes.STILL);
    TrackRun.Plan plan = plan();
    AlgorithmOptions.warnOfIdle(this, List.of(plan.spec()), console);
    warnIf(
        meta != null && meta.layout().equals("lnss"),
        console,
        "these samples have the lnss layout. Give it only for the kepler layout.",
        "--moon");
    console.note(samples + ": " + form.describe());
    // A header states no carrier or IF.
    if (stated != null
        && (meta != null
            ? !form.equals(stated)
            : form.rate() != stated.rate() || !form.format().equals(stated.format()))) {
      console.warn("the options take the place of the metadata, which says " + stated.describe());
    }
    if (tuning.prns().size() > 1) {
      form.warnOfGrain(console);
    }
    try (NmeaOutlet outlet = nmea == null ? null : new NmeaOutlet(nmea)) {
      OutputFolder folder = output.folder("track");
      folder.write("summary.json", Findings.unfinished().pretty());
      Findings<TrackRun.Summary> findings;
      try {
        findings =
            new TrackRun(samples, form, tuning, plan, console)
                .run(folder, outlet == null ? null : new Nmea(outlet));
      } catch (BadInput e) {
        folder.write("summary.json", Findings.header(e.getMessage()).pretty());
        throw e;
      }
      show(console, findings.write(folder).page(), folder);
      if (outlet != null) {
        outlet.check();
      }
      return findings.figures().broken().isEmpty() ? 0 : LIMIT_BROKEN;
    }
  }

  private TrackRun.Plan plan() {
    long span = Durations.parse(step);
    requireRange("--step, in seconds,", span / 1e9, 0.01, 3600);
    requireRange("--mask", mask, -90, 90);
    double ground = Objects.requireNonNullElse(height, 0.0);
    requireRange("--height", ground, -20e3, 500e3);
    AlgorithmSpec spec =
        algorithm.one().orElse(AlgorithmSpec.parse("least-squares", null)).checked(List.of());
    // The Moon's relief has about that sigma.
    return new TrackRun.Plan(
        spec,
        span,
        mask,
        ground,
        height == null ? 3000 : 3,
        limits(),
        start == null ? null : date(start),
        hotStart == null ? null : HotStartFile.read(hotStart));
  }

  private static Instant date(String text) {
    return Dates.parse(text).orElseThrow(() -> new BadInput("--start " + Dates.complaint(text)));
  }

  private TrackLimits limits() {
    requireRange("--min-fixes", (double) minFixes, 0, 1e9);
    requireRange("--max-drops", (double) Objects.requireNonNullElse(maxDrops, 0L), 0, 1e9);
    return new TrackLimits(
        minFixes,
        maxFirstFix == null ? Double.POSITIVE_INFINITY : Durations.parse(maxFirstFix) / 1e9,
        maxDrops == null ? Double.POSITIVE_INFINITY : (double) maxDrops);
  }
}
