package lnss.bench;

import java.util.Arrays;
import java.util.Locale;

/** Times rival jobs in turn, in one JVM, and prints how they compare with a target. */
final class Stopwatch {
  private Stopwatch() {}

  /** The median seconds of each job, after one round of warm-up. */
  static double[] race(int rounds, Runnable... jobs) {
    double[][] times = new double[jobs.length][rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      for (int job = 0; job < jobs.length; job++) {
        times[job][round] = time(jobs[job]);
      }
    }
    return Arrays.stream(times)
        .mapToDouble(own -> Arrays.stream(own).skip(1).sorted().toArray()[rounds / 2])
        .toArray();
  }

  static double time(Runnable job) {
    long began = System.nanoTime();
    job.run();
    return (System.nanoTime() - began) / 1e9;
  }

  static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
