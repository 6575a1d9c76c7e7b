package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapTileTest {
  private final MapTile tile = new MapTile(Scene.SITE.axes(), 5, 20, 1.5, heights());

  /** Bilinear interpolation gives this surface exactly. */
  private static double surface(double east, double north) {
    return 100 + 0.25 * east - 0.5 * north + 0.0025 * east * north;
  }

  private static float[] heights() {
    float[] heights = new float[25];
    for (int k = 0; k < 25; k++) {
      heights[k] = (float) surface(20 * (k % 5 - 2), 20 * Math.floorDiv(k, 5) - 40);
    }
    return heights;
  }

  private double height(double east, double north, double[] gradient) {
    return tile.height(Scene.START.add(Scene.local(east, north, 0)).toArray(), gradient);
  }

  @ParameterizedTest
  @CsvSource({"7,13", "-39,26", "39,-39", "24,39"})
  void heightAndSlopeAreThoseOfTheSurface(double east, double north) {
    double[] gradient = new double[3];
    assertThat(height(east, north, gradient)).isCloseTo(surface(east, north), within(1e-4));
    assertThat(gradient)
        .containsExactly(
            Scene.local(0.25 + 0.0025 * north, -0.5 + 0.0025 * east, 0).toArray(), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"41,0", "-41,0", "0,41", "0,-41"})
  void thereIsNoHeightPastAnEdge(double east, double north) {
    assertThat(height(east, north, new double[3])).isNaN();
  }

  @Test
  void theFarSideOfTheMoonIsNotOnTheTile() {
    assertThat(tile.height(Scene.START.negate().toArray(), new double[3])).isNaN();
  }

  @Test
  void aTileSurvivesItsBytes() {
    assertThat(MapTile.of(tile.bytes())).usingRecursiveComparison().isEqualTo(tile);
    assertThat(MapTile.of(new MapTile(tile.axes(), 2, 1, 1, new float[4]).bytes())).isNotNull();
  }

  @Test
  void bytesThatAreNoWholeTileAreRefused() {
    byte[] bytes = tile.bytes();
    byte[] otherVersion = bytes.clone();
    otherVersion[7]++;
    assertThat(
            Stream.of(
                    otherVersion,
                    Arrays.copyOf(bytes, 20),
                    Arrays.copyOf(bytes, bytes.length - 1),
                    Arrays.copyOf(bytes, bytes.length + 1),
                    new MapTile(tile.axes(), 1, 1, 1, new float[1]).bytes(),
                    new MapTile(tile.axes(), 2, 0, 1, new float[4]).bytes(),
                    new MapTile(tile.axes(), 2, 1, 0, new float[4]).bytes())
                .map(MapTile::of))
        .containsOnlyNulls();
  }

  @Test
  void anAidedAlgorithmGetsTheMapAndIsStillMonitored() {
    List<Object> calls = new ArrayList<>();
    Algorithm aided =
        tile.aiding(
            new Algorithm() {
              @Override
              public void solve(Measurements in, Solution out) {
                calls.add(in.heightMap);
              }

              @Override
              public void monitor(Measurements in, Solution out) {
                calls.add("monitored");
              }
            });
    aided.solve(new Measurements(), new Solution());
    aided.monitor(new Measurements(), new Solution());
    assertThat(calls).containsExactly(tile, "monitored");
  }
}
