package lnss.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lnss.board.baseband.BasebandLog;
import lnss.board.baseband.BasebandReport;
import lnss.board.nmea.Nmea;
import lnss.board.nmea.NmeaOutlet;
import lnss.command.Console;
import lnss.command.TrackingOptions;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.io.Endpoint;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.link.Transport;
import lnss.link.recording.Recorder;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.LinkSource;
import lnss.rig.OperatorCommand;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.event.RunListener;
import lnss.rig.radio.BasebandSource;
import lnss.rig.radio.Transmission;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.rig.view.Dashboard;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.StandardTest;
import lnss.scenario.TomlFile;
import lnss.scenario.UsedKeys;
import lnss.wiring.HubOptions;
import lnss.wiring.RigOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the closed loop: satellites, MQTT, receiver and scoring.")
final class RunCommand extends ScenarioAction {
  @Mixin private RigOptions rig = new RigOptions();
  @Mixin private AlgorithmChoice algorithm = new AlgorithmChoice();

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Store every message, and the truth, for replay.")
  private @Nullable Path record;

  @Option(names = "--nmea", paramLabel = "OUTLET", description = NmeaOutlet.HELP)
  private @Nullable String nmea;

  @Option(
      names = "--dashboard",
      paramLabel = "[HOST:]PORT",
      description = "Serve a live view, on loopback unless a host is given. Best with --pace.")
  private @Nullable String dashboard;

  @Option(
      names = "--paused",
      description = "Wait for Resume on the dashboard before the first epoch.")
  private boolean paused;

  @Option(
      names = "--baseband",
      description =
          "Close the loop through radio samples and the software receiver, with the options below.")
  private boolean baseband;

  @Option(
      names = "--hot-start",
      description = "The software receiver starts with the ephemerides, its place and the time.")
  private boolean hotStart;

  @Mixin private ThreadOptions threads = new ThreadOptions();
  @Mixin private TransmissionOptions transmission = new TransmissionOptions();
  @Mixin private TrackingOptions tracking = new TrackingOptions();

  @Override
  KeyUse keys(Scenario scenario) {
    if (!baseband) {
      return rig.keys();
    }
    // The software receiver measures the phase, whatever receiver.measure_phase says.
    return transmission.narrow(
        (scenario.user().place().livePose() ? UsedKeys.LINK : UsedKeys.MEMORY)
            .but("receiver.measure_phase")
            .keeping("fault"),
        scenario);
  }

  @Override
  String mode() {
    return baseband ? " --baseband" : rig.isMemory() ? " --link memory" : "";
  }

  @Override
  protected int run(Console console) {
    Scenario scenario =
        rig.read(algorithm.apply(file == null ? Section.empty() : TomlFile.read(file), overrides));
    algorithm.checkPlugin(scenario);
    checkOptions(scenario);
    return baseband ? runThroughSamples(scenario, console) : runOverLink(scenario, console);
  }

  private int runOverLink(Scenario scenario, Console console) {
    refuse(
        "is for radio samples. Add --baseband.",
        Stream.of(
                TransmissionOptions.NAMES,
                TrackingOptions.NAMES,
                List.of("--threads", "--hot-start"))
            .flatMap(List::stream)
            .toList());
    output.checkEarly();
    rig.warnOfIdle(this, console);
    rig.warnOfSparedSatellites(List.of(scenario), console);
    warnOfUnusedKeys("run", scenario, console);
    TruthModel world = TruthModel.of(scenario, console);
    rig.checkSatellites(world);
    var plots = new RunPlots(scenario, world.scenery());
    Queue<OperatorCommand> commands = commands();
    try (Dashboard view = view(world, commands);
        NmeaOutlet outlet = outlet();
        RigOptions.Wiring wiring = rig.connect()) {
      Transport transport = wiring.transport().get();
      Outputs outputs = begin(scenario, outlet, plots, view, console);
      rig.sayWhereToConnect(scenario, transport, console);
      RunResult result =
          LinkSource.start(
                  world,
                  new LinkSource.Setup(transport, rig.externalSatellites, commands, false),
                  outputs)
              .run();
      return conclude(result, RunReport.page(name(file), result, plots), outlet, console);
    }
  }

  private int runThroughSamples(Scenario scenario, Console console) {
    boolean live = scenario.user().place().livePose();
    refuse(
        "has no part in --baseband, which needs a broker only for live poses. Leave it out.",
        live
            ? List.of("--external-satellite")
            : List.of("--broker", "--listen", "--external-satellite"));
    Transmission samples = transmission.read(scenario, threads.count(), console);
    boolean hot = hotStart || StandardTest.startsHot(scenario);
    BasebandSource.check(scenario, samples, hot);
    output.checkEarly();
    if (live) {
      rig.warnOfIdle(this, console);
    } else {
      rig.warnOfNoLink(this, console);
    }
    warnOfUnusedKeys("run", scenario, console);
    TruthModel world = TruthModel.underTest(scenario, console);
    Transmission.check(scenario, world.prns());
    Tuning tuning = tracking.tuning(samples.sampling(), world.prns(), false);
    var plots = new RunPlots(scenario, world.scenery());
    var test = new TestReport(scenario);
    Queue<OperatorCommand> commands = commands();
    try (Dashboard view = view(world, commands);
        NmeaOutlet outlet = outlet();
        HubOptions.Hub hub = live ? rig.hub.connect() : null) {
      Outputs outputs = begin(scenario, outlet, test.following(plots), view, console);
      Transport poses = hub == null ? null : hub.transport();
      if (poses != null) {
        rig.sayWhereToConnect(scenario, poses, console);
      }
      Session<BasebandSource> session =
          BasebandSource.start(
              world, new BasebandSource.Setup(samples, tuning, hot, commands, poses), outputs);
      RunResult result = session.run();
      Page page =
          RunReport.page(name(file), result, plots).fact("Sampling", samples.sampling().describe());
      test.addTo(page, result, output.folder("run"));
      session.source().flatMap(BasebandSource::findings).ifPresent(found -> report(found, page));
      return conclude(result, page, outlet, console);
    }
  }

  private Queue<OperatorCommand> commands() {
    return new ArrayBlockingQueue<>(
        64, false, paused ? List.of(OperatorCommand.Simple.PAUSE) : List.of());
  }

  private @Nullable Dashboard view(TruthModel world, Queue<OperatorCommand> commands) {
    return dashboard == null
        ? null
        : new Dashboard(
            Endpoint.parse("--dashboard", dashboard), world.scenario, world.scenery(), commands);
  }

  private void report(BasebandLog findings, Page page) {
    Json summary = new Json().put("format", Findings.FORMAT).putAll(Json.of(findings.summary()));
    output.folder("run").write("baseband.json", summary.pretty());
    BasebandReport.addTo(page, findings);
  }

  private @Nullable NmeaOutlet outlet() {
    return nmea == null ? null : new NmeaOutlet(nmea);
  }

  /** Makes the folder and the recording, once all that could be refused has been accepted. */
  private Outputs begin(
      Scenario scenario,
      @Nullable NmeaOutlet outlet,
      RunListener listener,
      @Nullable Dashboard view,
      Console console) {
    OutputFolder folder = output.folder("run");
    Recorder recorder = record == null ? null : new Recorder(record, scenario.toml(), output.force);
    RunReport.begin(scenario, folder);
    if (view != null) {
      console.say("dashboard: " + view.url());
    }
    return new Outputs(
        folder,
        recorder,
        outlet == null ? null : new Nmea(outlet),
        view == null ? listener : listener.and(view.listener()),
        console);
  }

  private int conclude(RunResult result, Page page, @Nullable NmeaOutlet outlet, Console console) {
    int status = conclude(this::print, name(file), page, result, output.folder("run"), console);
    if (outlet != null) {
      outlet.check();
    }
    return status;
  }

  private void checkOptions(Scenario scenario) {
    if (paused && dashboard == null) {
      throw new BadInput("--paused needs --dashboard, to resume from.");
    }
    if (nmea != null && scenario.user().device().external()) {
      throw new BadInput(
          "--nmea is the receiver's output. With an external one, give it to lnss receiver.");
    }
    if (record != null && Files.exists(record) && !output.force) {
      throw new BadInput(
          record + " already exists. Record to another file, or add --force to overwrite.");
    }
  }

  static String name(@Nullable Path file) {
    return file == null
        ? "default"
        : String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  /** Prints and writes the result, then throws what stopped the run, if anything did. */
  static int conclude(
      Consumer<String> out,
      String name,
      Page page,
      RunResult result,
      OutputFolder folder,
      Console console) {
    console.close();
    out.accept(page.digest());
    RunReport.finish(name, result, page, console.notices(), folder);
    out.accept("Report: " + folder.file("report.html") + "\n");
    result.rethrow();
    return result.held() ? 0 : LIMIT_BROKEN;
  }
}
