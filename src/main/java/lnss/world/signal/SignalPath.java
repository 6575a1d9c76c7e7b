package lnss.world.signal;

import java.util.List;
import lnss.world.ErrorBudget;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;

/**
 * The delay and power of signals at one antenna. Light time and relativity are solved in inertial
 * axes, with none of the receiver's code, so that a wrong sign cannot cancel itself.
 *
 * <p>Source: Ashby (2003), Relativity in the Global Positioning System, Living Reviews in
 * Relativity 6(1).
 */
public final class SignalPath {
  private static final double C = Moon.LIGHT_SPEED;

  final Antenna antenna;
  private final LinkBudget link;
  private final SignalEffect[] effects;
  private final double[] source = new double[6];
  private final double[] direction = new double[3];

  public SignalPath(Antenna antenna, ErrorBudget errors, List<SignalEffect> effects) {
    this.antenna = antenna;
    this.effects = effects.toArray(SignalEffect[]::new);
    link = new LinkBudget(errors);
  }

  /**
   * The signal that arrives some seconds after the epoch, by the receiver's clock. For a user that
   * does not accelerate, it is good to a millimetre within a second. False if the Moon is in the
   * way.
   */
  boolean trace(Spacecraft craft, double after, ReceivedSignal out) {
    double drifted = antenna.clockDrift() * after;
    double later = after - drifted / C;
    double distance = solveLightTime(craft, later);
    antenna.look(direction, out);
    if (out.up < antenna.limb) {
      return false;
    }
    double satelliteClock =
        craft.clockBias(antenna.reception + later - distance / C) - 2 * Vectors.radial(source) / C;
    out.prn = craft.prn();
    out.pseudorange = distance + (antenna.clockBias + drifted) - satelliteClock;
    out.pseudorangeRate = rate(craft, out);
    out.satelliteClock = satelliteClock - craft.clockJump();
    out.codeDelay = 0;
    out.carrierDelay = 0;
    out.reflection = 0;
    out.carrierToNoise =
        out.alongBoresight < antenna.cutoff ? 0 : link.carrierToNoise(distance, out.alongBoresight);
    for (SignalEffect effect : effects) {
      effect.apply(out, antenna);
    }
    return true;
  }

  /**
   * Finds the satellite's state at transmission. Over a flight, a parabola is good to a micrometre.
   */
  private double solveLightTime(Spacecraft craft, double later) {
    double[] user = antenna.inertial;
    double distance = 0;
    for (int pass = 0; pass < 3; pass++) {
      double dt = antenna.reception + later - distance * (1 / C);
      for (int i = 0; i < 3; i++) {
        source[i] = craft.state[i] + dt * (craft.state[i + 3] + dt * craft.acceleration[i] / 2);
        source[i + 3] = craft.state[i + 3] + dt * craft.acceleration[i];
        direction[i] = source[i] - (user[i] + later * user[i + 3]);
      }
      distance = Vectors.norm(direction);
    }
    for (int i = 0; i < 3; i++) {
      direction[i] /= distance;
    }
    return distance;
  }

  private double rate(Spacecraft craft, ReceivedSignal out) {
    double receding = 0;
    double following = 0;
    double radialRate = 0;
    for (int i = 0; i < 3; i++) {
      receding += direction[i] * source[i + 3];
      following += direction[i] * antenna.inertial[i + 3];
      radialRate += source[i + 3] * source[i + 3] + source[i] * craft.acceleration[i];
    }
    out.satelliteClockRate = craft.clockDrift() - 2 * radialRate / C;
    return (receding - following) / (1 + receding / C) / (1 + antenna.oscillator)
        + antenna.clockDrift()
        - craft.clockDrift()
        + 2 * radialRate / C;
  }
}
