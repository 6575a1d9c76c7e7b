package lnss.world.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lnss.Fixtures;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Routes as GIS programs write them, and ephemerides as STK and Horizons do. */
class RoutesTest {
  private static final Environment ENVIRONMENT = Fixtures.quick().environment(Progress.NONE);
  private static final PathSettings WALKING = new PathSettings(false, false, 2, false);

  @TempDir Path folder;

  private Path file(String text) {
    return Fixtures.write(folder.resolve("route"), text);
  }

  private static double[] at(Path file, PathSettings settings, double time) {
    try (Motion motion = Motion.along(file, ENVIRONMENT, time, Progress.NONE, settings)) {
      double[] state = new double[6];
      motion.state(time, state);
      return state;
    }
  }

  /** Each runs north along the meridian of 30° E from 89° S, at a height of 100 m. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "<gpx><wpt lat='0' lon='0'/><rte><rtept lat='-89' lon='30'><ele>100</ele></rtept><rtept lat='-88.9' lon='30'><ele>100</ele></rtept></rte></gpx>",
        "\n<?xml version='1.0'?><kml><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark><Placemark><LineString><altitudeMode>absolute</altitudeMode><coordinates>\n30,-89,100\n30, -88.9, 100</coordinates></LineString></Placemark></kml>",
        "{\"type\":\"Feature\",\"properties\":null,\"geometry\":{\"type\":\"MultiLineString\",\"coordinates\":[[[30,-89,100],[30,-88.99,100]],[[30,-88.99,100],[30,-88.9,100]]]}}",
        "lat,lon,alt\n-89,30,100\n-88.9,30,100\n"
      })
  void aRouteWithoutTimesIsFollowedAtTheSpeedGiven(String route) {
    double[] state = at(file(route), WALKING, 500);
    double latitude = -89 + Math.toDegrees(1000 / (Moon.RADIUS + 100));
    assertThat(Fixtures.gap(state, new Site(latitude, 30, 100).position(), 0)).isLessThan(0.001);
    assertThat(new Vector3D(state[3], state[4], state[5]).getNorm()).isCloseTo(2, within(1e-4));
    assertThatThrownBy(() -> at(file(route), PathSettings.NONE, 500))
        .hasMessageContaining("speed_mps");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<gpx><trk><trkseg><trkpt lat='-89.5' lon='30'><time>2027-01-01T00:00:00Z</time></trkpt></trkseg><trkseg><trkpt lat='-89.5' lon='30.1'><time>2027-01-01T01:01:00+01:00</time></trkpt></trkseg></trk></gpx>",
        "<kml><gx:Track><when>2027-01-01T00:00:00Z</when><when>2027-01-01T00:01:00Z</when><gx:coord>30 -89.5 0</gx:coord><gx:coord>30.1 -89.5 0</gx:coord></gx:Track></kml>",
        "{\"type\":\"Feature\",\"properties\":{\"coordTimes\":[\"2027-01-01T00:00:00Z\",\"2027-01-01T00:01:00Z\"]},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[[30,-89.5],[30.1,-89.5]]}}"
      })
  void aRouteWithTimesKeepsThem(String route) {
    for (Path file : List.of(file(route), Fixtures.CASES.resolve("maps/route.gpx"))) {
      assertThat(
              Fixtures.gap(at(file, PathSettings.NONE, 60), new Site(-89.5, 30.1, 0).position(), 0))
          .isLessThan(0.001);
      assertThatThrownBy(() -> at(file, WALKING, 60))
          .hasMessageContaining("speed_mps would contradict");
    }
  }

  @Test
  void xmlResolvesNoEntity() {
    Path secret = Fixtures.write(folder.resolve("secret"), "2027-01-01T00:00:00Z");
    String route =
        "<!DOCTYPE gpx [<!ENTITY e SYSTEM '"
            + secret.toUri()
            + "'>]><gpx><wpt lat='-89' lon='0'><time>&e;</time></wpt><wpt lat='-89' lon='0'><time>2027-01-01T01:00:00Z</time></wpt></gpx>";
    assertThatThrownBy(() -> at(file(route), PathSettings.NONE, 1))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("without entities");
  }

  /** The same two states, as an OEM and in the other formats. */
  @Test
  void stkAndHorizonsAgreeWithAnOem() {
    String header =
        "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = MOON\nREF_FRAME = ICRF\nTIME_SYSTEM = UTC\nMETA_STOP\n";
    double[] expected =
        at(
            file(
                header
                    + "2027-01-01T00:00:00 1837.4 0 0 0 1.6335 0\n2027-01-01T00:01:00 1834.786 97.963 0 -0.0871 1.6312 0\n"),
            PathSettings.NONE,
            30);
    assertThat(at(Fixtures.CASES.resolve("maps/stk.e"), PathSettings.NONE, 30))
        .containsExactly(expected, within(1e-3));
    // In the ecliptic's axes, y has turned by the obliquity. TDB is 69.184 s ahead of UTC, less 0.1
    // ms.
    double cos = Math.cos(Math.toRadians(23.43929111));
    double sin = Math.sin(Math.toRadians(23.43929111));
    String row =
        "2461406.5008 = A.D. 2027-Jan-01 00:0%d:09.1839 TDB\n X =%.15E Y =%.15E Z =%.15E\n VX=%.15E VY=%.15E VZ=%.15E\n LT= 6.1E-03 RG= 1.8E+03 RR= 0.0E+00\n";
    String table =
        "Center body name: Moon (301)   {source: DE441}\nCenter-site name: BODY CENTER\nOutput units    : KM-S\nOutput type     : GEOMETRIC cartesian states\nReference frame : Ecliptic of J2000.0\nJDTDB\n$$SOE\n"
            + String.format(Locale.ROOT, row, 1, 1837.4, 0.0, 0.0, 0.0, 1.6335 * cos, -1.6335 * sin)
            + String.format(
                Locale.ROOT,
                row,
                2,
                1834.786,
                97.963 * cos,
                -97.963 * sin,
                -0.0871,
                1.6312 * cos,
                -1.6312 * sin)
            + "$$EOE\n";
    assertThat(at(file(table), PathSettings.NONE, 30)).containsExactly(expected, within(0.2));
    assertThatThrownBy(
            () -> at(file(table.replace("Moon (301)", "Earth (399)")), PathSettings.NONE, 30))
        .hasMessageContaining("route:1")
        .hasMessageContaining("500@301");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
SQLite format 3|GeoPackage
QGC WPL 110|QGroundControl
<TrainingCenterDatabase/>|TCX
<svg/>|XML of the kind "svg"
{"a":1}|not GeoJSON
{"type":"LineString","coordinates":[[7580,13130],[7603,13117]]}|a map's coordinates
<gpx><wpt lat="-89"|not well-formed
""")
  void anotherFormatIsRefusedByName(String text, String name) {
    assertThatThrownBy(() -> at(file(text), WALKING, 1))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(name);
  }

  @Test
  void mapCoordinatesAndErrorCellsAreRefused() {
    assertThatThrownBy(
            () -> at(Fixtures.CASES.resolve("maps/qgis-polar.csv"), PathSettings.NONE, 1))
        .hasMessageContaining("map")
        .hasMessageContaining("latitude");
    for (String cell : List.of("#N/A", "#REF!", "#DIV/0!", "#WERT!", "#####")) {
      String table = "t,lat,lon,alt\n0,-89,0,0\n" + cell + ",-89,0,0\n20,-89,0,0\n";
      assertThatThrownBy(() -> at(file(table), PathSettings.NONE, 1), cell)
          .hasMessageContaining("route:3");
    }
    assertThat(
            Fixtures.lnss(
                    "dop --set duration=1min --set constellation.trim=false --set",
                    "user.horizon=" + Fixtures.CASES.resolve("maps/error-cell.csv"),
                    "--out",
                    folder.resolve("out"))
                .err())
        .contains("error-cell.csv:2");
  }

  @Test
  void aRouteDrawnOnTheGroundDoesNotFloatOverTheTerrain() {
    Path drawn =
        file("<kml><LineString><coordinates>30,-89,0 30,-88.9,0</coordinates></LineString></kml>");
    assertThatThrownBy(() -> at(drawn, new PathSettings(false, true, 2, false), 1))
        .hasMessageContaining("height_above_ground_m");
  }

  @Test
  void anArchiveOfKmlIsNamed() throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("a")))) {
      zip.putNextEntry(new ZipEntry("doc.kml"));
    }
    assertThatThrownBy(() -> at(folder.resolve("a"), WALKING, 1))
        .hasMessageContaining("is a KMZ archive");
  }
}
