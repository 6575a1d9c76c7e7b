package lnss.world.body;

import java.util.Arrays;
import java.util.function.Function;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * An inertial measurement unit, whose increments are the integrals of the angular rate and of the
 * specific force in body axes. They are made from differences of attitude and of velocity, so they
 * hold where the acceleration jumps. Between two looks h seconds apart, with C the attitude midway,
 * ω the body's rates, and Ω the Moon's spin:
 *
 * <pre>{@code
 * Δθ = turn from the first attitude to the second − h² ω₁ × ω₂ / 12 + Cᵀ Ω h
 * Δv = Cᵀ (change of the ME velocity − h × acceleration of free fall)
 * }</pre>
 */
final class Imu extends Instrument {
  private final FreeFall freeFall;
  private final ImuTriad gyros;
  private final ImuTriad accelerometers;
  private Vector3D angle = Vector3D.ZERO;
  private Vector3D velocity = Vector3D.ZERO;

  Imu(
      SensorSuite.Imu sheet,
      FreeFall freeFall,
      Faults faults,
      boolean flawed,
      Function<String, Noise> noise) {
    super(Sensor.IMU, sheet.interval(), true, faults);
    this.freeFall = freeFall;
    gyros = new ImuTriad(sheet.gyro(), interval, flawed, noise.apply("gyros"));
    accelerometers =
        new ImuTriad(sheet.accelerometer(), interval, flawed, noise.apply("accelerometers"));
  }

  @Override
  void integrate(BodyState from, BodyState to) {
    double h = to.time() - from.time();
    Vector3D turn = Attitudes.turn(from.attitude(), to.attitude());
    Rotation midway = from.attitude().applyTo(Attitudes.ofVector(turn.scalarMultiply(0.5)));
    Vector3D falling =
        freeFall.acceleration(
            from.time() + h / 2,
            new Vector3D(0.5, from.position(), 0.5, to.position()),
            new Vector3D(0.5, from.velocity(), 0.5, to.velocity()));
    angle =
        angle
            .add(turn)
            .subtract(h * h / 12, from.rate().crossProduct(to.rate()))
            .add(h, midway.applyInverseTo(freeFall.spin));
    velocity =
        velocity.add(
            midway.applyInverseTo(to.velocity().subtract(from.velocity()).subtract(h, falling)));
  }

  @Override
  boolean read(BodyState body, double[] out) {
    gyros.measure(angle, Math.toRadians(fault(Fault.Kind.GYRO_BIAS)) / 3600, out, 0);
    accelerometers.measure(velocity, fault(Fault.Kind.ACCELEROMETER_BIAS), out, 3);
    angle = Vector3D.ZERO;
    velocity = Vector3D.ZERO;
    return true;
  }

  /** The present biases of the gyros and then of the accelerometers, with any fault. */
  void biases(double[] out) {
    Arrays.setAll(out, i -> i < 3 ? gyros.bias(i) : accelerometers.bias(i - 3));
  }
}
