package lnss.scenario;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lnss.api.Sensor;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.world.Fault;
import lnss.world.orbit.Constellation;
import org.jspecify.annotations.Nullable;

/** A fault and the keys of its {@code [[fault]]} table, in both directions. */
public final class FaultKeys {
  private static final double REQUIRED = Double.NaN;

  /** The world follows a clock that is this many nanoseconds off by extrapolation. */
  private static final long LONGEST_DROP = 200_000_000;

  private FaultKeys() {}

  /** Reads one fault from plain values. Complaints begin with where the values came from. */
  public static Fault read(Map<String, String> values, String from, Constellation constellation) {
    Section table = Section.empty().append("fault", values, from);
    Fault fault = read(table, constellation);
    table.finish(table);
    return fault;
  }

  static Fault read(Section table, Constellation constellation) {
    Fault.Kind kind = table.choice("kind", null, Fault.Kind.values());
    int prn = kind.takesPrn() ? (int) table.whole("prn", 0, 0, 255) : 0;
    MessageType message = struck(table, kind);
    boolean absent = !constellation.prns().isEmpty() && !constellation.prns().contains(prn);
    if (prn != 0 && absent) {
      throw table.problem("prn", prn + " is not one of the satellites. Choose one that is.");
    }
    long at = table.span("at", "0s", 0);
    long duration = duration(table, kind);
    Sensor sensor = sensor(table, kind);
    double size = size(table, kind.quantity);
    Map<Fault.Quantity, Double> details = new EnumMap<>(Fault.Quantity.class);
    kind.details.forEach(quantity -> details.put(quantity, size(table, quantity)));
    return new Fault(kind, message, sensor, prn, at, duration, size, Map.copyOf(details));
  }

  private static long duration(Section table, Fault.Kind kind) {
    if (kind != Fault.Kind.DROPPED_SAMPLES) {
      return table.has("duration") ? table.span("duration", null, 1) : Fault.FOR_GOOD;
    }
    long gap = table.span("duration", null, 1);
    if (gap > LONGEST_DROP) {
      throw table.problem(
          "duration",
          "is the length of the gap in the samples. It must be at most "
              + Durations.format(LONGEST_DROP)
              + ".");
    }
    return gap;
  }

  private static MessageType struck(Section table, Fault.Kind kind) {
    if (kind.target != Fault.Target.MESSAGE) {
      return MessageType.OBSERVATION;
    }
    return table.has("message")
        ? table.choice("message", null, kind.messages().toArray(MessageType[]::new))
        : kind.messages().get(0);
  }

  private static @Nullable Sensor sensor(Section table, Fault.Kind kind) {
    List<Sensor> sensors = kind.sensors();
    return sensors.size() > 1
        ? table.choice("sensor", null, sensors.toArray(Sensor[]::new))
        : sensors.stream().findFirst().orElse(null);
  }

  private static double size(Section table, Fault.Quantity quantity) {
    return switch (quantity) {
      case NONE -> 1;
      case BIAS -> table.number(quantity.key, REQUIRED, -1e6, 1e6);
      case DRIFT -> table.number(quantity.key, REQUIRED, -1e6, 1e6);
      case ACCELERATION, SPEED -> table.number(quantity.key, REQUIRED, -100, 100);
      case ANGLE -> table.number(quantity.key, REQUIRED, -180, 180);
      case SLIP -> table.number(quantity.key, REQUIRED, -1, 100);
      case RATE -> table.number(quantity.key, REQUIRED, -1000, 1000);
      case DROP -> table.number(quantity.key, REQUIRED, 0, 100);
      case CYCLES -> table.number(quantity.key, 1, -1e6, 1e6);
      case PROBABILITY -> table.number(quantity.key, 1, 0, 1);
      case DELAY -> table.span(quantity.key, null, 1) / 1e9;
      case INTERFERENCE -> table.number(quantity.key, REQUIRED, 0, 130);
      case OFFSET -> table.number(quantity.key, 0, -50e6, 50e6);
      case BANDWIDTH -> table.number(quantity.key, REQUIRED, 1000, 50e6);
      case REPETITION -> table.number(quantity.key, REQUIRED, 0.1, 1e6);
      case DUTY -> table.number(quantity.key, REQUIRED, 1e-4, 1);
      case LAG -> table.number(quantity.key, REQUIRED, 0, 1e5);
      case PHASE -> table.number(quantity.key, 0, -360, 360);
      case FADING -> table.number(quantity.key, 0, -1000, 1000);
    };
  }

  /** The values that read back as this fault. */
  static Map<String, String> of(Fault fault) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("kind", Spelling.of(fault.kind()));
    if (fault.kind().target == Fault.Target.MESSAGE) {
      values.put("message", Spelling.of(fault.message()));
    } else if (fault.kind().takesPrn()) {
      values.put("prn", String.valueOf(fault.prn()));
    } else if (fault.sensor() != null && fault.kind().sensors().size() > 1) {
      values.put("sensor", Spelling.of(fault.sensor()));
    }
    values.put("at", Durations.format(fault.at()));
    if (fault.duration() != Fault.FOR_GOOD) {
      values.put("duration", Durations.format(fault.duration()));
    }
    Fault.Quantity quantity = fault.kind().quantity;
    if (quantity == Fault.Quantity.DELAY) {
      values.put(quantity.key, Durations.format(Math.round(fault.size() * 1e9)));
    } else if (quantity != Fault.Quantity.NONE) {
      values.put(quantity.key, Numbers.plain(fault.size()));
    }
    for (Fault.Quantity detail : fault.kind().details) {
      values.put(detail.key, Numbers.plain(fault.detail(detail, Double.NaN)));
    }
    return values;
  }
}
