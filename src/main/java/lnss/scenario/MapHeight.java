package lnss.scenario;

import java.util.DoubleSummaryStatistics;
import lnss.world.Noise;

/**
 * The height that a receiver is told for height aiding and cold starts, and its sigma, in metres.
 */
public record MapHeight(double height, double sigma) {
  /**
   * Unless the scenario gives it, that of the site, or the middle of the path's with their spread
   * in its sigma; and as wrong as a map of that sigma would be.
   */
  public static MapHeight of(Scenario scenario, Station station, DoubleSummaryStatistics path) {
    Station.Device device = station.device();
    if (!Double.isNaN(device.mapHeight())) {
      return new MapHeight(device.mapHeight(), device.mapHeightSigma());
    }
    double offset =
        station.place().equipment().antennaLift()
            + device.mapHeightSigma()
                * new Noise(scenario.seed(), scenario.errors().enabled(), "map", station.stream())
                    .gaussian();
    return path.getCount() == 0
        ? new MapHeight(station.place().site().heightM() + offset, device.mapHeightSigma())
        : new MapHeight(
            (path.getMin() + path.getMax()) / 2 + offset,
            Math.hypot(device.mapHeightSigma(), (path.getMax() - path.getMin()) / 2));
  }
}
