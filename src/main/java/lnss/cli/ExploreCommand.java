package lnss.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.command.TrackingOptions;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.report.Findings;
import lnss.rig.radio.BasebandSource;
import lnss.rig.radio.Transmission;
import lnss.rig.truth.TruthModel;
import lnss.scenario.AlgorithmKeys;
import lnss.scenario.Check;
import lnss.scenario.GivenKeys;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import lnss.study.Batch;
import lnss.study.Journal;
import lnss.study.Shard;
import lnss.study.explore.Envelope;
import lnss.study.explore.Explorer;
import lnss.study.explore.FindingFiles;
import lnss.study.explore.Objective;
import lnss.study.explore.SearchPlan;
import lnss.study.explore.SearchReport;
import lnss.study.explore.TestBench;
import lnss.wiring.RigOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "explore",
    description =
        "Search generated scenarios for those that break a receiver, and shrink each failure to a short file.")
final class ExploreCommand extends Action {
  private static final int DEFAULT_TRIALS = 300;

  /** A finding's command repeats all other options, which say where the device is. */
  private static final List<String> OWN_OPTIONS =
      List.of(
          "--out",
          "--force",
          "--resume",
          "--trials",
          "--time",
          "--seed",
          "--shard",
          "--threads",
          "--maximise",
          "--maximize",
          "--without",
          "--require",
          "--vehicle",
          "--max-signals",
          "--base",
          "--algorithm",
          "--plugin",
          "--set",
          "--profile");

  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description = "A TOML file whose keys every trial has. The search varies the rest.")
  private @Nullable Path file;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "How many scenarios to try. Default: 300, unless --time is given.")
  private @Nullable Integer trials;

  @Option(
      names = "--time",
      paramLabel = "SPAN",
      description = "Begin no trial after this long, such as 10min.")
  private @Nullable String time;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same search.")
  private long seed = 1;

  @Option(
      names = {"--maximise", "--maximize"},
      paramLabel = "FIGURE",
      description =
          "Steer towards the largest error, horizontal-error, vertical-error, velocity-error, time-to-first-fix, device-time or latency, or towards one check's bound.")
  private @Nullable String maximise;

  @Option(
      names = "--without",
      split = ",",
      paramLabel = "FEATURE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Leave features out of the envelope, such as range-faults. The report lists them.")
  private List<String> without = List.of();

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Do only the Kth of N shares. lnss merge joins them.")
  private String shard = "1/1";

  @Option(
      names = "--resume",
      description = "Go on with the search in --out, against the same device.")
  private boolean resume;

  @Option(
      names = "--baseband",
      description =
          "Try the software receiver on radio samples with flaws, with the options of run --baseband.")
  private boolean baseband;

  @Mixin private TransmissionOptions transmission = new TransmissionOptions();
  @Mixin private TrackingOptions tracking = new TrackingOptions();
  @Mixin private DeviceOptions device = new DeviceOptions();
  @Mixin private ThreadOptions threads = new ThreadOptions();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private RigOptions rig = new RigOptions();

  private boolean external;

  @Override
  protected int run(Console console) {
    refuse(
        "has no part in a search, whose trials run in lockstep with their own satellites. Leave it out.",
        List.of("--pace", "--external-satellite"));
    Section root = device.apply(file == null ? Section.empty() : TomlFile.read(file));
    // The search draws an IMU for each trial, but the user's keys must be readable without one.
    boolean drawsImu = !root.mentions("imu") && AlgorithmKeys.nameInertial(root);
    Scenario scenario = rig.read(drawsImu ? root.set("imu.grade=tactical") : root);
    check(scenario);
    checkSamples(scenario, console);
    external = scenario.user().device().external();
    boolean parallel =
        rig.preferMemory(
            scenario, isGiven("--link") || device.named().contains(Check.RECONNECTION));
    rig.warnOfIdle(this, console);
    GivenKeys.of(scenario)
        .warn(
            "lnss explore",
            baseband ? transmission.narrow(rig.keys(), scenario).but("test") : rig.keys(),
            console);
    Outline given =
        withChecks(
            drawsImu ? Outline.givenIn(root).without("imu") : Outline.givenIn(root), scenario);
    Explorer.Budget budget = budget(parallel, console);
    // Everything that can be refused is refused before the folder is made.
    new Envelope(given, device.scope(), without, Path.of(""), baseband);
    TruthModel.of(scenario, console).close();
    OutputFolder folder = folder();
    var envelope =
        new Envelope(given, device.scope(), without, folder.file(FindingFiles.FOLDER), baseband);
    Breakdown failure;
    try (RigOptions.Wiring wiring = rig.connect();
        var journal =
            new Journal(
                folder, SearchPlan.of(scenario, envelope, budget, device.named()), !resume)) {
      journal.resume();
      List.of("report.html", "junit.xml").forEach(folder::delete);
      folder.write("summary.json", Findings.unfinished().put("passed", false).pretty());
      if (scenario.user().device().external() && rig.device == null) {
        console.say("waiting for a device on " + wiring.transport().get().address());
      }
      failure =
          new Explorer(
                  envelope,
                  baseband
                      ? TestBench.throughSamples(this::setup, envelope, console.quiet())
                      : new TestBench(wiring.transport(), envelope, console.quiet()),
                  budget,
                  journal,
                  folder,
                  console)
              .run();
    }
    Findings<SearchReport.Summary> findings =
        new SearchReport(Journal.read(folder.path()), folder, this::repeat)
            .write(
                failure != null
                    ? failure.getMessage()
                    : console.cancelled() ? Findings.INTERRUPTED : null);
    show(console, findings.page(), folder);
    if (failure != null && findings.figures().findings().isEmpty()) {
      throw failure;
    }
    return findings.figures().passed() ? 0 : LIMIT_BROKEN;
  }

  private void checkSamples(Scenario scenario, Console console) {
    if (!baseband) {
      refuse("is for radio samples. Add --baseband.", TransmissionOptions.NAMES);
      refuse("is for radio samples. Add --baseband.", TrackingOptions.NAMES);
      return;
    }
    refuse(
        "has no part in --baseband. Leave it out.",
        List.of("--if", "--link", "--broker", "--listen", "--require", "--base", "--max-signals"));
    Transmission samples = transmission.read(scenario, 1, console);
    BasebandSource.check(scenario, samples, false);
    try (TruthModel world = TruthModel.of(scenario, console)) {
      Transmission.check(scenario, world.prns());
      setup(world);
    }
  }

  /** Each trial may have its own IF. */
  private BasebandSource.Setup setup(TruthModel world) {
    Transmission own = transmission.read(world.scenario, 1, Progress.NONE);
    return new BasebandSource.Setup(
        own, tracking.tuning(own.sampling(), world.prns(), false), false);
  }

  private void check(Scenario scenario) {
    device.checkPlugin(scenario);
    if (scenario.loop().pace() > 0
        || scenario.stations().stream().anyMatch(station -> station.place().livePose())) {
      throw new BadInput(
          "a trial must repeat exactly, so it can have neither rig.pace nor live poses. Take them out, or add --set rig.pace=max.");
    }
    if (scenario.stations().stream().skip(1).anyMatch(station -> station.device().external())) {
      throw new BadInput(
          "a search tests the user's receiver alone. Take external out of each [[station]].");
    }
  }

  private Outline withChecks(Outline given, Scenario scenario) {
    Set<Check> required = device.required(rig);
    if (!baseband
        && given.get("checks.enabled", "true").equals("false")
        && (!required.isEmpty() || scenario.user().limits().isEmpty())) {
      throw new BadInput(
          "checks.enabled is false, so "
              + (required.isEmpty()
                  ? "no trial could fail. Remove it, or set some [limits]."
                  : "--require has nothing to add to. Remove one of them."));
    }
    required.addAll(scenario.checks().required());
    return required.isEmpty() ? given : given.with("checks.require", Check.list(required));
  }

  private Explorer.Budget budget(boolean parallel, Console console) {
    int count = trials != null ? trials : time == null ? DEFAULT_TRIALS : Batch.MAX_JOBS;
    requireRange("--trials", count, 1, Batch.MAX_JOBS);
    Shard share = Shard.parse(shard);
    if (share.count() > count) {
      throw new BadInput(
          "--shard " + shard + " has more shares than the " + count + " trials. Give fewer.");
    }
    long span = time == null ? Long.MAX_VALUE : Durations.parse(time);
    requireRange("--time, in seconds,", Math.min(span / 1e9, 1e9), 1, 1e9);
    Objective objective = maximise == null ? null : Objective.named("--maximise", maximise);
    boolean alone = !parallel || (objective != null && objective.timed());
    if (alone && threads.count() > 1 && isGiven("--threads")) {
      console.warn(
          "--threads has no effect: over a link, and while a time is maximised, trials run one at a time");
    }
    return new Explorer.Budget(count, span, seed, share, alone ? 1 : threads.count(), objective);
  }

  /**
   * Unlike a sweep, a search resumes only when told to, since the device may have been changed
   * meanwhile.
   */
  private OutputFolder folder() {
    if (resume && (output.force || output.wanted == null || !Journal.isIn(output.wanted))) {
      throw new BadInput(
          output.force
              ? "--resume goes on with a search, and --force starts it again. Keep one of them."
              : "--resume needs --out with the folder of an earlier search.");
    }
    output.force |= resume;
    return output.folder(Explorer.COMMAND);
  }

  private String repeat(Path finding) {
    List<String> words = new ArrayList<>(List.of("run", RepeatCommand.near(finding)));
    words.addAll(givenOptions(OWN_OPTIONS.toArray(String[]::new)));
    if (external && !isGiven("--receiver") && !isGiven("--device")) {
      words.addAll(List.of("--receiver", "external"));
    }
    return RepeatCommand.line(words);
  }
}
