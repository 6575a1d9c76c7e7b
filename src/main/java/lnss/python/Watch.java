package lnss.python;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import lnss.io.Notice;
import lnss.io.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The progress of one call from Python, and its way to be stopped. Python handles Ctrl-C only while
 * its main thread runs Python code, so the thread that made the call goes back there ten times a
 * second.
 */
public final class Watch implements Progress {
  private static final long INTERVAL = 100_000_000;

  private final AtomicLong done = new AtomicLong();
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();
  private volatile String task = "";
  private volatile long total;
  private volatile boolean cancelled;
  private volatile @Nullable Thread caller;
  private @Nullable Runnable poll;
  private @Nullable RuntimeException raised;
  private long nextPoll;

  /**
   * From now on this thread calls that now and then. Null ends the calls, and lets Python free the
   * object.
   */
  public void pollWith(@Nullable Runnable python) {
    poll = python;
    caller = python == null ? null : Thread.currentThread();
    nextPoll = System.nanoTime() + INTERVAL;
  }

  public void cancel() {
    cancelled = true;
  }

  @Override
  public boolean cancelled() {
    if (Thread.currentThread().equals(caller) && poll != null && System.nanoTime() - nextPoll > 0) {
      try {
        poll.run();
      } catch (RuntimeException e) {
        raised = raised == null ? e : raised;
        cancelled = true;
      }
      nextPoll = System.nanoTime() + INTERVAL;
    }
    return cancelled;
  }

  /** Throws what Python raised in a poll, once. */
  public void rethrow() {
    RuntimeException pending = raised;
    raised = null;
    if (pending != null) {
      throw pending;
    }
  }

  @Override
  public void begin(String name, long units) {
    done.set(0);
    task = name;
    total = units;
  }

  @Override
  public void advance(long units) {
    done.addAndGet(units);
  }

  /** Warnings come with the results, so only the other notices are kept here. */
  @Override
  public void tell(Notice notice) {
    if (!notice.isWarning()) {
      lines.add(notice.text());
    }
  }

  public @Nullable String nextLine() {
    return lines.poll();
  }

  public String task() {
    return task;
  }

  public long done() {
    return done.get();
  }

  public long total() {
    return total;
  }
}
