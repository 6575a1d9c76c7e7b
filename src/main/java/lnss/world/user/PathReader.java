package lnss.world.user;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.TextFile;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.jspecify.annotations.Nullable;

/** Streams the points of a path in one layout. Times are seconds from the start of the run. */
interface PathReader extends AutoCloseable {
  @Nullable Waypoint next();

  /** In place of that, for a receiver's log: its next answer, however wrong. */
  default @Nullable LoggedFix nextFix() {
    Waypoint point = next();
    return point == null
        ? null
        : new LoggedFix(point.time(), point.line()).place(point.position().toArray());
  }

  /** How the file was understood. Ask at its end. */
  String layout();

  /** How much it has passed over, and why; empty if nothing. Ask at its end. */
  default String leftOut() {
    return "";
  }

  /** Whether the file itself says that its times are GPS time. Ask after the first point. */
  default boolean namesGpsTime() {
    return false;
  }

  @Override
  void close();

  /**
   * Tells the layout of a vehicle's path from the content. The start is in TT nanoseconds since
   * J2000.
   */
  static PathReader open(Path file, long start, PathSettings settings) {
    PathReader reader = open(file, start, settings, false);
    return settings.speed() > 0 ? new AtSpeed(file, reader, settings.speed()) : reader;
  }

  /** The same for a receiver's log. */
  static PathReader openLog(Path file, long start) {
    return open(file, start, PathSettings.NONE, true);
  }

  private static PathReader open(Path file, long start, PathSettings settings, boolean isLog) {
    if (NmeaSentences.recognises(file)) {
      return new NmeaPath(file, start, isLog);
    }
    OtherFormats.refuse(file);
    Optional<Route> route = Route.read(file);
    if (route.isPresent()) {
      return new RoutePath(route.get(), start, settings, isLog);
    }
    List<String> head = TextFile.head(file);
    return RtklibPath.recognises(head)
        ? new RtklibPath(file, start)
        : new TablePath(file, head, start, settings, isLog);
  }

  /** A place from its degrees and metres, which must be those of a user. */
  static Site site(
      double latitude, double longitude, double height, Function<String, BadInput> problem) {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
      throw problem.apply(
          "the latitude must be from -90 to 90, and the longitude from -360 to 360.");
    }
    if (!(height >= Site.LOWEST && height <= Site.HIGHEST)) {
      throw problem.apply(
          "the height is "
              + Numbers.fixed(height / 1000, 1)
              + " km. It must be from -20 to 500 km above the 1737.4 km sphere.");
    }
    return new Site(latitude, longitude, height);
  }

  /** The same from ME metres. */
  static Site site(double[] position, Function<String, BadInput> problem) {
    double radius = Vectors.norm(position);
    if (radius > 6.3e6 && radius < 45e6) {
      throw problem.apply(
          "this point is "
              + Numbers.fixed(radius / 1000, 0)
              + " km from the centre: it lies on the Earth, or in orbit about it. Give a path in the Moon's ME axes.");
    }
    if (!(radius >= Moon.RADIUS + Site.LOWEST && radius <= Moon.RADIUS + Site.HIGHEST)) {
      throw problem.apply(
          "this point is "
              + Numbers.length(radius)
              + " from the Moon's centre. It must be from 20 km below the 1737.4 km sphere to 500 km above it: check the unit and the origin.");
    }
    return Site.of(position);
  }
}
