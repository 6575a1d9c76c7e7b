package lnss.world.terrain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.firmware.receiver.MapTile;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.scenario.Scenario;
import lnss.world.map.ElevationMap;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TerrainTest {
  @TempDir Path folder;

  private static Terrain open(Path... files) {
    return Terrain.open(List.of(files), Progress.NONE);
  }

  private Path crater() {
    return Maps.write(folder.resolve("crater.tif"), 600, 100, Maps::crater);
  }

  private static Site on(Terrain terrain, double latitude, double longitude, double above) {
    return new Site(
        latitude, longitude, terrain.height(new Site(latitude, longitude, 0).position()) + above);
  }

  /** Every 5 m along a great circle, with nothing passed over. */
  private static double plainElevation(Terrain terrain, Site from, double azimuth, double reach) {
    double[] axes = from.axes();
    double best = -Math.PI / 3;
    for (double angle = 1 / Moon.RADIUS;
        angle < reach / Moon.RADIUS;
        angle += Math.min(angle / 5, 5 / Moon.RADIUS + angle / 2000)) {
      double a = angle;
      double radius =
          Moon.RADIUS
              + terrain.height(
                  IntStream.range(0, 3)
                      .mapToDouble(
                          i ->
                              Math.cos(a) * axes[6 + i]
                                  + Math.sin(a)
                                      * (Math.sin(azimuth) * axes[i]
                                          + Math.cos(azimuth) * axes[3 + i]))
                      .toArray());
      double elevation =
          Math.atan2(radius * Math.cos(a) - Moon.RADIUS - from.heightM(), radius * Math.sin(a));
      best = elevation > best ? elevation : best;
    }
    return Math.toDegrees(best);
  }

  @Test
  void onALevelMoonTheHorizonDipsAsOnASphere() {
    Site mast = new Site(-89, 30, 500);
    Horizon horizon =
        open(Maps.write(folder.resolve("level.tif"), 300, 1000, (x, y) -> 0))
            .horizon(mast.position(), mast.axes(), 8);
    assertThat(horizon.elevation(45))
        .isCloseTo(-Math.toDegrees(Math.acos(Moon.RADIUS / (Moon.RADIUS + 500))), within(0.001));
  }

  @Test
  void raysAgreeWithAPlainSearchOverSeveralMapsWithVoids() {
    Terrain terrain =
        open(
            crater(),
            Maps.write(
                folder.resolve("fine.tif"),
                300,
                10,
                (x, y) -> x > 1000 ? Double.NaN : Maps.crater(x, y) - 40 + 8 * Math.sin(y / 50)));
    assertThat(terrain.height(Site.SOUTH_POLE.position())).isCloseTo(-1040, within(0.1));
    var random = new Random(1);
    var caster = new RayCaster(terrain);
    for (int k = 0; k < 60; k++) {
      Site from =
          on(
              terrain,
              -90 + random.nextDouble(k % 2 == 0 ? 0.06 : 0.9),
              random.nextDouble(360),
              k % 5 == 0 ? 800 : 2);
      int azimuth = random.nextInt(36);
      double angle = Math.toRadians(10 * azimuth);
      double plain = plainElevation(terrain, from, angle, 90e3);
      assertThat(terrain.horizon(from.position(), from.axes(), 36).elevation(10 * azimuth))
          .as(from + " " + azimuth)
          .isCloseTo(plain, within(0.3));
      for (double margin : new double[] {-0.4, 0.4}) {
        double up = Math.toRadians(plain + margin);
        assertThat(
                caster.blocks(
                    from.position(),
                    Math.cos(up) * Math.sin(angle),
                    Math.cos(up) * Math.cos(angle),
                    Math.sin(up)))
            .as(from + " " + azimuth)
            .isEqualTo(margin < 0);
      }
    }
  }

  private Path globe() throws IOException {
    Files.copy(Fixtures.shared("terrain/samples/ldem_4.img"), folder.resolve("ldem_4.img"));
    Fixtures.write(
        folder.resolve("LDEM_4.LBL"),
        "PDS_VERSION_ID = PDS3\n^IMAGE = \"LDEM_4.IMG\"\nOBJECT = IMAGE\nLINES = 720\nLINE_SAMPLES = 1440\nSAMPLE_TYPE = LSB_INTEGER\nSAMPLE_BITS = 16\nUNIT = METER\nSCALING_FACTOR = 0.5\nOFFSET = 1737400.\nEND_OBJECT\nOBJECT = IMAGE_MAP_PROJECTION\nMAP_PROJECTION_TYPE = \"SIMPLE CYLINDRICAL\"\nA_AXIS_RADIUS = 1737.4 <km>\nCENTER_LONGITUDE = 180 <deg>\nMAP_RESOLUTION = 4\nMAP_SCALE = 7.58084 <km/pix>\nLINE_PROJECTION_OFFSET = 359.5\nSAMPLE_PROJECTION_OFFSET = 719.5\nEND_OBJECT\nEND\n");
    return folder.resolve("ldem_4.img");
  }

  @ParameterizedTest
  @CsvSource({"-90,0", "-89.7,100", "-40,0.01", "10,-0.3", "5.4,-158.6"})
  void raysCrossThePoleAndTheSeamOfAGlobe(double latitude, double longitude) throws IOException {
    Terrain terrain = open(globe());
    Site from = on(terrain, latitude, longitude, 50);
    Horizon horizon = terrain.horizon(from.position(), from.axes(), 12);
    for (int azimuth = 0; azimuth < 360; azimuth += 30) {
      assertThat(horizon.elevation(azimuth))
          .isCloseTo(plainElevation(terrain, from, Math.toRadians(azimuth), 400e3), within(0.15));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pole", "connecting-ridge", "shackleton-floor", "malapert-massif", "im-1"})
  void theRealHorizonsAreThoseOfTheReference(String site) {
    Path map = Fixtures.shared("terrain/south_pole_240m.tif");
    List<Fixtures.Row> expected =
        Fixtures.table(Fixtures.shared("terrain/horizons/" + site + ".csv"));
    for (String source : List.of(" --set data.terrain=" + map, "")) {
      Fixtures.done(folder, "horizon --force --set user.site=" + site + source);
      List<Fixtures.Row> found = Fixtures.table(folder.resolve("horizon.csv"));
      assertThat(found)
          .map(row -> row.number("azimuth_deg"))
          .isEqualTo(expected.stream().map(row -> row.number("azimuth_deg")).toList());
      assertThat(
              Math.sqrt(
                  IntStream.range(0, 720)
                      .mapToDouble(
                          k ->
                              Math.pow(
                                  found.get(k).number("elevation_deg")
                                      - expected.get(k).number("elevation_deg"),
                                  2))
                      .average()
                      .orElseThrow()))
          .isBetween(0.0, 0.05);
    }
  }

  @Test
  void aNamedSiteNeedsNoMap() {
    assertThat(
            Fixtures.summary(Fixtures.scenario("user.site=Shackleton_Floor", "step=1min"))
                .number("availability"))
        .isCloseTo(0.8447, within(0.01));
    assertThat(NamedSite.values())
        .allSatisfy(site -> assertThat(site.horizon().widestGap()).isEqualTo(0.5));
  }

  @Test
  void aSmallMapIsWarnedOfAndAWideOneIsNot() {
    var notes = new Fixtures.Notes();
    Terrain small = open(Maps.write(folder.resolve("a.tif"), 100, 20, (x, y) -> 0));
    assertThat(small.warnOfEdge(new Site(-90, 0, 2).position(), 5, notes)).isTrue();
    assertThat(notes.toString()).contains("the maps end 1");
    assertThat(open(crater()).warnOfEdge(new Site(-90, 0, -998).position(), 25, notes)).isFalse();
  }

  private String drive() {
    return "user.trajectory="
        + Fixtures.write(folder.resolve("drive.csv"), "t,lat,lon\n0,-90,40\n7200,-89.66,40\n");
  }

  @Test
  void aRoverSeesMoreAsItClimbsAndItsMapGivesItsHeight() {
    Path map = crater();
    Function<String, Scenario> with =
        algorithm ->
            Fixtures.quick(
                Stream.concat(
                        Stream.of(
                            "duration=2h",
                            "data.terrain=" + map,
                            drive(),
                            "user.height_above_ground_m=2"),
                        Stream.of(algorithm.split(" ")))
                    .toArray(String[]::new));
    List<Fixtures.Row> rows = Fixtures.epochs(with.apply("errors.enabled=false"), folder);
    Terrain terrain = open(map);
    assertThat(rows.get(720).number("visible")).isGreaterThan(rows.get(450).number("visible"));
    assertThat(rows)
        .filteredOn(row -> row.number("pdop") < 20)
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(
                        Vectors.norm(row.numbers("x_m", "y_m", "z_m"))
                            - Moon.RADIUS
                            - terrain.height(row.numbers("x_m", "y_m", "z_m")))
                    .isCloseTo(2, within(0.2)));
    Json plain = Fixtures.summary(with.apply("seed=1"));
    for (String algorithm :
        List.of(
            "receiver.algorithm=height-aided",
            "receiver.algorithm=kalman receiver.dynamics=rover receiver.height_aiding=true")) {
      Json aided = Fixtures.summary(with.apply(algorithm));
      assertThat(aided.number("vertical_error_m.p50"))
          .as(algorithm)
          .isBetween(0.5, plain.number("vertical_error_m.p50") / 2);
      assertThat(aided.number("consistency.mean_nees")).as(algorithm).isBetween(1.0, 5.0);
      assertThat(aided.number("consistency.position_95")).as(algorithm).isBetween(0.85, 1.0);
      assertThat(aided.number("fix_share")).isBetween(plain.number("fix_share") - 0.01, 1.0);
    }
  }

  /** For half an hour three satellites leave a line of places, which runs nearly along the wall. */
  @Tag("evidence")
  @Test
  void theFilterLearnsNothingFromTheErrorsOfASteepMap() {
    Json found =
        Fixtures.done(
            folder.resolve("out"),
            "campaign --seeds 24 --set constellation.trim=false --set duration=2h --set step=2s --set user.height_above_ground_m=2",
            "--algorithm kalman:dynamics=rover,height_aiding=true --set data.terrain="
                + crater()
                + " --set "
                + drive());
    assertThat(found.number("algorithms.kalman.horizontal_95.mean")).isBetween(0.85, 0.99);
  }

  @Test
  void theMapReachesAReplayAndAReceiverOfItsOwn() throws IOException {
    String scenario =
        " --set constellation.trim=false --set duration=10min --set receiver.algorithm=height-aided --set user.height_above_ground_m=2 --set data.terrain="
            + crater()
            + " --set "
            + drive();
    Fixtures.done(
        folder.resolve("run"), "run --link memory" + scenario, "--record", folder.resolve("r"));
    assertThat(Fixtures.lnss("tile" + scenario, "--out", folder.resolve("tile")).status()).isZero();
    Files.delete(folder.resolve("crater.tif"));
    Fixtures.done(folder.resolve("replay"), "replay", folder.resolve("r"));
    assertThat(folder.resolve("replay/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("run/epochs.csv"));
    assertThat(folder.resolve("run/report.html")).content().contains("\"kind\":\"map\"");
    MapTile tile = MapTile.of(Files.readAllBytes(folder.resolve("tile/receiver.map")));
    assertThat(tile.height(Site.SOUTH_POLE.position(), new double[3]))
        .isCloseTo(-998, within(15.0))
        .isNotCloseTo(-998, within(0.01));
    assertThat(MapTile.of(Arrays.copyOf(tile.bytes(), 1000))).isNull();
  }

  @Test
  void aPathUnderTheGroundIsReportedWhereUsersLook() {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "run --link memory --set constellation.trim=false --set duration=1h --set data.terrain="
                + crater(),
            "--set user.trajectory="
                + Fixtures.write(
                    folder.resolve("p.csv"), "t,lat,lon,alt\n0,-90,0,0\n3600,-89.6,0,0\n"),
            "--out",
            folder.resolve("o"));
    assertThat(ran.err()).containsPattern("warning: at 19\\d\\d.* the user goes under the ground");
    assertThat(folder.resolve("o/report.html")).content().contains("goes under the ground");
  }

  @Test
  void aRegionsCellsAgreeWithEachOnItsOwn() {
    String common =
        " --set constellation.trim=false --set duration=2d --set step=5min --set data.terrain="
            + crater();
    Fixtures.done(
        folder.resolve("r"),
        "coverage --region 12 --resolution 400 --set user.latitude_deg=-89.9" + common);
    List<Fixtures.Row> cells = Fixtures.table(folder.resolve("r/region.csv"));
    assertThat(cells).hasSize(900);
    // Shares are read back as if they were heights, and such small ones must state their unit.
    Fixtures.write(
        folder.resolve("r/availability.tif.aux.xml"),
        "<PAMDataset><PAMRasterBand band='1'><UnitType>m</UnitType></PAMRasterBand></PAMDataset>");
    ElevationMap written = ElevationMap.open(folder.resolve("r/availability.tif"), 0);
    for (int cell : new int[] {0, 17, 333, 464, 899}) {
      Fixtures.Row row = cells.get(cell);
      assertThat(
              Fixtures.done(
                      folder.resolve("d"),
                      "dop --force --set user.latitude_deg=" + row.text("latitude_deg"),
                      "--set user.longitude_deg=" + row.text("longitude_deg") + common)
                  .number("availability"))
          .isCloseTo(row.number("availability"), within(0.01));
      assertThat(written.height(cell % 30, (double) Math.floorDiv(cell, 30)))
          .isCloseTo(row.number("availability"), within(1e-4));
    }
    assertThat(cells.get(464).number("availability")).isBetween(0.05, 0.9);
    assertThat(
            Fixtures.done(folder.resolve("p"), "coverage --edge=-89.9 --cells 1" + common)
                .number("pole.availability"))
        .isCloseTo(
            Fixtures.done(folder.resolve("d"), "dop --force" + common).number("availability"),
            within(0.005))
        .isLessThan(0.95);
  }
}
