package lnss.world.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import lnss.Maps;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.world.moon.Site;
import lnss.world.terrain.Terrain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps as GIS programs and archives leave them. The values are GDAL's. */
class RealMapsTest {
  private static final Path MAPS = Fixtures.CASES.resolve("maps");

  @TempDir Path folder;

  private static double ground(Path map, double latitude, double longitude) {
    return Terrain.open(List.of(map), Progress.NONE)
        .height(new Site(latitude, longitude, 0).position());
  }

  @ParameterizedTest
  @CsvSource({
    "bowl.tif,-90,0,-1999.3",
    "sidecar.tif,-90,0,-1999.3",
    "zstd.tif,-90,0,-1999.3",
    "overviews.tif,-89.451,-32.735,-217.4"
  })
  void theGroundIsWhereGdalHasIt(String name, double latitude, double longitude, double height) {
    assertThat(ground(MAPS.resolve(name), latitude, longitude)).isCloseTo(height, within(0.3));
  }

  @ParameterizedTest
  @CsvSource({"masked.tif,-89.87,45,-90,0", "dummy.lbl,-60.2,3.2,-60.02,3.02"})
  void aVoidHasNoHeight(
      String name, double latitude, double longitude, double otherLatitude, double otherLongitude) {
    assertThat(ground(MAPS.resolve(name), latitude, longitude)).isNaN();
    assertThat(ground(MAPS.resolve(name), otherLatitude, otherLongitude))
        .isBetween(-9000.0, 9000.0);
  }

  @ParameterizedTest
  @CsvSource({
    "bowl-km.tif,gdal_edit.py -units km",
    "bowl-radii-km.tif,gdal_edit.py -units km",
    "mirrored.lbl,contradicts WESTERNMOST_LONGITUDE",
    "local.tif,-dstnodata nan",
    "isis.lbl,is an ISIS cube. Convert it with: gdal_translate",
    "isis.cub,isis.lbl is an ISIS cube"
  })
  void aRefusalHasItsCure(String name, String cure) {
    assertThatThrownBy(() -> ground(MAPS.resolve(name), -90, 0))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cure);
  }

  @Test
  void zerosThatFillTheCornersGetAWarning() {
    assertThat(ElevationMap.open(MAPS.resolve("zero-fill.tif"), 0).doubt().orElseThrow())
        .contains("border of exact zeros", "-a_nodata 0");
    assertThat(ElevationMap.open(MAPS.resolve("zero-fill-right.tif"), 0).doubt()).isEmpty();
    Path hill =
        Maps.write(
            folder.resolve("hill.tif"),
            100,
            100,
            (x, y) -> Math.max(0, 300 - Math.hypot(x, y) / 10));
    assertThat(ElevationMap.open(hill, 0).doubt()).isEmpty();
  }

  @Test
  void aVoidThatIsNotDeclaredIsNoPit() {
    Path map = Maps.write(folder.resolve("it's.tif"), 20, 100, (x, y) -> x > 500 ? -9999 : x);
    Fixtures.write(folder.resolve("it's-converted.tif"), "someone's work");
    assertThatThrownBy(() -> ground(map, -90, 0))
        .hasMessageContaining("-a_nodata -9999 '")
        .hasMessageEndingWith("it'\\''s-converted-2.tif'");
  }

  @Test
  void aSidecarCountsAmongTheMapsFiles() {
    assertThat(ElevationMap.files(MAPS.resolve("sidecar.tif")))
        .containsExactly(MAPS.resolve("sidecar.tif"), MAPS.resolve("sidecar.tif.aux.xml"));
  }
}
