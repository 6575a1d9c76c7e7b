package lnss.rig.acceptance;

import java.util.Collection;
import java.util.List;
import lnss.api.Measurements;

/**
 * What a device is meant for, and so what it is tested on.
 *
 * @param maxSignals the most signals that an observation may hold
 * @param base whether it must also work as a base
 */
public record Scope(Vehicle vehicle, int maxSignals, boolean base) {
  /** A device with few channels still hears this many satellites' ephemerides. */
  private static final int FEWEST_SATELLITES = 24;

  public static final Scope PLAIN = new Scope(Vehicle.ROVER, Measurements.MAX_SIGNALS, false);

  /** The size of the largest constellation that it is tested with. */
  public int maxSatellites() {
    return Math.max(FEWEST_SATELLITES, maxSignals);
  }

  /**
   * Of some scenario keys, those that change what a device is tested on, and not just how it is
   * run.
   */
  public static List<String> narrowing(Collection<String> keys) {
    return keys.stream()
        .filter(
            key ->
                !key.matches(
                    "seed|format|receiver\\.(?!base$|measure_phase$).*|rig\\.\\w+_timeout|checks\\.(require|consistency)|limits\\.max_latency.*"))
        .map(key -> key.replaceFirst("\\.\\d+\\..*", ""))
        .distinct()
        .toList();
  }

  public String describe() {
    return vehicle.users
        + "; up to "
        + maxSignals
        + " signals; "
        + (base ? "also as a base" : "not as a base");
  }
}
