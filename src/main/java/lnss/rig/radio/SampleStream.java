package lnss.rig.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lnss.firmware.afs.Afs;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Threads;
import lnss.radio.Ray;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import lnss.rig.Pacer;
import lnss.rig.RunContext;
import lnss.scenario.Scenario;

/**
 * A station's samples in order, in flat memory. The world is stepped on the caller's thread, a
 * little ahead, and the samples are made on others.
 */
final class SampleStream {
  private static final int BLOCKS_A_CHUNK = 8;
  private static final long CHUNK_NANOS = BLOCKS_A_CHUNK * Afs.PERIOD_NANOS;

  /** Takes each chunk. The bytes are only valid during the call. */
  interface Taker {
    void take(byte[] bytes, int samples);
  }

  private record Counts(int samples, int clipped) {}

  /** A chunk in the making. */
  private record Chunk(Synthesiser synthesiser, byte[] bytes, CompletableFuture<Counts> counts) {}

  long samples;
  long clipped;

  /** The most that a paced chunk came late, in nanoseconds. */
  long latest;

  private final RunContext context;
  private final RadioWorld world;
  private final Transmission transmission;
  private final Executor workers;
  private final Pacer pacer;
  private final Deque<Chunk> making = new ArrayDeque<>();
  private List<Synthesiser.Block> planned;
  private long elapsed;

  /** The task names the progress bar. */
  SampleStream(RunContext context, RadioWorld world, Transmission transmission, String task) {
    this.context = context;
    this.world = world;
    this.transmission = transmission;
    Scenario scenario = context.scenario;
    pacer = new Pacer(scenario.loop().pace());
    ExecutorService pool =
        Executors.newFixedThreadPool(
            transmission.threads(), work -> Threads.daemon("samples", work));
    context.onClose(pool::shutdownNow);
    workers = transmission.threads() == 1 ? Runnable::run : pool;
    context.outputs.progress().begin(task + ", ms", scenario.duration() / 1_000_000);
    Sampling sampling = transmission.sampling();
    planned = plan();
    List<Ray> first = planned.isEmpty() ? List.of() : planned.get(0).rays();
    while (making.size() < 2 * transmission.threads() && !planned.isEmpty()) {
      begin(
          new Synthesiser(sampling.format(), transmission.noisy(), scenario.seed(), first),
          new byte[(int) (sampling.before(CHUNK_NANOS) + 1) * sampling.format().bytes()]);
    }
    context.onClose(this::warn);
  }

  /** Hands the next chunk to the taker, when it is due. Returns whether there are more. */
  boolean next(Taker taker) {
    if (making.isEmpty()) {
      return false;
    }
    Chunk chunk = making.remove();
    Counts counts = chunk.counts.join();
    if (pacer.isPaced()) {
      await(pacer.deadline(elapsed));
    }
    taker.take(chunk.bytes, counts.samples);
    samples += counts.samples;
    clipped += counts.clipped;
    long span = Math.min(CHUNK_NANOS, context.scenario.duration() - elapsed);
    elapsed += span;
    context.outputs.progress().advance(span / 1_000_000);
    if (!planned.isEmpty()) {
      begin(chunk.synthesiser, chunk.bytes);
    }
    return !making.isEmpty();
  }

  /** The nanoseconds of samples that have been handed over. */
  long elapsed() {
    return elapsed;
  }

  private List<Synthesiser.Block> plan() {
    return Stream.generate(world::next).limit(BLOCKS_A_CHUNK).filter(Objects::nonNull).toList();
  }

  /** Sets the planned blocks going, and plans the next. */
  private void begin(Synthesiser synthesiser, byte[] bytes) {
    List<Synthesiser.Block> blocks = planned;
    Supplier<Counts> work =
        () -> {
          int count = 0;
          int beyond = 0;
          for (Synthesiser.Block block : blocks) {
            beyond +=
                synthesiser.render(block, bytes, count * transmission.sampling().format().bytes());
            count += block.samples();
          }
          return new Counts(count, beyond);
        };
    making.add(new Chunk(synthesiser, bytes, CompletableFuture.supplyAsync(work, workers)));
    planned = plan();
  }

  private void await(long deadline) {
    latest = Math.max(latest, System.nanoTime() - deadline);
    for (long wait = deadline - System.nanoTime(); wait > 0; wait = deadline - System.nanoTime()) {
      context.throwIfCancelled();
      LockSupport.parkNanos(Math.min(wait, CHUNK_NANOS));
    }
  }

  /** What a user must know of how the samples came out. */
  private void warn() {
    Progress progress = context.outputs.progress();
    if (clipped > samples / 500) {
      progress.warn(
          Numbers.percent(clipped / (2.0 * (double) samples))
              + " of the values were clipped, since the signals grew after the start. Use f32");
    }
    if (latest > Durations.SECOND / 4) {
      progress.warn(
          "the samples came up to "
              + Numbers.fixed(latest / 1e9, 2)
              + " s behind the pace. Lower the rate, or write a file first");
    }
  }
}
