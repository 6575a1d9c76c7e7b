package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/** One demand on a device, tried epoch by epoch. A check is made of one or more. */
final class Rule {
  /**
   * What was wrong at one epoch.
   *
   * @param fitted whether the cause is a pattern that this epoch's error fits, which may be a
   *     coincidence
   */
  record Complaint(String expected, String got, String cause, boolean fitted) {
    Complaint(String expected, String got) {
      this(expected, got, "");
    }

    Complaint(String expected, String got, String cause) {
      this(expected, got, cause, false);
    }
  }

  /** The margin of a demand that has no size, when it is not met. */
  private static final double BROKEN = -1;

  final Check check;
  long tried;
  long bad;

  /** The epochs at which the device left the value out, and the first of them. */
  long absent;

  int firstAbsent;
  int firstBad;
  private @Nullable Complaint first;

  private final double allowedShare;
  private final CauseVote vote = new CauseVote();
  private @Nullable Supplier<String> explanation;
  private double leastMargin = 1;
  private boolean everGiven;
  private int lastTried = Integer.MIN_VALUE;
  private int lastBad = Integer.MIN_VALUE;
  private int lastAbsent = Integer.MIN_VALUE;

  Rule(Check check, double allowedShare) {
    this.check = check;
    this.allowedShare = allowedShare;
  }

  /** The supplier gives the cause of all the bad epochs, in place of the complaints' own. */
  Rule explainedBy(Supplier<String> cause) {
    explanation = cause;
    return this;
  }

  /** Demands a value of at most the bound. NaN fails. */
  boolean within(int epoch, double value, double bound, Supplier<Complaint> complaint) {
    double margin = value == 0 && bound >= 0 ? 1 : 1 - value / bound;
    return note(
        epoch,
        value <= bound,
        Double.isFinite(margin) && bound > 0 ? margin : value <= bound ? 1 : BROKEN,
        complaint);
  }

  /** Write the condition so that NaN makes it false. */
  boolean test(int epoch, boolean holds, Supplier<Complaint> complaint) {
    return note(epoch, holds, holds ? 1 : BROKEN, complaint);
  }

  private boolean note(int epoch, boolean holds, double margin, Supplier<Complaint> complaint) {
    leastMargin = Math.min(leastMargin, margin);
    // Several tests of one epoch count as one.
    tried += epoch == lastTried ? 0 : 1;
    lastTried = epoch;
    if (!holds && first == null) {
      firstBad = epoch;
      first = complaint.get();
    }
    if (!holds && epoch != lastBad) {
      bad++;
      lastBad = epoch;
    }
    if (!holds && requireNonNull(first).fitted && CauseVote.samples(bad)) {
      vote.add(epoch, complaint.get().cause);
    }
    return holds;
  }

  /** Whether the value is there to be tested. */
  boolean has(int epoch, double value) {
    if (Double.isNaN(value) && epoch != lastAbsent) {
      firstAbsent = absent++ == 0 ? epoch : firstAbsent;
      lastAbsent = epoch;
    }
    return !Double.isNaN(value);
  }

  /**
   * The same for a value that a device may rightly lose for a while. Once it has been given, it is
   * missed only at the epochs at which it is owed.
   */
  boolean isGiven(int epoch, boolean given, boolean owed) {
    if (given && !everGiven) {
      everGiven = true;
      absent = 0;
    }
    return has(epoch, given || (everGiven && !owed) ? 0 : Double.NaN) && given;
  }

  /** Forgets every epoch so far. */
  void discard() {
    tried = 0;
    bad = 0;
  }

  boolean isBroken() {
    return (double) bad > allowedShare * (double) tried;
  }

  /**
   * The share of its bound that was to spare at the worst epoch, or of the bad epochs that it
   * allows.
   */
  double margin() {
    return allowedShare == 0 || tried == 0
        ? leastMargin
        : 1 - (double) bad / (allowedShare * (double) tried);
  }

  /** The first complaint, with a cause only if that holds for the bad epochs as a whole. */
  Complaint complaint() {
    Complaint found = requireNonNull(first);
    return new Complaint(
        found.expected,
        found.got,
        explanation != null ? explanation.get() : found.fitted ? vote.winner(tried) : found.cause);
  }
}
