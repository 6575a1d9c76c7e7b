package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.io.Numbers;
import lnss.world.Fault;
import lnss.world.Truth;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Tells how far the faults of its sensors may have misled a sound device.
 *
 * <p>A fault that adds r sigmas of a sensor's white noise to each of n samples is a draw of that
 * noise with the length λ = r √n. By the Cauchy–Schwarz inequality, it moves no state of a linear
 * filter by more than λ times that state's sigma. So the bounds on the errors widen by λ, and a
 * small fault excuses little. The size of a stuck value's error is not known here, so its λ is
 * infinite.
 *
 * <p>Nothing is excused for a sensor that the device has never used. Nor is a gross fault of an
 * aiding sensor that it has used before, since that can be found at once against the IMU.
 */
final class SensorFaults {
  /** A fault is gross from so many sigmas of one sample's noise. */
  private static final double GROSS = 20;

  /** Below this λ, a fault cannot be told from the noise, and is no cause for an alert. */
  private static final double NOTICEABLE = 1;

  /** A fault of the IMU strikes all three axes. */
  private static final double AXES = Math.sqrt(3);

  /** The sum of λ over all faults so far. It never falls, since a heading may never recover. */
  double sigmas;

  /** Whether a noticeable fault is active, or was a short while ago. */
  boolean recent;

  /** The summed sizes of the IMU's bias faults so far, in rad/s and m/s². */
  double gyroBias;

  double accelerometerBias;

  private final @Nullable SensorSuite suite;

  /** When the device first said that it uses each sensor, in nanoseconds from the start. */
  private final Map<Sensor, Long> usedFrom = new EnumMap<>(Sensor.class);

  private double topSpeed;
  private @Nullable Fault firstNoticed;

  SensorFaults(@Nullable SensorSuite suite) {
    this.suite = suite;
  }

  /** Call it for each answered epoch, in order. The time is in nanoseconds from the start. */
  void follow(long now, List<Fault> timeline, Solution solution, Truth truth) {
    if (suite == null) {
      return;
    }
    for (Sensor sensor : Sensor.values()) {
      if (suite.has(sensor)
          && (solution.sensorUse[sensor.ordinal()] != Solution.SensorUse.UNUSED
              || (sensor == Sensor.IMU && !Double.isNaN(solution.imuBias[0])))) {
        usedFrom.putIfAbsent(sensor, now);
      }
    }
    topSpeed =
        Math.max(topSpeed, new Vector3D(truth.state[3], truth.state[4], truth.state[5]).getNorm());
    double sum = 0;
    recent = false;
    for (Fault fault : timeline) {
      double length = length(fault, now, suite);
      sum += length;
      if (length > NOTICEABLE) {
        recent |= now - fault.at() <= fault.duration() + RangeFaults.AFTERMATH;
        firstNoticed = firstNoticed == null ? fault : firstNoticed;
      }
    }
    sigmas = Math.max(sigmas, sum);
    gyroBias = Math.max(gyroBias, Math.toRadians(size(Fault.Kind.GYRO_BIAS, now, timeline) / 3600));
    accelerometerBias =
        Math.max(accelerometerBias, size(Fault.Kind.ACCELEROMETER_BIAS, now, timeline));
  }

  private static double size(Fault.Kind kind, long now, List<Fault> timeline) {
    return timeline.stream()
        .filter(fault -> fault.kind() == kind && fault.at() <= now)
        .mapToDouble(fault -> Math.abs(fault.size()))
        .sum();
  }

  /** Whether any fault so far has been noticeable. */
  boolean haveMisled() {
    return firstNoticed != null;
  }

  /** Whether the device has said that it uses that sensor. */
  boolean isUsed(Sensor sensor) {
    return usedFrom.containsKey(sensor);
  }

  /** The fault's λ up to that time, as far as it is excused. */
  private double length(Fault fault, long now, SensorSuite sheets) {
    Sensor sensor = fault.sensor();
    Long used = sensor == null ? null : usedFrom.get(sensor);
    if (sensor == null
        || used == null
        || now < fault.at()
        || fault.size() == 0
        || fault.kind() == Fault.Kind.DROPOUT) {
      return 0;
    }
    double ratio =
        fault.kind() == Fault.Kind.STUCK ? Double.POSITIVE_INFINITY : ratio(fault, sensor, sheets);
    if (sensor != Sensor.IMU && used < fault.at() && ratio >= GROSS) {
      return 0;
    }
    double seconds = Math.min(now - fault.at(), fault.duration()) / 1e9;
    return ratio * Math.sqrt(1 + seconds / interval(sensor, sheets));
  }

  /** The r of a bias or a slip. */
  private double ratio(Fault fault, Sensor sensor, SensorSuite sheets) {
    double size = Math.abs(fault.size());
    double root = Math.sqrt(interval(sensor, sheets));
    double ratio =
        switch (sensor) {
          case IMU, INITIAL_STATE ->
              fault.kind() == Fault.Kind.GYRO_BIAS
                  ? AXES
                      * root
                      * Math.toRadians(size / 3600)
                      / requireNonNull(sheets.imu()).gyro().randomWalk()
                  : AXES * root * size / requireNonNull(sheets.imu()).accelerometer().randomWalk();
          case ALTIMETER -> size / requireNonNull(sheets.altimeter()).sigma();
          case ODOMETER ->
              (fault.kind() == Fault.Kind.WHEEL_SLIP ? size * topSpeed : size)
                  / requireNonNull(sheets.odometer()).noise();
          case STAR_TRACKER ->
              Math.toRadians(size) / requireNonNull(sheets.starTracker()).crossSigma();
        };
    // Wheels without noise that slip at rest give 0 / 0.
    return Double.isNaN(ratio) ? 0 : ratio;
  }

  private static double interval(Sensor sensor, SensorSuite sheets) {
    return switch (sensor) {
      case IMU, INITIAL_STATE -> requireNonNull(sheets.imu()).interval();
      case ALTIMETER -> requireNonNull(sheets.altimeter()).interval();
      case ODOMETER -> requireNonNull(sheets.odometer()).interval();
      case STAR_TRACKER -> requireNonNull(sheets.starTracker()).interval();
    };
  }

  /** What the user must know, if the faults have weakened the checks. */
  Optional<String> caveat() {
    return Optional.ofNullable(firstNoticed)
        .map(
            fault ->
                "a fault ("
                    + fault
                    + ") may mislead a sound device. So from "
                    + Numbers.plain(fault.at() / 1e9)
                    + " s on, the checks "
                    + (Double.isFinite(sigmas)
                        ? "allow up to " + Numbers.fixed(sigmas, 0) + " more sigmas in"
                        : "do not judge")
                    + " the attitude, the biases, the stated sigmas and a fix with too few satellites. Use [limits] to bound those errors");
  }
}
