package lnss.api;

/**
 * Turns measurements into a position. Give the class a public constructor without arguments.
 *
 * <p>One instance serves one receiver for one run. It is called once per epoch, in time order,
 * never from two threads at once. The arguments are reused: copy what you want to keep.
 */
public interface Algorithm {
  /** Called once, before the first epoch. Ask here for every setting that you take. */
  default void configure(Settings settings) {}

  /** Fills in the solution, which arrives cleared. Epochs with no signal come here too. */
  void solve(Measurements measurements, Solution solution);

  /** Checks the solution just made. It is a step of its own so that it is timed apart. */
  default void monitor(Measurements measurements, Solution solution) {}
}
