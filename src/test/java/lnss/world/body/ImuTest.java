package lnss.world.body;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Sensor;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The increments against closed forms, and each error against its stated size. */
class ImuTest {
  private static final String EXACT = "errors.enabled=false imu.rate_hz=100 ";
  private static final String POINT_MASS =
      "forces.gravity_degree=0 forces.earth=false forces.sun=false ";
  private static final double SPIN = 2.6617e-6;

  /** An IMU whose only errors are those that a test adds. */
  private static final String PERFECT =
      POINT_MASS
          + "imu.grade=navigation imu.rate_hz=100 imu.gyro_instability_deg_h=0 imu.gyro_noise_deg_sqrt_h=0 imu.accelerometer_instability_mps2=0 imu.accelerometer_noise_mps_sqrt_h=0 ";

  @ParameterizedTest
  @ValueSource(doubles = {-90, -45, 0, 70})
  void standingItFeelsGravityLessTheSpinAndTurnsWithTheMoon(double latitudeDeg) {
    double latitude = Math.toRadians(latitudeDeg);
    double centrifugal = SPIN * SPIN * 1_737_400 * Math.cos(latitude);
    for (double[] row :
        new Sensed(EXACT + POINT_MASS + "duration=1s user.latitude_deg=" + latitudeDeg)
            .of(Sensor.IMU)) {
      assertThat(100 * row[6])
          .isCloseTo(-1.624219 + centrifugal * Math.cos(latitude), within(1e-6));
      assertThat(100 * row[4]).isCloseTo(centrifugal * Math.sin(latitude), within(3e-8));
      assertThat(100 * row[1]).isCloseTo(SPIN * Math.cos(latitude), within(3e-9));
      assertThat(100 * row[3]).isCloseTo(-SPIN * Math.sin(latitude), within(3e-9));
    }
  }

  @Test
  void inACircularOrbitItFeelsNothing() {
    assertThat(
            forces(new Sensed(EXACT + "user.in_orbit=true user.height_m=50000 user.heading_deg=40"))
                .max()
                .orElseThrow())
        .isLessThan(1e-5);
  }

  @Test
  void coastingThroughTheWholeFieldItFeelsNothing(@TempDir Path folder) throws IOException {
    String field = "forces.gravity_degree=40 forces.srp_m2_per_kg=0";
    Fixtures.done(
        folder,
        "propagate --oem --set duration=10min --set step=10s --set satellite.1.a_km=1790 --set satellite.1.e=0 --set satellite.1.i_deg=80 --set "
            + field.replace(" ", " --set "));
    try (Stream<Path> files = Files.walk(folder)) {
      String keys =
          EXACT
              + "duration=60s user.trajectory="
              + files.filter(file -> file.toString().endsWith(".oem")).findFirst().orElseThrow();
      assertThat(forces(new Sensed(keys + " " + field)).average().orElseThrow()).isLessThan(2e-5);
      assertThat(forces(new Sensed(keys + " forces.gravity_degree=0")).average().orElseThrow())
          .as("in another field than it flew in")
          .isGreaterThan(2e-4);
    }
  }

  @Test
  void chandrayaansDescentHasThePublishedSpecificForce() {
    var sensed =
        new Sensed(
            "errors.enabled=false imu.rate_hz=10 duration=1130s user.trajectory="
                + Fixtures.shared("missions/chandrayaan3-descent.csv"));
    double[] sorted = forces(sensed).map(force -> force / 10).sorted().toArray();
    assertThat(sorted[sorted.length / 20]).isCloseTo(1.5, within(0.1));
    assertThat(sorted[19 * sorted.length / 20]).isCloseTo(2.83, within(0.1));
  }

  /** At 100 Hz. */
  private static DoubleStream forces(Sensed sensed) {
    return sensed.of(Sensor.IMU).stream()
        .mapToDouble(row -> 100 * new Vector3D(row[4], row[5], row[6]).getNorm());
  }

  @Test
  void inATurnItFeelsTheRateAndTheCentripetalForce() {
    double[] row =
        new Sensed(EXACT + POINT_MASS + "user.speed_mps=2 user.turn_radius_m=20")
            .of(Sensor.IMU)
            .get(999);
    assertThat(100 * row[3]).isCloseTo(0.1, within(1e-5));
    assertThat(100 * row[5]).isCloseTo(0.2, within(1e-4));
  }

  @Test
  void theRandomWalksHaveTheirStatedSize() {
    var sensed =
        new Sensed(
            PERFECT
                + "duration=100s imu.gyro_noise_deg_sqrt_h=0.07 imu.accelerometer_noise_mps_sqrt_h=0.06");
    assertThat(sigma(sensed.column(Sensor.IMU, 1))).isCloseTo(2.036e-5 * 0.1, within(5e-8));
    assertThat(sigma(sensed.column(Sensor.IMU, 4))).isCloseTo(1e-3 * 0.1, within(2.5e-6));
  }

  @Test
  void theInRunBiasHasItsSigmaAndItsCorrelationTime() {
    double[] x =
        new Sensed(
                PERFECT
                    + "imu.rate_hz=10 step=100s duration=3000s imu.accelerometer_instability_mps2=0.01 imu.correlation_time=2s")
            .column(Sensor.IMU, 4);
    double lagged =
        IntStream.range(20, x.length).mapToDouble(i -> x[i] * x[i - 20]).average().orElseThrow();
    assertThat(10 * sigma(x)).isCloseTo(0.01, within(0.0006));
    assertThat(lagged / Math.pow(sigma(x), 2)).isCloseTo(Math.exp(-1), within(0.06));
  }

  @ParameterizedTest
  @CsvSource({
    "imu.gyro_bias_deg_h=3600, 1, 0.017453",
    "imu.accelerometer_bias_mps2=0.01, 4, 0.01",
    "imu.accelerometer_scale_ppm=1000, 6, 0.0016242",
    "imu.accelerometer_misalignment_mrad=2, 5, 0.0032484"
  })
  void anErrorThatIsDrawnOnceHasItsSigmaOverTheSeeds(String key, int column, double expected) {
    double[] rates =
        IntStream.range(0, 60)
            .mapToDouble(
                seed ->
                    100
                        * new Sensed(
                                PERFECT
                                    + key
                                    + " duration=10ms step=10ms constellation.planes=1 constellation.per_plane=1 seed="
                                    + seed)
                            .column(Sensor.IMU, column)[0])
            .toArray();
    assertThat(sigma(rates) / expected).isBetween(0.72, 1.28);
  }

  static double sigma(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(
        Arrays.stream(values)
            .map(value -> (value - mean) * (value - mean))
            .average()
            .orElseThrow());
  }

  @Test
  void theQuantiserGivesWholeCountsAndLosesNone() {
    double[] down =
        new Sensed(PERFECT + "imu.accelerometer_quantum_mps=0.0078125").column(Sensor.IMU, 6);
    assertThat(Arrays.stream(down).map(value -> 128 * value).distinct().toArray())
        .containsExactlyInAnyOrder(-2.0, -3.0);
    assertThat(Arrays.stream(down).sum()).isCloseTo(-16.24219, within(0.004));
  }

  @Test
  void anAxisSaturatesAtItsRange() {
    assertThat(new Sensed(PERFECT + "imu.accelerometer_range_mps2=1").column(Sensor.IMU, 6))
        .containsOnly(-0.01f);
  }

  @Test
  void aBiasFaultAddsToEachAxisWithinItsSpanAlone() {
    double[] right =
        new Sensed(
                PERFECT
                    + "fault.1.kind=accelerometer-bias fault.1.bias_mps2=0.5 fault.1.at=2500ms fault.1.duration=200ms")
            .column(Sensor.IMU, 5);
    assertThat(IntStream.range(0, right.length).filter(i -> right[i] > 0.004).toArray())
        .isEqualTo(IntStream.range(250, 270).toArray());
  }
}
