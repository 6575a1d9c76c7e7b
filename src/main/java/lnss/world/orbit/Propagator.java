package lnss.world.orbit;

/** Produces an orbit piece by piece, from time 0 on. */
interface Propagator {
  /** Adds at least one more node to the orbit. */
  void extend(Orbit orbit);

  /**
   * Does the next piece of the work that is needed up to that time, and keeps its nodes for {@link
   * #extend}. Any thread may call it. Returns false if there was nothing to do.
   */
  default boolean prepare(double until) {
    return false;
  }
}
