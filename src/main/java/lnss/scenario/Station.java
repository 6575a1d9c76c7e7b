package lnss.scenario;

import java.util.Map;
import java.util.Set;
import lnss.api.Sensor;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;

/**
 * A user and its receiver. A station's place in the scenario's list is its number on the wire.
 *
 * @param stream stations with the same one get the same noise
 */
public record Station(
    String name, Place place, Device device, Map<Limit, Double> limits, int stream) {
  public static final String MAIN = "user";

  /**
   * The receiver at a station.
   *
   * @param base the station whose corrections it applies; empty for none
   * @param mapHeight NaN unless the scenario gives one
   * @param timeout for one epoch of a plug-in, in nanoseconds
   * @param maxSignals the most that one of its observations holds
   */
  public record Device(
      AlgorithmSpec spec,
      boolean external,
      String base,
      double mapHeight,
      double mapHeightSigma,
      long timeout,
      boolean measuresPhase,
      int maxSignals) {
    /** The keys of {@code [receiver]} that are not the algorithm's name or settings. */
    public static final Set<String> KEYS =
        Set.of(
            "jar",
            "external",
            "base",
            "map_height_m",
            "map_height_sigma_m",
            "timeout",
            "measure_phase");

    /** Whether it could position by carrier phase, relative to a base. */
    public boolean mayConverge() {
      return !base.isEmpty() && (!spec.isBuiltIn() || spec.usesCarrierCorrections());
    }

    /** The rig cannot know what an outside device runs, whatever it announces. */
    public String label() {
      return external ? "external" : spec.name();
    }
  }

  /** A second receiver on the same antenna, with another algorithm. */
  public Station twin(String itsName, AlgorithmSpec spec) {
    if (spec.isInertial() && !place.equipment().has(Sensor.IMU)) {
      throw new BadInput(
          "inertial needs an IMU. Add [imu] to the scenario, or --set imu.grade=tactical.");
    }
    return new Station(
        itsName,
        place,
        new Device(
            spec,
            false,
            device.base,
            device.mapHeight,
            device.mapHeightSigma,
            device.timeout,
            device.measuresPhase,
            device.maxSignals),
        Map.of(),
        stream);
  }
}
