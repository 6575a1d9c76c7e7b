package lnss.world.user;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import lnss.io.BadInput;
import lnss.io.Numbers;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Gives times to a route that has none, so that it is followed from the start at one speed. Each
 * leg is divided, which confines the slowing at a corner to the seconds around it.
 */
final class AtSpeed implements PathReader {
  private static final double PIECE_SECONDS = 2;
  private static final int MOST_PIECES = 500;

  /** Points closer than this many metres count as one. */
  private static final double SAME_PLACE = 1e-3;

  private final Path file;
  private final PathReader route;
  private final double speed;
  private final Deque<Waypoint> ahead = new ArrayDeque<>();
  private @Nullable Waypoint reached;

  AtSpeed(Path file, PathReader route, double speed) {
    this.file = file;
    this.route = route;
    this.speed = speed;
  }

  @Override
  public @Nullable Waypoint next() {
    while (ahead.isEmpty()) {
      Waypoint next = route.next();
      if (next == null) {
        return null;
      }
      if (!Double.isNaN(next.time())) {
        throw BadInput.at(
            file,
            next.line(),
            "the path has times, which speed_mps would contradict. Remove speed_mps, or the times.");
      }
      if (reached == null) {
        ahead.add(new Waypoint(0, next.place(), next.line(), next.attitude()));
      } else {
        divide(reached, next);
      }
    }
    reached = ahead.getLast();
    return ahead.remove();
  }

  /** Along the great circle, with a steady climb. */
  private void divide(Waypoint from, Waypoint to) {
    double angle = Vector3D.angle(from.position(), to.position());
    double length =
        Math.hypot(angle * (from.place()[3] + to.place()[3]) / 2, to.height() - from.height());
    if (angle > Math.PI / 2) {
      throw BadInput.at(
          file,
          to.line(),
          "the point is over 90 degrees from the one before. Check its signs, or add points between them.");
    }
    int pieces =
        length < SAME_PLACE
            ? 0
            : (int) Math.min(MOST_PIECES, Math.ceil(length / speed / PIECE_SECONDS));
    for (int k = 1; k <= pieces; k++) {
      double share = (double) k / pieces;
      double[] place = new double[4];
      for (int i = 0; i < 4; i++) {
        place[i] =
            i == 3 || angle < 1e-7
                ? from.place()[i] + share * (to.place()[i] - from.place()[i])
                : (Math.sin((1 - share) * angle) * from.place()[i]
                        + Math.sin(share * angle) * to.place()[i])
                    / Math.sin(angle);
      }
      Rotation attitude =
          from.attitude() == null || to.attitude() == null
              ? null
              : Turning.between(from.attitude(), to.attitude(), 1, share).attitude();
      ahead.add(new Waypoint(from.time() + share * length / speed, place, to.line(), attitude));
    }
  }

  @Override
  public String layout() {
    return route.layout() + ", followed at " + Numbers.plain(speed) + " m/s";
  }

  @Override
  public void close() {
    route.close();
  }
}
