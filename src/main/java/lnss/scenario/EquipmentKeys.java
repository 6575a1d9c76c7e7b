package lnss.scenario;

import java.util.List;
import java.util.function.Function;
import lnss.api.Samples;
import lnss.api.SensorSuite;
import lnss.io.Durations;
import lnss.world.body.Equipment;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tables of a station's antenna and sensors. Each is absent unless its table is there.
 */
final class EquipmentKeys {
  /** The tables of the sensors. */
  static final List<String> SENSORS = List.of("imu", "altimeter", "odometer", "star_tracker");

  private static final double DEGREE = Math.toRadians(1);
  private static final double ARCSECOND = DEGREE / 3600;
  private static final double HOUR = 3600;
  private static final double ROOT_HOUR = 60;

  private final Section owner;
  private final long step;

  /**
   * @param owner the table that holds the station's {@code [receiver]}
   * @param step in nanoseconds
   */
  EquipmentKeys(Section owner, long step) {
    this.owner = owner;
    this.step = step;
  }

  /**
   * Reads them all.
   *
   * @param user the station's {@code [user]}
   * @param implied the kind of vehicle that its other keys imply, if they do
   * @param ground the height of level ground under the altimeter; NaN on terrain
   * @param riding whether the vehicle keeps its height above the ground
   */
  Equipment read(Section user, Equipment.@Nullable Kind implied, double ground, boolean riding) {
    Equipment.Kind kind =
        user.has("vehicle") ? user.choice("vehicle", null, Equipment.Kind.values()) : implied;
    Equipment.Mount mount = table("antenna", EquipmentKeys::mount);
    SensorSuite.Imu imu = table("imu", this::imu);
    SensorSuite.Altimeter altimeter = table("altimeter", table -> altimeter(table, ground));
    SensorSuite.Odometer odometer = table("odometer", this::odometer);
    SensorSuite.StarTracker tracker = table("star_tracker", this::starTracker);
    var suite =
        new SensorSuite(
            mount == null ? new double[3] : mount.leverArm().toArray(),
            altimeter != null && Double.isNaN(ground) && (!riding || kind == Equipment.Kind.LANDER),
            imu,
            altimeter,
            odometer,
            tracker);
    return new Equipment(
        kind,
        user.optional("heading_deg", 0, -360, 360),
        mount,
        SENSORS.stream().anyMatch(owner::mentions) ? suite : null);
  }

  private <T> @Nullable T table(String name, Function<Section, T> reader) {
    return owner.has(name) ? reader.apply(owner.table(name).countingWhenEmpty()) : null;
  }

  private static Equipment.Mount mount(Section table) {
    return new Equipment.Mount(
        new Vector3D(
            table.number("forward_m", 0, -30, 30),
            table.number("right_m", 0, -30, 30),
            table.number("down_m", 0, -30, 30)),
        table.number("tilt_deg", 0, -180, 180),
        table.number("cutoff_deg", 0, -90, 90));
  }

  /**
   * An error that is not given stays out of the resolved scenario, so that it follows the grade.
   */
  private SensorSuite.Imu imu(Section table) {
    ImuGrade grade = table.choice("grade", "tactical", ImuGrade.values());
    double interval = interval(table, 200, 10);
    double correlationTime =
        table.has("correlation_time")
            ? table.span("correlation_time", null, Durations.SECOND) / 1e9
            : 100;
    var gyro =
        new SensorSuite.Triad(
            table.optional("gyro_bias_deg_h", grade.gyroBias, 0, 36_000) * DEGREE / HOUR,
            table.optional("gyro_instability_deg_h", grade.gyroInstability, 0, 3600)
                * DEGREE
                / HOUR,
            correlationTime,
            table.optional("gyro_noise_deg_sqrt_h", grade.gyroNoise, 0, 60) * DEGREE / ROOT_HOUR,
            table.optional("gyro_scale_ppm", grade.scale, 0, 20_000) * 1e-6,
            table.optional("gyro_misalignment_mrad", grade.misalignment, 0, 20) * 1e-3,
            table.optional("gyro_quantum_rad", 0, 0, 0.001),
            table.optional("gyro_range_dps", 400, 0.001, 2000) * DEGREE);
    var accelerometer =
        new SensorSuite.Triad(
            table.optional("accelerometer_bias_mps2", grade.accelerometerBias, 0, 1),
            table.optional(
                "accelerometer_instability_mps2", grade.accelerometerInstability, 0, 0.1),
            correlationTime,
            table.optional("accelerometer_noise_mps_sqrt_h", grade.accelerometerNoise, 0, 10)
                / ROOT_HOUR,
            table.optional("accelerometer_scale_ppm", grade.scale, 0, 20_000) * 1e-6,
            table.optional("accelerometer_misalignment_mrad", grade.misalignment, 0, 20) * 1e-3,
            table.optional("accelerometer_quantum_mps", 0, 0, 0.01),
            table.optional("accelerometer_range_mps2", 400, 0.001, 2000));
    boolean placed = table.has("start_position_sigma_m") || table.has("start_velocity_sigma_mps");
    return new SensorSuite.Imu(
        interval,
        gyro,
        accelerometer,
        table.number("start_attitude_sigma_deg", 1, 0, 10) * DEGREE,
        placed ? table.number("start_position_sigma_m", 100, 0, 500) : Double.NaN,
        placed ? table.number("start_velocity_sigma_mps", 0.1, 0, 100) : Double.NaN);
  }

  private SensorSuite.Altimeter altimeter(Section table, double ground) {
    return new SensorSuite.Altimeter(
        interval(table, 10, 0.01),
        table.number("sigma_m", 2, 0, 1000),
        table.number("sigma_ppm", 0, 0, 100_000) * 1e-6,
        table.number("max_range_m", 3000, 1, 100_000),
        ground);
  }

  private SensorSuite.Odometer odometer(Section table) {
    return new SensorSuite.Odometer(
        interval(table, 10, 1),
        table.number("scale_error", 0.01, 0, 0.2),
        table.number("slip_sigma", 0, 0, 0.5),
        table.number("noise_mps", 0.01, 0, 10));
  }

  private SensorSuite.StarTracker starTracker(Section table) {
    return new SensorSuite.StarTracker(
        interval(table, 4, 0.01),
        table.number("cross_sigma_arcsec", 10, 0, 3600) * ARCSECOND,
        table.number("about_sigma_arcsec", 27, 0, 3600) * ARCSECOND);
  }

  /** In seconds. */
  private double interval(Section table, double usualHz, double leastHz) {
    double rate = table.number("rate_hz", usualHz, leastHz, 1000);
    if (rate * step / 1e9 > Samples.MAX) {
      throw new TooManySamples(
          table.problem(
              "rate_hz",
              "gives more than the limit of "
                  + Samples.MAX
                  + " samples in a step. "
                  + (leastHz * step / 1e9 > Samples.MAX ? "Shorten" : "Lower it, or shorten")
                  + " the step to "
                  + Durations.format(1_000_000 * (long) (Samples.MAX / rate * 1e3))
                  + "."));
    }
    return 1 / rate;
  }
}
