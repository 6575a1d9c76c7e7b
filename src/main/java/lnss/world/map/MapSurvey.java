package lnss.world.map;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import lnss.io.BadInput;
import lnss.world.moon.Moon;

/**
 * Finds out from some of a map's values what the file does not say: their unit, whether they are
 * radii, and whether zeros stand for voids.
 */
final class MapSurvey {
  /**
   * As metres, values that change by less than this for each metre of the map are too level to be
   * lunar ground.
   */
  private static final double TOO_LEVEL = 0.0012;

  private static final int WIDEST = 1024;

  private final Path path;
  private final MapFile file;
  private final Grid grid;

  /** The metres in the file's unit. */
  final double unit;

  final boolean radii;

  MapSurvey(Path path, MapFile file) throws IOException {
    this.path = path;
    this.file = file;
    grid = file.grid();
    MapFile.Meaning meaning = file.meaning();
    if (file.holdsBytes() && meaning.scale() == 1) {
      throw new BadInput(
          path
              + " holds bytes, as a picture or a hillshade does. Name a map of heights. If these are heights, convert them with: "
              + Gdal.translate(path, "-ot Float32"));
    }
    double[] few = sample(4);
    double[] some = few.length < 30 ? sample(64) : few;
    unit = Double.isNaN(meaning.metres()) ? guessUnit(some) : meaning.metres();
    radii = unit * Arrays.stream(some).average().orElse(meaning.offset()) > Moon.RADIUS / 2;
  }

  /** The rows that divide the map into so many parts, scaled but in the file's own unit. */
  private double[] sample(int parts) throws IOException {
    DoubleStream.Builder some = DoubleStream.builder();
    int width = Math.min(grid.width(), WIDEST);
    for (long k = 1; k < parts; k++) {
      Arrays.stream(
              file.read(
                  (int) ((grid.width() - width) * (k % 4) / 4),
                  (int) (grid.height() * k / parts),
                  width,
                  1))
          .map(value -> value * file.meaning().scale() + file.meaning().offset())
          .filter(value -> Math.abs(value) < 1e7)
          .forEach(some);
    }
    return some.build().toArray();
  }

  /**
   * No stretch of the Moon is level to a metre in a kilometre, so such values may be kilometres.
   */
  private double guessUnit(double[] values) {
    if (Math.abs(file.meaning().offset() - Moon.RADIUS / 1000) < 2) {
      return 1000;
    }
    // Zeros may be the fill around a map.
    DoubleSummaryStatistics some =
        Arrays.stream(values).filter(value -> value != 0).summaryStatistics();
    double extent = grid.spacing() * Math.max(grid.height(), Math.min(grid.width(), WIDEST));
    double relief = some.getMax() - some.getMin();
    boolean level =
        relief > Math.min(0.05, 1e-6 * extent)
            && relief < TOO_LEVEL * extent
            && Arrays.stream(values).anyMatch(value -> value != Math.rint(value));
    boolean likeRadii = some.getMin() > 1726 && some.getMax() < 1749;
    if (level && likeRadii && extent > 20e3) {
      return 1000;
    }
    if (level && (likeRadii || (some.getMin() > -11 && some.getMax() < 11))) {
      throw new BadInput(
          path
              + " names no unit, and its values vary so little that they may be kilometres. Say which, with km or m, as in: "
              + Gdal.edit(path, "-units km"));
    }
    return 1;
  }

  /**
   * Whether exact zeros reach in from the edge and end in a cliff, as where a reprojection had no
   * value for voids.
   */
  boolean hasBorderOfZeros() throws IOException {
    if (!(Math.abs(along(1, 1, 0)) > 0)) {
      return false;
    }
    for (int k = 0; k < 9; k++) {
      if (endsInCliff(k % 3, k / 3)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Bisects the line from the centre to a corner or to the middle of a side, for the cell at which
   * the zeros begin.
   */
  private boolean endsInCliff(int across, int down) throws IOException {
    int inner = 0;
    int outer = reach();
    if (along(across, down, outer) != 0 || along(across, down, outer - 1) != 0) {
      return false;
    }
    while (outer - inner > 1) {
      int middle = (inner + outer) / 2;
      if (along(across, down, middle) == 0) {
        outer = middle;
      } else {
        inner = middle;
      }
    }
    double edge = along(across, down, inner);
    return Math.abs(edge) > 3 * Math.abs(edge - along(across, down, Math.max(0, inner - 1)))
        && Math.abs(edge * file.meaning().scale() * unit) > 5;
  }

  private int reach() {
    return Math.max(grid.width(), grid.height()) / 2;
  }

  /**
   * The stored number so many steps from the centre. The directions are 0, 1 or 2: back, level or
   * forward.
   */
  private double along(int across, int down, int steps) throws IOException {
    double share = steps / (double) reach();
    return file.read(
            (int) Math.round((grid.width() - 1) * (1 + (across - 1) * share) / 2),
            (int) Math.round((grid.height() - 1) * (1 + (down - 1) * share) / 2),
            1,
            1)[0];
  }
}
