package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import lnss.command.Console;
import lnss.io.BadInput;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.io.TimeScales;
import lnss.rig.LogSource;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.KeyUse;
import lnss.scenario.Limit;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import lnss.world.Fault;
import lnss.world.user.FixLog;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "score",
    description = "Judge another receiver's log against the truth of a scenario, with its limits.")
final class ScoreCommand extends ScenarioAction {
  private enum Scale {
    UTC,
    GPS
  }

  @Option(
      names = "--fixes",
      required = true,
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "NMEA, a table, or an RTKLIB .pos.")
  private Path fixes = Path.of("");

  @Option(
      names = "--time-scale",
      paramLabel = "utc|gps",
      description = "Of a log whose times pass for UTC.")
  private String scale = "utc";

  @Override
  KeyUse keys(Scenario scenario) {
    // Errors and faults count as far as they decide what is visible, or the signal-in-space error.
    // Sensors put a path on the receiver's clock, and add their columns to the results.
    KeyUse use =
        UsedKeys.SIGNALS
            .and("limits", "rig.score_after", "receiver.external")
            .and("imu", "altimeter", "odometer", "star_tracker")
            .but(
                "rig.first_issue",
                "errors.accuracy_factor",
                "errors.receiver_clock_white_fm",
                "errors.receiver_clock_walk_fm")
            .but(KeyUse.faults(scenario, fault -> fault.kind().target != Fault.Target.SIGNAL))
            // The standard tests have a front end, which the receiver has met in the samples.
            .keeping("front_end", "test");
    return UsedKeys.withoutLateFaults(use, scenario);
  }

  @Override
  protected int run(Console console) {
    Section root = section(List.of()).set("receiver.external=true", "score");
    Scenario given = ScenarioReader.read(root);
    if (given.user().place().livePose() || given.checks().enabled()) {
      throw new BadInput(
          "a log can be held only to the user's [limits], along a known path. Take out [checks]. For samples of live poses, add --set user.live_pose=false --set user.trajectory=FOLDER/path.csv.");
    }
    output.checkEarly();
    try (FixLog log = open(given, console)) {
      return score(given, log, root.table("limits").mentions(Limit.MAX_FALSE_HDOP.key()), console);
    }
  }

  /**
   * A run bounds the false HDOP whenever it has limits, but a log is held only to those that the
   * user set.
   */
  private int score(Scenario scenario, FixLog log, boolean boundsHdop, Console console) {
    warnOfUnusedKeys("score", scenario, console);
    TruthModel world =
        TruthModel.underTest(scenario.withStations(List.of(scenario.user())), console);
    var plots = new RunPlots(scenario, world.scenery());
    var test = new TestReport(scenario);
    OutputFolder folder = output.folder("score");
    RunReport.begin(scenario, folder);
    RunResult result =
        Session.start(
                scenario,
                new Outputs(folder, test.following(plots), console),
                context -> new LogSource(context, world, log))
            .run();
    if (!boundsHdop || !log.hasHdop()) {
      result = result.with(result.summary().without(Limit.MAX_FALSE_HDOP));
    }
    long doubtful = result.summary().user().falseHdop();
    if (doubtful > 0) {
      console.warn(
          fixes
              + ": "
              + doubtful
              + " fixes state a better HDOP than the satellites can give. Their availability goes by the satellites' own");
    }
    String name = RunCommand.name(fixes);
    return RunCommand.conclude(
        this::print,
        name,
        test.addTo(RunReport.page(name, result, plots), result, folder),
        result,
        folder,
        console);
  }

  private FixLog open(Scenario scenario, Console console) {
    long start = TimeScales.fromUtc(scenario.start());
    boolean gps = Spelling.choose("--time-scale", scale, Scale.values()) == Scale.GPS;
    double ahead = gps ? (start - TimeScales.fromGps(scenario.start())) / 1e9 : 0;
    return new FixLog(fixes, start, ahead, scenario.seconds(), scenario.step() / 1e9, console);
  }
}
