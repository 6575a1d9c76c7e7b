package lnss.cli;

import java.nio.file.Path;
import java.util.List;
import lnss.command.Console;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Numbers;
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
    KeyUse use =
        UsedKeys.SIGNALS
            .and("limits", "rig.score_after", "receiver.external")
            .but(
                "rig.first_issue",
                "errors.accuracy_factor",
                "errors.receiver_clock_white_fm",
                "errors.receiver_clock_walk_fm")
            .but(KeyUse.faults(scenario, fault -> fault.kind().target != Fault.Target.SIGNAL));
    return UsedKeys.withoutLateFaults(use, scenario);
  }

  @Override
  protected int run(Console console) {
    Section root = section(List.of()).set("receiver.external=true", "score");
    Scenario given = ScenarioReader.read(root);
    if (given.user().place().livePose() || given.checks().enabled()) {
      throw new BadInput(
          "a log can be held only to the user's [limits], along a known path. Take out [checks] and live poses.");
    }
    FixLog.Survey survey;
    try (FixLog log = open(given)) {
      survey = log.survey(-given.step() / 2e9, given.seconds() + given.step() / 2e9);
    }
    check(survey, given, console);
    Scenario scenario = given;
    if (survey.interval() > 0 && survey.interval() < 0.9 * (double) given.step()) {
      console.note(
          fixes
              + " has an answer every "
              + Durations.format(survey.interval())
              + ", which is taken as the step");
      scenario =
          ScenarioReader.read(
              section(List.of())
                  .set("receiver.external=true", "score")
                  .set("step=" + Durations.format(survey.interval()), "the log"));
    }
    return score(scenario, survey.hasHdop(), console);
  }

  private int score(Scenario scenario, boolean hasHdop, Console console) {
    output.checkEarly();
    warnOfUnusedKeys("score", scenario, console);
    TruthModel world = TruthModel.of(scenario.withStations(List.of(scenario.user())), console);
    var plots = new RunPlots(scenario, world.scenery());
    OutputFolder folder = output.folder("score");
    RunReport.begin(scenario, folder);
    try (FixLog log = open(scenario)) {
      RunResult result =
          Session.start(
                  scenario,
                  new Outputs(folder, plots, console),
                  context -> new LogSource(context, world, log))
              .run();
      if (!hasHdop) {
        result = result.with(result.summary().without(Limit.MAX_FALSE_HDOP));
      }
      String name = RunCommand.name(fixes);
      return RunCommand.conclude(
          this::print, name, RunReport.page(name, result, plots), result, folder, console);
    }
  }

  private FixLog open(Scenario scenario) {
    long start = TimeScales.fromUtc(scenario.start());
    boolean gps = Spelling.choose("--time-scale", scale, Scale.values()) == Scale.GPS;
    return new FixLog(fixes, start, gps ? (start - TimeScales.fromGps(scenario.start())) / 1e9 : 0);
  }

  private void check(FixLog.Survey survey, Scenario scenario, Console console) {
    if (survey.inside() == 0) {
      throw new BadInput(
          survey.outside() == 0
              ? fixes + " holds no answer with a time. Name the receiver's log."
              : fixes
                  + " begins "
                  + Numbers.fixed(survey.first(), 0)
                  + " s from the scenario's start, and has nothing within its "
                  + Durations.format(scenario.duration())
                  + ". Name the scenario that made the samples.");
    }
    console.note(fixes + ": " + survey.layout() + "; " + survey.inside() + " answers");

    if (survey.outside() > 0) {
      console.warn(survey.outside() + " answers lie outside the scenario, and are not scored");
    }
    if (survey.interval() > 1.1 * (double) scenario.step()) {
      console.warn(
          "the log has an answer only every "
              + Durations.format(survey.interval())
              + ", so the epochs between are missing. Set step to that");
    }
    if (!survey.hasHdop()) {
      console.note(
          fixes + " does not give the HDOP, so that of the satellites above the mask is used");
    }
  }
}
