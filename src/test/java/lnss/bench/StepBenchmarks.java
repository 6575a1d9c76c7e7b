package lnss.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lnss.Fixtures;
import lnss.Trial;
import lnss.api.Algorithm;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.receiver.kalman.Kalman;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.recording.RecordingEntry;
import lnss.rig.LinkSource;
import lnss.rig.Outputs;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.rig.view.RunPlots;
import lnss.scenario.Scenario;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Satellite;
import lnss.world.terrain.Scenery;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** JMH: a bare QR solve, a whole receiver step, and a whole step of the rig. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 2,
    jvmArgs = {"-XX:+UseSerialGC", "-Xmx1g"})
public class StepBenchmarks {
  private static final int EPOCHS = 86_401;

  private final DMatrixRMaj design = RandomMatrices_DDRM.rectangle(7, 4, new Random(1));
  private final DMatrixRMaj ranges = RandomMatrices_DDRM.rectangle(7, 1, new Random(2));
  private final DMatrixRMaj answer = new DMatrixRMaj(4, 1);
  private final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.qr(7, 4);

  /** A day at 1 Hz, with the epochs that have exactly 7 satellites in use. */
  @State(Scope.Thread)
  public static class Day {
    RecordingEntry[] inputs;
    int next;
    int sent;
    Receiver receiver;

    @Setup
    public void record() {
      List<RecordingEntry> traffic = Fixtures.traffic(Fixtures.scenario("step=1s"));
      var fix = new Fix();
      Set<Integer> wanted =
          traffic.stream()
              .filter(
                  item ->
                      item.isMessage(MessageType.FIX)
                          && fix.read(Fixtures.opened(MessageType.FIX, item.bytes()))
                          && fix.used == 7)
              .map(item -> ByteBuffer.wrap(item.bytes()).getInt(8))
              .collect(Collectors.toSet());
      inputs =
          traffic.stream()
              .filter(
                  item ->
                      item.isMessage(MessageType.ANNOUNCEMENT)
                          || item.isMessage(MessageType.EPHEMERIS)
                          || (item.isMessage(MessageType.OBSERVATION)
                              && wanted.contains(ByteBuffer.wrap(item.bytes()).getInt(8))))
              .toArray(RecordingEntry[]::new);
    }
  }

  @State(Scope.Thread)
  public static class Whole {
    final Scenario scenario = Fixtures.scenario("step=1s");
    final Environment environment = scenario.environment(Progress.NONE);
    final List<? extends Satellite> satellites = scenario.satellites(environment, Progress.NONE);
    OutputFolder folder;

    @Setup
    public void open() throws IOException {
      folder = new OutputFolder(Files.createTempDirectory("lnss"));
    }

    @TearDown
    public void close() {
      folder.delete("epochs.csv");
    }
  }

  @Benchmark
  public DMatrixRMaj qr() {
    solver.setA(design);
    solver.solve(ranges, answer);
    return answer;
  }

  /**
   * Bytes in to bytes out. The handovers, and a new receiver at the end of each day, are included.
   */
  @Benchmark
  public int receiver(Day day) {
    return step(day, LeastSquares::new);
  }

  @Benchmark
  public int filter(Day day) {
    return step(day, Kalman::new);
  }

  private static int step(Day day, Supplier<Algorithm> algorithm) {
    for (int before = day.sent; day.sent == before; day.next = (day.next + 1) % day.inputs.length) {
      if (day.next == 0) {
        day.receiver =
            new Receiver(
                0,
                run -> algorithm.get(),
                (type, id, bytes, length) -> day.sent += bytes[length - 1] | 256,
                Stage::ignore);
      }
      RecordingEntry item = day.inputs[day.next];
      day.receiver.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
    }
    return day.sent;
  }

  /** Orbits, uploads, fits, the world, the receiver, scoring, plot data and epochs.csv. */
  @Benchmark
  @OperationsPerInvocation(EPOCHS)
  public RunResult rig(Whole whole) {
    return Trial.whole(
        LinkSource.inMemory(
                new TruthModel(whole.scenario, whole.environment, whole.satellites, Progress.NONE),
                new Outputs(
                    whole.folder, new RunPlots(whole.scenario, Scenery.NONE), Progress.NONE))
            .run());
  }

  static void run() throws RunnerException {
    Map<String, Double> us =
        new Runner(
                new OptionsBuilder()
                    .include(StepBenchmarks.class.getName())
                    .verbosity(org.openjdk.jmh.runner.options.VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run().stream()
                .collect(
                    Collectors.toMap(
                        result -> result.getPrimaryResult().getLabel(),
                        result -> result.getPrimaryResult().getScore()));
    Stopwatch.say(
        "Receiver step %.2f us, 7x4 QR %.3f us. Ratio %.1f; target at most 12",
        us.get("receiver"), us.get("qr"), us.get("receiver") / us.get("qr"));
    Stopwatch.say(
        "Filter step %.2f us. Ratio to least squares %.1f; target under 10",
        us.get("filter"), us.get("filter") / us.get("receiver"));
    Stopwatch.say(
        "Whole step in memory %.2f us. Ratio to the receiver's %.1f; target at most 6",
        us.get("rig"), us.get("rig") / us.get("receiver"));
  }
}
