package lnss.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.Recorder;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.BasebandRun;
import lnss.rig.OperatorCommand;
import lnss.rig.Rig;
import lnss.rig.Transmission;
import lnss.rig.TruthModel;
import lnss.rig.score.RunResult;
import lnss.rig.view.Dashboard;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the closed loop: satellites, MQTT, receiver and scoring.")
final class RunCommand extends ScenarioAction {
  @Mixin private RigOptions rig = new RigOptions();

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

  @Mixin private TransmissionOptions transmission = new TransmissionOptions();
  @Mixin private TrackingOptions tracking = new TrackingOptions();

  @Override
  protected int run(Console console) {
    Scenario scenario = rig.read(section(List.of()));
    checkOptions(scenario);
    if (baseband) {
      return runBaseband(scenario, console);
    }
    refuse(
        "is for radio samples. Add --baseband.",
        Stream.concat(TransmissionOptions.NAMES.stream(), TrackingOptions.NAMES.stream()).toList());
    output.checkEarly();
    TruthModel world = TruthModel.of(scenario, console);
    rig.externalSatellites.stream()
        .filter(prn -> !world.has(prn))
        .findFirst()
        .ifPresent(
            prn -> {
              throw new BadInput(
                  "--external-satellite "
                      + prn
                      + " is not one of the satellites. Choose one that is.");
            });
    var plots = new RunPlots(scenario, world.scenery());
    Queue<OperatorCommand> commands =
        new ArrayBlockingQueue<>(
            64, false, paused ? List.of(OperatorCommand.Simple.PAUSE) : List.of());

    try (Dashboard view =
            dashboard == null
                ? null
                : new Dashboard(
                    Endpoint.parse("--dashboard", dashboard), scenario, world.scenery(), commands);
        NmeaOutlet outlet = nmea == null ? null : new NmeaOutlet(nmea);
        RigOptions.Wiring wiring = rig.connect()) {
      Transport transport = wiring.transport().get();
      OutputFolder folder = output.folder("run");
      Recorder recorder =
          record == null ? null : new Recorder(record, scenario.toml(), output.force);
      RunReport.begin(scenario, folder);
      if (view != null) {
        console.say("dashboard: " + view.url());
      }
      if (rig.device != null) {
        console.say("device: " + rig.device);
      } else if (scenario.user().device().external()) {
        console.say(
            "waiting for a device. Start one with: lnss receiver --broker " + transport.address());
      } else if (rig.hasOutsiders(scenario)) {
        console.say("broker: " + transport.address());
      }
      RunResult result =
          Rig.run(
              world,
              new Rig.Setup(
                  transport,
                  rig.externalSatellites,
                  folder,
                  recorder,
                  outlet == null ? null : new Nmea(outlet),
                  view == null ? plots : plots.and(view.listener()),
                  commands,
                  console));
      int status = conclude(this::print, name(file), scenario, result, plots, folder, console);
      if (outlet != null) {
        outlet.check();
      }
      return status;
    }
  }

  private int runBaseband(Scenario scenario, Console console) {
    refuse(
        "has no part in --baseband, which uses no broker and has no live view. Leave it out.",
        List.of("--broker", "--listen", "--external-satellite", "--dashboard"));
    BasebandRun.check(scenario);
    Transmission samples = transmission.read(scenario, console);
    output.checkEarly();
    TruthModel world = TruthModel.of(scenario, console);
    Transmission.check(scenario, world.prns());
    Tuning tuning = tracking.tuning(samples.sampling(), world.prns(), false);
    var plots = new RunPlots(scenario, world.scenery());
    try (NmeaOutlet outlet = nmea == null ? null : new NmeaOutlet(nmea)) {
      OutputFolder folder = output.folder("run");
      Recorder recorder =
          record == null ? null : new Recorder(record, scenario.toml(), output.force);
      RunReport.begin(scenario, folder);
      var run =
          new BasebandRun(
              world,
              samples,
              tuning,
              new Rig.Setup(
                  new MemoryTransport(),
                  Set.of(),
                  folder,
                  recorder,
                  outlet == null ? null : new Nmea(outlet),
                  plots,
                  new ArrayDeque<>(),
                  console));
      RunResult result = run.run();
      folder.write(
          "baseband.json",
          new Json()
              .put("format", Findings.FORMAT)
              .putAll(Json.of(run.findings.summary()))
              .pretty());
      Page page =
          RunReport.page(name(file), scenario, result, plots)
              .fact("Sampling", samples.sampling().describe());
      int status =
          conclude(
              this::print,
              name(file),
              BasebandReport.addTo(page, run.findings),
              result,
              folder,
              console);
      if (outlet != null) {
        outlet.check();
      }
      return status;
    }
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
      Scenario scenario,
      RunResult result,
      RunPlots plots,
      OutputFolder folder,
      Console console) {
    return conclude(
        out, name, RunReport.page(name, scenario, result, plots), result, folder, console);
  }

  private static int conclude(
      Consumer<String> out,
      String name,
      Page page,
      RunResult result,
      OutputFolder folder,
      Console console) {
    console.close();
    out.accept(page.digest());
    console.warnings().forEach(page::alert);
    RunReport.finish(name, result, page, folder);
    console.keepNotes(folder);
    out.accept("Report: " + folder.file("report.html") + "\n");
    if (result.failure() != null) {
      throw result.failure();
    }
    return result.passed() ? 0 : LIMIT_BROKEN;
  }
}
