package lnss.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.world.Fault;
import lnss.world.user.Motion;
import lnss.world.user.Surges;
import org.jspecify.annotations.Nullable;

/**
 * One of the standard tests of a receiver, as {@code [test]} gives it. After a lead-in, in which
 * the receiver gets its first fix, most of them hold each level of a staircase for one dwell. The
 * staircase is turned into faults or into motion here, so that the samples and the scoring of a log
 * cannot disagree about it.
 *
 * @param leadIn in nanoseconds
 * @param dwell in nanoseconds; for a reacquisition, the length of the outage
 * @param levels in the kind's unit; empty if the kind measures a time
 * @param prn the strong signal of a test of dynamic range
 * @param cn0 the C/N0 of every signal outside the staircase, dB-Hz
 */
public record StandardTest(
    Kind kind, long leadIn, long dwell, List<Double> levels, int prn, double cn0) {
  static final String TABLE = "test";
  private static final int MOST_LEVELS = 200;

  /** It lies on a spectral line of every code, where a tone does the most harm. */
  private static final double TONE_OFFSET = 125e3;

  /** The band of a chirp or of noise, which is the main lobe of the data component. */
  private static final double BAND = 2e6;

  /** What a test measures, with its default staircase. */
  public enum Kind {
    COLD_START("s", 0, 120, 0, 0, 0),
    HOT_START("s", 0, 30, 0, 0, 0),
    REACQUISITION("s", 40, 10, 0, 0, 0),
    ACQUISITION_SENSITIVITY("dB-Hz", 0, 40, 28, 40, 1),
    TRACKING_SENSITIVITY("dB-Hz", 40, 4, 36, 16, 1),
    DYNAMIC_RANGE("dB", 40, 4, 10, 50, 2),
    TONE_INTERFERENCE("dB", 40, 2, 20, 80, 2),
    CHIRP_INTERFERENCE("dB", 40, 2, 20, 80, 2),
    PULSED_INTERFERENCE("dB", 40, 2, 20, 80, 2),
    NOISE_INTERFERENCE("dB", 40, 2, 20, 80, 2),
    ACCELERATION("m/s²", 40, 4, 10, 200, 10);

    public final String unit;
    private final int leadIn;
    private final int dwell;
    private final int first;
    private final int last;
    private final int increment;

    /** The times are in seconds. */
    Kind(String unit, int leadIn, int dwell, int first, int last, int increment) {
      this.unit = unit;
      this.leadIn = leadIn;
      this.dwell = dwell;
      this.first = first;
      this.last = last;
      this.increment = increment;
    }

    public boolean measuresATime() {
      return increment == 0;
    }

    /** The keys of its scenario, as {@code --set} takes them. */
    public List<String> settings() {
      int levels = measuresATime() ? 1 : Math.abs(last - first) / increment + 1;
      int recovery = this == REACQUISITION ? 60 : 0;
      return List.of(
          "duration=" + (leadIn + levels * dwell + recovery) + "s",
          "step=" + (this == HOT_START || this == REACQUISITION ? "200ms" : "1s"),
          "errors.cn0_dbhz=40",
          "front_end.agc_time=10ms",
          "test.kind=" + Spelling.of(this));
    }
  }

  /** Null without the table. */
  static @Nullable StandardTest read(Section root, double cn0, long step) {
    if (!root.has(TABLE)) {
      return null;
    }
    Section table = root.table(TABLE);
    Kind kind = table.choice("kind", null, Kind.values());
    if (Double.isNaN(cn0)) {
      throw table.problem("kind", "needs signals of a known level. Set errors.cn0_dbhz.");
    }
    boolean starts = kind == Kind.COLD_START || kind == Kind.HOT_START;
    return new StandardTest(
        kind,
        starts ? 0 : table.span("lead_in", kind.leadIn + "s", 0),
        starts ? 0 : table.span("dwell", kind.dwell + "s", step),
        kind.measuresATime() ? List.of() : levels(table, kind),
        kind == Kind.DYNAMIC_RANGE ? (int) table.whole("prn", Double.NaN, 1, 255) : 0,
        cn0);
  }

  private static List<Double> levels(Section table, Kind kind) {
    double most = kind == Kind.ACCELERATION ? 1000 : 90;
    boolean falls = kind.last < kind.first;
    double first = table.number("first", kind.first, 0, most);
    double last = table.number("last", kind.last, falls ? 0 : first, falls ? first : most);
    double increment = table.number("increment", kind.increment, 0.01, most);
    int count = 1 + (int) (Math.abs(last - first) / increment + 1e-9);
    if (count > MOST_LEVELS) {
      throw table.problem(
          "increment",
          "gives more than " + MOST_LEVELS + " levels. Raise it, or narrow the range.");
    }
    return IntStream.range(0, count)
        .mapToObj(k -> Numbers.round(first + (falls ? -k : k) * increment, 10))
        .toList();
  }

  /** Whether the receiver starts with the ephemerides, its place and the time. */
  public static boolean startsHot(Scenario scenario) {
    StandardTest test = scenario.test();
    return test != null && test.kind == Kind.HOT_START;
  }

  /** When the level with that index begins, in nanoseconds. */
  public long startOf(int level) {
    return leadIn + level * dwell;
  }

  /** The faults that make its levels. */
  public List<Fault> faults() {
    List<Fault> faults = new ArrayList<>();
    if (kind == Kind.REACQUISITION) {
      faults.add(fault(Fault.Kind.OUTAGE, 0, 1, Map.of()));
    }
    for (int k = 0; k < levels.size() && kind != Kind.ACCELERATION; k++) {
      faults.add(faultOf(k));
    }
    return faults;
  }

  private Fault faultOf(int k) {
    double level = levels.get(k);
    return switch (kind) {
      case ACQUISITION_SENSITIVITY, TRACKING_SENSITIVITY ->
          fault(Fault.Kind.CN0_DROP, k, cn0 - level, Map.of());
      case DYNAMIC_RANGE -> fault(Fault.Kind.CN0_DROP, k, -level, Map.of());
      case TONE_INTERFERENCE ->
          fault(Fault.Kind.TONE, k, cn0 + level, Map.of(Fault.Quantity.OFFSET, TONE_OFFSET));
      case CHIRP_INTERFERENCE ->
          fault(
              Fault.Kind.CHIRP,
              k,
              cn0 + level,
              Map.of(
                  Fault.Quantity.OFFSET, 0.0,
                  Fault.Quantity.BANDWIDTH, BAND,
                  Fault.Quantity.REPETITION, 9700.0));
      case PULSED_INTERFERENCE ->
          fault(
              Fault.Kind.PULSED,
              k,
              cn0 + level,
              Map.of(
                  Fault.Quantity.OFFSET, TONE_OFFSET,
                  Fault.Quantity.REPETITION, 970.0,
                  Fault.Quantity.DUTY, 0.1));
      case NOISE_INTERFERENCE ->
          fault(
              Fault.Kind.NOISE,
              k,
              cn0 + level,
              Map.of(Fault.Quantity.OFFSET, 0.0, Fault.Quantity.BANDWIDTH, BAND));
      case COLD_START, HOT_START, REACQUISITION, ACCELERATION ->
          throw new IllegalStateException(kind + " has no fault for a level");
    };
  }

  private Fault fault(Fault.Kind what, int k, double size, Map<Fault.Quantity, Double> details) {
    return new Fault(what, MessageType.OBSERVATION, null, prn, startOf(k), dwell, size, details);
  }

  /** The user's motion during the test. */
  public Motion applyTo(Motion motion) {
    return kind == Kind.ACCELERATION
        ? new Surges(motion, leadIn / (double) Durations.SECOND, dwell / 1e9, levels)
        : motion;
  }
}
