package lnss.rig.replay;

import java.util.EnumMap;
import java.util.Map;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.firmware.wire.SensorData;
import lnss.io.CsvWriter;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.rig.score.InertialColumns;
import lnss.world.Truth;
import lnss.world.user.Attitudes;
import org.jspecify.annotations.Nullable;

/** One receiver's sensor data as a table for each sensor, with the true attitude beside them. */
final class SensorTables implements AutoCloseable {
  private static final String QUATERNION = "qw,qx,qy,qz";

  private final OutputFolder folder;
  private final Map<Sensor, CsvWriter> tables = new EnumMap<>(Sensor.class);
  private @Nullable CsvWriter truths;

  /** A table is opened by its first row, so a run without sensors leaves none. */
  SensorTables(OutputFolder folder) {
    this.folder = folder;
  }

  private static String columns(Sensor sensor) {
    return switch (sensor) {
      case IMU -> "dtheta_x_rad,dtheta_y_rad,dtheta_z_rad,dv_x_mps,dv_y_mps,dv_z_mps";
      case ALTIMETER -> "range_m";
      case ODOMETER -> "distance_m";
      case STAR_TRACKER -> QUATERNION;
      case INITIAL_STATE -> QUATERNION + ",x_m,y_m,z_m,vx_mps,vy_mps,vz_mps";
    };
  }

  /** Each value gets as many digits as it takes to read it back exactly. */
  void add(Measurements epoch) {
    for (Sensor sensor : SensorData.SENSORS) {
      Samples samples = epoch.samples(sensor);
      for (int i = 0; i < samples.count(); i++) {
        CsvWriter table =
            tables.computeIfAbsent(
                sensor,
                own ->
                    new CsvWriter(
                        folder.file(Spelling.of(own) + ".csv"), "elapsed_s," + columns(own)));
        table.seconds(Math.round(samples.time(i) * 1e9));
        for (int k = 0; k < sensor.width; k++) {
          double value = samples.value(i, k);
          table.word(
              Double.isNaN(value)
                  ? ""
                  : sensor == Sensor.INITIAL_STATE
                      ? Double.toString(value)
                      : Float.toString((float) value));
        }
        table.endRow();
      }
    }
  }

  /** The time is in nanoseconds since the start. */
  void add(long elapsed, Truth truth) {
    if (truth.skipped || Double.isNaN(truth.attitude[0])) {
      return;
    }
    if (truths == null) {
      truths =
          new CsvWriter(
              folder.file("attitude.csv"),
              "elapsed_s,"
                  + QUATERNION
                  + ",roll_deg,pitch_deg,yaw_deg,gyro_bias_x_deg_h,gyro_bias_y_deg_h,gyro_bias_z_deg_h,accelerometer_bias_x_mps2,accelerometer_bias_y_mps2,accelerometer_bias_z_mps2");
    }
    truths.seconds(elapsed);
    for (double part : truth.attitude) {
      truths.fixed(part, 12);
    }
    for (double angle : Attitudes.toAngles(truth.axes, Attitudes.ofQuaternion(truth.attitude))) {
      truths.fixed(angle, 9);
    }
    for (int i = 0; i < truth.imuBias.length; i++) {
      truths.fixed(truth.imuBias[i] * (i < 3 ? InertialColumns.DEG_H : 1), i < 3 ? 6 : 10);
    }
    truths.endRow();
  }

  @Override
  public void close() {
    tables.values().forEach(CsvWriter::close);
    if (truths != null) {
      truths.close();
    }
  }
}
