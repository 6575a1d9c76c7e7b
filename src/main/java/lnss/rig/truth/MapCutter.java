package lnss.rig.truth;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import lnss.api.SensorSuite;
import lnss.firmware.receiver.MapTile;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Noise;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import lnss.world.terrain.Scenery;
import lnss.world.terrain.Terrain;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the receiver's own map from the terrain. It gets a region and errors of its own, and never
 * the route.
 */
final class MapCutter {
  /** Metres around the route, or cells if those are more. */
  private static final double MARGIN = 1000;

  private static final int MARGIN_CELLS = 8;

  /** Between its points, a mean of four independent errors has this share of their sigma. */
  private static final double SMOOTHING = 2.0 / 3;

  private MapCutter() {}

  /**
   * Null unless the user rides on the terrain and is not told its height, or flies over it with an
   * altimeter. The map of the first gives the antenna's height, and that of the second the
   * ground's.
   */
  static @Nullable MapTile cut(Scenario scenario, Station station, Scenery scenery) {
    Place place = station.place();
    Terrain terrain = scenery.terrain();
    SensorSuite sensors = place.equipment().sensors();
    double beam =
        sensors != null && sensors.mapsGround()
            ? requireNonNull(sensors.altimeter()).maxRange()
            : 0;
    boolean riding =
        !Double.isNaN(place.aboveGround()) && Double.isNaN(station.device().mapHeight());
    List<Vector3D> route =
        (scenery.route().isEmpty() ? List.of(place.site().position()) : scenery.route())
            .stream()
                .filter(
                    state ->
                        beam == 0
                            || place.livePose()
                            || Vectors.norm(state) - Moon.RADIUS - terrain.height(state) < beam)
                .map(state -> new Vector3D(state[0], state[1], state[2]).normalize())
                .toList();
    if (terrain.isEmpty() || route.isEmpty() || (beam == 0 && !riding)) {
      return null;
    }
    double clearance = beam > 0 ? 0 : place.aboveGround() + place.equipment().antennaLift();
    var noise =
        new Noise(scenario.seed(), scenario.errors().enabled(), "map tile", station.stream());
    double fine = terrain.spacing(route.get(0).toArray());
    double margin = Math.max(Math.max(MARGIN, beam), MARGIN_CELLS * fine);
    Vector3D middle = route.stream().reduce(Vector3D::add).orElseThrow().normalize();
    // Its centre must not give a standing user away.
    Vector3D centre =
        middle
            .add(margin / Moon.RADIUS * (noise.uniform() - 0.5), middle.orthogonal())
            .add(
                margin / Moon.RADIUS * (noise.uniform() - 0.5),
                middle.crossProduct(middle.orthogonal()))
            .normalize();
    double reach =
        margin + Moon.RADIUS * route.stream().mapToDouble(centre::distance).max().orElseThrow();
    int side = (int) Math.min(MapTile.MAX_SIDE, Math.ceil(4 * reach / fine) + 1);
    double spacing = 2 * reach / (side - 1);
    double[] axes = Site.of(centre.toArray()).axes();
    ToDoubleBiFunction<Double, Double> truth =
        (column, row) ->
            clearance
                + terrain.height(
                    direction(
                        axes,
                        (column - (side - 1) / 2.0) * spacing,
                        (row - (side - 1) / 2.0) * spacing));
    float[] heights = new float[side * side];
    for (int k = 0; k < heights.length; k++) {
      heights[k] =
          (float) truth.applyAsDouble((double) (k % side), (double) Math.floorDiv(k, side));
    }
    // What lies between its points is an error of the map too.
    double lost =
        IntStream.range(0, heights.length - side - 1)
            .filter(k -> k % side < side - 1 && k % 7 == 0)
            .mapToDouble(
                k ->
                    truth.applyAsDouble(k % side + 0.5, (double) Math.floorDiv(k, side) + 0.5)
                        - (heights[k] + heights[k + 1] + heights[k + side] + heights[k + side + 1])
                            / 4)
            .filter(Double::isFinite)
            .map(error -> error * error)
            .average()
            .orElse(0);
    double sigma = station.device().mapHeightSigma();
    for (int k = 0; k < heights.length; k++) {
      heights[k] += (float) (sigma / SMOOTHING * noise.gaussian());
    }
    return new MapTile(axes, side, spacing, Math.sqrt(sigma * sigma + lost), heights);
  }

  private static double[] direction(double[] axes, double east, double north) {
    double up = Math.sqrt(Moon.RADIUS * Moon.RADIUS - east * east - north * north);
    return IntStream.range(0, 3)
        .mapToDouble(i -> east * axes[i] + north * axes[3 + i] + up * axes[6 + i])
        .toArray();
  }
}
