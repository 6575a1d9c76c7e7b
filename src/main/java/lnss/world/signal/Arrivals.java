package lnss.world.signal;

import java.util.ArrayList;
import java.util.List;

/** The signals at one antenna at any instant, and not only at epochs. */
public final class Arrivals {
  /**
   * One signal, in metres and seconds.
   *
   * @param range the pseudorange of the code
   * @param carrierRange the pseudorange of the carrier
   * @param carrierToNoise in hertz
   */
  public record Arrival(
      int prn, double range, double carrierRange, double rate, double carrierToNoise) {}

  private final List<Spacecraft> fleet;
  private final SignalPath path;
  private final boolean perfectClocks;
  private final ReceivedSignal signal = new ReceivedSignal();

  /**
   * Make it before the world first moves. At the epochs, the clocks are then those of a run with
   * that step.
   *
   * @param perfectClocks whether the satellites keep true time, relativity and all, but for faults
   */
  public Arrivals(List<Spacecraft> fleet, SignalPath path, long stepNanos, boolean perfectClocks) {
    this.fleet = fleet;
    this.path = path;
    this.perfectClocks = perfectClocks;
    path.antenna.clock.smoothOver(stepNanos);
    fleet.forEach(craft -> craft.clock.smoothOver(stepNanos));
  }

  /** When the receiver's clock reads t. The fleet is at t. */
  public List<Arrival> at(double t) {
    path.antenna.advanceTo(t);
    List<Arrival> arrivals = new ArrayList<>();
    for (Spacecraft craft : fleet) {
      if (path.trace(craft, 0, signal) && signal.carrierToNoise > 0) {
        double range = signal.pseudorange + (perfectClocks ? signal.satelliteClock : 0);
        arrivals.add(
            new Arrival(
                signal.prn,
                range + signal.codeDelay,
                range + signal.carrierDelay,
                signal.pseudorangeRate + (perfectClocks ? signal.satelliteClockRate : 0),
                signal.carrierToNoise));
      }
    }
    return arrivals;
  }
}
