package lnss.world.body;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.io.Progress;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.Truth;
import lnss.world.orbit.Environment;
import lnss.world.user.Attitudes;
import lnss.world.user.Motion;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** A vehicle with all that is fixed to it. As a motion, it is that of the antenna. */
public final class Platform implements Motion {
  private final Motion path;
  private final Equipment equipment;
  private final Body body;
  private final List<Instrument> instruments = new ArrayList<>();
  private final Samples[] samples =
      Stream.of(Sensor.values()).map(Samples::new).toArray(Samples[]::new);
  private @Nullable Imu imu;
  private boolean sensing;
  private @Nullable BodyState now;
  private Vector3D boresight = Vector3D.ZERO;

  /**
   * Mounts the equipment on a vehicle that follows that path. Its sensors are off as yet.
   *
   * @param environment with the forces that the path was flown under
   * @param flawed whether the sensors have their errors
   * @param noise gives the stream of each named source
   */
  public Platform(
      Motion path,
      Equipment equipment,
      Environment environment,
      Faults faults,
      boolean flawed,
      Function<String, Noise> noise,
      Progress progress) {
    this.path = path;
    this.equipment = equipment;
    body = new Body(path, equipment, environment, progress);
    SensorSuite suite = equipment.sensors();
    if (suite != null && suite.imu() != null) {
      imu = new Imu(suite.imu(), new FreeFall(environment), faults, flawed, noise);
      instruments.add(imu);
      instruments.add(new InitialState(suite.imu(), faults, noise.apply("initial state")));
    }
    if (suite != null && suite.altimeter() != null) {
      instruments.add(
          new Altimeter(
              suite.altimeter(), environment.terrain(), faults, noise.apply("altimeter")));
    }
    if (suite != null && suite.odometer() != null) {
      instruments.add(new Odometer(suite.odometer(), faults, noise.apply("odometer")));
    }
    if (suite != null && suite.starTracker() != null) {
      instruments.add(new StarTracker(suite.starTracker(), faults, noise.apply("star tracker")));
    }
    instruments.forEach(instrument -> samples[instrument.sensor.ordinal()] = instrument.samples);
  }

  /** Call it before the first epoch of a run whose receiver gets the sensors' samples. */
  public void switchOnSensors() {
    sensing = !instruments.isEmpty();
  }

  /**
   * Whether its sensors are on. They sample by the receiver's clock, so the path's times are then
   * readings of that clock too.
   */
  public boolean isSensing() {
    return sensing;
  }

  /** Those that have not been taken away yet. */
  public Samples samples(Sensor sensor) {
    return samples[sensor.ordinal()];
  }

  @Override
  public void state(double t, double[] out) {
    Equipment.Mount mount = equipment.mount();
    if (!sensing && mount == null) {
      path.state(t, out);
      return;
    }
    body.approach(t);
    for (Instrument next = firstDue(t); next != null; next = firstDue(t)) {
      next.look(body.at(next.due()));
    }
    now = body.at(t);
    Vector3D arm = mount == null ? Vector3D.ZERO : mount.leverArm();
    Rotation attitude = now.attitude();
    System.arraycopy(now.position().add(attitude.applyTo(arm)).toArray(), 0, out, 0, 3);
    System.arraycopy(
        now.velocity().add(attitude.applyTo(now.rate().crossProduct(arm))).toArray(), 0, out, 3, 3);
    if (mount != null) {
      double tilt = Math.toRadians(mount.tiltDeg());
      boresight = attitude.applyTo(new Vector3D(FastMath.sin(tilt), 0, -FastMath.cos(tilt)));
    }
  }

  /** The instrument that looks at the body next; null if none does by that time. */
  private @Nullable Instrument firstDue(double t) {
    Instrument first = null;
    double time = Math.nextUp(t);
    for (int i = 0; i < instruments.size() && sensing; i++) {
      double due = instruments.get(i).due();
      if (due < time) {
        first = instruments.get(i);
        time = due;
      }
    }
    return first;
  }

  /** Null for an antenna that stays level. */
  public Equipment.@Nullable Mount mount() {
    return equipment.mount();
  }

  /** The direction of the mounted antenna's boresight at the last state, in ME axes. */
  public Vector3D boresight() {
    return boresight;
  }

  /** Adds the attitude and the IMU's biases at the last state, if the sensors are on. */
  public void describe(Truth truth) {
    if (sensing) {
      Attitudes.toQuaternion(requireNonNull(now).attitude(), truth.attitude);
    }
    if (sensing && imu != null) {
      imu.biases(truth.imuBias);
    }
  }

  @Override
  public double[] axes(double[] state) {
    return path.axes(state);
  }
}
