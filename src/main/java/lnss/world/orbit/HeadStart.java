package lnss.world.orbit;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import lnss.io.Threads;

/**
 * Integrates orbits on a spare core while their owner goes on. The owner integrates whatever it
 * needs first itself, and gets the same nodes either way.
 */
public final class HeadStart {
  private static final boolean SPARE_CORE = Runtime.getRuntime().availableProcessors() > 1;

  /** One thread with no queue. While it is busy, other runs go without a head start. */
  private static final Executor HELPER =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          work -> Threads.daemon("orbits", work),
          new ThreadPoolExecutor.DiscardPolicy());

  private HeadStart() {}

  /**
   * Returns at once. All the orbits are taken to the first time, in seconds, then all to the next.
   */
  public static void give(List<Orbit> orbits, double... times) {
    if (SPARE_CORE) {
      List<Propagator> propagators = orbits.stream().map(Orbit::propagator).toList();
      HELPER.execute(() -> prepare(propagators, times));
    }
  }

  private static void prepare(List<Propagator> propagators, double[] times) {
    try {
      for (double until : times) {
        // The owner works from the first orbit on, so this works from the last.
        for (int k = propagators.size() - 1; k >= 0; k--) {
          propagators.get(k).prepare(until);
        }
      }
    } catch (RuntimeException | VirtualMachineError ownersToReport) {
      // The owner meets the same failure when it gets that far.
    }
  }
}
