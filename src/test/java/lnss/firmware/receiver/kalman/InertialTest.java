package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.InertialRuns;
import lnss.Maps;
import lnss.Trial;
import lnss.embed.Epoch;
import lnss.embed.Pose;
import lnss.embed.Session;
import lnss.embed.Simulation;
import lnss.rig.score.RunResult;
import lnss.scenario.Scenario;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tightly coupled filter in the loop. Every run also holds it to the checks of consistency. */
class InertialTest {
  private static final String LANDER =
      "user.land_after=200s user.speed_mps=200 user.height_m=2000 imu.rate_hz=20 duration=150s ";
  private static final String ROVER =
      "user.speed_mps=1 user.turn_radius_m=60 receiver.dynamics=rover imu.rate_hz=20 duration=150s ";

  @TempDir Path folder;

  private List<Fixtures.Row> run(String keys) {
    String all = "step=1s receiver.algorithm=inertial checks.consistency=true " + keys;
    RunResult result = Trial.of(Fixtures.quick(all.strip().split(" +", -1))).into(folder).toEnd();
    assertThat(result.summary().failed()).isEmpty();
    return Fixtures.table(folder.resolve("epochs.csv"));
  }

  private static Fixtures.Row last(List<Fixtures.Row> rows) {
    return rows.get(rows.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"0, point-mass", "2, j2"})
  void theImuAloneCarriesChandrayaansDescent(int degree, String gravity) {
    List<Fixtures.Row> rows =
        run(
            "duration=1133s errors.enabled=false fault.1.kind=outage imu.start_position_sigma_m=1 receiver.max_sigma_m=1e6 forces.earth=false forces.sun=false forces.gravity_order=0 forces.gravity_degree="
                + degree
                + " receiver.gravity="
                + gravity
                + " user.trajectory="
                + Fixtures.shared("missions/chandrayaan3-descent.csv"));
    assertThat(rows)
        .allMatch(
            row ->
                row.number("used") == 0
                    && Math.hypot(row.horizontal(), row.number("up_error_m")) < 5);
  }

  @Test
  void aMinuteWithoutSignalsAddsUnderThreeMetres() {
    assertThat(
            Math.sqrt(
                IntStream.rangeClosed(1, 3)
                    .mapToDouble(
                        seed -> Math.pow(InertialRuns.outageDrift("tactical", 120, seed), 2))
                    .average()
                    .orElseThrow()))
        .isLessThan(3);
  }

  @Test
  void twoSatellitesStillHelp() {
    String keys = LANDER + "imu.start_position_sigma_m=10 ";
    double alone =
        last(run(keys + "receiver.max_sigma_m=5000 fault.1.kind=outage"))
            .number("horizontal_sigma_m");
    Fixtures.Row helped = last(run(keys + "receiver.max_sigma_m=5000 user.max_signals=2"));
    assertThat(helped.number("used")).isEqualTo(2);
    assertThat(helped.number("horizontal_sigma_m")).isLessThan(0.8 * alone);
  }

  @Test
  void anInitialPositionLetsTheFirstFixUseASingleSatellite() {
    Fixtures.Row first = run("duration=2s imu.start_position_sigma_m=10 user.max_signals=1").get(0);
    assertThat(first.numbers("fix", "visible", "used")).containsExactly(1, 1, 1);
  }

  @Test
  void itAlignsItselfFromFiveDegrees() {
    List<Fixtures.Row> rows = run(ROVER + "imu.start_attitude_sigma_deg=5");
    assertThat(rows.get(0).number("yaw_sigma_deg")).isCloseTo(5, within(0.5));
    assertThat(last(rows).numbers("roll_error_deg", "pitch_error_deg", "yaw_error_deg"))
        .containsExactly(new double[3], within(0.5));
  }

  @Test
  void standingStillItLearnsNoHeading() {
    Fixtures.Row row = last(run("duration=10min imu.rate_hz=10 imu.gyro_bias_deg_h=60"));
    assertThat(row.number("yaw_sigma_deg")).isCloseTo(10, within(0.5));
  }

  @Test
  void circlingWithoutSignalsItLearnsNoHeadingFromItsWheels() {
    List<Fixtures.Row> rows =
        run(
            ROVER
                + "duration=15min user.speed_mps=2 user.turn_radius_m=30 imu.grade=mems odometer.rate_hz=5 fault.1.kind=outage fault.1.at=100s");
    // The gyros' scale error of 1000 ppm alone leaves 3° after the 3056° that it turns blind.
    assertThat(last(rows).number("yaw_sigma_deg")).isGreaterThan(2.8);
  }

  /** The thrust turns by 0.01° a second, and the tilt that this gives hides in the gyros' drift. */
  @Test
  void aSlowlyTurningThrustIsNotTakenForAManoeuvre() {
    List<Fixtures.Row> rows =
        run(
            "duration=200s user.speed_mps=300 user.land_after=600s user.height_m=15000 imu.rate_hz=10 imu.gyro_bias_deg_h=200 imu.gyro_instability_deg_h=20");
    // A gyro bias of 200°/h that is not learnt at all leaves 11°.
    assertThat(last(rows).number("yaw_sigma_deg")).isBetween(8.5, 11.5);
  }

  /** In a steady circle, a bias of the accelerometers looks just like an error of the heading. */
  @Test
  void aSteadyCircleTeachesNothingMoreOfTheHeading() {
    List<Fixtures.Row> rows =
        run(
            "duration=970s step=10s altimeter.rate_hz=13 imu.rate_hz=13 imu.gyro_bias_deg_h=10 user.speed_mps=10 user.turn_radius_m=109");
    // 300 µg over the centripetal 0.92 m/s² is 0.18°.
    assertThat(last(rows).number("yaw_sigma_deg")).isCloseTo(0.18, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // A star tracker sticks at its second sample, before the gyros have been calibrated.
        "duration=40s imu.grade=industrial receiver.dynamics=orbiter star_tracker.rate_hz=4 user.in_orbit=true user.height_m=106000 fault.1.kind=stuck fault.1.sensor=star-tracker fault.1.at=400ms",
        // A lander pitches fast during a dropout that began before its first sample.
        "duration=4s step=100ms imu.grade=tactical user.land_after=20s user.height_m=143 antenna.down_m=-0.06 antenna.cutoff_deg=-74 constellation.trim=true fault.1.kind=dropout fault.1.sensor=imu fault.1.duration=2.8s",
        // The square of a large initial tilt looks like a vertical bias until the next epoch.
        "duration=40s step=10s seed=3393 constellation.inclination_deg=40 constellation.perilune_altitude_km=5217 imu.grade=mems imu.start_attitude_sigma_deg=5 receiver.dynamics=rover user.latitude_deg=-15 user.speed_mps=0.2 user.heading_deg=100",
        // Four satellites in a poor geometry, of which one is near, and 300 epochs a second.
        "duration=96ms step=3ms seed=4567 start=2036-02-28T23:59:59Z constellation.trim=true constellation.planes=3 constellation.per_plane=5 constellation.inclination_deg=137.6 imu.rate_hz=83 receiver.max_sigma_m=5000 user.latitude_deg=-70 user.longitude_deg=173.4 user.speed_mps=369 user.mask_deg=-1",
        // A turn of 0.1°/s, times a heading error of 10°, looks like a gyro's bias.
        "duration=60s seed=4133 constellation.trim=true imu.grade=industrial imu.start_attitude_sigma_deg=0.05 imu.gyro_instability_deg_h=0.02 user.speed_mps=1700 user.turn_radius_m=-1000000",
        // A gross gyro bias makes a rover lose its attitude between any two epochs.
        "duration=2min step=10s imu.grade=tactical receiver.dynamics=rover user.speed_mps=5 fault.1.kind=gyro-bias fault.1.bias_deg_h=-3000"
      })
  void aHardStartPassesEveryCheck(String keys) {
    assertThat(last(run(keys)).number("fix")).isOne();
  }

  @Test
  void aSteadySideSlipIsNotTakenForAKnownHeading() throws IOException {
    Path path = folder.resolve("crab.csv");
    Files.writeString(
        path,
        "elapsed_s,latitude_deg,longitude_deg,height_m,roll_deg,pitch_deg,yaw_deg\n0,-85,0,0,0,0,1\n300,-84.99,0,0,0,0,1\n");
    Fixtures.Row row =
        last(run("duration=300s imu.rate_hz=10 odometer.rate_hz=5 user.trajectory=" + path));
    assertThat(Math.abs(row.number("yaw_error_deg"))).isLessThan(3 * row.number("yaw_sigma_deg"));
  }

  @ParameterizedTest
  @CsvSource({"1, true", "90, false"})
  void aVehicleThatDoesNotFollowItsAxisIsWarnedOf(int sideSlip, boolean warned) {
    var notes = new Fixtures.Notes();
    String keys =
        LANDER
            + "step=1s duration=20s odometer.rate_hz=1 receiver.algorithm=inertial receiver.side_slip_deg="
            + sideSlip;
    Trial.of(Fixtures.quick(keys.split(" ", -1))).telling(notes).toEnd();
    assertThat(notes.toString().contains("off its forward axis")).isEqualTo(warned);
  }

  @ParameterizedTest
  @CsvSource({"lander, used", "rover, unused"})
  void overTerrainTheAltimeterIsUsedOrTheReasonIsGiven(String vehicle, String use) {
    var notes = new Fixtures.Notes();
    Path map = Maps.write(folder.resolve("slope.tif"), 128, 100, (x, y) -> 0.1 * x);
    Scenario scenario =
        Fixtures.quick(
            "duration=20s",
            "step=1s",
            "receiver.algorithm=inertial",
            "imu.rate_hz=20",
            "altimeter.max_range_m=500",
            "data.terrain=" + map,
            "user.height_above_ground_m=200",
            "user.speed_mps=5",
            "user.vehicle=" + vehicle);
    Trial.of(scenario).telling(notes).into(folder).toEnd();
    assertThat(last(Fixtures.table(folder.resolve("epochs.csv"))).text("altimeter")).isEqualTo(use);
    assertThat(notes.toString().contains("no map of the ground")).isEqualTo(use.equals("unused"));
  }

  /** The rover meets a slope of 20 % at 7 m/s, some 30 s after its signals end. */
  @Test
  void aJoltBeyondTheAccelerometersRangeWidensTheSigmas() {
    Path map =
        Maps.write(folder.resolve("ramp.tif"), 256, 10, (x, y) -> 0.2 * Math.max(0, x - 350));
    List<Fixtures.Row> rows =
        run(
            "duration=70s imu.accelerometer_range_mps2=3 receiver.dynamics=rover receiver.height_aiding=false user.speed_mps=7 user.heading_deg=90 fault.1.kind=outage fault.1.at=20s data.terrain="
                + map);
    assertThat(rows).anyMatch(row -> row.text("imu").equals("rejected"));
  }

  /** The map can hold a drifting estimate on one slope, which must not pass for a match. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aMapDoesNotTrapARoverInALongOutage(int seed) {
    Path map =
        Maps.write(
            folder.resolve("hills.tif"),
            128,
            100,
            (x, y) -> 0.05 * x + 30 * Math.sin(x / 300 + seed) * Math.cos(y / 410));
    List<Fixtures.Row> rows =
        run(
            "duration=15min step=5s imu.grade=mems imu.rate_hz=10 receiver.dynamics=rover user.speed_mps=0.1 fault.1.kind=outage fault.1.at=100s seed=%d data.terrain=%s"
                .formatted(seed, map));
    assertThat(rows.stream().filter(row -> row.number("fix") == 1))
        .hasSizeGreaterThan(80)
        .allMatch(row -> row.horizontal() < 3.5 * row.number("horizontal_sigma_m"));
  }

  @Test
  void aStarTrackerCalibratesAPoorGyro() {
    List<Fixtures.Row> rows =
        run(LANDER + "imu.grade=industrial imu.gyro_bias_deg_h=3000 star_tracker.rate_hz=2");
    assertThat(rows).allMatch(row -> row.text("star_tracker").equals("used"));
    assertThat(last(rows).number("gyro_bias_z_error_deg_h")).isCloseTo(0, within(20.0));
  }

  @Test
  void theLeverArmIsTakenOut() {
    Fixtures.Row row =
        last(
            run(
                ROVER
                    + "errors.enabled=false antenna.forward_m=3 antenna.down_m=-2 user.turn_radius_m=20"));
    assertThat(row.horizontal()).isLessThan(0.05);
    assertThat(row.number("yaw_error_deg")).isCloseTo(0, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "altimeter|altimeter.rate_hz=10|altimeter-bias fault.1.bias_m=100",
        "altimeter|altimeter.rate_hz=10|stuck fault.1.sensor=altimeter",
        "star_tracker|star_tracker.rate_hz=4|star-tracker-bias fault.1.bias_deg=0.2",
        "star_tracker|star_tracker.rate_hz=4|stuck fault.1.sensor=star-tracker",
        "odometer|odometer.rate_hz=5|wheel-slip fault.1.slip=0.3",
        "odometer|odometer.rate_hz=5|stuck fault.1.sensor=odometer",
        "imu|star_tracker.rate_hz=1|stuck fault.1.sensor=imu"
      })
  void aFaultySensorIsRejectedWhileItIsFaultyAndUsedAgainAfterwards(
      String sensor, String table, String fault) {
    List<Fixtures.Row> rows =
        run(
            (sensor.equals("odometer") ? ROVER : LANDER)
                + table
                + " fault.1.at=80s fault.1.duration=30s fault.1.kind="
                + fault);
    Function<List<Fixtures.Row>, List<String>> uses =
        some -> some.stream().map(row -> row.text(sensor)).toList();
    assertThat(uses.apply(rows.subList(5, 80))).containsOnly("used");
    assertThat(uses.apply(rows.subList(82, 110))).containsOnly("rejected");
    assertThat(uses.apply(rows.subList(118, 150))).containsOnly("used");
    assertThat(rows).allMatch(row -> row.horizontal() < 15);
  }

  @Test
  void aNewBiasOfTheImuIsFlaggedAndLearnt() {
    List<Fixtures.Row> rows =
        run(
            LANDER
                + "star_tracker.rate_hz=1 fault.1.at=60s fault.1.kind=accelerometer-bias fault.1.bias_mps2=0.05");
    assertThat(
            rows.stream()
                .filter(row -> row.text("imu").equals("rejected"))
                .map(row -> row.number("elapsed_s")))
        .isNotEmpty()
        .allMatch(time -> time > 60 && time < 70);
    assertThat(last(rows).number("accelerometer_bias_x_mps2")).isCloseTo(0.05, within(0.008));
  }

  @Test
  void aRoverThatHasLostItsAttitudeFindsItFromItsTrack() {
    List<Fixtures.Row> rows =
        run(ROVER + "fault.1.kind=dropout fault.1.sensor=imu fault.1.at=30s fault.1.duration=60s");
    assertThat(rows).allMatch(row -> row.number("fix") == 1);
    assertThat(rows.subList(31, 90)).allMatch(row -> Double.isNaN(row.number("qw")));
    assertThat(last(rows).number("yaw_error_deg")).isCloseTo(0, within(1.5));
  }

  @Test
  void lostAndLateObservationsLoseNoSamples() {
    List<Fixtures.Row> rows =
        run(
            LANDER
                + "fault.1.kind=message-loss fault.1.probability=0.5 fault.2.kind=message-reordering fault.2.probability=0.3 fault.2.at=50s");
    assertThat(rows.stream().skip(9).filter(row -> row.number("fix") == 1))
        .hasSizeGreaterThan(30)
        .allMatch(row -> row.text("imu").equals("used") && row.number("pitch_sigma_deg") < 0.2);
  }

  @Test
  void anEpochMayFallBetweenTwoSamples() {
    Fixtures.Row row =
        last(run(LANDER + "errors.enabled=false step=70ms duration=30s imu.rate_hz=11"));
    assertThat(row.horizontal()).isLessThan(0.05);
    assertThat(row.text("imu")).isEqualTo("used");
  }

  @Test
  void livePosesWithAnAttitudeDriveTheImu() {
    try (Session session =
        Simulation.defaults()
            .set("constellation.trim", false)
            .set("duration", "60s")
            .set("step", "1s")
            .set("user.live_pose", true)
            .set("errors.enabled", false)
            .set("imu.rate_hz", 50)
            .algorithm("inertial")
            .start()) {
      Epoch epoch = null;
      while (session.hasNext()) {
        double t = session.nextElapsedS();
        session.pose(
            Pose.at(-89, 0, 1000 - 0.1 * t * t).moving(0, 0, -0.2 * t).facing(0, t / 4, t));
        if (t == 40) {
          session.inject("outage", Map.of());
        }
        epoch = session.step();
      }
      assertThat(epoch.used()).isZero();
      assertThat(Vectors.norm(epoch.errorEnu())).isLessThan(0.5);
      Rotation told = Attitudes.ofAngles(new Site(-89, 0, 640), 0, 15, 60);
      assertThat(
              Rotation.distance(Attitudes.ofQuaternion(epoch.fix().orElseThrow().attitude), told))
          .isLessThan(0.01);
    }
  }

  @Tag("evidence")
  @ParameterizedTest
  @CsvSource({"lander, first", "rover, second"})
  void overManySeedsTheSigmasHoldTheTruth(String vehicle, String world) {
    List<Simulation.Summary> runs =
        IntStream.rangeClosed(1, 12)
            .mapToObj(seed -> InertialRuns.of(vehicle, world).set("seed", seed).run())
            .toList();
    for (String share : List.of("inertial.attitude_95", "inertial.bias_95")) {
      assertThat(runs.stream().mapToDouble(run -> run.number(share)).average().orElseThrow())
          .as(share)
          .isBetween(0.9, 0.998);
    }
  }
}
