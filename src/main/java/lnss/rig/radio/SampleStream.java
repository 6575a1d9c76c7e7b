package lnss.rig.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import lnss.firmware.afs.Afs;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Threads;
import lnss.radio.Block;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import lnss.report.stats.Distribution;
import lnss.rig.Pacer;
import lnss.rig.RunContext;

/**
 * Each station's samples in order, in flat memory. The world is stepped on the caller's thread, a
 * little ahead, and the samples are made on others.
 */
final class SampleStream {
  private static final int BLOCKS_A_CHUNK = 8;

  /** With live poses, every chunk in the making adds to the latency. */
  private static final int BLOCKS_A_LIVE_CHUNK = 2;

  /** Takes each chunk, with the bytes of each station. They are only valid during the call. */
  interface Taker {
    void take(byte[][] bytes, int samples);
  }

  /** Of the first station. */
  private record Counts(int samples, int clipped) {}

  /** What one chunk in the making needs for each station. It is reused. */
  private static final class Slot {
    final List<Synthesiser> synthesisers;
    final byte[][] bytes;

    Slot(List<Synthesiser> synthesisers, int size) {
      this.synthesisers = synthesisers;
      bytes = new byte[synthesisers.size()][size];
    }
  }

  /** The blocks of each period of a chunk, and when the first pose that is new in them arrived. */
  private record Plan(List<List<Block>> periods, OptionalLong poseArrival) {}

  private record Chunk(Slot slot, Plan plan, CompletableFuture<Counts> counts) {}

  final Pacer pacer;

  /** From a pose's arrival to the hand-over of the first samples that follow it, ms. */
  final Distribution poseLatency = new Distribution();

  long samples;
  long clipped;

  /** The most that a paced chunk came late, in nanoseconds. */
  long latest;

  private final RunContext context;
  private final RadioWorld world;
  private final Sampling sampling;
  private final Executor workers;
  private final int blocks;
  private final Deque<Chunk> making = new ArrayDeque<>();
  private long elapsed;

  /** The task names the progress bar. */
  SampleStream(RunContext context, RadioWorld world, Transmission transmission, String task) {
    this.context = context;
    this.world = world;
    sampling = transmission.sampling();
    blocks = world.hasLivePoses() ? BLOCKS_A_LIVE_CHUNK : BLOCKS_A_CHUNK;
    pacer = new Pacer(context.scenario.loop().pace());
    ExecutorService pool =
        Executors.newFixedThreadPool(
            transmission.threads(), work -> Threads.daemon("samples", work));
    context.onClose(pool::shutdownNow);
    workers = transmission.threads() == 1 ? Runnable::run : pool;
    int size = (int) (sampling.before(chunkNanos()) + 1) * sampling.format().bytes();
    for (int k = 0; k < 2 * transmission.threads(); k++) {
      Plan plan = plan();
      if (!plan.periods.isEmpty()) {
        begin(
            new Slot(world.stations.stream().map(each -> each.chain.synthesiser()).toList(), size),
            plan);
      }
    }
    context.outputs.progress().begin(task + ", ms", context.scenario.duration() / 1_000_000);
    context.onClose(this::warn);
  }

  private long chunkNanos() {
    return blocks * Afs.PERIOD_NANOS;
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
    taker.take(chunk.slot.bytes, counts.samples);
    chunk.plan.poseArrival.ifPresent(at -> poseLatency.add((System.nanoTime() - at) / 1e6));
    samples += counts.samples;
    clipped += counts.clipped;
    long span = Math.min(chunkNanos(), context.scenario.duration() - elapsed);
    elapsed += span;
    context.outputs.progress().advance(span / 1_000_000);
    Plan plan = plan();
    if (!plan.periods.isEmpty()) {
      begin(chunk.slot, plan);
    }
    return !making.isEmpty();
  }

  /** The nanoseconds of samples that have been handed over. */
  long elapsed() {
    return elapsed;
  }

  /** After the last block it still reaches the epoch at the very end. */
  private Plan plan() {
    return new Plan(
        Stream.generate(world::next).limit(blocks).filter(Objects::nonNull).toList(),
        world.drainPoseArrival());
  }

  private void begin(Slot slot, Plan plan) {
    making.add(
        new Chunk(slot, plan, CompletableFuture.supplyAsync(() -> render(slot, plan), workers)));
  }

  private Counts render(Slot slot, Plan plan) {
    int count = 0;
    int beyond = 0;
    for (List<Block> period : plan.periods) {
      for (int station = 0; station < period.size(); station++) {
        int own =
            slot.synthesisers
                .get(station)
                .render(
                    period.get(station), slot.bytes[station], count * sampling.format().bytes());
        beyond += station == 0 ? own : 0;
      }
      count += period.get(0).samples();
    }
    return new Counts(count, beyond);
  }

  private void await(long deadline) {
    latest = Math.max(latest, System.nanoTime() - deadline);
    for (long wait = deadline - System.nanoTime(); wait > 0; wait = deadline - System.nanoTime()) {
      context.throwIfCancelled();
      LockSupport.parkNanos(Math.min(wait, chunkNanos()));
    }
  }

  /** What a user must know of how the samples came out. */
  private void warn() {
    Progress progress = context.outputs.progress();
    if (clipped > samples / 500) {
      progress.warn(
          Numbers.percent(clipped / (2.0 * (double) samples))
              + " of the values were clipped. Unless you meant that, set front_end.agc_time, lower front_end.gain_db, or use f32");
    }
    if (latest > Durations.SECOND / 4) {
      progress.warn(
          "the samples came up to "
              + Numbers.fixed(latest / 1e9, 2)
              + " s behind the pace. Lower the rate, or write a file first");
    }
  }
}
