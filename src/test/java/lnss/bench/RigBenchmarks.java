package lnss.bench;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.io.Endpoint;
import lnss.io.OutputFolder;
import lnss.io.Threads;
import lnss.link.mqtt.EmbeddedBroker;
import lnss.link.mqtt.MqttTransport;
import lnss.rig.QuietCompiler;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.view.RunPlots;
import lnss.scenario.Scenario;
import org.eclipse.paho.client.mqttv3.MqttException;

final class RigBenchmarks {

  private RigBenchmarks() {}

  private static Runnable inMemory(Scenario scenario) {
    return () -> {
      try {
        var folder = new OutputFolder(Files.createTempDirectory("lnss"));
        Trial.of(scenario).into(folder.path()).heardBy(new RunPlots(scenario, null)).toEnd();
        Stream.of(folder.path().toFile().listFiles()).forEach(File::delete);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  static void scale() {
    inMemory(Fixtures.quick("step=1s", "duration=5d")).run();
    for (int[] size :
        new int[][] {{8, 1}, {16, 1}, {32, 1}, {64, 1}, {8, 2}, {8, 8}, {8, 32}, {64, 32}}) {
      Stream<String> stations =
          IntStream.range(1, size[1]).mapToObj(k -> "station." + k + ".name=s" + k);
      Scenario scenario =
          Fixtures.quick(
              Stream.concat(
                      Stream.of("step=1s", "duration=4h", "constellation.per_plane=" + size[0] / 2),
                      stations)
                  .toArray(String[]::new));
      double step = Stopwatch.race(3, inMemory(scenario))[0] / scenario.epochs() * 1e6;
      Stopwatch.say(
          "%2d satellites, %2d receivers: %7.1f us a step, %.2f us for each pair",
          size[0], size[1], step, step / size[0] / size[1]);
    }
  }

  /** The most heap that survives a collection while the job runs. */
  static double liveMegabytes(Runnable job) {
    CompletableFuture<Void> running = CompletableFuture.runAsync(job);
    long most = 0;
    while (!running.isDone()) {
      LockSupport.parkNanos(100_000_000);
      System.gc();
      most =
          Math.max(
              most,
              ManagementFactory.getMemoryPoolMXBeans().stream()
                  .filter(pool -> pool.getType() == MemoryType.HEAP)
                  .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                  .sum());
    }
    running.join();
    return most / 1e6;
  }

  static void memory() {
    double day = liveMegabytes(inMemory(Fixtures.quick("duration=1d")));
    double hundred = liveMegabytes(inMemory(Fixtures.quick("duration=100d")));
    Stopwatch.say(
        "Live heap: 1 day %.1f MB, 100 days %.1f MB. Ratio %.2f; target flat",
        day, hundred, hundred / day);
  }

  private static long allocatedByPaho() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("MQTT .*: ping"))
        .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getId()))
        .sum();
  }

  /** The rig is timed from its first fix to its last, which leaves out connecting. */
  static void lockstep() throws MqttException {
    try (var broker = new EmbeddedBroker(Endpoint.parse("", "0"), null)) {
      var pingPong = new PingPong(broker);
      List<double[]> rounds = new ArrayList<>();
      for (int round = 0; round < 9; round++) {
        var times = new LongSummaryStatistics();
        RunListener clock =
            new RunListener() {
              @Override
              public void epoch(ScoredEpoch scored) {
                times.accept(System.nanoTime());
              }
            };
        var folder =
            new OutputFolder(Path.of(System.getProperty("java.io.tmpdir"))).child("lnss-lockstep");
        Trial.of(Fixtures.quick("duration=1d"))
            .over(broker.transport(new MqttTransport(broker.url(), "lnss", null, null)))
            .into(folder.path())
            .heardBy(clock)
            .toEnd();
        long before = allocatedByPaho();
        rounds.add(
            new double[] {
              (times.getMax() - times.getMin()) / 1e6 / (PingPong.TRIPS - 1),
              1e3 * Stopwatch.time(pingPong) / PingPong.TRIPS,
              (allocatedByPaho() - before) / (double) PingPong.TRIPS
            });
      }
      IntToDoubleFunction median =
          k -> rounds.stream().skip(4).mapToDouble(round -> round[k]).sorted().toArray()[2];
      Stopwatch.say(
          "Lockstep %.3f ms an epoch, bare ping-pong %.3f ms. Share %.0f %%; target at least 70 %%",
          median.applyAsDouble(0),
          median.applyAsDouble(1),
          100 * median.applyAsDouble(1) / median.applyAsDouble(0));
      Stopwatch.say(
          "Paho allocates %.0f bytes to receive one message and send one", median.applyAsDouble(2));
    }
  }

  /** The empty loop has the rig's rule: a tick is missed if the next is due before it starts. */
  static void realTime() {
    Scenario scenario =
        Fixtures.quick(
            "step=10ms", "duration=" + System.getProperty("span", "10min"), "rig.pace=realtime");
    QuietCompiler.request();
    var emptyMisses = new CompletableFuture<Long>();
    long[] seen = new long[2];
    RunListener clock =
        new RunListener() {
          @Override
          public void epoch(ScoredEpoch scored) {
            seen[scored.elapsed() == 0 ? 0 : 1] = System.nanoTime();
            if (scored.elapsed() == 0) {
              Threads.daemon(
                      "empty",
                      () -> emptyMisses.complete(emptyLoop(scenario.epochs(), scenario.step())))
                  .start();
            }
          }
        };
    try (var broker = new EmbeddedBroker(Endpoint.parse("", "0"), null)) {
      var folder =
          new OutputFolder(Path.of(System.getProperty("java.io.tmpdir"))).child("lnss-realtime");
      ReceiverSummary.Deadlines summary =
          Trial.of(scenario)
              .over(broker.transport(new MqttTransport(broker.url(), "lnss", null, null)))
              .into(folder.path())
              .heardBy(clock)
              .toEnd()
              .summary()
              .user()
              .delivery();
      Stopwatch.say(
          "%d epochs at 100 Hz: the last fix is %.2f ms off its time. The rig missed %s ticks, the empty loop %d. Fixes late %s, missing %s",
          scenario.epochs(),
          (seen[1] - seen[0] - scenario.duration()) / 1e6,
          summary.skipped(),
          emptyMisses.join(),
          summary.late(),
          summary.missing());
    }
  }

  private static long emptyLoop(int ticks, long period) {
    long origin = System.nanoTime();
    long misses = 0;
    for (int tick = 1; tick < ticks; tick++) {
      for (long due = origin + tick * period; due - System.nanoTime() > 0; ) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      misses += System.nanoTime() - origin > (tick + 1) * period ? 1 : 0;
    }
    return misses;
  }
}
