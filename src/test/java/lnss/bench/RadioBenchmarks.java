package lnss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lnss.Fixtures;
import lnss.io.Digests;

/**
 * Whole commands from a cold JVM, on 90 s of seven satellites at 12 MS/s in two bits. They need 2.2
 * GB of temporary space.
 */
final class RadioBenchmarks {
  private static final int SECONDS = 90;

  private RadioBenchmarks() {}

  /** Wall and processor seconds. Other programs run under the shell's own timer too. */
  private static double[] time(String command) {
    try {
      Process process =
          new ProcessBuilder(
                  "bash", "-c", "TIMEFORMAT='%R %U %S'; time { " + command + "; } >/dev/null 2>&1")
              .redirectErrorStream(true)
              .start();
      String[] times =
          new String(process.getInputStream().readAllBytes(), UTF_8).strip().split(" ", -1);
      if (process.waitFor() != 0) {
        throw new IllegalStateException("failed: " + command);
      }
      return new double[] {
        Double.parseDouble(times[0]), Double.parseDouble(times[1]) + Double.parseDouble(times[2])
      };
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A rival's command may be given in RIVAL_GENERATOR or RIVAL_RECEIVER; there {} is our file. */
  static void run() throws IOException {
    Path folder = Files.createTempDirectory("lnss");
    Path samples = folder.resolve("iq/signal.sigmf-data");
    String iq =
        "./lnss iq firmware-config/seven-in-view.toml --format 2bit --ephemeris kepler --force --out "
            + folder.resolve("iq");
    time("./lnss --version");
    double[] one = time(iq + " --threads 1");
    String digest = Digests.of(samples);
    Files.delete(samples);
    double[] two = time(iq + " --threads 2");
    Stopwatch.say(
        "generating: %.3f CPU s for each second; two threads are %.2f times as fast (target 1.7), with %s bytes",
        one[1] / SECONDS,
        one[0] / two[0],
        digest.equals(Digests.of(samples)) ? "the same" : "OTHER");
    rival("RIVAL_GENERATOR", samples, one, 8);
    String track = "./lnss track --force " + samples + " --out " + folder.resolve("track");
    double[] seven = time(track + " --prn 2-8");
    Stopwatch.say(
        "receiving 14 channels: %.3f CPU s for each second, with %.0f fixes; %.3f with five more PRNs to search",
        seven[1] / SECONDS,
        Fixtures.json(folder.resolve("track/summary.json")).number("fixes"),
        time(track + " --prn 1-12")[1] / SECONDS);
    rival("RIVAL_RECEIVER", samples, seven, 2.5);
    Files.delete(samples);
  }

  private static void rival(String variable, Path samples, double[] ours, double target) {
    String command = System.getenv(variable);
    if (command != null) {
      double[] theirs = time(command.replace("{}", samples.toString()));
      Stopwatch.say(
          "  the rival: %.3f, which is %.1f times as much (target %.1f)",
          theirs[1] / SECONDS, theirs[1] / ours[1], target);
    }
  }
}
