package lnss.rig.event;

import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.world.Truth;

/** Follows a run. It is called on the loop's thread, so it must not block. */
public interface RunListener {
  RunListener NONE = new RunListener() {};

  default void epoch(ScoredEpoch scored) {}

  /** The user's fix with the truth of its epoch. Both are reused, so copy what is to be kept. */
  default void answered(Fix fix, Truth truth) {}

  /** A new broadcast, which the watcher may keep. */
  default void ephemeris(Ephemeris ephemeris) {}

  default void event(double elapsed, String text) {}

  /** What the loop is doing or waiting for. */
  default void state(String text) {}

  default RunListener and(RunListener second) {
    RunListener first = this;
    return new RunListener() {
      @Override
      public void epoch(ScoredEpoch scored) {
        first.epoch(scored);
        second.epoch(scored);
      }

      @Override
      public void answered(Fix fix, Truth truth) {
        first.answered(fix, truth);
        second.answered(fix, truth);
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
