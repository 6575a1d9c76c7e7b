package lnss;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import lnss.io.Spelling;
import lnss.world.Fault;

/** Seeded faults of every kind, as the keys of a {@code [[fault]]} table without its time. */
public final class RandomFaults {
  private RandomFaults() {}

  public static Map<String, String> of(Fault.Kind kind, Random random) {
    Map<String, String> keys = new LinkedHashMap<>();
    keys.put("kind", Spelling.of(kind));
    if (kind.target == Fault.Target.MESSAGE) {
      keys.put("message", Spelling.of(kind.messages().get(random.nextInt(kind.messages().size()))));
    } else if (kind.sensors().size() > 1) {
      keys.put("sensor", Spelling.of(kind.sensors().get(random.nextInt(kind.sensors().size()))));
    } else if (kind.takesPrn() && random.nextInt(4) > 0) {
      keys.put("prn", String.valueOf(1 + random.nextInt(8)));
    }
    if (kind == Fault.Kind.DROPPED_SAMPLES) {
      keys.put("duration", (1 + random.nextInt(200_000)) + "us");
    } else if (random.nextBoolean()) {
      keys.put("duration", (1 + random.nextInt(3_000_000)) + "ms");
    }
    Stream.concat(Stream.of(kind.quantity), kind.details.stream())
        .filter(quantity -> quantity != Fault.Quantity.NONE)
        .forEach(quantity -> keys.put(quantity.key, size(quantity, random)));
    return keys;
  }

  private static String size(Fault.Quantity quantity, Random random) {
    return switch (quantity) {
      case NONE -> "";
      case BIAS, CYCLES, OFFSET, FADING -> String.valueOf(random.nextDouble(-500, 500));
      case RATE, PROBABILITY, DRIFT, ACCELERATION, SPEED, ANGLE, SLIP, DUTY ->
          String.valueOf(random.nextDouble());
      case DROP, INTERFERENCE, LAG, PHASE -> String.valueOf(random.nextDouble(30));
      case BANDWIDTH, REPETITION -> String.valueOf(random.nextDouble(1e3, 1e6));
      case DELAY -> (1 + random.nextInt(200_000)) + "ms";
    };
  }

  /** The same keys as settings for that numbered table. */
  public static Stream<String> settings(int number, Map<String, String> keys) {
    return keys.entrySet().stream()
        .map(key -> "fault." + number + "." + key.getKey() + "=" + key.getValue());
  }
}
