package lnss.rig.score;

import java.util.Map;
import java.util.Optional;
import lnss.api.Sensor;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.scenario.Station;
import lnss.world.Truth;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Finds a vehicle that does not move along its forward axis, while the built-in inertial filter has
 * been told that it does. The filter would take the difference for its heading, and cannot know.
 */
final class SideSlipWatch {
  private static final double SIGMAS = 4;

  /** A body that settles after a jump in its track is back within this many nanoseconds. */
  private static final long LASTING = 10 * Durations.SECOND;

  /** So many epochs in a row are too many to have met such jumps by chance. */
  private static final int EPOCHS = 4;

  /** Below this speed in m/s, the filter learns nothing from the track. */
  private static final double CREEPING = 0.01;

  /** The angle that is warned of, in degrees; infinite if there is nothing to watch for. */
  private double limit = Double.POSITIVE_INFINITY;

  private long since;
  private int epochs;

  SideSlipWatch(Station station) {
    Map<String, String> settings = station.device().spec().settings();
    if (station.device().spec().isInertial()
        && (station.place().equipment().has(Sensor.ODOMETER)
            || "rover".equals(settings.get("dynamics")))) {
      limit = Math.max(1, SIGMAS * Double.parseDouble(settings.getOrDefault("side_slip_deg", "1")));
    }
  }

  /** Takes the truth at that many nanoseconds from the start, and gives at most one warning. */
  Optional<String> follow(long elapsed, Truth truth) {
    if (Double.isInfinite(limit) || Double.isNaN(truth.attitude[0])) {
      return Optional.empty();
    }
    Vector3D track =
        Attitudes.ofQuaternion(truth.attitude)
            .applyInverseTo(new Vector3D(truth.state[3], truth.state[4], truth.state[5]));
    double angle =
        Math.toDegrees(Math.atan2(Math.hypot(track.getY(), track.getZ()), Math.abs(track.getX())));
    since = epochs == 0 ? elapsed : since;
    epochs = track.getNorm() > CREEPING && angle > limit ? epochs + 1 : 0;
    if (epochs < EPOCHS || elapsed - since < LASTING) {
      return Optional.empty();
    }
    limit = Double.POSITIVE_INFINITY;
    return Optional.of(
        "the vehicle moves "
            + Numbers.fixed(angle, 0)
            + "° off its forward axis. With an odometer or rover dynamics, inertial assumes that it follows that axis, so its attitude may be far outside its sigmas. Set receiver.side_slip_deg to 90");
  }
}
