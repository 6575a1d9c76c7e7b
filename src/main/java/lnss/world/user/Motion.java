package lnss.world.user;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import lnss.io.Progress;
import lnss.io.TextFile;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import org.jspecify.annotations.Nullable;

/** Where a user is. Times are seconds from the start, and never go back. */
public interface Motion extends AutoCloseable {
  /** ME position and velocity. */
  void state(double t, double[] out);

  /** East, north and up at that state. */
  default double[] axes(double[] state) {
    return Site.of(state).axes();
  }

  /** Those that it is known to have during the run; none, unless it follows a file. */
  default DoubleSummaryStatistics heights() {
    return new DoubleSummaryStatistics();
  }

  /** The live poses that drive it, if any do. */
  default @Nullable LivePose livePose() {
    return null;
  }

  @Override
  default void close() {}

  /**
   * Along the path in a file, whose layout is told from its content.
   *
   * @param grounded whether the terrain will give its heights, so that a table may lack them
   */
  static Motion along(
      Path file, Environment environment, double seconds, Progress progress, boolean grounded) {
    return EphemerisPath.recognises(TextFile.head(file))
        ? new EphemerisPath(file, environment, seconds, progress)
        : new Trajectory(file, environment.sky().start(), seconds, progress, grounded);
  }

  static Motion standingAt(Site site) {
    double[] resting = Arrays.copyOf(site.position(), 6);
    double[] axes = site.axes();
    return new Motion() {
      @Override
      public void state(double t, double[] out) {
        System.arraycopy(resting, 0, out, 0, 6);
      }

      @Override
      public double[] axes(double[] state) {
        return axes;
      }
    };
  }
}
