package lnss.rig.acceptance;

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

  public String describe() {
    return vehicle.users
        + "; up to "
        + maxSignals
        + " signals; "
        + (base ? "also as a base" : "not as a base");
  }
}
