package lnss.api;

import java.util.Set;

/**
 * Turns measurements into a position. Give the class a public constructor without arguments.
 *
 * <p>One instance serves one receiver for one run. It is called once per epoch, in time order,
 * never from two threads at once. The arguments are reused: copy what you want to keep.
 */
public interface Algorithm {
  /** Called once, before the first epoch. Ask here for every setting that you take. */
  default void configure(Settings settings) {}

  /**
   * What the receiver must provide to this algorithm. It is read after {@link #configure}, and must
   * not change. The needs of a {@link BuiltIn} that was created with the same settings are added.
   */
  default Set<Need> needs() {
    return Set.of();
  }

  /** Fills in the solution, which arrives cleared. Epochs with no signal come here too. */
  void solve(Measurements measurements, Solution solution);

  /** Checks the solution just made. It is a step of its own so that it is timed apart. */
  default void monitor(Measurements measurements, Solution solution) {}
}
