package lnss.firmware.wire;

import lnss.api.Sensor;
import lnss.api.SensorSuite;
import org.jspecify.annotations.Nullable;

/** The block behind an announcement's settings that describes the vehicle's sensors. */
final class DataSheets {
  /** "SENS", which tells the block from any other bytes that may follow the settings. */
  private static final int TAG = 0x53454E53;

  private DataSheets() {}

  static Packet write(@Nullable SensorSuite suite, Packet out) {
    if (suite == null) {
      return out;
    }
    SensorSuite.Imu imu = suite.imu();
    SensorSuite.Altimeter altimeter = suite.altimeter();
    SensorSuite.Odometer odometer = suite.odometer();
    SensorSuite.StarTracker tracker = suite.starTracker();
    int flags = suite.mapsGround() ? 128 : 0;
    for (Sensor sensor : Sensor.values()) {
      flags |= suite.has(sensor) ? 1 << sensor.ordinal() : 0;
    }
    put(out.putInt(TAG).put(flags, 1), suite.leverArm());
    if (imu != null) {
      put(out, imu.interval());
      put(out, imu.gyro());
      put(out, imu.accelerometer());
      put(out, imu.attitudeSigma(), imu.positionSigma(), imu.velocitySigma());
    }
    if (altimeter != null) {
      put(
          out,
          altimeter.interval(),
          altimeter.sigma(),
          altimeter.relativeSigma(),
          altimeter.maxRange(),
          altimeter.groundHeight());
    }
    if (odometer != null) {
      put(out, odometer.interval(), odometer.scale(), odometer.slip(), odometer.noise());
    }
    if (tracker != null) {
      put(out, tracker.interval(), tracker.crossSigma(), tracker.aboutSigma());
    }
    return out;
  }

  private static void put(Packet out, SensorSuite.Triad triad) {
    put(
        out,
        triad.bias(),
        triad.instability(),
        triad.correlationTime(),
        triad.randomWalk(),
        triad.scale(),
        triad.misalignment(),
        triad.quantum(),
        triad.range());
  }

  private static void put(Packet out, double... values) {
    for (double value : values) {
      out.putDouble(value);
    }
  }

  /** Null if the block is absent. */
  static @Nullable SensorSuite read(Packet in) {
    if (in.remaining() < 4 || in.i32() != TAG) {
      return null;
    }
    int flags = in.u8();
    return new SensorSuite(
        new double[] {in.f64(), in.f64(), in.f64()},
        (flags & 128) != 0,
        has(flags, Sensor.IMU)
            ? new SensorSuite.Imu(in.f64(), triad(in), triad(in), in.f64(), in.f64(), in.f64())
            : null,
        has(flags, Sensor.ALTIMETER)
            ? new SensorSuite.Altimeter(in.f64(), in.f64(), in.f64(), in.f64(), in.f64())
            : null,
        has(flags, Sensor.ODOMETER)
            ? new SensorSuite.Odometer(in.f64(), in.f64(), in.f64(), in.f64())
            : null,
        has(flags, Sensor.STAR_TRACKER)
            ? new SensorSuite.StarTracker(in.f64(), in.f64(), in.f64())
            : null);
  }

  private static boolean has(int flags, Sensor sensor) {
    return (flags & 1 << sensor.ordinal()) != 0;
  }

  private static SensorSuite.Triad triad(Packet in) {
    return new SensorSuite.Triad(
        in.f64(), in.f64(), in.f64(), in.f64(), in.f64(), in.f64(), in.f64(), in.f64());
  }
}
