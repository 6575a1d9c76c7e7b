package lnss.config;

import java.nio.file.Path;
import java.util.Map;
import lnss.device.Recipe;
import lnss.io.Progress;
import lnss.moon.Site;
import lnss.moon.TimeScales;
import lnss.world.Horizon;
import lnss.world.LivePose;
import lnss.world.Motion;
import lnss.world.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * A user and its receiver. A station's place in the scenario's list is its number on the wire.
 *
 * @param stream stations with the same one get the same noise
 */
public record Station(
    String name, Place place, Device device, Map<Limit, Double> limits, int stream) {
  public static final String MAIN = "user";

  /**
   * The user follows the trajectory or live poses if there are any, and else stands at the site.
   */
  public record Place(
      Site site,
      double maskDeg,
      @Nullable Path trajectory,
      boolean livePose,
      @Nullable Path horizon) {
    public boolean moves() {
      return trajectory != null || livePose;
    }

    public Motion motion(Scenario scenario, Progress progress) {
      return trajectory != null
          ? new Trajectory(
              trajectory, TimeScales.fromUtc(scenario.start()), scenario.seconds(), progress)
          : livePose ? new LivePose() : Motion.standingAt(site);
    }

    public @Nullable Horizon skyline() {
      return horizon == null ? null : new Horizon(horizon);
    }
  }

  /**
   * The receiver at a station.
   *
   * @param base the station whose corrections it applies; empty for none
   * @param timeout for one epoch of a plug-in, in nanoseconds
   */
  public record Device(
      Recipe recipe,
      boolean external,
      String base,
      double mapHeight,
      double mapHeightSigma,
      long timeout) {}

  /** A second receiver on the same antenna, with another algorithm. */
  public Station twin(String itsName, Recipe recipe) {
    return new Station(
        itsName,
        place,
        new Device(
            recipe, false, device.base, device.mapHeight, device.mapHeightSigma, device.timeout),
        Map.of(),
        stream);
  }
}
