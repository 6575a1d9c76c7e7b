package lnss.embed;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lnss.api.Algorithm;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.plugin.AlgorithmSpec;
import lnss.rig.score.RunSummary;
import lnss.rig.view.KeptResults;
import lnss.scenario.AlgorithmKeys;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import org.jspecify.annotations.Nullable;

/**
 * A scenario to run from Java, such as in a JUnit test. It needs no broker, unless {@link #connect}
 * asks for one. It is immutable: each change returns a copy. {@link #run} goes to the end, and
 * {@link #start} gives a {@link Session} to step.
 *
 * <pre>{@code
 * var summary = Simulation.defaults().set("duration", "1h").algorithm(Mine::new).run();
 * assertTrue(summary.number("horizontal_error_m.rms") < 5);
 * }</pre>
 *
 * <p>The scenario is read when a run starts. Bad input then throws {@link
 * IllegalArgumentException}, with the message that the command line would give. Any number of runs
 * may go on at once, on threads of their own.
 */
public final class Simulation {
  private static final String ALGORITHM = "receiver.algorithm";

  private final @Nullable Path file;
  private final List<String> settings;
  private final @Nullable Supplier<? extends Algorithm> factory;
  private final Extras extras;

  /** The outcome of a run, with the figures of summary.json. */
  public static final class Summary {
    private final boolean passed;
    private final Json figures;
    private final List<String> warnings;

    Summary(RunSummary summary, List<String> warnings) {
      passed = summary.passed();
      figures = Json.of(summary);
      this.warnings = List.copyOf(warnings);
    }

    /** By dotted path, such as {@code hdop.rms}. NaN for a value that does not exist. */
    public double number(String path) {
      return figures.number(path);
    }

    /** Whether the run reached its last epoch, and every limit and check of the scenario held. */
    public boolean passed() {
      return passed;
    }

    /** Whether the run ended before its last epoch. The figures then cover the epochs that ran. */
    public boolean partial() {
      return figures.flag("partial");
    }

    /** The warnings that the command line would have printed, such as an algorithm's exception. */
    public List<String> warnings() {
      return warnings;
    }

    /** The text of summary.json. */
    @Override
    public String toString() {
      return figures.pretty();
    }
  }

  private Simulation(
      @Nullable Path file,
      List<String> settings,
      @Nullable Supplier<? extends Algorithm> factory,
      Extras extras) {
    this.extras = extras;
    this.file = file;
    this.settings = settings;
    this.factory = factory;
  }

  public static Simulation defaults() {
    return new Simulation(null, List.of(), null, Extras.NONE);
  }

  public static Simulation of(Path scenario) {
    return new Simulation(scenario, List.of(), null, Extras.NONE);
  }

  /** A copy with one key set, as {@code --set} would. */
  public Simulation set(String key, Object value) {
    return new Simulation(
        file,
        Stream.concat(settings.stream(), Stream.of(key + "=" + value)).toList(),
        key.strip().equals(ALGORITHM) ? null : factory,
        extras);
  }

  /**
   * A copy whose user runs a built-in algorithm, such as {@code raim}, or the class of that name.
   * Settings may follow as in {@code --algorithm}: {@code kalman:dynamics=rover}.
   */
  public Simulation algorithm(String name) {
    try {
      AlgorithmSpec spec = AlgorithmSpec.parse(name, null);
      Simulation named = set(ALGORITHM, name.split(":", 2)[0]);
      for (Map.Entry<String, String> setting : spec.settings().entrySet()) {
        named = named.set("receiver." + setting.getKey(), setting.getValue());
      }
      return named;
    } catch (BadInput e) {
      throw Session.explained(e);
    }
  }

  /** A copy whose user runs a new instance of that class, under the watchdog of plug-ins. */
  public Simulation algorithm(Class<? extends Algorithm> type) {
    return algorithm(type.getName());
  }

  /**
   * A copy whose user runs an instance from the factory, which is called once for each run. The
   * instance is configured and called on the thread that steps the run. A debugger therefore works
   * inside it, and {@code receiver.timeout} does not apply. An exception in it fails that epoch,
   * but an {@link Error}, such as a failed assertion, ends the run and is thrown again.
   */
  public Simulation algorithm(Supplier<? extends Algorithm> source) {
    return new Simulation(file, settings, requireNonNull(source, "factory"), extras);
  }

  /**
   * A copy whose user runs this very object, as it would one from a factory. The object keeps the
   * state of its run, so a second run throws {@link IllegalStateException}.
   */
  public Simulation algorithm(Algorithm instance) {
    requireNonNull(instance, "instance");
    return algorithm(() -> instance);
  }

  /**
   * A copy that runs over MQTT or a line, so that a device can take the receiver's place. The
   * options are those of {@code lnss run} for the link, the broker and the pace, as in {@code
   * connect("--device", "tcp:192.168.1.20:5000")}.
   */
  public Simulation connect(String... options) {
    return with(new Extras(List.of(options), extras.recording(), extras.host()));
  }

  /** A copy that records its run in a new file, as {@code lnss run --record} does. */
  public Simulation record(Path recording) {
    return with(new Extras(extras.link(), recording, extras.host()));
  }

  /** For the Python package alone. It is not part of the public API, and may change. */
  public Simulation hostedBy(Progress progress, KeptResults kept, @Nullable String algorithm) {
    return with(
        new Extras(extras.link(), extras.recording(), new Extras.Host(progress, kept, algorithm)));
  }

  private Simulation with(Extras others) {
    return new Simulation(file, settings, factory, others);
  }

  /** Runs to the end, and writes nothing. */
  public Summary run() {
    return runToEnd(null);
  }

  /** Also writes what {@code lnss run} writes, into a folder that is new or empty. */
  public Summary run(Path folder) {
    return runToEnd(folder);
  }

  /** Starts a session that writes nothing. No epoch has run when it returns. */
  public Session start() {
    return open(null, true);
  }

  /** Starts a session that writes what {@code lnss run} writes, into a new or empty folder. */
  public Session start(Path folder) {
    return open(folder, true);
  }

  private Summary runToEnd(@Nullable Path folder) {
    try (Session session = open(folder, false)) {
      return session.runToEnd();
    }
  }

  private Session open(@Nullable Path folder, boolean stepped) {
    SuppliedAlgorithm own = factory == null ? null : new SuppliedAlgorithm(factory.get());
    try {
      var connection = new Connection(extras.link());
      Scenario scenario = read(own, connection);
      connection.check(scenario, stepped);
      if (own != null && scenario.user().device().external()) {
        throw new BadInput(
            "an external receiver runs its own algorithm. Leave the algorithm out, or give its name.");
      }
      return new Session(scenario, own, folder, stepped, connection, extras);
    } catch (BadInput | Breakdown e) {
      if (own != null) {
        own.giveBack();
      }
      throw Session.explained(e);
    }
  }

  private Scenario read(@Nullable SuppliedAlgorithm own, Connection connection) {
    Section root = file == null ? Section.empty() : TomlFile.read(file);
    String named = extras.host() == null ? null : extras.host().algorithm();
    if (named != null) {
      AlgorithmKeys.makeWayFor(named, root);
    }
    settings.forEach(extras.host() == null ? setting -> root.set(setting, "set") : root::set);
    connection.apply(root);
    if (own == null) {
      return ScenarioReader.read(root);
    }
    root.set(ALGORITHM + "=" + own.name(), "algorithm");
    return ScenarioReader.read(
        root,
        (station, written, receiverKeys) ->
            (station == 0 ? own.inPlaceOf(written) : written).checked(receiverKeys));
  }
}
