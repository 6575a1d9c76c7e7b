package lnss.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import lnss.embed.Simulation;

/** Many short runs through the public API, against a release that is built from the history. */
final class ShortRunBenchmarks {
  private static final String RELEASE = "117c51f";
  private static final int RUNS_A_ROUND = 10;

  /** Runs one build of lnss, with the next date or the next seed each time. */
  private static final class Runner implements Runnable {
    private final Class<?> simulation;
    private final boolean trim;
    private final boolean newDates;
    private int runs;
    private double errors;

    Runner(ClassLoader loader, boolean trim, boolean newDates) throws ClassNotFoundException {
      simulation = loader.loadClass(Simulation.class.getName());
      this.trim = trim;
      this.newDates = newDates;
    }

    @Override
    public void run() {
      try {
        for (int k = 0; k < RUNS_A_ROUND; k++, runs++) {
          Object next = simulation.getMethod("defaults").invoke(null);
          Map<String, Object> keys =
              Map.of(
                  "duration",
                  "1h",
                  "receiver.algorithm",
                  "raim",
                  "checks.enabled",
                  true,
                  "constellation.trim",
                  trim,
                  "seed",
                  runs,
                  "start",
                  LocalDate.of(2027, 1, 1).plusDays(newDates ? runs : 0));
          for (Map.Entry<String, Object> key : keys.entrySet()) {
            next =
                simulation
                    .getMethod("set", String.class, Object.class)
                    .invoke(next, key.getKey(), key.getValue());
          }
          Object summary = simulation.getMethod("run").invoke(next);
          errors +=
              (double)
                  summary
                      .getClass()
                      .getMethod("number", String.class)
                      .invoke(summary, "horizontal_error_m.rms");
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private ShortRunBenchmarks() {}

  private static URL release() throws IOException, InterruptedException {
    Path folder = Files.createDirectories(Path.of("target", "release-" + RELEASE));
    Path jar = folder.resolve("target/lnss.jar");
    if (!Files.exists(jar)) {
      String script =
          "git archive "
              + RELEASE
              + " | tar x -C "
              + folder
              + " && cd "
              + folder
              + " && mvn -B -q -Dmaven.test.skip package";
      assertThat(new ProcessBuilder("sh", "-c", script).inheritIO().start().waitFor()).isZero();
    }
    return jar.toUri().toURL();
  }

  static void run() throws Exception {
    try (var released =
        new URLClassLoader(new URL[] {release()}, ClassLoader.getPlatformClassLoader())) {
      compare(released, false, true, "a new date each time, without the trim; target at least 3");
      compare(released, true, true, "a new date each time, with the trim");
      compare(released, true, false, "a new seed each time, with the trim");
    }
  }

  private static void compare(ClassLoader released, boolean trim, boolean newDates, String what)
      throws ClassNotFoundException {
    var before = new Runner(released, trim, newDates);
    var now = new Runner(Simulation.class.getClassLoader(), trim, newDates);
    // The first race only warms up. Short rounds let both builds meet the same state of the
    // machine.
    int rounds = trim ? 3 : 75;
    Stopwatch.race(trim ? 1 : rounds, before, now);
    double[] seconds = Stopwatch.race(rounds, before, now);
    assertThat(now.errors)
        .as("the sum of each run's RMS error")
        .isPositive()
        .isEqualTo(before.errors);

    Stopwatch.say(
        "%s %.1f ms, now %.1f ms: %.2f times as fast, with %s",
        RELEASE,
        1e3 * seconds[0] / RUNS_A_ROUND,
        1e3 * seconds[1] / RUNS_A_ROUND,
        seconds[0] / seconds[1],
        what);
  }
}
