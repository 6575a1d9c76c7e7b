package lnss.cli;

import java.util.List;
import java.util.stream.Stream;
import lnss.command.Console;
import lnss.command.TrackingOptions;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.rig.radio.BasebandSource;
import lnss.rig.radio.Transmission;
import lnss.rig.truth.TruthModel;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.StandardTest;
import lnss.scenario.UsedKeys;
import lnss.study.receiver.DataSheet;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "characterise",
    aliases = "characterize",
    description =
        "Make the software receiver's data sheet by the standard tests. Run it again with the same --out to resume.")
final class CharacteriseCommand extends BatchAction {
  private static final int MOST_TRIALS = 1000;

  @Option(
      names = "--tests",
      split = ",",
      paramLabel = "TEST",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Such as cold-start,tracking-sensitivity. Default: the scenario's [test], or else all.")
  private List<String> names = List.of();

  @Option(names = "--trials", paramLabel = "N", description = "Of each test.")
  private int trials = 6;

  @Mixin private TransmissionOptions transmission = new TransmissionOptions();
  @Mixin private TrackingOptions tracking = new TrackingOptions();

  @Override
  KeyUse keys(Scenario scenario) {
    return transmission
        .narrow(UsedKeys.MEMORY.keeping("fault"), scenario)
        .but("receiver.measure_phase", "limits", "station.limits", "rig.pace", "rig.score_after")
        .unless(
            scenario.test() == null,
            "each test has its own. To change one, give its scenario from firmware-config/tests.",
            "duration",
            "step");
  }

  @Override
  protected int run(Console console) {
    requireRange("--trials", trials, 1, MOST_TRIALS);
    Section given = section(List.of());
    boolean single = given.mentions("test");
    if (single && !names.isEmpty()) {
      throw new BadInput("the scenario has a [test], and --tests names others. Keep one of them.");
    }
    Scenario base = ScenarioReader.read(given);
    base.requireSelfContained();
    List<Scenario> tests =
        single
            ? List.of(base)
            : kinds().stream().map(kind -> scenario(kind, base, console)).toList();
    // The trials run side by side, so each makes its samples on its own thread.
    Transmission samples = transmission.read(tests.get(0), 1, console);
    for (Scenario test : tests) {
      BasebandSource.check(test, samples, StandardTest.startsHot(test));
    }
    Tuning tuning;
    try (TruthModel world = TruthModel.of(base, console)) {
      Transmission.check(base, world.prns());
      tuning = tracking.tuning(samples.sampling(), world.prns(), false);
    }
    Json options =
        Json.of(tuning)
            .put("sampling", samples.sampling().describe())
            .put("ephemeris", samples.layout())
            .put("noise", samples.noisy());
    return batch(
        base,
        DataSheet.batch(
            base,
            tests.stream().map(Scenario::inLockstep).toList(),
            trials,
            world ->
                new BasebandSource.Setup(samples, tuning, StandardTest.startsHot(world.scenario)),
            DataSheet.title(base, samples.sampling(), tuning),
            options,
            console),
        console);
  }

  private List<StandardTest.Kind> kinds() {
    return names.isEmpty()
        ? List.of(StandardTest.Kind.values())
        : names.stream()
            .map(name -> Spelling.choose("--tests", name, StandardTest.Kind.values()))
            .distinct()
            .toList();
  }

  /** The test's own keys, under the user's. Its duration and step are always its own. */
  private Scenario scenario(StandardTest.Kind kind, Scenario base, Progress progress) {
    List<String> own =
        kind == StandardTest.Kind.DYNAMIC_RANGE
            ? Stream.concat(
                    kind.settings().stream(),
                    Stream.of("test.prn=" + DataSheet.highest(base, progress)))
                .toList()
            : kind.settings();
    Section root = layered(own);
    own.stream().filter(setting -> setting.matches("(duration|step)=.*")).forEach(root::set);
    return ScenarioReader.read(root);
  }
}
