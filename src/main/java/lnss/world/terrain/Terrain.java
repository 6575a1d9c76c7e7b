package lnss.world.terrain;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.map.ElevationMap;
import lnss.world.map.Grid;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * The ground, from any number of maps. Of those that have a height for a point, the finest counts.
 * Thread-safe.
 */
public final class Terrain {
  public static final Terrain NONE = new Terrain(List.of());

  /** Of the antenna above the ground, in metres, where the scenario gives no height. */
  public static final double ANTENNA = 2;

  /** The Moon's highest ground, in metres. */
  private static final double SUMMIT = 10_800;

  private static final long MOST_MEMORY = 512L << 20;

  /** A map, and a cap of the sphere that holds all of it. */
  record Layer(ElevationMap map, double[] centre, double radius) {
    static Layer of(ElevationMap map) {
      Grid grid = map.grid();
      var centre = new Vector3D(grid.direction(grid.width() / 2.0, grid.height() / 2.0));
      return new Layer(
          map,
          centre.toArray(),
          1.05
              * IntStream.range(0, 33 * 33)
                  .mapToDouble(
                      k ->
                          Vector3D.angle(
                              centre,
                              new Vector3D(
                                  grid.direction(
                                      k % 33 * (grid.width() + 1) / 32.0 - 1,
                                      (double) Math.floorDiv(k, 33) * (grid.height() + 1) / 32
                                          - 1))))
                  .max()
                  .orElseThrow());
    }
  }

  /** Finest first. */
  final List<Layer> layers;

  private Terrain(List<Layer> layers) {
    this.layers = layers;
  }

  /** Their tiles share a quarter of the heap. */
  public static Terrain open(List<Path> files, Progress progress) {
    long memory =
        Math.min(MOST_MEMORY, Runtime.getRuntime().maxMemory() / 4) / Math.max(1, files.size());
    List<ElevationMap> maps =
        files.stream()
            .map(file -> ElevationMap.open(file, memory))
            .sorted(Comparator.comparingDouble(map -> map.grid().spacing()))
            .toList();
    maps.forEach(map -> progress.note(map.describe()));
    maps.forEach(map -> map.doubt().ifPresent(progress::warn));
    return new Terrain(maps.stream().map(Layer::of).toList());
  }

  public boolean isEmpty() {
    return layers.isEmpty();
  }

  /** Under any ME vector, in metres above the sphere; NaN where no map has it. */
  public double height(double[] place) {
    return height(place[0], place[1], place[2], layers.size(), new double[2]);
  }

  /** From the finest so many maps alone. */
  double height(double x, double y, double z, int maps, double[] cell) {
    double height = Double.NaN;
    for (int i = 0; i < maps && Double.isNaN(height); i++) {
      ElevationMap map = layers.get(i).map;
      map.grid().locate(x, y, z, cell);
      height = map.height(cell[0], cell[1]);
    }
    return height;
  }

  /** That of the map which counts there; of the coarsest, if none does. */
  public double spacing(double[] place) {
    int maps = 1;
    while (maps < layers.size()
        && Double.isNaN(height(place[0], place[1], place[2], maps, new double[2]))) {
      maps++;
    }
    return layers.get(maps - 1).map.grid().spacing();
  }

  /** The skyline from an ME position, at that many azimuths from the north of its axes. */
  public Horizon horizon(double[] position, double[] axes, int azimuths) {
    return Horizon.of(new RayCaster(this).skyline(position, axes, azimuths, Horizon.LOWEST));
  }

  /**
   * Warns if the maps end so near that the Moon's highest mountain, standing there, would show
   * above both the horizon and that many degrees. True if it did.
   */
  public boolean warnOfEdge(double[] position, double floorDeg, Progress progress) {
    double[] axes = Site.of(position).axes();
    double radius = Vectors.norm(position);
    double[] skyline = new RayCaster(this).skyline(position, axes, 24, floorDeg);
    double nearest = Double.POSITIVE_INFINITY;
    double[] place = new double[3];
    for (int k = 0; k < skyline.length; k++) {
      double azimuth = 2 * Math.PI * k / skyline.length;
      for (double u = 1e-5;
          (Moon.RADIUS + SUMMIT) * (1 - skyline[k] * u) > radius * Math.sqrt(1 + u * u) && u < 1;
          u *= 1.1) {
        for (int i = 0; i < 3; i++) {
          place[i] =
              axes[6 + i] + u * (Math.sin(azimuth) * axes[i] + Math.cos(azimuth) * axes[3 + i]);
        }
        if (layers.stream().noneMatch(layer -> holds(layer.map.grid(), place))) {
          nearest = Math.min(nearest, u * Moon.RADIUS);
          break;
        }
      }
    }
    if (Double.isFinite(nearest)) {
      progress.warn(
          "the maps end "
              + Numbers.length(nearest)
              + " from the user, and terrain beyond could hide satellites. Add a wider map to data.terrain");
    }
    return Double.isFinite(nearest);
  }

  private static boolean holds(Grid grid, double[] place) {
    double[] cell = new double[2];
    grid.locate(place[0], place[1], place[2], cell);
    return Math.abs(cell[0] - (grid.width() - 1) / 2.0) <= grid.width() / 2.0
        && Math.abs(cell[1] - (grid.height() - 1) / 2.0) <= grid.height() / 2.0;
  }
}
