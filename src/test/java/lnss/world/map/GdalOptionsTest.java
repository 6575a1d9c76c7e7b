package lnss.world.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.Maps;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.terrain.Terrain;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * GDAL writes one piece of ground with random options, and then judges what lnss makes of it. A
 * refusal must end in a command that gives the right map. {@code -Dmaps=N} sets their number.
 */
@Tag("evidence")
class GdalOptionsTest {
  private static final String POLAR = "+proj=stere +lat_0=-90 +R=1737400";
  private static final Pattern COMMAND = Pattern.compile(": (gdal\\S+ .*)$");

  /** The ground is a square of this half side in metres, whose centre is so far from the pole. */
  private static final double HALF = 15_000;

  private static final double AWAY = 120_000;

  @TempDir Path folder;
  private final StringBuilder history = new StringBuilder();
  private Random random;
  private boolean hole;

  private static double ground(double x, double y) {
    return -2500 + 0.04 * x + 300 * Math.sin(y / 6000);
  }

  private static double fromHole(double x, double y) {
    return Math.hypot(x - 4000, y + 6000);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("maps", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aMapIsReadAsGdalReadsItOrIsConvertedByTheCommandGiven(int seed) throws Exception {
    random = new Random(new SplittableRandom(seed).nextLong());
    Path map = folder.resolve(write());
    for (int refusals = 0; ; refusals++) {
      try {
        assertAgreesWithGdal(map);
        break;
      } catch (BadInput refusal) {
        Matcher command = COMMAND.matcher(refusal.getMessage());
        history.append(refusal.getMessage()).append('\n');
        assertThat(command.find() && refusals < 2).as("%s", history).isTrue();
        assertThat(refusal.getMessage()).as("%s", history).doesNotContain("cannot be decoded");
        sh(command.group(1));
        map = Path.of(command.group(1).replaceFirst(".* ", ""));
      }
    }
    assertIsTheGround(map);
    System.out.println(
        "map " + seed + (map.toString().contains("converted") ? " converted" : " read"));
  }

  private String sh(String command) throws IOException, InterruptedException {
    history.append(command).append('\n');
    Process process =
        new ProcessBuilder("sh", "-c", command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor())
        .as("%s%s", history, Files.readString(folder.resolve("errors")))
        .isZero();
    return output;
  }

  private String any(String... choices) {
    return " " + choices[random.nextInt(choices.length)];
  }

  private String sometimes(int oneIn, String... choices) {
    return random.nextInt(oneIn) == 0 ? any(choices) : "";
  }

  /** Returns the name of the map. */
  private String write() throws IOException, InterruptedException {
    hole = random.nextInt(4) > 0;
    int side = 100 + random.nextInt(250);
    Maps.write(
        folder.resolve("a.tif"),
        side,
        2 * HALF / side,
        (x, y) -> hole && fromHole(x, y) < 3000 ? Double.NaN : ground(x, y));
    sh(
        "gdal_edit.py -a_ullr "
            + -HALF
            + " "
            + (AWAY + HALF)
            + " "
            + HALF
            + " "
            + (AWAY - HALF)
            + " a.tif");
    String projection =
        any(
                POLAR,
                POLAR,
                POLAR,
                "+proj=stere +lat_0=-90 +lat_ts=-80 +lon_0=35 +x_0=1000 +y_0=-70000 +R=1737400",
                "+proj=stere +lat_0=-90 +k=0.994 +x_0=5000 +units=km +R=1737400",
                "+proj=stere +lat_0=-90 +units=ft +R=1737400",
                "+proj=eqc +lat_ts=-86 +lat_0=-86 +lon_0=10 +R=1737400",
                "+proj=longlat +R=1737400",
                "IAU_2015:30135",
                "IAU_2015:30100",
                "+proj=stere +lat_0=-86 +R=1737400",
                "+proj=ortho +lat_0=-90 +R=1737400",
                "+proj=laea +lat_0=-90 +lon_0=50 +R=1737400")
            .strip();
    String size = " -ts " + side + " " + (side + random.nextInt(40));
    String type =
        any("Float32", "Float32", "Float64", "Int16", "Int16", "UInt16", "Int32", "UInt32", "Int64")
            .strip();
    String none =
        type.equals("UInt16")
            ? any("0", "65535")
            : type.equals("UInt32")
                ? any("0", "4294967295")
                : type.startsWith("F")
                    ? any("nan", "-9999", "-3.4028234663852886e+38", "-32767.1")
                    : any("-32768", "-9999", "32767");
    // Each is the stored numbers for heights of -10 and 10 km, the scale, the offset and the unit.
    String[] values =
        (type.equals("UInt16")
                ? any("0 40000 0.5 -10000 m", "0 20000 1 1727400 metre")
                : type.equals("UInt32")
                    ? any(
                        "1727400000 1747400000 0.001 0 m", "2990000000 3010000000 0.001 -3000000 m")
                    : type.startsWith("F")
                        ? any(
                            "-10000 10000 1 0 m",
                            "-10000 10000 1 0 m",
                            "-10 10 1 1737.4 km",
                            "-10 10 1 0 km",
                            "1727400 1747400 1 0 m")
                        : any(
                            "-10000 10000 1 0 m",
                            "-20000 20000 0.5 0 m",
                            "-20000 20000 0.5 1737400 m",
                            "-10000 10000 0.001 0 km"))
            .strip()
            .split(" ", -1);
    sh(
        "gdal_translate -q -ot Float64 -scale -10000 10000 "
            + values[0]
            + " "
            + values[1]
            + " a.tif c.tif && gdalwarp -q -t_srs '"
            + projection
            + "'"
            + size
            + " -ot "
            + type
            + " -dstnodata"
            + none
            + " c.tif d.tif");
    String meaning =
        "-scale "
            + values[2]
            + " -offset "
            + values[3]
            + (values[4].equals("km") || random.nextBoolean() ? " -units " + values[4] : "");
    // The other formats would lose those numbers, or the origin of that projection.
    return random.nextInt(8) == 0
            && !projection.contains("eqc")
            && !type.matches("Int64|.*Int32|Float64")
        ? inAnotherFormat(meaning)
        : asGeoTiff(type, none, meaning);
  }

  private String inAnotherFormat(String meaning) throws IOException, InterruptedException {
    String[] format = any("ENVI dat", "VRT vrt", "netCDF nc", "AAIGrid asc").strip().split(" ", -1);
    sh(
        "gdal_edit.py "
            + meaning
            + " d.tif && gdal_translate -q -of "
            + format[0]
            + " d.tif map."
            + format[1]);
    return "map." + format[1];
  }

  private String asGeoTiff(String type, String none, String meaning)
      throws IOException, InterruptedException {
    boolean cog = random.nextInt(5) == 0;
    boolean scaleBeside = random.nextInt(4) == 0;
    String voids =
        any("value", "value", "value beside", "inner mask", "outer mask", "alpha").strip();
    if (voids.equals("alpha")) {
      sh(
          "gdal_translate -q -ot "
              + type
              + " -b 1 -b mask -colorinterp gray,alpha -a_nodata none -co ALPHA=YES d.tif e.tif && mv e.tif d.tif");
    }
    if (!scaleBeside) {
      sh("gdal_edit.py " + meaning + " d.tif");
    }
    String compression =
        any("NONE", "LZW", "DEFLATE", "ZSTD", "ZSTD", "LZMA", "LERC", cog ? "ZSTD" : "PACKBITS")
            .strip();
    boolean predicts = compression.matches("LZW|DEFLATE|ZSTD") && random.nextBoolean();
    String options =
        " -co COMPRESS="
            + (type.equals("Int64") ? "LZW" : compression)
            + sometimes(4, "-co BIGTIFF=YES")
            + sometimes(3, "-co SPARSE_OK=TRUE")
            + sometimes(5, "-mo AREA_OR_POINT=Point")
            + (cog
                ? " -of COG -co BLOCKSIZE="
                    + 128 * (1 + random.nextInt(2))
                    + (predicts ? " -co PREDICTOR=YES" : "")
                : sometimes(3, compression.equals("LERC") ? "" : "-co ENDIANNESS=BIG")
                    + (predicts
                        ? any("-co PREDICTOR=2", type.startsWith("F") ? "-co PREDICTOR=3" : "")
                        : "")
                    + sometimes(
                        10,
                        "-co PROFILE=GeoTIFF",
                        "-co PROFILE=BASELINE",
                        "-co TFW=YES",
                        "-co GEOTIFF_VERSION=1.1")
                    + any(
                        "",
                        "-co BLOCKYSIZE=" + (1 + random.nextInt(400)),
                        "-co TILED=YES",
                        "-co TILED=YES -co BLOCKXSIZE="
                            + 16 * (1 + random.nextInt(6))
                            + " -co BLOCKYSIZE="
                            + 16 * (1 + random.nextInt(6))))
            + switch (voids) {
              case "value", "alpha" -> "";
              case "value beside" -> " -a_nodata none";

              default ->
                  " -a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK "
                      + (voids.startsWith("inner") ? "YES" : "NO");
            };
    // libtiff writes a floating-point predictor wrongly in the other byte order, and cannot read it
    // back.
    sh(
        "gdal_translate -q"
            + (options.contains("PREDICTOR=3")
                ? options.replace("-co ENDIANNESS=BIG", "")
                : options)
            + " d.tif map.tif");
    if (!cog && random.nextBoolean()) {
      sh(
          "gdaladdo -q"
              + sometimes(3, "-ro")
              + sometimes(2, "--config COMPRESS_OVERVIEW DEFLATE")
              + " map.tif 2 4");
    }
    String[] words = meaning.split(" ", -1);
    String notes =
        (scaleBeside
                ? "<Scale>"
                    + words[1]
                    + "</Scale><Offset>"
                    + words[3]
                    + "</Offset>"
                    + (words.length > 4 ? "<UnitType>" + words[5] + "</UnitType>" : "")
                : "")
            + (voids.equals("value beside")
                ? "<NoDataValue>" + none.strip() + "</NoDataValue>"
                : "");
    Path beside = folder.resolve("map.tif.aux.xml");
    if (!notes.isEmpty()) {
      String before = Files.exists(beside) ? Files.readString(beside) : "<PAMDataset></PAMDataset>";
      String band = "<PAMRasterBand band=\"1\">";
      Files.writeString(
          beside,
          before.contains(band)
              ? before.replace(band, band + notes)
              : before.replace("</PAMDataset>", band + notes + "</PAMRasterBand></PAMDataset>"));
      history.append(notes).append('\n');
    }
    if (random.nextInt(5) == 0) {
      sh("gdalinfo -stats map.tif");
    }
    return "map.tif";
  }

  /** Every cell has GDAL's height or void, and a corner has GDAL's place. */
  private void assertAgreesWithGdal(Path file) throws IOException, InterruptedException {
    ElevationMap map = ElevationMap.open(file, 1 << 26);
    int width = map.grid().width();
    int cells = width * map.grid().height();
    double[] ours =
        IntStream.range(0, cells)
            .mapToDouble(k -> map.height(k % width, (double) Math.floorDiv(k, width)))
            .toArray();
    String info =
        sh(
            "gdalinfo "
                + file
                + " && gdal_translate -q -of ENVI -co INTERLEAVE=BSQ -ot Float64 -b 1 -b mask "
                + file
                + " judge.raw");
    double[] raw = new double[2 * cells];
    ByteBuffer.wrap(Files.readAllBytes(folder.resolve("judge.raw")))
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer()
        .get(raw);
    Matcher scaling = Pattern.compile("Offset: (\\S+),\\s+Scale:(\\S+)").matcher(info);
    boolean scaled = scaling.find();
    double scale = scaled ? Double.parseDouble(scaling.group(2)) : 1;
    double offset = scaled ? Double.parseDouble(scaling.group(1)) : 0;
    double unit = info.contains("Unit Type: km") ? 1000 : 1;
    IntToDoubleFunction theirs =
        k ->
            raw[cells + k] == 0
                ? Double.NaN
                : Math.IEEEremainder(unit * (raw[k] * scale + offset), Moon.RADIUS);
    for (int k = 0; k < cells - width - 1; k++) {
      int cell = k;
      boolean besideVoid =
          IntStream.of(1, width, width + 1)
              .anyMatch(step -> Double.isNaN(theirs.applyAsDouble(cell + step)));
      double expected = theirs.applyAsDouble(k);
      if (!(Double.isNaN(ours[k])
          ? besideVoid || Double.isNaN(expected)
          : Math.abs(ours[k] - expected) < 0.02)) {
        throw new AssertionError(history + "cell " + k + " is " + ours[k] + ", not " + expected);
      }
    }
    String[] place =
        sh("echo 7.5 90.5 | gdaltransform -t_srs '+proj=longlat +R=1737400' " + file)
            .split(" ", -1);
    double[] cell = new double[2];
    double[] up = new Site(Double.parseDouble(place[1]), Double.parseDouble(place[0]), 0).up();
    map.grid().locate(up[0], up[1], up[2], cell);
    assertThat(cell).as("%s", history).containsExactly(new double[] {7, 90}, within(1e-3));
  }

  /**
   * Whatever was done to the map, the ground is where it was, and there is none in the hole or
   * outside the square.
   */
  private void assertIsTheGround(Path file) {
    Terrain terrain = Terrain.open(List.of(file), Progress.NONE);
    Projection polar = Projection.PolarStereographic.about(-90);
    for (int k = 0; k < 2000; k++) {
      double x = random.nextDouble(-1.5, 1.5) * HALF;
      double y = random.nextDouble(-1.5, 1.5) * HALF;
      double inside =
          Math.min(HALF - Math.max(Math.abs(x), Math.abs(y)), hole ? fromHole(x, y) - 3000 : HALF);
      double height = terrain.height(polar.inverse(x, y + AWAY));
      if (inside < -1000) {
        assertThat(height).as("%s", history).isNaN();
      } else if (inside > 1500) {
        assertThat(height).as("%s", history).isCloseTo(ground(x, y), within(40.0));
      }
    }
  }
}
