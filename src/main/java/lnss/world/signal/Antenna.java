package lnss.world.signal;

import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.body.Equipment;
import lnss.world.body.Platform;
import lnss.world.moon.Attitude;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import lnss.world.user.Motion;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** A user's antenna and the clock behind it, at the instant when that clock reads the epoch. */
public final class Antenna {
  /** Position and velocity in ME, and in MCI. */
  final double[] state = new double[6];

  final double[] inertial = new double[6];

  /** East, north and up, in ME. */
  final double[] axes = new double[9];

  /** Seconds from the epoch to that instant. */
  double reception;

  /** In metres. */
  double clockBias;

  /** The sine of the elevation at which the Moon's sphere ends. */
  double limb;

  /** The sine of the elevation over the antenna's ground plane below which it receives nothing. */
  final double cutoff;

  /** The seconds of samples that have been dropped. The clock counts samples, so it lacks them. */
  double dropped;

  /** The share by which the oscillator of the sampling runs fast. It is never steered. */
  double oscillator;

  private final Motion motion;
  private final @Nullable Platform platform;
  private final Attitude attitude;
  private final Faults faults;
  final DriftingClock clock;

  /** The attitude is the run's own, which is moved to each epoch before the antenna is. */
  public Antenna(
      Motion motion, Attitude attitude, ErrorBudget errors, Faults faults, long seed, int stream) {
    this.motion = motion;
    platform = motion instanceof Platform equipped ? equipped : null;
    Equipment.Mount mount = platform == null ? null : platform.mount();
    cutoff = mount == null ? Double.NEGATIVE_INFINITY : Math.sin(Math.toRadians(mount.cutoffDeg()));
    this.attitude = attitude;
    this.faults = faults;
    clock =
        new DriftingClock(
            errors.receiverClock(),
            new Noise(seed, errors.enabled(), "receiver clock", stream),
            5e-4,
            2e-8);
  }

  void advanceTo(double t) {
    clock.advanceTo(t);
    clock.steer(10);
    clockBias = clock.bias + faults.size(Fault.Kind.CLOCK_JUMP, 0);
    clockBias += Moon.LIGHT_SPEED * (oscillatorShare() * (t + dropped) - dropped);
    reception = -clockBias / Moon.LIGHT_SPEED;
    motion.state(t, state);
    // The vehicle is where its path is at the true time; or, with sensors, at the clock's reading.
    double early = platform != null && platform.isSensing() ? reception : 0;
    for (int i = 0; i < 3; i++) {
      state[i] -= early * state[i + 3];
    }
    attitude.toInertial(state, inertial);
    for (int i = 0; i < 3; i++) {
      inertial[i] += reception * inertial[i + 3];
      state[i] += reception * state[i + 3];
    }
    System.arraycopy(motion.axes(state), 0, axes, 0, 9);
    double grazing = Math.min(1, Moon.RADIUS / Vectors.norm(inertial));
    limb = -Math.sqrt(1 - grazing * grazing);
  }

  /** In metres a second. */
  double clockDrift() {
    return clock.drift + Moon.LIGHT_SPEED * oscillatorShare();
  }

  /** The share of each second on the clock by which the oscillator has put it ahead. */
  double oscillatorShare() {
    return oscillator / (1 + oscillator);
  }

  /** Turns an MCI direction into the signal's east, north and up. */
  void look(double[] direction, ReceivedSignal out) {
    double x = attitude.component(0, direction);
    double y = attitude.component(1, direction);
    double z = attitude.component(2, direction);
    out.east = axes[0] * x + axes[1] * y + axes[2] * z;
    out.north = axes[3] * x + axes[4] * y + axes[5] * z;
    out.up = axes[6] * x + axes[7] * y + axes[8] * z;
    out.alongBoresight =
        platform == null || platform.mount() == null
            ? out.up
            : platform.boresight().dotProduct(new Vector3D(x, y, z));
  }
}
