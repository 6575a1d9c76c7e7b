package lnss.plugin;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Solution;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plug-in on a thread of its own, so that one that hangs can be left behind. A new instance
 * takes over, up to a limit, since a spinning thread cannot be stopped. A hang counts towards that
 * limit wherever it happens: in the constructor, in {@code configure}, or in an epoch.
 */
final class Watchdog implements Algorithm {
  private static final int MAX_HANGS = 3;
  private static final long START_TIMEOUT = 20 * Durations.SECOND;
  private static final ExecutorService WORKERS =
      Executors.newCachedThreadPool(work -> Threads.daemon("plug-in", work));

  private final String name;
  private final Supplier<Algorithm> builder;
  private final long timeout;
  private final long startTimeout;
  private @Nullable Isolated instance;
  private Set<Need> needs = Set.of();
  private int hangs;

  /** Why the last instance did not start; null once an epoch has reported it. */
  private @Nullable String startFailure;

  /** The timeout is for one epoch, in nanoseconds. */
  Watchdog(String name, Supplier<Algorithm> builder, long timeout) {
    this(name, builder, timeout, START_TIMEOUT);
  }

  /** The first instance starts at once, since the receiver reads its needs before it solves. */
  Watchdog(String name, Supplier<Algorithm> builder, long timeout, long startTimeout) {
    this.name = name;
    this.builder = builder;
    this.timeout = timeout;
    this.startTimeout = startTimeout;
    startInstance();
  }

  /** Builds an algorithm, without trusting its constructor or its {@code configure} to return. */
  static Algorithm start(String name, Supplier<Algorithm> builder) {
    try {
      return finish(START_TIMEOUT, builder::get, () -> true);
    } catch (TimeoutException e) {
      throw new BadInput(slowStart(name, START_TIMEOUT));
    }
  }

  private static String slowStart(String name, long patience) {
    return name
        + " did not start within "
        + Durations.format(patience)
        + ". Check its constructor, configure and needs.";
  }

  private void startInstance() {
    try {
      instance = new Isolated(finish(startTimeout, builder::get, () -> true));
      needs = instance.needs();
    } catch (TimeoutException e) {
      hangs++;
      startFailure = slowStart(name, startTimeout);
    } catch (BadInput | CancellationException e) {
      startFailure = e.getMessage();
    } catch (RuntimeException e) {
      startFailure = name + " could not start: " + Breakdown.reason(e);
    }
  }

  private static <T> T finish(long nanos, Callable<T> work, BooleanSupplier abandon)
      throws TimeoutException {
    // The workers serve every session in the process, and each may have its own class loader.
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    Future<T> result =
        WORKERS.submit(
            () -> {
              Thread.currentThread().setContextClassLoader(context);
              return work.call();
            });
    try {
      while (true) {
        try {
          return result.get(nanos, TimeUnit.NANOSECONDS);
        } catch (TimeoutException overdue) {
          if (abandon.getAsBoolean()) {
            throw overdue;
          }
        }
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the run was interrupted");
    } finally {
      result.cancel(true);
    }
  }

  @Override
  public Set<Need> needs() {
    return needs;
  }

  @Override
  public void solve(Measurements in, Solution out) {
    if (instance == null && startFailure == null && hangs < MAX_HANGS) {
      startInstance();
    }
    Isolated current = instance;
    if (current == null) {
      refuse(
          out,
          Objects.requireNonNullElse(
              startFailure, name + " hung " + MAX_HANGS + " times and is no longer called"));
      startFailure = null;
      return;
    }
    current.copyIn(in);
    try {
      finish(timeout, Executors.callable(current::run), current::abandon);
      current.copyOut(in, out);
    } catch (TimeoutException e) {
      hangs++;
      instance = null;
      refuse(
          out,
          name
              + " gave no answer within "
              + Durations.format(timeout)
              + ". Fix it, or raise receiver.timeout");
    }
  }

  private static void refuse(Solution out, String why) {
    out.status = Solution.Status.ALGORITHM_FAILED;
    out.note = why;
  }
}
