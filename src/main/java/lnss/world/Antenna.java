package lnss.world;

import java.util.List;
import lnss.moon.Attitude;
import lnss.moon.Moon;
import lnss.moon.Vectors;
import lnss.wire.Observation;
import org.jspecify.annotations.Nullable;

/**
 * What one user truly measures. The signal's path is solved in inertial axes, with none of the
 * receiver's code, so that a wrong sign cannot cancel itself.
 */
public final class Antenna {
  private static final double C = Moon.LIGHT_SPEED;

  private final List<Spacecraft> fleet;
  private final Motion motion;
  private final @Nullable Horizon horizon;
  private final Faults faults;
  private final LinkBudget link;
  private final DriftingClock clock;
  private final Noise[] tracking;
  private final double[] user = new double[6];
  private final double[] source = new double[6];
  private final double[] direction = new double[3];

  /** Antennas with the same {@code stream} and place measure the same. */
  public Antenna(
      List<Spacecraft> fleet,
      Motion motion,
      @Nullable Horizon horizon,
      ErrorBudget errors,
      Faults faults,
      long seed,
      int stream) {
    this.fleet = fleet;
    this.motion = motion;
    this.horizon = horizon;
    this.faults = faults;
    link = new LinkBudget(errors);
    clock =
        new DriftingClock(
            errors.receiverClock(),
            new Noise(seed, errors.enabled(), "receiver clock", stream),
            5e-4,
            2e-8);
    tracking =
        fleet.stream()
            .map(craft -> new Noise(seed, errors.enabled(), "tracking", stream, craft.prn()))
            .toArray(Noise[]::new);
  }

  /**
   * Measures at the instant when the receiver's clock reads t. The fleet and the attitude are at t.
   */
  public void measure(double t, Attitude attitude, Observation out, Truth truth) {
    clock.advanceTo(t);
    clock.steer(10);
    double bias = clock.bias + faults.size(Fault.Kind.CLOCK_JUMP, 0);
    double reception = -bias / C;
    motion.state(t, truth.state);
    attitude.toInertial(truth.state, user);
    for (int i = 0; i < 3; i++) {
      user[i] += reception * user[i + 3];
      truth.state[i] += reception * truth.state[i + 3];
    }
    System.arraycopy(motion.axes(truth.state), 0, truth.axes, 0, 9);
    double grazing = Math.min(1, Moon.RADIUS / Vectors.norm(user));
    double limb = -Math.sqrt(1 - grazing * grazing);
    int n = 0;
    for (int k = 0; k < tracking.length; k++) {
      Spacecraft craft = fleet.get(k);
      double distance = solveLightTime(craft, reception);
      double x = attitude.component(0, direction);
      double y = attitude.component(1, direction);
      double z = attitude.component(2, direction);
      double east = truth.local(0, x, y, z);
      double north = truth.local(1, x, y, z);
      double up = truth.local(2, x, y, z);
      if (up < limb) {
        continue;
      }
      // Drawn before faults and terrain have their say, so that those leave later noise as it was.
      double rangeNoise = tracking[k].gaussian();
      double dopplerNoise = tracking[k].gaussian();
      int prn = craft.prn();
      double cn0 =
          link.carrierToNoise(distance, up)
              * (faults.isQuiet()
                  ? 1
                  : StrictMath.pow(10, -faults.size(Fault.Kind.CN0_DROP, prn) / 10));
      if (cn0 < LinkBudget.THRESHOLD
          || faults.size(Fault.Kind.OUTAGE, prn) > 0
          || (horizon != null && horizon.hides(east, north, up))) {
        continue;
      }
      out.prn[n] = prn;
      out.issue[n] = craft.issue();
      out.cn0[n] = 10 * Math.log10(cn0);
      out.rangeSigma[n] = LinkBudget.rangeSigma(cn0);
      out.dopplerSigma[n] = LinkBudget.dopplerSigma(cn0);
      double satelliteClock =
          craft.clockBias(reception - distance / C) - 2 * Vectors.radial(source) / C;
      out.range[n] =
          distance
              + bias
              - satelliteClock
              + faults.rangeError(prn)
              + out.rangeSigma[n] * rangeNoise;
      out.doppler[n] =
          -(rangeRate(craft) + faults.size(Fault.Kind.RANGE_RAMP, prn)) / LinkBudget.WAVELENGTH
              + out.dopplerSigma[n] * dopplerNoise;
      truth.prn[n] = prn;
      truth.sky[4 * n] = (float) east;
      truth.sky[4 * n + 1] = (float) north;
      truth.sky[4 * n + 2] = (float) up;
      truth.sky[4 * n + 3] = (float) out.cn0[n];
      n++;
    }
    out.count = n;
    truth.count = n;
  }

  /**
   * Finds the satellite's state at transmission. Over a flight, a parabola is good to a micrometre.
   */
  private double solveLightTime(Spacecraft craft, double reception) {
    double distance = 0;
    for (int pass = 0; pass < 3; pass++) {
      double dt = reception - distance * (1 / C);
      for (int i = 0; i < 3; i++) {
        source[i] = craft.state[i] + dt * (craft.state[i + 3] + dt * craft.acceleration[i] / 2);
        source[i + 3] = craft.state[i + 3] + dt * craft.acceleration[i];
        direction[i] = source[i] - user[i];
      }
      distance = Vectors.norm(direction);
    }
    for (int i = 0; i < 3; i++) {
      direction[i] /= distance;
    }
    return distance;
  }

  private double rangeRate(Spacecraft craft) {
    double receding = 0;
    double following = 0;
    double radialRate = 0;
    for (int i = 0; i < 3; i++) {
      receding += direction[i] * source[i + 3];
      following += direction[i] * user[i + 3];
      radialRate += source[i + 3] * source[i + 3] + source[i] * craft.acceleration[i];
    }
    return (receding - following) / (1 + receding / C)
        + clock.drift
        - craft.clockDrift()
        + 2 * radialRate / C;
  }
}
