package lnss.world.user;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import lnss.world.orbit.EphemerisFormat;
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

  /** The attitude at the time of the last {@link #state}, if its path or its poses give one. */
  default @Nullable Turning turning() {
    return null;
  }

  /** The live poses that drive it, if any do. */
  default @Nullable LivePose livePose() {
    return null;
  }

  @Override
  default void close() {}

  /** Along the path in a file, whose layout is told from its content. */
  static Motion along(
      Path file,
      Environment environment,
      double seconds,
      Progress progress,
      PathSettings settings) {
    // A log may open with binary messages, which no reader of text would get past.
    boolean isNmea = NmeaSentences.recognises(file);
    if (!isNmea) {
      OtherFormats.refuse(file);
    }
    if (isNmea || !EphemerisFormat.recognises(file)) {
      return new Trajectory(file, environment.sky().start(), seconds, progress, settings);
    }
    if (settings.speed() > 0) {
      throw new BadInput(
          file + " is an ephemeris, whose times speed_mps would contradict. Remove speed_mps.");
    }
    return new EphemerisPath(file, environment, seconds, progress);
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
