package lnss.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.RandomFaults;
import lnss.io.Spelling;
import lnss.study.Parallel;
import lnss.world.Fault;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
  private static final Simulation HOUR =
      Simulation.defaults().set("constellation.trim", false).set("duration", "1h");
  private static final String SAME = "--set constellation.trim=false --set duration=1h";

  @TempDir Path folder;

  private static List<Epoch> stepToEnd(Session session) {
    List<Epoch> epochs = new ArrayList<>();
    while (session.hasNext()) {
      epochs.add(session.step());
    }
    return epochs;
  }

  private void assertSameFiles(String first, String second, String... names) {
    for (String name : names) {
      assertThat(folder.resolve(first).resolve(name))
          .hasSameBinaryContentAs(folder.resolve(second).resolve(name));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtk", "landing", "integrity", "acceptance/13-message-reordering"})
  void aSteppedRunGivesTheBytesOfTheCommandAndTellsTheSameEpochs(String name) {
    Path file = Path.of("firmware-config", name + ".toml");
    Fixtures.lnss(
        "run --link memory",
        file,
        SAME,
        "--set rig.score_after=0s --out",
        folder.resolve("command"));
    List<Epoch> epochs;
    try (Session session =
        Simulation.of(file)
            .set("constellation.trim", false)
            .set("duration", "1h")
            .set("rig.score_after", "0s")
            .start(folder.resolve("stepped"))) {
      epochs = stepToEnd(session);
      assertThat(session.finish().partial()).isFalse();
    }
    assertSameFiles("stepped", "command", "epochs.csv", "scenario.toml");
    assertThat(folder.resolve("stepped").toFile().list())
        .containsExactlyInAnyOrder(folder.resolve("command").toFile().list());
    assertThat(epochs)
        .zipSatisfy(Fixtures.table(folder.resolve("command/epochs.csv")), SessionTest::assertTells);
  }

  private static void assertTells(Epoch epoch, Fixtures.Row row) {
    assertThat(epoch.elapsedS()).isEqualTo(row.number("elapsed_s"));
    assertThat(epoch.answer().map(answer -> Spelling.of(answer.status)).orElse("missing"))
        .isEqualTo(row.text("status"));
    assertThat(epoch.fix().isPresent()).isEqualTo(row.number("fix") == 1);
    if (epoch.fix().isEmpty()) {
      assertThat(Arrays.stream(epoch.errorEnu())).allMatch(error -> error.isNaN());
      return;
    }
    double[] position = epoch.fix().get().position;
    assertThat(position)
        .containsExactly(row.numbers("x_m", "y_m", "z_m", "clock_bias_m"), within(6e-4));
    assertThat(epoch.errorEnu())
        .containsExactly(row.numbers("east_error_m", "north_error_m", "up_error_m"), within(6e-4));
    assertThat(Fixtures.gap(position, epoch.truePosition(), 0))
        .isCloseTo(Vectors.norm(epoch.errorEnu()), within(1e-6));
    assertThat(new double[] {epoch.visible(), epoch.used()})
        .containsExactly(row.numbers("visible", "used"));
  }

  @Test
  void aDelayedAnswerComesLateWithTheTruthOfItsOwnEpoch() {
    try (Session session = HOUR.set("errors.enabled", false).set("user.live_pose", true).start()) {
      List<Epoch> epochs = new ArrayList<>();
      for (int k = 0; k < 5; k++) {
        session.pose(Pose.at(-89 + 1e-3 * k, 0, 0));
        if (k == 1) {
          session.inject("message-delay", Map.of("delay", "25s"));
        }
        epochs.add(session.step());
      }
      assertThat(epochs)
          .map(epoch -> epoch.answer().isPresent())
          .containsExactly(true, false, false, false, false);
      assertThat(epochs).map(epoch -> epoch.late().size()).containsExactly(0, 0, 0, 1, 1);
      Epoch late = epochs.get(4).late().get(0);
      assertThat(late.truePosition()).isEqualTo(epochs.get(2).truePosition());
      assertThat(
              Fixtures.gap(
                  late.fix().orElseThrow().position, new Site(-88.998, 0, 0).position(), 0))
          .isLessThan(0.05);
    }
  }

  static Stream<Fault.Kind> faultsOfALink() {
    return Stream.of(Fault.Kind.values()).filter(kind -> kind.target != Fault.Target.SAMPLES);
  }

  @ParameterizedTest
  @MethodSource("faultsOfALink")
  void anInjectedFaultActsAndIsJudgedAsOneInTheFileWouldBe(Fault.Kind kind) {
    var random = new Random(kind.ordinal());
    Map<String, String> keys = RandomFaults.of(kind, random);
    Simulation checked =
        HOUR.algorithm("raim")
            .set("checks.enabled", true)
            .set("step", "60s")
            .set("duration", "100min");
    boolean ofASensor = kind.target == Fault.Target.SENSOR;
    if (ofASensor) {
      checked =
          checked
              .algorithm("inertial")
              .set("duration", "6min")
              .set("imu.rate_hz", 10)
              .set("user.speed_mps", 1)
              .set("user.height_m", 100);
      for (String table : List.of("altimeter", "odometer", "star_tracker")) {
        checked = checked.set(table + ".rate_hz", 1);
      }
    }
    int at = 1 + random.nextInt(ofASensor ? 4 : 55);
    Simulation.Summary injected;
    try (Session session = checked.start(folder.resolve("injected"))) {
      IntStream.range(0, at).forEach(k -> session.step());
      session.inject(keys.get("kind"), keys);
      stepToEnd(session);
      injected = session.finish();
    }
    Simulation written = checked.set("fault.1.at", at + "min");
    for (Map.Entry<String, String> key : keys.entrySet()) {
      written = written.set("fault.1." + key.getKey(), key.getValue());
    }
    assertThat(injected.passed()).isEqualTo(written.run(folder.resolve("written")).passed());
    Simulation.of(folder.resolve("injected/scenario.toml")).run(folder.resolve("again"));
    assertSameFiles("injected", "written", "epochs.csv", "junit.xml");
    assertSameFiles("injected", "again", "epochs.csv");
  }

  @Test
  void aClearedFaultEndsAtTheNextEpoch() {
    try (Session session = HOUR.start()) {
      int all = session.step().used();
      session.inject("outage", Map.of("prn", 3));
      session.inject("outage", Map.of("at", "40s"));
      assertThat(session.step().used()).isEqualTo(all - 1);
      session.clearFaults();
      assertThat(IntStream.range(0, 3).map(k -> session.step().used()))
          .containsExactly(all, all, 0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      outgae|prn|3|Did you mean outage?
      outage|prn|9|9 is not one of the satellites
      outage|pnr|3|unknown key "fault.pnr"
      range-bias|prn|3|fault.bias_m is missing
      range-bias|bias_m|NaN|It must be a number
      outage|kind|unfit|the keys name another kind
      outage|at|0s|the rest of the run is from 10s to 1h
      outage|at|2h|the rest of the run is from 10s to 1h
      """)
  void aBadFaultIsRefusedAndTheSessionGoesOn(
      String kind, String key, String value, String message) {
    try (Session session = HOUR.start()) {
      int used = session.step().used();
      assertThatThrownBy(() -> session.inject(kind, Map.of(key, value)))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(message);
      assertThat(session.step().used()).isEqualTo(used);
    }
  }

  @Test
  void aVehicleCanSteerByItsFix() {
    double[] goal = new Site(-89.9, 40, 500).position();
    double[] position = new Site(-89.8, 0, 2000).position();
    double[] velocity = new double[3];
    try (Session session =
        HOUR.set("step", "1s").set("duration", "10min").set("user.live_pose", true).start()) {
      while (session.hasNext()) {
        session.pose(Pose.of(position, velocity));
        Epoch epoch = session.step();
        // The truth is taken at reception, up to a millisecond from the epoch.
        assertThat(Fixtures.gap(epoch.truePosition(), position, 0)).isLessThan(0.5);
        assertThat(Fixtures.gap(epoch.trueVelocity(), velocity, 0)).isLessThan(1e-9);
        double[] fix = epoch.fix().orElseThrow().position;
        Arrays.setAll(velocity, i -> 0.02 * (goal[i] - fix[i]));
        Arrays.setAll(position, i -> position[i] + velocity[i]);
      }
      assertThat(session.finish().warnings()).isEmpty();
    }
    assertThat(Fixtures.gap(position, goal, 0)).isLessThan(20);
  }

  @Test
  void posesDriveAUserThatRidesOnTheTerrain() {
    Path map =
        Maps.write(folder.resolve("slope.tif"), 200, 500, (x, y) -> 100 + 0.01 * Math.hypot(x, y));
    try (Session session =
        HOUR.set("data.terrain", map)
            .set("user.live_pose", true)
            .set("user.height_above_ground_m", 2)
            .start()) {
      session.pose(Pose.at(-89.5, 30, 0));
      Site site = Site.of(session.step().truePosition());
      assertThat(site.latitudeDeg()).isCloseTo(-89.5, within(1e-9));
      assertThat(site.heightM())
          .isCloseTo(102 + 0.01 * Math.toRadians(0.5) * Moon.RADIUS, within(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-90, -89.5})
  void heightAidingHelpsOnTheReceiversMapAndDoesNoHarmOffIt(double siteLatitude) {
    Path map = Maps.write(folder.resolve("high.tif"), 400, 100, (x, y) -> 1300);
    Simulation driven =
        HOUR.algorithm("height-aided")
            .set("data.terrain", map)
            .set("user.live_pose", true)
            .set("user.height_above_ground_m", 2)
            .set("user.latitude_deg", siteLatitude);
    try (Session session = driven.start()) {
      session.pose(Pose.at(-89.5, 0, 0));
      Epoch epoch = session.step();
      assertThat(Vectors.norm(epoch.errorEnu())).isLessThan(30);
      // Near the pole, z is the vertical.
      assertThat(Math.sqrt(epoch.fix().orElseThrow().covariance[10]) < 3.1)
          .isEqualTo(siteLatitude == -89.5);
    }
  }

  @Test
  void posesThatAreMissingOrImpossibleAreNamed() {
    try (Session standing = HOUR.start();
        Session driven = HOUR.set("user.live_pose", true).start()) {
      assertThatThrownBy(() -> standing.pose(Pose.at(-89, 0, 0)))
          .hasMessageContaining("set user.live_pose to true");
      assertThatThrownBy(driven::step).hasMessageContaining("Call pose before the first step");
      driven.pose(Pose.at(-89, 0, 0).moving(1, 0, 0));
      assertThat(stepToEnd(driven)).hasSize(361);
      assertThat(driven.finish().warnings()).singleElement().asString().contains("stood still");
    }
    assertThatThrownBy(() -> HOUR.set("user.live_pose", true).run())
        .hasMessageContaining("Call start()");
    assertThatThrownBy(() -> Pose.at(Double.NaN, 0, 0)).hasMessageContaining("the latitude is NaN");
    assertThatThrownBy(() -> Pose.at(0, 361, 0)).hasMessageContaining("the longitude is 361");
    assertThatThrownBy(() -> Pose.of(new double[] {0, 0, -1737.4}, new double[3]))
        .hasMessageContaining("the height is");
    assertThatThrownBy(() -> Pose.of(new double[2], new double[3]))
        .hasMessageContaining("has 2 numbers");
    assertThatThrownBy(() -> Pose.at(0, 0, 0).moving(1, Double.NaN, 0)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Pose.at(0, 0, 0).moving(1e5, 0, 0))
        .hasMessageContaining("the speed is");
  }

  @Test
  void aSessionThatIsClosedEarlyLeavesPartialResultsThatHaveNotPassed() {
    Session session = HOUR.start(folder);
    try (session) {
      assertThat(Fixtures.json(folder.resolve("summary.json")).flag("partial")).isTrue();
      session.step();
      session.step();
    }
    assertThat(session.finish().partial()).isTrue();
    assertThat(session.finish().passed()).isFalse();
    assertThat(Fixtures.table(folder.resolve("epochs.csv"))).hasSize(2);
    assertThatThrownBy(session::step).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> HOUR.start(folder))
        .hasMessageEndingWith("Give a folder that is new or empty.");
  }

  @Test
  void aSatelliteThatHitsTheMoonEndsTheSessionWithItsResultsSoFar() {
    try (Session session =
        Simulation.defaults()
            .set("duration", "3h")
            .set("satellite.1.a_km", 2000)
            .set("satellite.1.e", 0.3)
            .set("satellite.1.i_deg", 50)
            .set("satellite.1.mean_anomaly_deg", 180)
            .start(folder)) {
      assertThatThrownBy(() -> stepToEnd(session))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("hits the Moon");
      assertThat(session.hasNext()).isFalse();
      assertThat(session.finish().passed()).isFalse();
    }
    assertThat(Fixtures.json(folder.resolve("summary.json")).text("stopped_by"))
        .contains("hits the Moon");
  }

  @Test
  void anInterruptedRunHasNotPassed() {
    try (Session session = HOUR.start()) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(session::step).isInstanceOf(CancellationException.class);
      assertThat(HOUR.run().passed()).isFalse();
    } finally {
      Thread.interrupted();
    }
  }

  /**
   * They differ in all that is cached between runs: dates, gravity fields and RAIM's thresholds.
   */
  @Test
  void sessionsOnSeveralThreadsDoNotDisturbEachOther() {
    IntFunction<List<String>> run =
        k -> {
          try (Session session =
              HOUR.algorithm("raim")
                  .set("constellation.trim", k % 4 == 0)
                  .set("constellation.trim_window", "1d")
                  .set("step", "60s")
                  .set("seed", k)
                  .set("start", "203" + k % 3 + "-01-01")
                  .set("forces.gravity_degree", 2 + k % 5)
                  .set("receiver.false_alarm_rate", Math.pow(10, -2 - k % 4))
                  .start()) {
            return stepToEnd(session).stream()
                .map(epoch -> epoch.fix().orElseThrow())
                .map(fix -> Arrays.toString(fix.position) + fix.horizontalProtection)
                .toList();
          }
        };
    List<Integer> jobs = IntStream.range(0, 24).boxed().toList();
    List<List<String>> together = Parallel.map(jobs, 8, run::apply);
    assertThat(together).doesNotHaveDuplicates().isEqualTo(jobs.stream().map(run::apply).toList());
  }
}
