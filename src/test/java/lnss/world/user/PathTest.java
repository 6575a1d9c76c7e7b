package lnss.world.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.world.moon.Attitude;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.orbit.Environment;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathTest {
  private static final String HEADER = "elapsed_s,latitude_deg,longitude_deg,height_m\n";
  private static final Environment ENVIRONMENT = Fixtures.quick().environment(Progress.NONE);
  @TempDir Path folder;

  private static Motion along(Path file, double seconds) {
    return Motion.along(file, ENVIRONMENT, seconds, Progress.NONE, PathSettings.NONE);
  }

  private Path file(String text) {
    return Fixtures.write(folder.resolve("path.txt"), text);
  }

  private static double[] at(Motion motion, double t) {
    double[] state = new double[6];
    motion.state(t, state);
    return state;
  }

  private static Vector3D point(double[] state) {
    return new Vector3D(Arrays.copyOf(state, 3));
  }

  /** Great circles at 20 m/s, sampled unevenly: one over the pole, one over the 180° meridian. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void aTrajectoryIsSmoothEverywhere(double tilt) {
    DoubleFunction<double[]> path =
        t -> {
          double angle = 20 * (t - 500) / Moon.RADIUS;
          return new double[] {
            -Moon.RADIUS * Math.sin(tilt) * Math.cos(angle),
            Moon.RADIUS * Math.sin(angle),
            -Moon.RADIUS * Math.cos(tilt) * Math.cos(angle)
          };
        };
    try (Motion motion =
        along(
            file(HEADER + rows(DoubleStream.of(0, 40, 130, 300, 420, 500, 610, 800, 1000), path)),
            1000)) {
      for (int t = 0; t <= 1000; t += 5) {
        double[] state = at(motion, t);
        assertThat(Fixtures.gap(state, path.apply(t), 0)).isLessThan(0.01);
        for (int i = 0; i < 3; i++) {
          assertThat(state[i + 3])
              .isCloseTo(path.apply(t + 0.5)[i] - path.apply(t - 0.5)[i], within(1e-3));
        }
      }
    }
  }

  private static String rows(DoubleStream times, DoubleFunction<double[]> path) {
    return times
        .mapToObj(
            t -> {
              Site site = Site.of(path.apply(t));
              return t
                  + ","
                  + site.latitudeDeg()
                  + ","
                  + site.longitudeDeg()
                  + ","
                  + site.heightM()
                  + "\n";
            })
        .collect(Collectors.joining());
  }

  @Test
  void aCoarseCircleStaysRound() {
    DoubleFunction<double[]> circle =
        t -> new double[] {100 * Math.cos(t / 100), 100 * Math.sin(t / 100), -Moon.RADIUS};
    try (Motion motion =
        along(
            file(HEADER + rows(DoubleStream.iterate(0, t -> t <= 1000, t -> t + 50), circle)),
            1000)) {
      for (int t = 50; t <= 950; t += 5) {
        assertThat(Fixtures.gap(at(motion, t), circle.apply(t), 0)).isLessThan(0.3);
      }
    }
  }

  /** Waypoints as a planner gives them: any turns, and legs of any time. */
  @Property(seed = "4", tries = 200)
  void aRouteKeepsToItsLegsAndHeightsWithoutAJumpInVelocity(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    double[] times = new double[7];
    List<Vector3D> points = new ArrayList<>(List.of(new Vector3D(5000, 0, -Moon.RADIUS)));
    double heading = 0;
    for (int k = 1; k < times.length; k++) {
      times[k] = times[k - 1] + (k % 2 == 0 ? 5000 : 100) * random.nextDouble(0.5, 1);
      heading += random.nextGaussian();
      points.add(
          points
              .get(k - 1)
              .add(
                  random.nextDouble(50, 300),
                  new Vector3D(Math.cos(heading), Math.sin(heading), random.nextGaussian() / 10)));
    }
    Path file =
        Files.writeString(
            Files.createTempFile("lnss", ".csv"),
            HEADER
                + rows(
                    Arrays.stream(times),
                    t -> points.get(Arrays.binarySearch(times, t)).toArray()));
    try (Motion motion = along(file, times[6])) {
      for (int k = 0; k < 6; k++) {
        Vector3D from = points.get(k);
        Vector3D to = points.get(k + 1);
        Vector3D leg = to.normalize().subtract(from.normalize());
        for (int part = 0; part < 20; part++) {
          Vector3D here = point(at(motion, times[k] + (times[k + 1] - times[k]) * part / 20));
          Vector3D gone = here.normalize().subtract(from.normalize());
          assertThat(gone.crossProduct(leg).getNorm() / leg.getNormSq()).isLessThan(0.03);
          assertThat(gone.dotProduct(leg) / leg.getNormSq()).isBetween(-1e-6, 1 + 1e-6);
          assertThat(here.getNorm())
              .isBetween(
                  Math.min(from.getNorm(), to.getNorm()) - 1e-6,
                  Math.max(from.getNorm(), to.getNorm()) + 1e-6);
        }
        assertThat(
                Fixtures.gap(
                    at(motion, times[k + 1] - 1e-6),
                    at(motion, times[k + 1] + (k < 5 ? 1e-6 : 0)),
                    3))
            .isLessThan(1e-5);
      }
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void theSquareStaysOnItsLegAndTheLanderAboveTheGround() {
    try (Motion square = along(Fixtures.CASES.resolve("paths/square.csv"), 3800);
        Motion lander = along(Fixtures.CASES.resolve("paths/land.csv"), 600)) {
      for (int t = 100; t <= 3700; t += 5) {
        assertThat(Math.toRadians(Site.of(at(square, t)).latitudeDeg() + 89.497) * Moon.RADIUS)
            .isCloseTo(0, within(0.1));
        assertThat(Site.of(at(lander, t)).heightM()).isGreaterThan(-1e-6);
      }
    }
  }

  @Test
  void aRoverThatStopsStaysPut() {
    try (Motion motion =
        along(
            file(HEADER + "0,-89,0,0\n100,-89.01,0,5\n900,-89.01,0,5\n1000,-89.02,0,9\n"), 1000)) {
      assertThat(Fixtures.gap(at(motion, 300), new Site(-89.01, 0, 5).position(), 0))
          .isLessThan(1e-6);
    }
  }

  /**
   * Each goes from 89.5° S to 89.51° S along 10° E, 12 m up, in the first 600 s. A tilde is a line
   * break.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
time,lat,lon,alt~0,-89.5,10,12~600,-89.51,10,12|alt taken as m
Lon;Lat;Alt [km];Time (min)~10;-89,5;0,012;0~10;-89,51;0,012;10|time_min
t,lat,lng,h~ms,deg,deg,km~0,-89.5,10,0.012~600000,-89.51,10,0.012|h in km
timestamp,lat_rad,lon_rad,alt_ft~1798761600,-1.5620696805,0.1745329252,39.37~1798762200,-1.5622442135,0.1745329252,39.37|Unix time
date,time,latitude,longitude,altitude~2027-01-01,00:00:00,-89.5,10,12~2027-01-01,00:10:00,-89.51,10,12|UTC
`# t (s) lat (deg) lon (deg) h (m)~0 -89.5 10 12~600 -89.51 10 12`|t_s, lat_deg
0.0, -89.5, 10, 12~600.0, -89.51, 10, 12|without a header
0.0, 14931.2533, 2632.7828, -1737345.8449~600.0, 14632.6356, 2580.1284, -1737348.4646|ME x, y and z
t,x,y,z~0,14.9312533,2.6327828,-1737.3458449~600,14.6326356,2.5801284,-1737.3484646|z taken as km
$GPGGA,235500.00,8930.000,S,01000.000,E,1,05,2,+10,M,2,M,,~$GPGGA,235900.00,,,,,0,00,,,M,,M,,~$GNGGA,000500,8930.600,S,01000.000,E,1,05,2,12,M,,M,,|1 without a fix
$GPGGA,000000,8930.0,S,01000.0,E,1,05,2,12,M,0,M,,~$GPRMC,000000,A,,,,,,,010127,,~$GPGGA,000500,0000.0,S,01000.0,E,1,05,2,12,M,0,M,,*00~$GPGGA,001000,8930.6,S,01000.0,E,1,05,2,12,M,0,M,,|1 with a wrong checksum
%  UTC  latitude(deg) longitude(deg) height(m) Q ns~2027/01/01 00:00:00.000 -89.5 10 12 5 6~2027/01/01 00:10:00.000 -89.51 10 12 5 6|RTKLIB solution in UTC
%  GPST  latitude(d'") longitude(d'") height(m) Q~2451 432018.0 -89 30 00.0 10 00 00.0 12 1~2451 432618.0 -89 30 36.0 10 00 00.0 12 1|GPST
%  JST ,x-ecef(m),y-ecef(m),z-ecef(m),Q~2027/01/01 09:00:00,14931.2533,2632.7828,-1737345.8449,1~2027/01/01 09:10:00,14632.6356,2580.1284,-1737348.4646,1|taken as ME
""")
  void everyLayoutGivesTheSamePathAndSaysHowItWasRead(String text, String said) {
    var notes = new Fixtures.Notes();
    try (Motion motion =
        Motion.along(file(text.replace('~', '\n')), ENVIRONMENT, 600, notes, PathSettings.NONE)) {
      assertThat(Fixtures.gap(at(motion, 300), new Site(-89.505, 10, 12).position(), 0))
          .isLessThan(0.01);
    }
    assertThat(notes.lines).singleElement().asString().contains(said);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
H0,-89,0,0~0,-89,1,0|:3: the time is not later
H0,-89,0,0~9,-91,0,0|:3: latitude_deg is -91. It must be from -90 to 90
H0,-89,east,0|:2: longitude_deg is "east", not a number
H0,-89,0,0|two rows
H5000,-89,0,0~6000,-89,1,0|set start = 2027-01-01T01:23:20Z
H0,-89.5,10,0~1,-89.5,10,0~2,0,0,0~3,-89.5,10,0|:4: the point is 2400 km from the one before
H0,-89.5,10,0~3600,0,0,0~7200,-89.5,10,0|:3: the path jumps by 2400 km to latitude 0
H0,-89.5,10,0~1,-89.55,10,0~2,-89.5,10,0|:3: the path jumps by 1.5 km
0.0,-3813477,3554276,3662785~0.1,-3813477,3554276,3662785|:1: this point is 6371 km from the centre: it lies on the Earth
t,x_km,y_km,z_km~0,-3813,3554,3662|lies on the Earth
t,x_m,y_m,z_m~0,15,3,-1737|check the unit
t,lat,lon,alt,height~0,-89,0,0,0|names height_m twice
t,lat,lon,alt_m~s,deg,deg,km~0,-89,0,0|the unit below alt_m is km
t,lat,lon,alt~s,deg,deg W,m~0,-89,0,0|the unit of lon
t,lat,lon,alt_agl~0,-89,0,0|found no column height_m
elapsed_s,prn,x_m,y_m,z_m~0,1,0,0,1800000|inertial axes
% GPST e-baseline(m) n-baseline(m)~2451 0 1 2 3|offsets from a base
$GPGGA,000000,89.5,S,01000.0,E,1,05,2,12,M,0,M,,|is not an angle
""")
  void aBadPathIsRefusedBeforeTheRun(String text, String message) {
    assertThatThrownBy(() -> along(file(text.replaceFirst("^H", HEADER).replace('~', '\n')), 1000))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("path.txt")
        .hasMessageContaining(message);
  }

  @Test
  void heightAidingFollowsThePathAndAReplayKeepsIt() throws IOException {
    Path path = Files.copy(Fixtures.CASES.resolve("paths/low.csv"), folder.resolve("low.csv"));
    Json run =
        Fixtures.done(
            folder.resolve("run"),
            "run --link memory --set constellation.trim=false --set duration=10min --set receiver.algorithm=Height_Aided --set user.trajectory="
                + path,
            "--record",
            folder.resolve("r"));
    Files.delete(path);
    assertThat(run.number("horizontal_error_m.max")).isLessThan(10);
    assertThat(run.number("vertical_error_m.max")).isLessThan(10);
    assertThat(
            Fixtures.done(folder.resolve("replay"), "replay", folder.resolve("r"))
                .number("vertical_error_m.max"))
        .isEqualTo(run.number("vertical_error_m.max"));
  }

  @Test
  void ourOwnNmeaHasTheCourseOfItsCoordinatesAndReadsBackAsThePath() throws IOException {
    Path log = folder.resolve("out.nmea");
    Path path = Fixtures.CASES.resolve("paths/due-north.csv");
    Fixtures.done(
        folder.resolve("run"),
        "run --link memory --set constellation.trim=false --set duration=20min --set errors.enabled=false --set user.trajectory="
            + path,
        "--nmea file:" + log);
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.startsWith("$GPRMC"))
        .hasSize(121)
        .allSatisfy(
            line ->
                assertThat(Math.IEEEremainder(Double.parseDouble(line.split(",", -1)[8]), 360))
                    .isCloseTo(0, within(0.2)));
    try (Motion logged = along(log, 1200);
        Motion given = along(path, 1200)) {
      for (int t = 0; t <= 1200; t += 7) {
        assertThat(Fixtures.gap(at(logged, t), at(given, t), 0)).isLessThan(0.1);
      }
    }
  }

  @Test
  void theErrorEllipseTurnsWithTheLongitudeThatIsSent() throws IOException {
    double[] bearings = new double[2];
    for (int k = 0; k < 2; k++) {
      Path log = folder.resolve(k + ".nmea");
      Fixtures.done(
          folder.resolve("run" + k),
          "run --link memory --set constellation.trim=false --set duration=0s --set user.longitude_deg="
              + 90 * k,
          "--set user.trajectory=" + Fixtures.CASES.resolve("paths/due-north.csv"),
          "--nmea file:" + log);
      bearings[k] =
          Files.readAllLines(log).stream()
              .filter(line -> line.startsWith("$GPGST"))
              .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[5]))
              .findFirst()
              .orElseThrow();
    }
    assertThat(bearings[0]).isCloseTo(bearings[1], within(0.1));
  }

  @Test
  void aLanderFollowsItsOemAndThenStands() {
    DoubleFunction<double[]> descent =
        t -> {
          double left = Math.max(0, 600 - t);
          return new double[] {
            left * left, 0, -Moon.RADIUS - left * left / 30, -2 * left, 0, left / 15
          };
        };
    String text =
        "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = MOON\nREF_FRAME = ICRF\nTIME_SYSTEM = UTC\nMETA_STOP\n"
            + IntStream.rangeClosed(0, 80)
                .mapToObj(
                    k -> {
                      double[] inertial = new double[6];
                      new Attitude(ENVIRONMENT.sky())
                          .at(10.0 * k)
                          .toInertial(descent.apply(10.0 * k), inertial);
                      return Instant.parse("2027-01-01T00:00:00Z").plusSeconds(10L * k)
                          + Arrays.stream(inertial)
                              .mapToObj(value -> " " + value / 1000)
                              .collect(Collectors.joining())
                          + "\n";
                    })
                .collect(Collectors.joining());
    try (Motion motion = along(file(text), 1000)) {
      for (int t = 0; t <= 1000; t += 3) {
        double[] state = at(motion, t);
        assertThat(Fixtures.gap(state, descent.apply(t), 0)).isLessThan(0.001);
        assertThat(Fixtures.gap(state, descent.apply(t), 3)).isLessThan(0.001);
      }
    }
  }

  private static void pose(LivePose user, double t, double latitude, String more) {
    assertThat(
            user.take(
                "{\"latitude_deg\":"
                    + latitude
                    + ",\"longitude_deg\":0,\"height_m\":0"
                    + more
                    + "}",
                t))
        .isTrue();
  }

  @Test
  void oneMoveIsNotAVelocity() {
    var user = new LivePose(Progress.NONE);
    pose(user, 0, -89.5, "");
    pose(user, 4, -89.4, "");
    assertThat(at(user, 5))
        .containsExactly(Arrays.copyOf(new Site(-89.4, 0, 0).position(), 6), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ",\"east_mps\":0,\"north_mps\":3.0323,\"up_mps\":0"})
  void aSteadyUserCoastsUntilThePosesStop(String velocity) {
    var notes = new Fixtures.Notes();
    var user = new LivePose(notes);
    for (int t = 0; t <= 4; t += 2) {
      pose(user, t, -89.5 + 1e-4 * t, velocity);
    }
    assertThat(Fixtures.gap(at(user, 7), new Site(-89.4993, 0, 0).position(), 0)).isLessThan(0.01);
    assertThat(at(user, 11))
        .containsExactly(Arrays.copyOf(new Site(-89.4996, 0, 0).position(), 6), within(1e-6));
    assertThat(notes.toString()).contains("stood still");
  }
}
