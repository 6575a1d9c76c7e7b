package lnss.rig;

/**
 * Absolute deadlines: each is reckoned from one origin, so that lateness never adds up to drift.
 */
public final class Pacer {
  private double pace;
  private boolean anchored;
  private long wallOrigin;
  private long origin;

  public Pacer(double pace) {
    this.pace = pace;
  }

  public boolean isPaced() {
    return pace > 0;
  }

  void setPace(double other) {
    pace = other;
    anchored = false;
  }

  /** After a pause, the next epoch is due at once. */
  void release() {
    anchored = false;
  }

  /** How long a span of the run lasts. */
  long wallTime(long span) {
    return Math.round(span / pace);
  }

  /** When that instant of the run is due, by {@link System#nanoTime}. */
  public long deadline(long elapsed) {
    if (!anchored) {
      anchored = true;
      wallOrigin = System.nanoTime();
      origin = elapsed;
    }
    return wallOrigin + wallTime(elapsed - origin);
  }
}
