package lnss.world.user;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import lnss.io.Progress;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A path through the points of a file, by cubic Hermite pieces. It rests before the first and after
 * the last.
 */
public final class Trajectory implements Motion {
  private final PathReader reader;
  private final DoubleSummaryStatistics heights;
  private final double[] value = new double[4];
  private final double[] rate = new double[4];

  /** The current piece's two points, one before them and two after, as far as there are any. */
  private final List<Waypoint> window = new ArrayList<>();

  private int piece;
  private double now;
  private double[] fromSlope;
  private double[] toSlope;

  /** The start is in TT nanoseconds since J2000. */
  public Trajectory(
      Path file, long start, double seconds, Progress progress, PathSettings settings) {
    heights =
        PathAudit.check(file, PathReader.open(file, start, settings), start, seconds, progress);
    reader = PathReader.open(file, start, settings);
    readAhead();
    double[] secant = window.get(0).secant(window.get(1));
    toSlope = window.size() > 2 ? Tangents.inner(window, 1) : secant;
    fromSlope = Tangents.outer(secant, toSlope);
  }

  private void readAhead() {
    while (window.size() < piece + 4) {
      Waypoint next = reader.next();
      if (next == null) {
        return;
      }
      window.add(next);
    }
  }

  @Override
  public DoubleSummaryStatistics heights() {
    return heights;
  }

  @Override
  public void state(double t, double[] out) {
    while (t > window.get(piece + 1).time() && window.size() > piece + 2) {
      if (piece == 0) {
        piece++;
      } else {
        window.remove(0);
      }
      readAhead();
      fromSlope = toSlope;
      toSlope =
          window.size() > piece + 2
              ? Tangents.inner(window, piece + 1)
              : Tangents.outer(window.get(piece).secant(window.get(piece + 1)), fromSlope);
    }
    now = t;
    Waypoint from = window.get(piece);
    Waypoint to = window.get(piece + 1);
    double span = to.time() - from.time();
    double x = Math.max(0, Math.min(span, t - from.time()));
    for (int i = 0; i < 4; i++) {
      double secant = (to.place()[i] - from.place()[i]) / span;
      double square = (3 * secant - 2 * fromSlope[i] - toSlope[i]) / span;
      double cube = (fromSlope[i] + toSlope[i] - 2 * secant) / (span * span);
      value[i] = from.place()[i] + x * (fromSlope[i] + x * (square + x * cube));
      rate[i] =
          t < from.time() || t > to.time() ? 0 : fromSlope[i] + x * (2 * square + 3 * x * cube);
    }
    double length = Vectors.norm(value);
    double stretch = Vectors.dot(value, rate) / (length * length);
    for (int i = 0; i < 3; i++) {
      out[i] = value[3] * value[i] / length;
      out[i + 3] = (rate[3] * value[i] + value[3] * (rate[i] - stretch * value[i])) / length;
    }
  }

  /** The vehicle turns steadily from each point's attitude to the next. */
  @Override
  public @Nullable Turning turning() {
    Waypoint from = window.get(piece);
    Waypoint to = window.get(piece + 1);
    if (from.attitude() == null || to.attitude() == null) {
      return null;
    }
    return now < from.time() || now > to.time()
        ? new Turning(now < from.time() ? from.attitude() : to.attitude(), Vector3D.ZERO)
        : Turning.between(
            from.attitude(), to.attitude(), to.time() - from.time(), now - from.time());
  }

  @Override
  public void close() {
    reader.close();
  }
}
