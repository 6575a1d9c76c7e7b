package lnss.world.user;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.TimeScales;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Reads a whole path once, so that a point which no vehicle could reach stops a run before it
 * starts.
 */
final class PathAudit {
  /** Over the speed at which anything falls on the Moon, in m/s. */
  static final double FASTEST = 3000;

  /**
   * A point may stray from its neighbours by this acceleration, in m/s², and this many metres of
   * noise.
   */
  static final double STRONGEST = 50;

  private static final double NOISE = 200;

  private PathAudit() {}

  /** Returns the heights of the points that shape the path during the run. */
  static DoubleSummaryStatistics check(
      Path file, PathReader reader, long start, double seconds, Progress progress) {
    var heights = new DoubleSummaryStatistics();
    try (reader) {
      Waypoint first = reader.next();
      Waypoint before = null;
      Waypoint at = first;
      long count = 1;
      double fastest = 0;
      for (Waypoint next = reader.next();
          at != null && next != null;
          next = reader.next(), count++) {
        fastest = Math.max(fastest, speed(file, at, next));
        if (before != null) {
          requireSteady(file, before, at, next);
        }
        if (next.time() >= 0 && at.time() <= seconds) {
          heights.accept(at.height());
          heights.accept(next.height());
        }
        before = at;
        at = next;
      }
      if (first == null || at == null || count < 2) {
        throw new BadInput(
            file
                + " needs at least two rows with a position."
                + (reader.leftOut().isEmpty() ? "" : " Left out: " + reader.leftOut() + "."));
      }
      if (at.time() < 0 || first.time() > seconds) {
        throw new BadInput(
            span(file, first.time(), at.time(), seconds)
                + ". Make its times agree with the scenario's start"
                + (Math.abs(first.time()) < 3e9
                    ? "; if they are dates, set start = "
                        + TimeScales.toUtc(start + Math.round(first.time() * 1e3) * 1_000_000)
                    : "")
                + ".");
      }
      Site from = Site.of(first.position().toArray());
      progress.note(
          file
              + ": "
              + reader.layout()
              + (reader.leftOut().isEmpty() ? "" : " (left out: " + reader.leftOut() + ")")
              + "; "
              + count
              + " points from latitude "
              + Numbers.fixed(from.latitudeDeg(), 4)
              + "°, longitude "
              + Numbers.fixed(from.longitudeDeg(), 4)
              + "°, height "
              + Math.round(from.heightM())
              + " m, at up to "
              + Numbers.plain(Numbers.round(fastest, 2))
              + " m/s");
      warnIfShort(file, first.time(), at.time(), seconds, progress);
    }
    return heights;
  }

  static void warnIfShort(Path file, double from, double to, double seconds, Progress progress) {
    if (from > 0 || to < seconds) {
      progress.warn(span(file, from, to, seconds) + "; outside that the user stands still");
    }
  }

  private static String span(Path file, double from, double to, double seconds) {
    return file
        + " covers "
        + Numbers.plain(Math.rint(1e3 * from) / 1e3)
        + " s to "
        + Numbers.plain(Math.rint(1e3 * to) / 1e3)
        + " s of a run of "
        + Numbers.plain(seconds)
        + " s";
  }

  private static double speed(Path file, Waypoint from, Waypoint to) {
    if (to.time() <= from.time()) {
      throw BadInput.at(
          file,
          to.line(),
          "the time is not later than in the row before. Sort the rows by time and remove repeats.");
    }
    double distance = from.position().distance(to.position());
    double speed = distance / (to.time() - from.time());
    if (speed > FASTEST) {
      throw BadInput.at(
          file,
          to.line(),
          "the point is "
              + Numbers.length(distance)
              + " from the one before, which takes "
              + Numbers.length(speed)
              + "/s; the limit is 3 km/s. Remove the row if it is a logger's dropout, or check the units.");
    }
    if (Vectors.dot(from.place(), to.place()) < 0) {
      throw BadInput.at(
          file,
          to.line(),
          "the point is over 90 degrees from the one before. Check its signs, or add points between them.");
    }
    return speed;
  }

  private static void requireSteady(Path file, Waypoint before, Waypoint at, Waypoint after) {
    double in = at.time() - before.time();
    double out = after.time() - at.time();
    double stray =
        new Vector3D(out / (in + out), before.position(), in / (in + out), after.position())
            .distance(at.position());
    boolean zeros =
        at.place()[0] == 1
            && stray > 100e3
            && stray > 10 * before.position().distance(after.position());
    if (zeros || stray > NOISE + STRONGEST * in * out / 2) {
      throw BadInput.at(
          file,
          at.line(),
          "the path jumps by "
              + Numbers.length(stray)
              + (zeros
                  ? " to latitude 0, longitude 0 and back"
                  : " at this point or the next, as no vehicle could")
              + ". Remove the row if it is a logger's dropout or a bad fix.");
    }
  }
}
