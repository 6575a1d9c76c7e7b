package lnss.rig;

import lnss.wire.Ephemeris;

/** Follows a run. It is called on the loop's thread, so it must not block. */
public interface Watcher {
  Watcher NONE = new Watcher() {};

  default void epoch(Outcome outcome) {}

  /** A new broadcast, which the watcher may keep. */
  default void ephemeris(Ephemeris ephemeris) {}

  default void event(double elapsed, String text) {}

  /** What the loop is doing or waiting for. */
  default void state(String text) {}

  default Watcher and(Watcher second) {
    Watcher first = this;
    return new Watcher() {
      @Override
      public void epoch(Outcome outcome) {
        first.epoch(outcome);
        second.epoch(outcome);
      }

      @Override
      public void ephemeris(Ephemeris ephemeris) {
        first.ephemeris(ephemeris);
        second.ephemeris(ephemeris);
      }

      @Override
      public void event(double elapsed, String text) {
        first.event(elapsed, text);
        second.event(elapsed, text);
      }

      @Override
      public void state(String text) {
        first.state(text);
        second.state(text);
      }
    };
  }
}
