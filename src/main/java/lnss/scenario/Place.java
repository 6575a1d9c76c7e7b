package lnss.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lnss.io.Progress;
import lnss.world.body.Equipment;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Environment;
import lnss.world.terrain.Horizon;
import lnss.world.terrain.HorizonReader;
import lnss.world.terrain.NamedSite;
import lnss.world.terrain.Obstruction;
import lnss.world.terrain.RayCaster;
import lnss.world.terrain.Scenery;
import lnss.world.terrain.Terrain;
import lnss.world.user.Course;
import lnss.world.user.LivePose;
import lnss.world.user.Motion;
import lnss.world.user.OverTerrain;
import lnss.world.user.PathSettings;
import org.jspecify.annotations.Nullable;

/**
 * Where a user is. It follows the trajectory, the course or live poses if there are any, and else
 * stands at the site.
 *
 * @param aboveGround its height over the terrain; NaN if the site or the path gives its height
 * @param routeSpeed in m/s, along a trajectory that has no times; otherwise 0
 */
public record Place(
    Site site,
    @Nullable NamedSite named,
    double aboveGround,
    double maskDeg,
    @Nullable Path trajectory,
    double routeSpeed,
    @Nullable Course course,
    boolean livePose,
    @Nullable Path horizon,
    double antennaHeight,
    Equipment equipment) {
  private static final int ROUTE_POINTS = 2000;

  /** Every half degree, as {@code lnss horizon} writes it. */
  public static final int AZIMUTHS = 720;

  public boolean moves() {
    return trajectory != null || course != null || livePose;
  }

  /** Where a user that does not move stands, on the maps if there are any. */
  public Site standing(Terrain terrain) {
    if (terrain.isEmpty() || Double.isNaN(aboveGround)) {
      return site;
    }
    double[] state = new double[6];
    new OverTerrain(Motion.standingAt(site), terrain, aboveGround, Progress.NONE).state(0, state);
    return new Site(site.latitudeDeg(), site.longitudeDeg(), Vectors.norm(state) - Moon.RADIUS);
  }

  public Motion motion(Environment environment, double seconds, Progress progress) {
    Terrain terrain = environment.terrain();
    if (!moves()) {
      Site standing = standing(terrain);
      new OverTerrain(Motion.standingAt(standing), terrain, Double.NaN, progress)
          .state(0, new double[6]);
      return Motion.standingAt(standing);
    }
    Motion own =
        course != null
            ? course.from(site)
            : trajectory == null
                ? new LivePose(progress)
                : Motion.along(
                    trajectory,
                    environment,
                    seconds,
                    progress,
                    new PathSettings(
                        !Double.isNaN(aboveGround),
                        !terrain.isEmpty(),
                        routeSpeed,
                        equipment.needsAttitude()));
    return terrain.isEmpty() ? own : new OverTerrain(own, terrain, aboveGround, progress);
  }

  /** For one thread. */
  public Obstruction obstruction(Terrain terrain, Progress progress) {
    Obstruction near =
        fixedHorizon(terrain, progress).map(Obstruction.class::cast).orElse(Obstruction.NONE);
    if (terrain.isEmpty()) {
      return near;
    }
    Site from = moves() ? site : standing(terrain);
    return near.and(
        moves() ? new RayCaster(terrain) : terrain.horizon(from.position(), from.axes(), AZIMUTHS));
  }

  /** The user's own file; or else, without maps, that of its named site. */
  private Optional<Horizon> fixedHorizon(Terrain terrain, Progress progress) {
    return horizon != null
        ? Optional.of(HorizonReader.read(horizon, progress))
        : Optional.ofNullable(terrain.isEmpty() ? named : null).map(NamedSite::horizon);
  }

  /**
   * Reads its files and goes along its route, so that what is wrong with either shows before a
   * study.
   */
  public void survey(Environment environment, double seconds, Progress progress) {
    // With terrain, the scenery's route reads the path.
    if (environment.terrain().isEmpty()) {
      motion(environment, seconds, progress).close();
    }
    scenery(environment, seconds, progress);
  }

  public Scenery scenery(Environment environment, double seconds, Progress progress) {
    Terrain terrain = environment.terrain();
    List<double[]> route =
        livePose || terrain.isEmpty() ? List.of() : route(environment, seconds, progress);
    warnOfEdge(terrain, route, progress);
    return new Scenery(fixedHorizon(terrain, progress).orElse(null), terrain, route);
  }

  private List<double[]> route(Environment environment, double seconds, Progress progress) {
    List<double[]> route = new ArrayList<>();
    try (Motion motion = motion(environment, seconds, progress)) {
      for (int k = 0; k < (moves() ? ROUTE_POINTS : 1); k++) {
        double[] state = new double[6];
        motion.state(seconds * k / (ROUTE_POINTS - 1), state);
        route.add(state);
      }
    }
    return route;
  }

  /** Once, for the first of some points of the route that needs it. */
  private void warnOfEdge(Terrain terrain, List<double[]> route, Progress progress) {
    boolean told = false;
    for (int k = 0;
        k < route.size() && !told;
        k += k + 1 == route.size() ? 1 : Math.min(ROUTE_POINTS / 10, route.size() - 1 - k)) {
      told = terrain.warnOfEdge(route.get(k), maskDeg, progress);
    }
  }
}
