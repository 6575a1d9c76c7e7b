package lnss.world.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.world.moon.Site;
import lnss.world.terrain.Terrain;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Heights and places against GDAL's. It needs Debian's gdal-bin. */
@Tag("evidence")
class GdalTest {
  @TempDir Path folder;
  private static final String MOON = "+R=1737400";

  private String run(String input, Object... words) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Stream.of(words)
                    .flatMap(
                        word ->
                            word instanceof String text && !text.startsWith("+")
                                ? Stream.of(text.split(" "))
                                : Stream.of(word.toString()))
                    .toList())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    try (var in = process.outputWriter()) {
      in.write(input);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    return output;
  }

  /** GDAL says where 200 cells lie and what they hold. Next to a void there is no height. */
  private void assertAgrees(Path file, double scale, double offset)
      throws IOException, InterruptedException {
    Terrain terrain = Terrain.open(List.of(file), Progress.NONE);
    Grid grid = ElevationMap.open(file, 0).grid();
    var random = new Random(1);
    List<int[]> cells =
        IntStream.range(0, 200)
            .mapToObj(
                k ->
                    k == 0
                        ? new int[] {grid.width() - 1, grid.height() - 1}
                        : new int[] {random.nextInt(grid.width()), random.nextInt(grid.height())})
            .toList();
    List<String> places =
        run(
                cells.stream()
                    .map(cell -> (cell[0] + 0.5) + " " + (cell[1] + 0.5) + "\n")
                    .collect(Collectors.joining()),
                "gdaltransform -t_srs",
                "+proj=longlat " + MOON,
                file)
            .lines()
            .toList();
    List<String> values =
        run(
                cells.stream()
                    .map(cell -> cell[0] + " " + cell[1] + "\n")
                    .collect(Collectors.joining()),
                "gdallocationinfo -valonly",
                file)
            .lines()
            .toList();
    int compared = 0;
    for (int k = 0; k < cells.size(); k++) {
      String[] place = places.get(k).split(" ", -1);
      double ours =
          terrain.height(
              new Site(Double.parseDouble(place[1]), Double.parseDouble(place[0]), 0).position());
      if (values.get(k).matches("nan|-32768")) {
        assertThat(ours).isNaN();
      } else if (!Double.isNaN(ours)) {
        assertThat(ours)
            .as(file + " " + places.get(k))
            .isCloseTo(scale * Double.parseDouble(values.get(k)) + offset, within(0.02));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(70);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "south_pole_240m.tif",
        "samples/NPC_final_adj_5mpp_surf_piece_2km_2_1.tif",
        "samples/NPC_bigtiff_cog_predictor3.tif"
      })
  void theSamples(String name) throws IOException, InterruptedException {
    assertAgrees(Fixtures.shared("terrain/" + name), 1, 0);
  }

  /**
   * The labels come without their images, which are made up here: the globe's bytes, over and over.
   */
  @ParameterizedTest
  @CsvSource({
    "ldem_75s_120m.lbl,LDEM_75S_120M.IMG,0.5,0,116250752",
    "WAC_GLD100_E000N1800_064P.lbl,,1,46080,530887680"
  })
  void theLabels(String name, String image, double scale, int start, long size)
      throws IOException, InterruptedException {
    Path label =
        Files.write(
            folder.resolve(name), Files.readAllBytes(Fixtures.shared("terrain/samples/" + name)));
    ByteBuffer some =
        ByteBuffer.wrap(Files.readAllBytes(Fixtures.shared("terrain/samples/ldem_4.img")))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < some.limit(); at += 2) {
      some.putShort(at, (short) (some.getShort(at) / 2));
    }
    try (var out =
        new RandomAccessFile((image == null ? label : folder.resolve(image)).toFile(), "rw")) {
      for (out.seek(start); out.getFilePointer() < size; ) {
        out.write(some.array());
      }
    }
    assertAgrees(label, scale, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=7|1|0
-ot Int16 -co ENDIANNESS=BIG -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=80 -a_scale 0.5 -a_offset 1737400|0.5|0
-ot UInt16 -scale -10000 10000 0 40000 -a_scale 0.5 -a_offset -10000 -co COMPRESS=PACKBITS|0.5|-10000
-ot Int32 -scale 0 1 1737400 1737401 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co BIGTIFF=YES|1|-1737400
-ot Float64 -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3 -mo AREA_OR_POINT=Point|1|0
-of COG -co COMPRESS=LZW -co PREDICTOR=YES|1|0
-scale 0 1000 0 1 -a_offset 1737.4 -co BLOCKYSIZE=600|1000|0
""")
  void everyLayout(String options, double scale, double offset)
      throws IOException, InterruptedException {
    run("", "gdal_translate -q " + options, crater(), folder.resolve("out.tif"));
    assertAgrees(folder.resolve("out.tif"), scale, offset);
  }

  private Path crater() {
    return Maps.write(folder.resolve("in.tif"), 600, 100, Maps::crater);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+proj=stere +lat_0=-90 +lat_ts=-80 +lon_0=35 +x_0=1000 +y_0=-70000",
        "+proj=stere +lat_0=-90 +k=0.994 +units=km",
        "+proj=eqc +lat_ts=-80 +lon_0=180",
        "+proj=longlat"
      })
  void everyProjection(String projection) throws IOException, InterruptedException {
    run(
        "",
        "gdalwarp -q -dstnodata -32768 -ts 700 300 -t_srs",
        projection + " " + MOON,
        crater(),
        folder.resolve("out.tif"));
    assertAgrees(folder.resolve("out.tif"), 1, 0);
  }

  @Test
  void theNorthPoleAndWhatWeWrite() throws IOException, InterruptedException {
    assertAgrees(crater(), 1, 0);
    run(
        "",
        "gdal_translate -q -a_srs",
        "+proj=stere +lat_0=90 +lon_0=20 " + MOON,
        crater(),
        folder.resolve("out.tif"));
    assertAgrees(folder.resolve("out.tif"), 1, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ortho +lat_0=-20 +lon_0=178", "tmerc +lat_0=-45 +lon_0=180", "sinu +lon_0=-179"})
  void aReprojectionKeepsTheCellsAcrossTheFarMeridian(String projection)
      throws IOException, InterruptedException {
    Path map = folder.resolve("far.tif");
    run("", "gdal_translate -q -a_srs", "+proj=" + projection + " " + MOON, crater(), map);
    String command =
        catchThrowable(() -> ElevationMap.open(map, 0)).getMessage().replaceFirst(".*with: ", "");
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
    Grid grid = ElevationMap.open(folder.resolve("far-converted.tif"), 0).grid();
    assertThat(grid.spacing()).isEqualTo(100);
    assertThat(grid.width()).isBetween(600, 1000);
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:3031,the Earth",
    "EPSG:4326,the Earth",
    "+proj=ortho +R=1737400,orthographic",
    "+proj=stere +lat_0=-80 +R=1737400,oblique stereographic",
    "+proj=eqc +R=3396190,3396.2"
  })
  void otherMapsAreRefusedByName(String system, String name)
      throws IOException, InterruptedException {
    run("", "gdal_translate -q -a_srs", system, crater(), folder.resolve("out.tif"));
    assertThatThrownBy(() -> ElevationMap.open(folder.resolve("out.tif"), 0))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(name);
  }
}
