package lnss.world.signal;

import java.util.ArrayList;
import java.util.List;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.moon.Moon;

/** The signals at one antenna at any instant, and not only at epochs. */
public final class Arrivals {
  /**
   * One signal, in metres and seconds.
   *
   * @param range the pseudorange of the code
   * @param carrierRange the pseudorange of the carrier
   * @param carrierToNoise of the direct ray, in hertz
   */
  public record Arrival(
      int prn,
      double range,
      double carrierRange,
      double rate,
      double carrierToNoise,
      List<Echo> echoes) {
    /** The same signal by way of an echo. The wavelength is in metres. */
    public Arrival along(Echo echo, double wavelength) {
      return new Arrival(
          prn,
          range + echo.lag,
          carrierRange - wavelength * echo.cycles,
          rate - wavelength * echo.fading,
          carrierToNoise * echo.power,
          List.of());
    }
  }

  /**
   * A second ray, relative to the direct one.
   *
   * @param lag of its code, m
   * @param cycles by which its carrier leads
   * @param fading the rate of that lead, Hz
   * @param power its share of the direct ray's
   */
  public record Echo(double lag, double cycles, double fading, double power) {}

  private final List<Spacecraft> fleet;
  private final SignalPath path;
  private final Faults faults;
  private final boolean perfectClocks;
  private final ReceivedSignal signal = new ReceivedSignal();

  /**
   * Make it before the world first moves. At the epochs, the clocks are then those of a run with
   * that step.
   *
   * @param faults those whose drops and echoes strike this antenna
   * @param perfectClocks whether the satellites keep true time, relativity and all, but for faults
   * @param oscillator the share by which the receiver's oscillator runs fast
   */
  public Arrivals(
      List<Spacecraft> fleet,
      SignalPath path,
      Faults faults,
      long stepNanos,
      boolean perfectClocks,
      double oscillator) {
    this.fleet = fleet;
    this.path = path;
    this.faults = faults;
    this.perfectClocks = perfectClocks;
    signal.separatesRays = true;
    path.antenna.oscillator = oscillator;
    path.antenna.clock.smoothOver(stepNanos);
    fleet.forEach(craft -> craft.clock.smoothOver(stepNanos));
  }

  /** When the receiver's clock reads t. The fleet is at t. */
  public List<Arrival> at(double t) {
    path.antenna.dropped = faults.dropped();
    path.antenna.advanceTo(t);
    // The mixer's oscillator runs on while samples are dropped.
    double carrierLead = Moon.LIGHT_SPEED * path.antenna.dropped;
    List<Arrival> arrivals = new ArrayList<>();
    for (Spacecraft craft : fleet) {
      if (path.trace(craft, 0, signal) && signal.carrierToNoise > 0) {
        double range = signal.pseudorange + (perfectClocks ? signal.satelliteClock : 0);
        arrivals.add(
            new Arrival(
                signal.prn,
                range + signal.codeDelay,
                range + signal.carrierDelay + carrierLead,
                signal.pseudorangeRate + (perfectClocks ? signal.satelliteClockRate : 0),
                signal.carrierToNoise,
                echoes(t)));
      }
    }
    return arrivals;
  }

  private List<Echo> echoes(double t) {
    List<Echo> echoes = new ArrayList<>();
    if (signal.reflection != 0) {
      double cycles =
          (signal.reflection < 0 ? 0.5 : 0) - signal.reflectionLag / LinkBudget.WAVELENGTH;
      echoes.add(new Echo(signal.reflectionLag, cycles, 0, signal.reflection * signal.reflection));
    }
    for (Fault fault : faults.striking(Fault.Kind.ECHO, signal.prn)) {
      double fading = fault.detail(Fault.Quantity.FADING, 0);
      echoes.add(
          new Echo(
              fault.size(),
              fault.detail(Fault.Quantity.PHASE, 0) / 360 + fading * (t - fault.at() / 1e9),
              fading,
              StrictMath.pow(10, -fault.detail(Fault.Quantity.DROP, 0) / 10)));
    }
    return echoes;
  }
}
