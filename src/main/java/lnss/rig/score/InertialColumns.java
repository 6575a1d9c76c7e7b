package lnss.rig.score;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.io.RowSink;
import lnss.io.Spelling;
import lnss.world.Truth;

/** The columns that epochs.csv gains for a vehicle with sensors. */
public final class InertialColumns {
  /** The names of the turns about the body's forward, right and down axes. */
  public static final List<String> TURNS = List.of("roll", "pitch", "yaw");

  /** Degrees an hour in one radian a second. */
  public static final double DEG_H = Math.toDegrees(3600);

  private static final List<String> USES =
      Stream.of(Solution.SensorUse.values()).map(Spelling::of).toList();

  private final List<Sensor> sensors;
  private final boolean imu;

  InertialColumns(SensorSuite suite) {
    sensors = sensors(suite);
    imu = suite.has(Sensor.IMU);
  }

  /** Those of the suite that sample throughout a run. */
  public static List<Sensor> sensors(SensorSuite suite) {
    return Stream.of(Sensor.values())
        .filter(sensor -> sensor != Sensor.INITIAL_STATE && suite.has(sensor))
        .toList();
  }

  /** With a comma before each name. */
  String header() {
    var header = new StringBuilder(",qw,qx,qy,qz");
    TURNS.forEach(turn -> header.append(",#_error_deg,#_sigma_deg".replace("#", turn)));
    for (int i = 0; i < 6 && imu; i++) {
      String name = (i < 3 ? "gyro" : "accelerometer") + "_bias_" + "xyz".charAt(i % 3);
      header.append(
          ",#_$,#_error_$,#_sigma_$".replace("#", name).replace("$", i < 3 ? "deg_h" : "mps2"));
    }
    sensors.forEach(sensor -> header.append(',').append(sensor.name().toLowerCase(Locale.ROOT)));
    return header.toString();
  }

  void write(Solution solution, Truth truth, RowSink row) {
    for (double part : solution.attitude) {
      row.fixed(part, 8);
    }
    double[] error = truth.attitudeError(solution.attitude).toArray();
    for (int i = 0; i < 3; i++) {
      row.fixed(Math.toDegrees(error[i]), 6).fixed(Math.toDegrees(solution.attitudeSigma[i]), 6);
    }
    for (int i = 0; i < 6 && imu; i++) {
      double unit = i < 3 ? DEG_H : 1;
      int decimals = i < 3 ? 4 : 8;
      row.fixed(unit * solution.imuBias[i], decimals)
          .fixed(unit * (solution.imuBias[i] - truth.imuBias[i]), decimals)
          .fixed(unit * solution.imuBiasSigma[i], decimals);
    }
    boolean fix = solution.status == Solution.Status.FIX;
    sensors.forEach(
        sensor -> row.word(fix ? USES.get(solution.sensorUse[sensor.ordinal()].ordinal()) : ""));
  }
}
