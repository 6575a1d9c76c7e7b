package lnss.study.explore;

import java.util.Arrays;
import lnss.io.OutputFolder;
import lnss.world.map.GeoTiffWriter;
import lnss.world.map.Grid;
import lnss.world.moon.Site;

/** A made-up map about the south pole, so that a search needs no file of the user's. */
final class SyntheticTerrain {
  /** Beside the findings, which name it by this relative path. */
  static final String FILE = "synthetic-terrain.tif";

  /** From the pole to the nearest edge, in metres. */
  static final double REACH = 16_000;

  private static final int CELLS = 201;

  /** Each is a height, a wavelength, a direction and a phase, in metres and radians. */
  private static final double[][] WAVES = {
    {450, 19_000, 0.4, 1}, {150, 7300, 2.1, 0}, {45, 2900, 1.2, 2}, {12, 1100, 2.9, 4}
  };

  private SyntheticTerrain() {}

  static void write(OutputFolder folder) {
    double spacing = 2 * REACH / (CELLS - 1);
    Grid grid = Grid.square(Site.SOUTH_POLE.position(), CELLS, spacing);
    folder.write(
        FILE,
        out ->
            GeoTiffWriter.write(
                out,
                grid,
                cell -> height(spacing * (cell % CELLS), spacing * Math.floorDiv(cell, CELLS))));
  }

  private static double height(double x, double y) {
    return Arrays.stream(WAVES)
        .mapToDouble(
            wave ->
                wave[0]
                    * StrictMath.sin(
                        2
                                * Math.PI
                                * (x * StrictMath.cos(wave[2]) + y * StrictMath.sin(wave[2]))
                                / wave[1]
                            + wave[3]))
        .sum();
  }
}
