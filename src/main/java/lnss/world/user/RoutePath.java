package lnss.world.user;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TimeScales;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** A route as a path. Its lines are followed one after the other. */
final class RoutePath implements PathReader {
  /** Without times, a line must begin within this many metres of the end of the last. */
  private static final double JOINED = 1;

  private final Route route;
  private final long start;
  private final Iterator<Route.Point> points;
  private final boolean timed;
  private final boolean level;
  private final boolean grounded;
  private Route.@Nullable Point last;

  RoutePath(Route route, long start, PathSettings settings, boolean isLog) {
    this.route = route;
    this.start = start;
    grounded = settings.grounded();
    List<Route.Point> all = route.lines().stream().flatMap(List::stream).toList();
    if (isLog) {
      throw new BadInput(
          route.file()
              + " is "
              + route.format()
              + ", which is read as a path but not as a log. Name the receiver's NMEA, or a table.");
    }
    if (all.isEmpty()) {
      throw new BadInput(
          route.file()
              + " is "
              + route.format()
              + " without a line or a point. Draw the route as one line.");
    }
    points = all.iterator();
    timed = all.stream().anyMatch(point -> !point.time().isEmpty());
    level = all.stream().allMatch(point -> Double.isNaN(point.height()));
    if (!timed && settings.speed() == 0) {
      throw new BadInput(
          route.file()
              + " is "
              + route.format()
              + " without times. Set speed_mps beside trajectory.");
    }
    // A program that draws a route on the ground writes its heights as 0.
    boolean drawn = level || all.stream().allMatch(point -> point.height() == 0);
    if (drawn && settings.mapped() && !grounded) {
      throw new BadInput(
          route.file()
              + " gives no heights above the sphere, or only 0. Set height_above_ground_m, so that the user follows the map.");
    }
    for (int k = 1; k < route.lines().size() && !timed; k++) {
      requireJoined(route.lines().get(k - 1), route.lines().get(k).get(0));
    }
  }

  private void requireJoined(List<Route.Point> before, Route.Point next) {
    Route.Point end = before.get(before.size() - 1);
    if (Moon.RADIUS * new Vector3D(site(end).up()).distance(new Vector3D(site(next).up()))
        > JOINED) {
      throw problem(
          next,
          "another line begins here, away from the end of the last. Keep one route in the file.");
    }
  }

  @Override
  public @Nullable Waypoint next() {
    while (points.hasNext()) {
      Route.Point point = points.next();
      // A line often begins with the point that ended the last.
      boolean repeated =
          last != null && last.time().equals(point.time()) && site(last).equals(site(point));
      last = point;
      if (!repeated) {
        return Waypoint.at(timed ? time(point) : Double.NaN, site(point), point.line());
      }
    }
    return null;
  }

  private double time(Route.Point point) {
    if (point.time().isEmpty()) {
      throw problem(
          point, "this point has no time, though others have. Give each a time, or none.");
    }
    Instant utc =
        Dates.parse(point.time())
            .orElseThrow(() -> problem(point, "the time " + Dates.complaint(point.time())));
    return (TimeScales.fromUtc(utc) - start) / 1e9;
  }

  private Site site(Route.Point point) {
    if (Double.isNaN(point.height()) && !level && !grounded) {
      throw problem(
          point,
          "this point has no height, though others have. Give each a height, or set height_above_ground_m.");
    }
    return PathReader.site(
        point.latitude(),
        point.longitude(),
        Double.isNaN(point.height()) ? 0 : point.height(),
        what -> problem(point, what));
  }

  private BadInput problem(Route.Point point, String what) {
    return BadInput.at(route.file(), point.line(), what);
  }

  @Override
  public String layout() {
    return route.format()
        + ", its coordinates taken as lunar"
        + (level && !grounded ? ", and at a height of 0 since it gives none" : "");
  }

  @Override
  public void close() {}
}
