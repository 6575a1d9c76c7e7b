package lnss.world.body;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.api.Sensor;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.world.Truth;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The attitude, the antenna, and the sensors beside the IMU. */
class PlatformTest {
  private static final String EXACT = "errors.enabled=false star_tracker.rate_hz=1 ";
  private static final String ALL =
      "imu.rate_hz=50 altimeter.rate_hz=5 odometer.rate_hz=5 star_tracker.rate_hz=5 user.speed_mps=1 user.height_m=100 ";

  @TempDir Path folder;

  /** At rest on the equator, with those attitude columns at 0 s and at 10 s. */
  private String posed(String columns, String first, String last) {
    return "user.trajectory="
        + Fixtures.write(
            folder.resolve("path.csv"),
            "elapsed_s,latitude_deg,longitude_deg,height_m,"
                + columns
                + "\n0,0,0,100,"
                + first
                + "\n10,0,0,100,"
                + last
                + "\n")
        + " ";
  }

  /** There, north is ME z, east is y and down is −x. Facing north is a turn of −90° about y. */
  @Test
  void eulerAnglesAndQuaternionsFollowTheStatedConventions() {
    double half = Math.sqrt(0.5);
    var angles = new Sensed(EXACT + posed("roll_deg,pitch_deg,yaw_deg", "0,0,0", "0,90,0"));
    assertThat(angles.truths.get(0).attitude)
        .containsExactly(new double[] {half, 0, -half, 0}, within(1e-12));
    assertThat(angles.truths.get(10).attitude)
        .as("with its nose straight up")
        .containsExactly(new double[] {1, 0, 0, 0}, within(1e-12));
    assertThat(angles.angles(5)).containsExactly(new double[] {0, 45, 0}, within(1e-9));
    assertThat(new Sensed(EXACT + posed("qw,qx,qy,qz", "0.7071,0,-0.7071,0", "1,0,0,0")).angles(5))
        .containsExactly(new double[] {0, 45, 0}, within(1e-9));
  }

  @Test
  void theLeverArmTurnsWithTheBodyAndGivesTheAntennaAVelocity() {
    var sensed =
        new Sensed(
            EXACT
                + posed("roll,pitch,heading", "0,0,0", "0,0,90")
                + "antenna.forward_m=2 antenna.down_m=-1");
    double speed = 2 * Math.PI / 20;
    assertThat(sensed.truths.get(0).state)
        .containsExactly(new double[] {1_737_501, 0, 2, 0, speed, 0}, within(1e-8));
    assertThat(sensed.truths.get(10).state)
        .containsExactly(new double[] {1_737_501, 2, 0, 0, 0, -speed}, within(1e-8));
  }

  @Test
  void aPitchManoeuvreLosesTheSatellitesAheadOfIt() {
    String keys =
        "constellation.planes=6 constellation.per_plane=4 constellation.inclination_deg=40 constellation.perilune_altitude_km=6000 errors.eirp_dbw=30 "
            + posed("roll,pitch,yaw", "0,0,0", "0,90,0");
    Truth level = new Sensed(keys + "seed=1").truths.get(10);
    var pitched = new Sensed(keys + "antenna.cutoff_deg=0");
    int[] south =
        IntStream.range(0, level.count)
            .filter(i -> level.sky[4 * i + 1] < 0)
            .map(i -> level.prn[i])
            .toArray();
    assertThat(pitched.truths.get(0).count).isEqualTo(level.count).isGreaterThan(south.length);
    assertThat(Arrays.copyOf(pitched.truths.get(10).prn, pitched.truths.get(10).count))
        .isNotEmpty()
        .isEqualTo(south);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "roll,pitch|0,0|Add yaw_deg",
        "qw,qx,qy,qz|1,1,0,0|length is 1.414",
        "q0,q1,q2,q3|1,0,0,0|Name them qw",
        "orientation.x,orientation.y,orientation.z,orientation.w|0,0,0,1|a ROS pose",
        "roll,pitch,yaw|0,,0|path.csv:2"
      })
  void aBadAttitudeIsRefusedOnlyWhereItMatters(String columns, String row, String message) {
    String keys = posed(columns, row, row);
    assertThatThrownBy(() -> new Sensed(EXACT + keys.strip()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
    assertThat(new Sensed(keys.strip()).truths).hasSize(11);
  }

  @Test
  void aLanderPointsAlongItsThrust() {
    var sensed =
        new Sensed(
            EXACT
                + "imu.rate_hz=10 user.land_after=100s user.speed_mps=162.42 user.latitude_deg=0 user.heading_deg=90");
    assertThat(sensed.angles(10)).containsExactly(new double[] {0, 45.2, 90}, within(0.1));
    double[] row = sensed.of(Sensor.IMU).get(99);
    assertThat(Math.hypot(row[4], row[5]) / -row[6]).isBetween(0.0, 1e-4);
  }

  /**
   * The ground rises by 20 % towards longitude 90°, and the user is near the pole on longitude 0.
   */
  private String slope() {
    return "data.terrain="
        + Maps.write(folder.resolve("slope.tif"), 64, 100, (x, y) -> 0.2 * x)
        + " user.latitude_deg=-89.99 ";
  }

  @ParameterizedTest
  @CsvSource({"90, 0, 11.31", "0, -11.31, 0", "180, 11.31, 0"})
  void aRoverLiesOnTheGround(double heading, double roll, double pitch) {
    double[] angles =
        new Sensed(EXACT + slope() + "user.speed_mps=0.1 user.heading_deg=" + heading).angles(10);
    assertThat(Arrays.copyOf(angles, 2)).containsExactly(new double[] {roll, pitch}, within(0.1));
    assertThat(Math.abs(angles[2])).isCloseTo(heading, within(0.3));
  }

  @Test
  void theAltimetersBeamMeetsTheSlopeWhereGeometrySays() {
    Path path =
        Fixtures.write(
            folder.resolve("hover.csv"),
            "elapsed_s,lat,lon,alt,roll,pitch,yaw\n0,-89.99,0,500,0,0,90\n10,-89.99,0,500,0,80,90\n");
    double[] ranges =
        new Sensed(
                EXACT
                    + slope()
                    + "altimeter.rate_hz=1 altimeter.max_range_m=900 user.trajectory="
                    + path)
            .column(Sensor.ALTIMETER, 1);
    double[] expected =
        IntStream.rangeClosed(0, 10)
            .mapToDouble(k -> Math.toRadians(8 * k))
            .map(pitch -> 500 / (Math.cos(pitch) + 0.2 * Math.sin(pitch)))
            .filter(range -> range < 900)
            .toArray();
    assertThat(ranges).hasSize(9).containsExactly(expected, within(0.5));
  }

  @Test
  void theOdometerCountsTheDistanceAndItsSlip() {
    double[] metres =
        new Sensed(
                EXACT
                    + "odometer.rate_hz=1 user.speed_mps=2 fault.1.kind=wheel-slip fault.1.slip=0.25 fault.1.at=8s")
            .column(Sensor.ODOMETER, 1);
    assertThat(metres)
        .containsExactly(new double[] {2, 2, 2, 2, 2, 2, 2, 2, 2.5, 2.5}, within(1e-6));
  }

  @Test
  void theNoiseOfEachSensorHasItsStatedSize() {
    var sensed =
        new Sensed(
            "duration=200s user.height_m=1000 altimeter.sigma_m=1 altimeter.sigma_ppm=2000 odometer.noise_mps=0.05 star_tracker.rate_hz=10");
    assertThat(ImuTest.sigma(sensed.column(Sensor.ALTIMETER, 1))).isCloseTo(3, within(0.15));
    assertThat(ImuTest.sigma(sensed.column(Sensor.ODOMETER, 1))).isCloseTo(0.005, within(0.00025));
    List<Vector3D> errors =
        sensed.of(Sensor.STAR_TRACKER).stream()
            .map(
                row ->
                    sensed
                        .truths
                        .get(0)
                        .attitudeError(Arrays.copyOfRange(row, 1, 5))
                        .scalarMultiply(206_265))
            .toList();
    assertThat(ImuTest.sigma(errors.stream().mapToDouble(Vector3D::getY).toArray()))
        .isCloseTo(10, within(0.5));
    assertThat(ImuTest.sigma(errors.stream().mapToDouble(Vector3D::getZ).toArray()))
        .isCloseTo(27, within(1.4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"imu", "altimeter", "odometer", "star-tracker"})
  void aFaultTouchesItsOwnSensorWithinItsSpanAndNoOtherSample(String name) {
    Sensor sensor = Spelling.choose("", name, Sensor.values());
    String fault =
        ALL + "fault.1.at=3s fault.1.duration=2s fault.1.sensor=" + name + " fault.1.kind=";
    var sound = new Sensed(ALL.strip());
    var dropped = new Sensed(fault + "dropout");
    var stuck = new Sensed(fault + "stuck");
    int struck = sensor == Sensor.IMU ? 100 : 10;
    for (Sensor each : Sensor.values()) {
      List<String> all =
          sound.of(each).stream()
              .map(row -> Arrays.toString(Arrays.copyOfRange(row, 1, row.length)))
              .toList();
      assertThat(
              dropped.of(each).stream()
                  .map(row -> Arrays.toString(Arrays.copyOfRange(row, 1, row.length))))
          .isSubsetOf(all)
          .hasSize(all.size() - (each == sensor ? struck : 0));
      assertThat(stuck.of(each)).hasSameSizeAs(all);
      assertThat(
              stuck.of(each).stream()
                  .map(row -> Arrays.toString(Arrays.copyOfRange(row, 1, row.length)))
                  .distinct())
          .hasSize(all.size() - (each == sensor ? struck : 0));
    }
  }

  @Test
  void theSamplesDependNeitherOnTheStepNorOnOtherSensors() {
    String imu = "imu.rate_hz=50 user.speed_mps=1 user.turn_radius_m=9";
    assertThat(
            new Sensed(imu + " step=2500ms altimeter.rate_hz=7 odometer.rate_hz=3")
                .column(Sensor.IMU, 3))
        .hasSize(500)
        .isEqualTo(new Sensed(imu).column(Sensor.IMU, 3));
  }
}
