package lnss.rig.view;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Spelling;
import lnss.report.Chart;
import lnss.report.Page;
import lnss.report.TimeAxis;
import lnss.report.stats.Envelope;
import lnss.rig.score.InertialColumns;
import lnss.world.Truth;

/** The plots of a vehicle's attitude, its IMU's biases and the use of its sensors. */
final class InertialPlots {
  /** An error with its 3σ bound, on three axes. */
  private static final class Triple {
    private final List<Envelope> errors = Stream.generate(Envelope::new).limit(3).toList();
    private final List<Envelope> bounds = Stream.generate(Envelope::new).limit(3).toList();

    void add(double t, int axis, double error, double sigma) {
      errors.get(axis).add(t, error);
      bounds.get(axis).add(t, 3 * sigma);
    }
  }

  private final List<Sensor> sensors;
  private final Triple attitude = new Triple();
  private final List<Triple> biases = List.of(new Triple(), new Triple());
  private final Map<Sensor, Envelope> used = new EnumMap<>(Sensor.class);
  private final Map<Sensor, Envelope> rejected = new EnumMap<>(Sensor.class);
  private final Envelope signals = new Envelope();
  private boolean hasAttitude;
  private boolean hasBiases;
  private boolean hasUse;

  InertialPlots(SensorSuite suite) {
    sensors = InertialColumns.sensors(suite);
    sensors.forEach(sensor -> used.put(sensor, new Envelope()));
    sensors.forEach(sensor -> rejected.put(sensor, new Envelope()));
  }

  /** The time is in seconds since the start. */
  void add(double t, Fix fix, Truth truth) {
    Solution solution = fix.solution;
    double[] error = truth.attitudeError(solution.attitude).toArray();
    for (int i = 0; i < 3; i++) {
      attitude.add(t, i, Math.toDegrees(error[i]), Math.toDegrees(solution.attitudeSigma[i]));
    }
    for (int i = 0; i < solution.imuBias.length; i++) {
      double unit = i < 3 ? InertialColumns.DEG_H : 1000;
      biases
          .get(i / 3)
          .add(
              t,
              i % 3,
              unit * (solution.imuBias[i] - truth.imuBias[i]),
              unit * solution.imuBiasSigma[i]);
    }
    signals.add(t, fix.used > 0 ? sensors.size() + 1 : Double.NaN);
    for (int row = 0; row < sensors.size(); row++) {
      Solution.SensorUse use = solution.sensorUse[sensors.get(row).ordinal()];
      double level = sensors.size() - row;
      requireNonNull(used.get(sensors.get(row)))
          .add(t, use == Solution.SensorUse.USED ? level : Double.NaN);
      requireNonNull(rejected.get(sensors.get(row)))
          .add(t, use == Solution.SensorUse.REJECTED ? level : Double.NaN);
      hasUse |= use != Solution.SensorUse.UNUSED;
    }
    hasAttitude |= !Double.isNaN(error[0]);
    hasBiases |= !Double.isNaN(solution.imuBias[0] + truth.imuBias[0]);
  }

  void draw(Page page, TimeAxis time) {
    for (int i = 0; i < 3 && hasAttitude; i++) {
      String turn = InertialColumns.TURNS.get(i);
      draw(
          page.chart("Attitude error in " + turn, time.label(), "degrees"),
          attitude,
          i,
          turn,
          time);
    }
    for (int i = 0; i < 6 && hasBiases; i++) {
      String axis = List.of("forward", "right", "down").get(i % 3);
      Chart chart =
          page.chart(
              (i < 3 ? "Gyro" : "Accelerometer") + " bias error, " + axis,
              time.label(),
              i < 3 ? "degrees/h" : "mm/s²");
      draw(chart, biases.get(i / 3), i % 3, "estimate less truth", time);
    }
    if (hasUse) {
      List<String> rows = new ArrayList<>(List.of("satellites"));
      sensors.forEach(
          sensor -> rows.add(sensor == Sensor.IMU ? "IMU" : Spelling.of(sensor).replace('-', ' ')));
      page.chart("Use of the sensors", time.label(), "")
          .rows(rows)
          .dots("used", marks(Stream.concat(Stream.of(signals), used.values().stream()), time))
          .dots("rejected", marks(rejected.values().stream(), time));
    }
  }

  private static void draw(Chart chart, Triple triple, int axis, String name, TimeAxis time) {
    List<double[]> bound = triple.bounds.get(axis).points(time.seconds());
    chart
        .line(name, triple.errors.get(axis).points(time.seconds()))
        .line(
            "±3σ",
            Stream.of(
                    bound.stream(),
                    Stream.of(new double[] {0, Double.NaN}),
                    bound.stream().map(point -> new double[] {point[0], -point[1]}))
                .flatMap(points -> points)
                .toList());
  }

  private static List<double[]> marks(Stream<Envelope> series, TimeAxis time) {
    return series
        .flatMap(each -> each.points(time.seconds()).stream())
        .filter(point -> point[1] > 0)
        .toList();
  }
}
