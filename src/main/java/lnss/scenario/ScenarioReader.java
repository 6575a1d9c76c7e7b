package lnss.scenario;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.plugin.AlgorithmSpec;
import lnss.radio.FrontEnd;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.moon.GravityField;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Forces;

/** The keys of a scenario, with their defaults and ranges. docs/scenario.md describes them. */
public final class ScenarioReader {
  public static final int FORMAT = 1;
  private static final int MAX_MAPS = 32;
  private static final long MAX_EPOCHS = 2_000_000_000L;

  /** Tries the algorithm that a station's keys name, and fills in its defaults. */
  public interface AlgorithmCheck {
    /**
     * Returns the algorithm as checked.
     *
     * @param receiverKeys the other keys of that {@code [receiver]}, to offer for a misspelt one
     */
    AlgorithmSpec check(int station, AlgorithmSpec written, Set<String> receiverKeys);
  }

  private ScenarioReader() {}

  public static Scenario read(Section root) {
    return read(root, (station, written, receiverKeys) -> written.checked(receiverKeys));
  }

  public static Scenario read(Section root, AlgorithmCheck algorithms) {
    if (root.whole("format", FORMAT, 1, 1e6) > FORMAT) {
      throw root.problem(
          "format", "is newer than this lnss, which reads up to " + FORMAT + ". Update lnss.");
    }
    String date = root.text("start", "2027-01-01T00:00:00Z");
    Instant start =
        Dates.parse(date).orElseThrow(() -> root.problem("start", "= " + Dates.complaint(date)));
    long duration = root.span("duration", "24h", 0);
    long step = root.span("step", "10s", 1_000_000);
    if (duration / step > MAX_EPOCHS) {
      throw root.problem(
          "step",
          "gives more than " + MAX_EPOCHS + " epochs. Lengthen it, or shorten the duration.");
    }
    long seed = root.whole("seed", 1, -1e15, 1e15);
    Constellation constellation = ConstellationReader.read(root);
    Forces forces = forces(root.table("forces"));
    Section data = root.table("data");
    var space =
        new Scenario.Space(
            constellation,
            forces,
            data.path("spk"),
            data.path("pck"),
            data.path("gravity"),
            data.paths("terrain"),
            ConstellationReader.powers(root, constellation),
            root.where(root.has("start") ? "start" : "duration"));
    if (space.terrain().size() > MAX_MAPS) {
      throw data.problem(
          "terrain", "has more than the limit of " + MAX_MAPS + " maps. Join them with gdalwarp.");
    }
    ErrorBudget errors = errors(root.table("errors"));
    Section rig = root.table("rig");
    String pace = rig.text("pace", "max");
    var loop =
        new Scenario.Loop(
            pace(pace, step, what -> rig.problem("pace", what)),
            rig.span("start_timeout", "5min", 1_000_000),
            rig.span("device_timeout", "30s", 1_000_000),
            rig.span("score_after", "0s", 0),
            rig.has("first_issue") ? (int) rig.whole("first_issue", 0, 0, 65_535) : 0);
    if (loop.scoreAfter() > duration) {
      throw rig.problem(
          "score_after", "is later than the end of the run. Lower it, or lengthen the duration.");
    }
    List<Station> stations = StationReader.read(root, !space.terrain().isEmpty(), step, algorithms);
    List<Fault> faults =
        root.tables("fault").stream().map(table -> FaultKeys.read(table, constellation)).toList();
    FrontEnd frontEnd = FrontEndKeys.read(root);
    StandardTest test = StandardTest.read(root, errors.fixedCn0(), step);
    Scenario.Checks checks = checks(root.table("checks"));
    root.finish(root);
    return new Scenario(
        start,
        duration,
        step,
        seed,
        space,
        errors,
        stations,
        faults,
        frontEnd,
        test,
        loop,
        checks,
        root.keys(),
        root.files());
  }

  private static Scenario.Checks checks(Section table) {
    Set<Check> required =
        Check.parse(
            table.where("require") + ": checks.require",
            table.has("require") ? table.text("require", null) : "");
    boolean consistency = table.has("consistency") && table.flag("consistency", false);
    boolean wanted = consistency || !required.isEmpty();
    boolean enabled = table.has("enabled") ? table.flag("enabled", false) : wanted;
    if (!enabled && wanted) {
      throw table.problem(
          consistency ? "consistency" : "require", "needs the checks. Set checks.enabled to true.");
    }
    return new Scenario.Checks(
        enabled, required, consistency || required.contains(Check.CONSISTENCY));
  }

  /** Simulated seconds for each real one; 0 for lockstep. */
  public static double pace(String text, long step, Function<String, BadInput> problem) {
    double pace =
        text.equalsIgnoreCase("max")
            ? 0
            : text.equalsIgnoreCase("realtime")
                ? 1
                : text.matches("\\d{1,9}(\\.\\d{1,9})?") && Double.parseDouble(text) >= 0.001
                    ? Double.parseDouble(text)
                    : Double.NaN;
    if (Double.isNaN(pace)) {
      throw problem.apply(
          "is " + BadInput.quote(text) + ". Give max, realtime, or a factor of at least 0.001.");
    }
    if (pace * 1e6 > (double) step) {
      throw problem.apply(
          "is "
              + text
              + ", over the limit of 1000 epochs a second. Give at most "
              + Numbers.plain(step / 1e6)
              + ", or max.");
    }
    return pace;
  }

  private static Forces forces(Section table) {
    boolean earth = table.flag("earth", true);
    boolean sun = table.flag("sun", true);
    int degree =
        (int) table.whole("gravity_degree", Forces.FULL.degree(), 0, GravityField.MAX_DEGREE);
    return new Forces(
        earth,
        sun,
        degree,
        (int) table.whole("gravity_order", degree, 0, degree),
        table.number("srp_m2_per_kg", Forces.FULL.radiation(), 0, 10));
  }

  private static ErrorBudget errors(Section table) {
    return new ErrorBudget(
        table.flag("enabled", true),
        table.number("orbit_sigma_m", 1.5, 0, 200),
        table.number("clock_sigma_m", 1.5, 0, 200),
        table.span("correlation_time", "2h", Durations.SECOND) / 1e9,
        table.number("eirp_dbw", 15, -30, 60),
        table.number("noise_temperature_k", 290, 10, 10_000),
        new ErrorBudget.Allan(
            table.number("satellite_clock_white_fm", 1e-11, 0, 1e-9),
            table.number("satellite_clock_walk_fm", 1e-14, 0, 1e-12)),
        new ErrorBudget.Allan(
            table.number("receiver_clock_white_fm", 1e-10, 0, 1e-7),
            table.number("receiver_clock_walk_fm", 1e-12, 0, 1e-9)),
        table.has("broadcast")
            ? table.choice("broadcast", null, ErrorBudget.Broadcast.values())
            : ErrorBudget.Broadcast.CHORDS,
        table.optional("accuracy_factor", 1, 0.01, 100),
        table.has("multipath") && table.flag("multipath", false),
        table.optional("cn0_dbhz", Double.NaN, 0, 80));
  }
}
