package lnss.world.map;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Numbers;
import lnss.world.moon.Moon;
import org.jspecify.annotations.Nullable;

/**
 * One map's heights above the sphere. Tiles are read when they are needed, and only so many are
 * kept. Thread-safe.
 */
public final class ElevationMap {
  /** No ground on the Moon is further from the sphere, in metres. */
  public static final double RELIEF = 12_000;

  /**
   * The level of the largest blocks whose highest is known: they are 2 to that power of cells wide.
   */
  public static final int LEVELS = Tile.LEVELS;

  /** Numbers that often mark voids, and a depth in metres that no ground reaches. */
  private static final Set<Double> USUAL_VOIDS =
      Set.of(-9999.0, -99_999.0, -32_768.0, -32_767.0, 32_767.0, 65_535.0);

  private static final double DEEPEST = -9500;

  private static final long MAX_CELLS = 1L << 36;

  private final Path path;
  private final MapFile file;
  private final Grid grid;
  private final int across;
  private final int kept;
  private final double scale;
  private final double offset;
  private final String values;
  private final boolean zeroBorder;

  /**
   * The heights at the poles, to which the ground runs from every longitude; NaN where the map has
   * no such edge.
   */
  private final double topPole;

  private final double bottomPole;

  /** Read without the lock, which is safe since a tile is immutable. */
  private final @Nullable Tile[] tiles;

  /** Each tile's highest, which outlasts it; NaN until it has been read. */
  private final float[] summits;

  private final Deque<Integer> loaded = new ArrayDeque<>();

  /** It keeps about that many bytes of tiles. */
  public static ElevationMap open(Path path, long memory) {
    try {
      return new ElevationMap(path, MapFormats.open(path), memory);
    } catch (IOException e) {
      throw Files.isReadable(path) ? damaged(path, e) : BadInput.unreadable(path, e);
    } catch (BadInput e) {
      throw e;
    } catch (RuntimeException e) {
      throw damaged(path, e);
    }
  }

  /** The files that decide its heights, with its label and sidecars. */
  public static List<Path> files(Path path) {
    return open(path, 0).file.files();
  }

  private static BadInput damaged(Path path, Exception cause) {
    return new BadInput(
        path
            + " cannot be decoded: "
            + Breakdown.reason(cause)
            + ". Fetch it again, or rewrite it with: "
            + Gdal.translate(path, ""));
  }

  private ElevationMap(Path path, MapFile file, long memory) throws IOException {
    this.path = path;
    this.file = file;
    grid = file.grid();
    if (grid.width() < 2
        || grid.height() < 2
        || (long) grid.width() * grid.height() > MAX_CELLS
        || !(Math.abs(grid.dx() * grid.dy()) > 0)) {
      throw new BadInput(
          path
              + " has "
              + grid.width()
              + " × "
              + grid.height()
              + " cells of "
              + grid.spacing()
              + " m. A map must have from 2 × 2 to 2^36.");
    }
    across = (grid.width() + Tile.SIZE - 1) / Tile.SIZE;
    tiles = new Tile[across * ((grid.height() + Tile.SIZE - 1) / Tile.SIZE)];
    summits = new float[tiles.length];
    Arrays.fill(summits, Float.NaN);
    kept = (int) Math.max(32, memory / Tile.BYTES);
    MapFile.Meaning meaning = file.meaning();
    var survey = new MapSurvey(path, file);
    double unit = survey.unit;
    boolean radii = survey.radii;
    zeroBorder = survey.hasBorderOfZeros();
    scale = unit * meaning.scale();
    offset = unit * meaning.offset() + (radii ? 0 : meaning.sphere()) - Moon.RADIUS;
    values = (radii ? "radii" : "heights") + (unit == 1 ? " in m" : " in km");
    topPole = pole(0, -0.5);
    bottomPole = pole(grid.height() - 1, 0.5);
  }

  /** The mean of a first or last row that rings a pole; else NaN. */
  private double pole(int row, double beyond) {
    return grid.wraps() && Math.abs(grid.direction(0, row + beyond)[2]) > 1 - 1e-12
        ? Arrays.stream(read(0, row, grid.width(), 1))
            .map(this::metres)
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN)
        : Double.NaN;
  }

  /** What may be wrong with a map that can be read. */
  public Optional<String> doubt() {
    return zeroBorder
        ? Optional.of(
            path
                + " has a border of exact zeros, which count as ground and make false cliffs. If they are only fill, mark them as voids with: "
                + Gdal.translate(path, "-a_nodata 0"))
        : Optional.empty();
  }

  public Grid grid() {
    return grid;
  }

  public Path path() {
    return path;
  }

  public String describe() {
    return path
        + ": "
        + file.format()
        + " of "
        + values
        + ", "
        + grid.width()
        + " × "
        + grid.height()
        + " cells of "
        + Numbers.plain(Numbers.round(grid.spacing(), 4))
        + " m, "
        + (grid.projection() instanceof Projection.PolarStereographic polar
            ? (polar.pole() > 0 ? "north" : "south") + " polar stereographic"
            : "equirectangular");
  }

  /** Between the centres of the cells; NaN off the map, and beside a void. */
  public double height(double column, double row) {
    double wrapped = column < 0 && grid.wraps() ? column + grid.width() : column;
    if (!(column >= -0.5
        && column <= grid.width() - 0.5
        && row >= -0.5
        && row <= grid.height() - 0.5)) {
      return Double.NaN;
    }
    double height =
        inside(
            Math.min(Math.max(0, wrapped), Math.nextDown((double) grid.width())), Math.max(0, row));
    return row < 0 && !Double.isNaN(topPole) ? height - 2 * row * (topPole - height) : height;
  }

  /** The same where column and row are known to be from 0 up to the width and height. */
  public double inside(double column, double row) {
    return tile((int) column, (int) row).bilinear(column, row);
  }

  /** In the block of that level, from 1, that holds the cell. */
  public double highest(int level, int column, int row) {
    float summit = level == LEVELS ? summits[index(column, row)] : Float.NaN;
    return Float.isNaN(summit) ? tile(column, row).highest(level, column, row) : summit;
  }

  private int index(int column, int row) {
    return (row >> LEVELS) * across + (column >> LEVELS);
  }

  private Tile tile(int column, int row) {
    Tile tile = tiles[index(column, row)];
    return tile == null ? load(column >> LEVELS, row >> LEVELS) : tile;
  }

  /** Reads the tile, and the others of its band where the file makes that free. */
  private synchronized Tile load(int tileColumn, int tileRow) {
    Tile wanted = tiles[tileRow * across + tileColumn];
    if (wanted != null) {
      return wanted;
    }
    int group = Math.max(1, file.bandWidth() / Tile.SIZE);
    int first = tileColumn / group * group;
    int count = Math.min(group, across - first);
    int column = first * Tile.SIZE;
    int row = tileRow * Tile.SIZE;
    int width = Math.min(count * Tile.SIZE + 1, grid.width() - column);
    int height = Math.min(Tile.SIDE, grid.height() - row);
    double[] band = read(column, row, width, height);
    double[] seam = grid.wraps() && first + count == across ? read(0, row, 1, height) : null;
    for (int k = 0; k < count; k++) {
      float[] heights = new float[Tile.SIDE * Tile.SIDE];
      for (int j = 0; j < Tile.SIDE; j++) {
        int line = Math.min(j, height - 1);
        for (int i = 0, from = k * Tile.SIZE; i < Tile.SIDE; i++, from++) {
          heights[j * Tile.SIDE + i] =
              metres(
                  from >= width && seam != null
                      ? seam[line]
                      : band[line * width + Math.min(from, width - 1)]);
        }
      }
      // The pole is half a row on.
      for (int i = 0; i < Tile.SIDE && height < Tile.SIDE && !Double.isNaN(bottomPole); i++) {
        heights[height * Tile.SIDE + i] =
            (float) (2 * bottomPole - heights[(height - 1) * Tile.SIDE + i]);
      }
      keep(tileRow * across + first + k, new Tile(heights));
    }
    return requireNonNull(tiles[tileRow * across + tileColumn]);
  }

  private double[] read(int column, int row, int width, int height) {
    try {
      return file.read(column, row, width, height);
    } catch (IOException | RuntimeException e) {
      throw damaged(path, e);
    }
  }

  private float metres(double stored) {
    double height = stored * scale + offset;
    // Such a number is a void in every convention, whether the file says so or not.
    if (Math.abs(stored) > 1e30) {
      return Float.NaN;
    }
    if ((height < DEEPEST || height > RELIEF) && (stored == 0 || USUAL_VOIDS.contains(stored))) {
      throw new BadInput(
          path
              + " holds "
              + Numbers.plain(stored)
              + ", which no lunar ground can be, and does not call it a void. Mark it as one with: "
              + Gdal.translate(path, "-a_nodata " + Numbers.plain(stored)));
    }
    if (Math.abs(height) > RELIEF) {
      throw new BadInput(
          path
              + " holds "
              + Numbers.plain(stored)
              + ", which as "
              + values
              + " is "
              + Numbers.fixed(height / 1000, 1)
              + " km from the sphere. Give the map its scale, unit and value for voids, as gdal_edit.py can.");
    }
    return (float) height;
  }

  private void keep(int index, Tile tile) {
    loaded.remove(index);
    loaded.add(index);
    tiles[index] = tile;
    summits[index] = tile.highest(LEVELS, 0, 0);
    if (loaded.size() > kept) {
      tiles[loaded.remove()] = null;
    }
  }
}
