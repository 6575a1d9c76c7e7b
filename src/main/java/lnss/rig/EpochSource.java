package lnss.rig;

import lnss.rig.score.RunEnd;

/**
 * Where a session's epochs come from: devices over a link, radio samples, a log or a recording.
 *
 * <p>A source is built from a {@link RunContext}, whose scorers it feeds and to which it hands all
 * that must be closed. It is called on the session's thread only. It may throw at any point, its
 * constructor included, and the session turns that into the run's failure. If the run is cancelled
 * while a source waits, it throws {@link CancellationException}.
 */
public interface EpochSource {
  /**
   * Does the next piece of work, which is one epoch, or for radio samples a few milliseconds.
   * Returns false after the last piece, and is not called again.
   */
  boolean step();

  /** How far it has come, in nanoseconds of the run. */
  long elapsed();

  /** How the run ended, as far as the source knows. It is asked once, after the last step. */
  RunEnd end();
}
