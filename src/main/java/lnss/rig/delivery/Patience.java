package lnss.rig.delivery;

import lnss.scenario.Scenario;

/**
 * How long the rig waits for an answer, in nanoseconds.
 *
 * @param startTimeout for a party that has yet to answer in this run
 * @param deviceTimeout for a party that has answered before
 * @param deviceSeen whether the user's device has just answered another run, as in a suite
 */
public record Patience(long startTimeout, long deviceTimeout, boolean deviceSeen) {
  /** A device that has been seen is not waited for as if it were new. */
  public static Patience of(Scenario.Loop loop, boolean deviceSeen) {
    return new Patience(
        deviceSeen ? Math.min(loop.startTimeout(), loop.deviceTimeout()) : loop.startTimeout(),
        loop.deviceTimeout(),
        deviceSeen);
  }
}
