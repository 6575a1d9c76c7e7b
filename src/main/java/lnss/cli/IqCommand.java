package lnss.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import lnss.command.Console;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.radio.SampleSink;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.event.RunListener;
import lnss.rig.radio.IqSource;
import lnss.rig.radio.Transmission;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import lnss.wiring.HubOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "iq",
    description =
        "Make the radio samples that the user's antenna receives. They must not be radiated.")
final class IqCommand extends ScenarioAction {
  /** For the tables and the report. */
  private static final long SPARE_BYTES = 20_000_000;

  @Mixin private TransmissionOptions options = new TransmissionOptions();

  @Option(
      names = "--to",
      paramLabel = "STREAM",
      description =
          "In place of a file: - for standard output, tcp:HOST:PORT, or listen:[HOST:]PORT.")
  private @Nullable String to;

  @Option(names = "--pace", paramLabel = "max|realtime|FACTOR", description = "Default: max.")
  private @Nullable String pace;

  @Mixin private ThreadOptions threads = new ThreadOptions();
  @Mixin private HubOptions hub = new HubOptions();

  @Override
  KeyUse keys(Scenario scenario) {
    return options.narrow(
        UsedKeys.SIGNALS
            .and("rig.pace")
            .and(
                scenario.user().place().livePose()
                    ? new String[] {"rig.start_timeout", "rig.device_timeout"}
                    : new String[0])
            .but("user.mask_deg")
            .but(KeyUse.faults(scenario, fault -> fault.sensor() != null)),
        scenario);
  }

  @Override
  protected int run(Console console) {
    Section root = section(List.of());
    Scenario scenario =
        ScenarioReader.read(pace == null ? root : root.set("rig.pace=" + pace, "--pace"));
    Transmission transmission = options.read(scenario, threads.count(), console);
    Sampling sampling = transmission.sampling();
    long bytes = sampling.before(scenario.duration()) * sampling.format().bytes();
    console.say(
        Durations.format(scenario.duration())
            + " at "
            + sampling.describe()
            + ": "
            + Numbers.bytes(bytes));
    if (to == null) {
      requireRoom(bytes);
    }
    output.checkEarly();
    boolean live = scenario.user().place().livePose();
    hub.check();
    String noBroker = "only live poses need a broker. Set user.live_pose to true.";
    hub.warnOfIdle(this, live ? null : noBroker, console);
    warnIf(!live, console, noBroker, "--broker", "--listen");
    TruthModel world = TruthModel.underTest(scenario, console);
    Transmission.check(scenario, world.prns());
    printsToError = "-".equals(to);
    String data = IqSource.NAME + Sigmf.DATA;
    try (HubOptions.Hub poses = live ? connect(console) : null;
        SampleSink sink =
            to == null
                ? SampleSink.file(output.folder("iq").file(data))
                : SampleSink.stream(to, console)) {
      if (to != null) {
        output.folder("iq").delete(data);
      }
      study(
          "iq",
          scenario,
          console,
          folder -> {
            Session<IqSource> session =
                Session.start(
                    scenario,
                    new Outputs(folder.get(), RunListener.NONE, console),
                    context ->
                        new IqSource(
                            context,
                            world,
                            transmission,
                            sink,
                            to == null,
                            poses == null ? null : poses.transport()));
            RunResult result = session.run();
            result.rethrow();
            return session
                .source()
                .map(source -> source.findings(result.summary().partial()))
                .orElseGet(() -> IqSource.interrupted(scenario, transmission))
                .write(output.folder("iq"));
          });
    }
    return 0;
  }

  private HubOptions.Hub connect(Console console) {
    HubOptions.Hub opened = hub.connect();
    console.say("broker: " + opened.transport().address());
    return opened;
  }

  private void requireRoom(long bytes) {
    Path folder = Objects.requireNonNullElse(output.wanted, Path.of("runs")).toAbsolutePath();
    long reused = output.force ? folder.resolve(IqSource.NAME + Sigmf.DATA).toFile().length() : 0;
    while (!Files.exists(folder)) {
      folder = requireNonNull(folder.getParent());
    }
    long free = folder.toFile().getUsableSpace() + reused;
    if (bytes + SPARE_BYTES > free) {
      throw new BadInput(
          "the samples need "
              + Numbers.bytes(bytes)
              + ", and "
              + folder
              + " has "
              + Numbers.bytes(free)
              + " free. Shorten them, as with --set duration=1min, lower --rate, or stream them with --to.");
    }
  }
}
