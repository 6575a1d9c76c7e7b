package lnss.rig.score;

import java.util.EnumMap;
import java.util.Map;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.report.stats.Distribution;
import lnss.world.Truth;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** The statistics that only a vehicle with sensors has, in constant memory. */
final class InertialScore {
  /** The 95 % point of the size of a standard normal draw. */
  private static final double INTERVAL = 1.959964;

  /** The sensors that the vehicle has, each with its fixes by {@link Solution.SensorUse}. */
  private final Map<Sensor, long[]> uses = new EnumMap<>(Sensor.class);

  private final Distribution attitude = new Distribution();
  private final Share attitudeInside = new Share();
  private final Share biasInside = new Share();

  /** Of the errors that came with a sigma, those within their 95 % interval. */
  private static final class Share {
    private long all;
    private long inside;

    void add(double error, double sigma) {
      all += Double.isNaN(error + sigma) ? 0 : 1;
      inside += Math.abs(error) <= INTERVAL * sigma ? 1 : 0;
    }

    double value() {
      return inside / (double) all;
    }
  }

  InertialScore(SensorSuite sensors) {
    InertialColumns.sensors(sensors)
        .forEach(sensor -> uses.put(sensor, new long[Solution.SensorUse.values().length]));
  }

  /** For a fix. */
  void add(Solution solution, Truth truth) {
    Vector3D error = truth.attitudeError(solution.attitude);
    attitude.add(Math.toDegrees(error.getNorm()));
    double[] axes = error.toArray();
    for (int i = 0; i < axes.length; i++) {
      attitudeInside.add(axes[i], solution.attitudeSigma[i]);
    }
    for (int i = 0; i < solution.imuBias.length; i++) {
      biasInside.add(solution.imuBias[i] - truth.imuBias[i], solution.imuBiasSigma[i]);
    }
    uses.forEach((sensor, counts) -> counts[solution.sensorUse[sensor.ordinal()].ordinal()]++);
  }

  ReceiverSummary.Inertial summary() {
    Map<Sensor, ReceiverSummary.SensorCounts> counts = new EnumMap<>(Sensor.class);
    uses.forEach(
        (sensor, own) ->
            counts.put(sensor, new ReceiverSummary.SensorCounts(own[0], own[1], own[2])));
    return new ReceiverSummary.Inertial(
        attitude.count(), attitude.errors(), attitudeInside.value(), biasInside.value(), counts);
  }
}
