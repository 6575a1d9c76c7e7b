package lnss.board.baseband;

import lnss.io.Numbers;
import lnss.io.Progress;

/**
 * How far the receiver is behind a source that delivers in real time. Only the time spent on the
 * samples counts, so a slow source is not held against it:
 *
 * <pre>{@code
 * backlog ← max(0, backlog + time taken − time that the samples span)
 * }</pre>
 */
final class Backlog {
  /** The largest so far, s. */
  double most;

  private final double room;
  private final Progress progress;
  private double seconds;

  /** The room is the seconds of samples that can wait. */
  Backlog(double room, Progress progress) {
    this.room = room;
    this.progress = progress;
  }

  /** Both are in seconds. */
  void add(double taken, double spanned) {
    seconds = Math.max(0, seconds + taken - spanned);
    if (seconds > room && most <= room) {
      progress.warn(
          "the receiver has fallen more than "
              + Numbers.fixed(room, 2)
              + " s behind real time, which is all that it can buffer. If the pipe comes from a radio, that will have dropped samples."
              + " Lower the sample rate or --search-rate, name fewer PRNs, or record to a file first");
    }
    most = Math.max(most, seconds);
  }
}
