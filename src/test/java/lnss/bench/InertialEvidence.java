package lnss.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.InertialRuns;
import lnss.embed.Epoch;
import lnss.embed.Session;
import lnss.embed.Simulation;
import lnss.io.Progress;
import lnss.scenario.Scenario;
import lnss.world.moon.Vectors;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Integrator;
import lnss.world.orbit.Orbit;

/** The accuracy figures of inertial navigation, over many seeds and start times. */
final class InertialEvidence {
  private static final Path LCRNS = Path.of("firmware-config/missions/lcrns-3.1.toml");
  private static final Path MAP = Path.of("../shared/terrain/south_pole_240m.tif");

  /** Four errors of this sigma make NASA's limit of 13.43 m at 3σ. */
  private static final double SIGMA = 13.43 / 3 / 2;

  /** The start times are spread over this many seconds, which is a lunar month. */
  private static final double MONTH = 27.3 * 86_400;

  private record Landing(int fewest, double error) {}

  private InertialEvidence() {}

  static void consistency() {
    for (String world : List.of("first", "second")) {
      for (String vehicle : List.of("lander", "slow lander", "rover")) {
        List<Simulation.Summary> runs =
            IntStream.rangeClosed(1, 100)
                .parallel()
                .mapToObj(seed -> InertialRuns.of(vehicle, world).set("seed", seed).run())
                .toList();
        ToDoubleFunction<String> percent =
            key -> 100 * runs.stream().mapToDouble(run -> run.number(key)).average().orElseThrow();
        Stopwatch.say(
            "%s, %s world: %.1f %% inside the ellipse (target 90 to 99), %.1f %% of attitudes and %.1f %% of biases inside their intervals",
            vehicle,
            world,
            percent.applyAsDouble("consistency.horizontal_95"),
            percent.applyAsDouble("inertial.attitude_95"),
            percent.applyAsDouble("inertial.bias_95"));
      }
    }
  }

  static void outage() {
    for (String grade : List.of("navigation", "tactical", "industrial", "mems")) {
      for (int at : grade.equals("tactical") ? new int[] {120, 300, 480} : new int[] {480}) {
        double squares =
            IntStream.rangeClosed(1, 100)
                .parallel()
                .mapToDouble(seed -> Math.pow(InertialRuns.outageDrift(grade, at, seed), 2))
                .average()
                .orElseThrow();
        Stopwatch.say(
            "%s, 60 s without signals from %d s: %.2f m RMS (target 3 for tactical)",
            grade, at, Math.sqrt(squares));
      }
    }
  }

  /** The constellation's states hold for one start alone, so they are flown to each later one. */
  private static List<Simulation> lcrnsThroughAMonth(int count) {
    Scenario scenario = Fixtures.scenario(LCRNS);
    Environment environment = scenario.environment(Progress.NONE);
    List<Orbit> orbits =
        environment.fly(
            scenario.satellites(environment, Progress.NONE), Integrator.REFERENCE, MONTH);
    List<String> keys = List.of("x_km", "y_km", "z_km", "vx_kmps", "vy_kmps", "vz_kmps");
    List<Simulation> all = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      long seconds = (long) (MONTH * k / count);
      Simulation one =
          Simulation.of(LCRNS)
              .set("start", scenario.start().plusSeconds(seconds))
              .set("seed", k + 1)
              .set("data.terrain", MAP)
              .set("errors.orbit_sigma_m", SIGMA)
              .set("errors.clock_sigma_m", SIGMA);
      double[] state = new double[6];
      for (Orbit orbit : orbits) {
        orbit.state((double) seconds, state);
        for (int i = 0; i < 6; i++) {
          one = one.set("satellite." + orbit.prn() + "." + keys.get(i), state[i] / 1000);
        }
      }
      all.add(one);
    }
    return all;
  }

  static void landing() {
    for (boolean placed : new boolean[] {true, false}) {
      List<Landing> all =
          lcrnsThroughAMonth(400).parallelStream().map(one -> land(one, placed)).toList();
      List<Landing> served = all.stream().filter(each -> each.fewest >= 3).toList();
      double[] errors = served.stream().mapToDouble(Landing::error).sorted().toArray();
      Stopwatch.say(
          "%s an initial position: at least three in view throughout %.1f %% of %d descents; of those, %.1f %% land within 50 m (target 99), with a 99th percentile of %.1f m; of all, %.1f %%",
          placed ? "with" : "without",
          100.0 * served.size() / all.size(),
          all.size(),
          100.0 * served.stream().filter(each -> each.error <= 50).count() / served.size(),
          errors[(int) Math.ceil(0.99 * errors.length) - 1],
          100.0 * all.stream().filter(each -> each.error <= 50).count() / all.size());
    }
  }

  private static Landing land(Simulation sky, boolean placed) {
    Simulation descent =
        sky.set("duration", "10min")
            .set("step", "1s")
            .set("user.trajectory", "firmware-config/synthetic/ridge-landing.csv")
            .set("imu.grade", "tactical")
            .set("imu.rate_hz", 50)
            .set("altimeter.rate_hz", 10)
            .algorithm("inertial");
    try (Session session =
        (placed ? descent.set("imu.start_position_sigma_m", 100) : descent).start()) {
      int fewest = Integer.MAX_VALUE;
      Epoch last = session.step();
      while (session.hasNext()) {
        last = session.step();
        fewest = Math.min(fewest, last.visible());
      }
      double error = Vectors.norm(last.errorEnu());
      return new Landing(fewest, Double.isNaN(error) ? Double.POSITIVE_INFINITY : error);
    }
  }

  static void rover() {
    for (String key :
        List.of(
            "user.max_signals=3",
            "user.max_signals=3 odometer.rate_hz=1 receiver.carrier_phase=true",
            // A user that is known to stand still shows what no IMU can better.
            "user.max_signals=3 user.speed_mps=0 receiver.algorithm=kalman receiver.dynamics=static receiver.height_aiding=true",
            "user.max_signals=5")) {
      List<List<Epoch>> drives =
          lcrnsThroughAMonth(40).parallelStream().map(one -> drive(one, key)).toList();
      for (int hours : new int[] {0, 2, 8}) {
        List<Epoch> all =
            drives.stream()
                .flatMap(List::stream)
                .filter(epoch -> epoch.elapsedS() >= 3600 * hours)
                .toList();
        List<Epoch> served = all.stream().filter(epoch -> epoch.visible() >= 3).toList();
        double[] errors =
            served.stream().mapToDouble(InertialEvidence::horizontal).sorted().toArray();
        Stopwatch.say(
            "%s, from hour %d: three in view for %.1f %% of the time; then within 10 m for %.1f %% (target 99.7), with a 99.7th percentile of %.1f m and a median of %.1f m",
            key,
            hours,
            100.0 * served.size() / all.size(),
            100.0 * Arrays.stream(errors).filter(error -> error <= 10).count() / errors.length,
            errors[(int) (0.997 * errors.length)],
            errors[errors.length / 2]);
      }
    }
  }

  private static double horizontal(Epoch epoch) {
    double error = Math.hypot(epoch.errorEnu()[0], epoch.errorEnu()[1]);
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  private static List<Epoch> drive(Simulation sky, String keys) {
    Simulation rover =
        sky.set("duration", "12h")
            .set("user.site", "connecting-ridge")
            .set("user.speed_mps", 0.1)
            .set("user.turn_radius_m", 400)
            .set("errors.receiver_clock_white_fm", 1e-12)
            .set("errors.receiver_clock_walk_fm", 1e-14)
            .set("imu.grade", "navigation")
            .set("imu.rate_hz", 10)
            .set("receiver.algorithm", "inertial")
            .set("receiver.dynamics", "rover")
            .set("receiver.clock_white_fm", 1e-12)
            .set("receiver.clock_walk_fm", 1e-14);
    for (String key : keys.split(" ", -1)) {
      rover = rover.set(key.split("=", 2)[0], key.split("=", 2)[1]);
    }
    List<Epoch> epochs = new ArrayList<>();
    try (Session session = rover.start()) {
      while (session.hasNext()) {
        epochs.add(session.step());
      }
    }
    return epochs;
  }
}
