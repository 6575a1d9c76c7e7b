package lnss.api;

import java.util.Set;

/**
 * Turns measurements into a position. Give the class a public constructor without arguments.
 *
 * <p>One instance serves one receiver for one run. It is called once per epoch, in time order,
 * never from two threads at once. The arguments are reused: copy what you want to keep.
 */
public interface Algorithm {
  /** Called once, before the first epoch. Read every setting that the algorithm accepts here. */
  default void configure(Settings settings) {}

  /**
   * What the receiver must provide to this algorithm. It is read after {@link #configure}, and must
   * not change. The needs of a {@link BuiltIn} that was created with the same settings are added.
   */
  default Set<Need> needs() {
    return Set.of();
  }

  /** Fills in the solution, which arrives cleared. It is also called for epochs with no signals. */
  void solve(Measurements measurements, Solution solution);

  /**
   * Checks the integrity of the solution just made. It is a separate call so that it can be timed
   * separately.
   */
  default void monitor(Measurements measurements, Solution solution) {}
}
