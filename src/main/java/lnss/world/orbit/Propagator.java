package lnss.world.orbit;

/** Produces an orbit piece by piece, from time 0 on. */
interface Propagator {
  /** Adds at least one more node to the orbit. */
  void extend(Orbit orbit);

  /**
   * May do the work that is needed up to that time, and keep its nodes for {@link #extend}. Any
   * thread may call it.
   */
  default void prepare(double until) {}
}
