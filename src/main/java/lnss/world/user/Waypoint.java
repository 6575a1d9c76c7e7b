package lnss.world.user;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * One point of a path.
 *
 * @param place the unit vector up and the radius. Unlike latitude and longitude, these are smooth
 *     everywhere
 * @param attitude null unless the path gives one
 */
record Waypoint(double time, double[] place, long line, @Nullable Rotation attitude) {
  static Waypoint at(double time, Site site, long line) {
    double[] place = Arrays.copyOf(site.up(), 4);
    place[3] = Moon.RADIUS + site.heightM();
    return new Waypoint(time, place, line, null);
  }

  Waypoint facing(Rotation direction) {
    return new Waypoint(time, place, line, direction);
  }

  Vector3D position() {
    return new Vector3D(place[0], place[1], place[2]).scalarMultiply(place[3]);
  }

  double height() {
    return place[3] - Moon.RADIUS;
  }

  /** The mean rate of the place on the way to a later point. */
  double[] secant(Waypoint later) {
    return IntStream.range(0, 4)
        .mapToDouble(i -> (later.place[i] - place[i]) / (later.time - time))
        .toArray();
  }
}
