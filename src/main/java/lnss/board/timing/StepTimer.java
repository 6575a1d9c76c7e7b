package lnss.board.timing;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lnss.api.Algorithm;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.plugin.AlgorithmSpec;

/** Drives the firmware from a recording, one timed step at a time. */
final class StepTimer implements Consumer<Stage>, Port {
  static final List<Stage> STAGES = List.of(Stage.values());

  /** Nanoseconds of each stage in the last step. */
  final long[] stages = new long[STAGES.size()];

  long began;
  long ended;

  /** Bytes, by the firmware alone, in the last step. */
  long allocated;

  /** Whether the last step's answer was a fix. */
  boolean fixed;

  final Fix fix = new Fix();

  /** Milliseconds from the start of the JVM; NaN until it comes. */
  double firstFix = Double.NaN;

  private final com.sun.management.ThreadMXBean threads =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final LoopedRecording stimulus;
  private final Receiver receiver;
  private final Packet in = new Packet();
  private final boolean spin;
  private byte[] answer = new byte[0];
  private int answerLength;
  private long mark;

  StepTimer(LoopedRecording stimulus, AlgorithmSpec spec, boolean spin) {
    this.stimulus = stimulus;
    this.spin = spin;

    Algorithm algorithm = spec.build();
    receiver = new Receiver(0, run -> algorithm, this, this);
    stimulus
        .announcement()
        .withAlgorithm(spec.name(), spec.settings())
        .write(new Packet())
        .sendTo(receiver);
  }

  /**
   * Prepares the input, waits until it is due if that is still ahead, and runs one step. True if it
   * waited.
   */
  boolean step(long due) {
    stimulus.prepare();
    Arrays.fill(stages, 0);
    boolean early = due - System.nanoTime() > 0;
    for (long wait = due - System.nanoTime(); wait > 0; wait = due - System.nanoTime()) {
      if (spin) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(wait);
      }
    }
    long before = threads.getCurrentThreadAllocatedBytes();
    began = System.nanoTime();
    mark = began;
    stimulus.play(receiver);
    ended = mark;
    allocated = threads.getCurrentThreadAllocatedBytes() - before;
    fixed = in.open(MessageType.FIX, answer, answerLength) == null && fix.read(in) && fix.isFix();
    if (fixed && Double.isNaN(firstFix)) {
      firstFix = (double) ManagementFactory.getRuntimeMXBean().getUptime();
    }
    return early;
  }

  @Override
  public void accept(Stage finished) {
    long now = System.nanoTime();
    stages[finished.ordinal()] += now - mark;
    mark = now;
  }

  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    answer = bytes;
    answerLength = length;
  }
}
