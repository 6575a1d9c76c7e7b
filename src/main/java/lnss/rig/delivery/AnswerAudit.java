package lnss.rig.delivery;

import java.util.Arrays;
import java.util.Optional;
import lnss.io.Durations;

/**
 * Sets the answers that come under one receiver's ID against the requests that went out. One device
 * answers each request once at most, however often it restarts.
 */
final class AnswerAudit {
  private static final int REMEMBERED = 4096;

  /** One stray answer may be the link's doing. */
  private static final int SURPLUS_ALLOWED = 1;

  /** Answers rejected in a row, of this weight and over this long, are no accident of the link. */
  private static final int HOPELESS_WEIGHT = 8;

  private static final long HOPELESS_NANOS = 2 * Durations.SECOND;

  private final int[] epochs = new int[REMEMBERED];
  private final int[] unanswered = new int[REMEMBERED];
  private final boolean[] whole = new boolean[REMEMBERED];
  private int surplus;
  private int confirmed;
  private int rejectedInRow;
  private int weight;
  private long firstRejected;
  private long lastRejected;
  private String reason = "";

  AnswerAudit() {
    Arrays.fill(epochs, -1);
  }

  /** Messages went out that may each bring an answer for that epoch; rightly so, if whole. */
  void asked(int epoch, int messages, boolean isWhole) {
    int at = epoch % REMEMBERED;
    if (epochs[at] != epoch) {
      epochs[at] = epoch;
      unanswered[at] = 0;
      whole[at] = false;
    }
    unanswered[at] += messages;
    whole[at] |= isWhole;
  }

  boolean wasSent(int epoch) {
    return epoch >= 0 && epochs[epoch % REMEMBERED] == epoch;
  }

  boolean wasSentWhole(int epoch) {
    return wasSent(epoch) && whole[epoch % REMEMBERED];
  }

  /** False for one more answer than was asked for. */
  boolean answered(int epoch) {
    boolean due = unanswered[epoch % REMEMBERED]-- > 0;
    surplus += due ? 0 : 1;
    return due;
  }

  /** An answer that no device which is up to date could have given. */
  void stray() {
    surplus++;
  }

  /** Until an answer is accepted, the surplus may be one device with a wrong epoch. */
  boolean hearsTwo() {
    return confirmed > SURPLUS_ALLOWED;
  }

  void accepted() {
    confirmed = surplus;
    rejectedInRow = 0;
  }

  /** The weight is 2 where the device must be to blame, and less where it may not be. */
  void rejected(String why, long clock, int itsWeight) {
    weight = (rejectedInRow == 0 ? 0 : weight) + itsWeight;
    firstRejected = rejectedInRow++ == 0 ? clock : firstRejected;
    lastRejected = clock;
    reason = why;
  }

  /** Why the newest answer was rejected, unless one was accepted since. */
  Optional<String> rejection() {
    return rejectedInRow == 0 ? Optional.empty() : Optional.of(reason);
  }

  boolean hasRejectedSince(long clock) {
    return rejectedInRow > 0 && lastRejected - clock > 0;
  }

  boolean isHopeless() {
    return rejectedInRow > 0
        && weight >= HOPELESS_WEIGHT
        && lastRejected - firstRejected >= HOPELESS_NANOS;
  }
}
