package lnss.world.user;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A user that a vehicle simulator drives. It coasts between poses, and stands at the last one when
 * they stop.
 */
public final class LivePose implements Motion {
  /**
   * How many of the intervals between poses it coasts for, and the least and first such spans in
   * seconds.
   */
  private static final double INTERVALS = 3;

  private static final double LEAST_COAST = 1;
  private static final double FIRST_COAST = 60;

  /** An acceleration in m/s² that no lunar vehicle has, and that a carrier loop may not follow. */
  private static final double ROUGH = 30;

  private final Progress progress;
  private @Nullable PoseFollower follower;

  /** The seconds between the last two poses. */
  private double interval;

  private Vector3D position = Vector3D.ZERO;
  private Vector3D velocity = Vector3D.ZERO;
  private double time = Double.NaN;
  private @Nullable Rotation attitude;
  private double coast;
  private boolean stamped;

  public LivePose(Progress progress) {
    this.progress = progress;
  }

  /** From now on the user follows the poses smoothly, as radio samples need. */
  public void smooth() {
    follower = new PoseFollower();
  }

  /**
   * Takes a pose in JSON; one without {@code elapsed_s} is taken to be of now. False if it is
   * malformed.
   */
  public boolean take(String text, double now) {
    Json pose = Json.parse(text).orElseGet(Json::new);
    var site =
        new Site(
            pose.number("latitude_deg"), pose.number("longitude_deg"), pose.number("height_m"));
    var velocityEnu =
        new Vector3D(pose.number("east_mps"), pose.number("north_mps"), pose.number("up_mps"));
    double[] angles =
        Stream.of("roll_deg", "pitch_deg", "yaw_deg").mapToDouble(pose::number).toArray();
    long given = Arrays.stream(angles).filter(Double::isFinite).count();
    if (flaw(site, velocityEnu).isPresent()) {
      return false;
    }
    stamped = Double.isFinite(pose.number("elapsed_s"));
    take(
        site,
        velocityEnu,
        given == 3 ? Attitudes.ofAngles(site, angles[0], angles[1], angles[2]) : null,
        stamped ? pose.number("elapsed_s") : now);
    return true;
  }

  /** What makes a pose impossible, if anything does. A velocity of NaN is one that is not given. */
  public static Optional<String> flaw(Site site, Vector3D velocityEnu) {
    if (!(Math.abs(site.latitudeDeg()) <= 90)) {
      return Optional.of(
          "the latitude is " + site.latitudeDeg() + ". It must be from -90 to 90 degrees.");
    }
    if (!(Math.abs(site.longitudeDeg()) <= 360)) {
      return Optional.of(
          "the longitude is " + site.longitudeDeg() + ". It must be from -360 to 360 degrees.");
    }
    if (!(site.heightM() >= Site.LOWEST && site.heightM() <= Site.HIGHEST)) {
      return Optional.of(
          "the height is "
              + site.heightM()
              + ". It must be from "
              + Numbers.plain(Site.LOWEST)
              + " to "
              + Numbers.plain(Site.HIGHEST)
              + " m above the Moon's mean radius.");
    }
    return velocityEnu.getNorm() > PathAudit.FASTEST
        ? Optional.of(
            "the speed is "
                + velocityEnu.getNorm()
                + ". It must be at most "
                + Numbers.plain(PathAudit.FASTEST)
                + " m/s.")
        : Optional.empty();
  }

  /**
   * Takes a pose that has no {@link #flaw}, unless a later one has already been taken. Without an
   * attitude, the last one that was given holds.
   */
  public void take(Site site, Vector3D velocityEnu, @Nullable Rotation facing, double at) {
    if (at < time) {
      return;
    }
    attitude = facing == null ? attitude : facing;
    double[] axes = site.axes();
    var given =
        new Vector3D(
            IntStream.range(0, 3)
                .mapToDouble(
                    i ->
                        axes[i] * velocityEnu.getX()
                            + axes[i + 3] * velocityEnu.getY()
                            + axes[i + 6] * velocityEnu.getZ())
                .toArray());
    var next = new Vector3D(site.position());
    if (!given.isNaN()) {
      velocity = given;
      coast =
          at > time
              ? coastAfter(at - time)
              : Math.max(coast, Double.isNaN(time) ? FIRST_COAST : LEAST_COAST);
    } else if (at > time) {
      derive(next.subtract(position).scalarMultiply(1 / (at - time)), at - time);
    }
    interval = at > time ? at - time : interval;
    position = next;
    time = at;
  }

  /** One move may be a jump. Only a velocity that the move before bears out is carried forward. */
  private void derive(Vector3D moved, double span) {
    boolean possible = moved.getNorm() <= PathAudit.FASTEST;
    coast = possible && moved.distance(velocity) < moved.getNorm() / 2 ? coastAfter(span) : 0;
    velocity = possible ? moved : Vector3D.ZERO;
  }

  private static double coastAfter(double interval) {
    return Math.max(LEAST_COAST, INTERVALS * interval);
  }

  /** A simulator that stamps its poses takes part in the lockstep. */
  public boolean reaches(double t) {
    return stamped ? time >= t - 1e-6 : !Double.isNaN(time);
  }

  @Override
  public @Nullable Turning turning() {
    return attitude == null ? null : new Turning(attitude, Vector3D.ZERO);
  }

  @Override
  public LivePose livePose() {
    return this;
  }

  @Override
  public void state(double t, double[] out) {
    boolean moving = t - time <= coast + 1e-6;
    if (!moving && coast > 0) {
      progress.warn("poses came late or stopped, so the user stood still at the last one");
    }
    Vector3D rate = moving ? velocity : Vector3D.ZERO;
    System.arraycopy(position.add(t - time, rate).toArray(), 0, out, 0, 3);
    System.arraycopy(rate.toArray(), 0, out, 3, 3);
    if (follower != null) {
      follower.follow(t, interval, out);
      if (follower.acceleration > ROUGH) {
        progress.warn(
            "the poses jump, so the samples have accelerations of over "
                + Numbers.plain(ROUGH)
                + " m/s². Give each pose its elapsed_s and a velocity that agrees with the positions");
      }
    }
  }
}
