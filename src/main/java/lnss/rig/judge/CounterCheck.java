package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.io.Spelling;
import lnss.scenario.Check;

/** The counters of dropped messages, against what was sent. */
final class CounterCheck {
  /** A device may class a flipped bit in the header either way, and a link may lose a message. */
  private static final double SHARE = 0.8;

  private final Rule rule;
  private final long[] must = new long[Drop.values().length];
  private final long[] may = new long[must.length];
  private final long[] before = new long[must.length];

  private boolean disturbed;
  private boolean noisy;

  /** With other receivers about, a device may hear messages that it counts as unknown. */
  CounterCheck(Scorecard card, boolean alone) {
    rule = card.always(Check.COUNTERS);
    may[Drop.UNKNOWN.ordinal()] = alone ? 0 : Integer.MAX_VALUE;
  }

  /** A base sends its correction again with each repeated answer, and a rover may count those. */
  void expectCorrections() {
    may[Drop.REPEATED.ordinal()] += Integer.MAX_VALUE;
  }

  void expectNoise() {
    noisy = true;
  }

  /** A message that must be counted so. */
  void demand(Drop reason) {
    must[reason.ordinal()]++;
    allow(reason, 1);
  }

  void allow(Drop reason, int messages) {
    may[reason.ordinal()] += messages;
  }

  /** The device may have restarted, and the link may have spoilt or lost anything. */
  void resent(int messages) {
    Arrays.fill(must, 0);
    Arrays.stream(Drop.values()).forEach(reason -> allow(reason, messages));
    disturbed = true;
  }

  void score(Fix fix) {
    long spoilt = may[Drop.TRUNCATED.ordinal()] + may[Drop.CORRUPT.ordinal()];
    Rule.Complaint complaint = null;
    for (Drop reason : Drop.values()) {
      int k = reason.ordinal();
      long got = Integer.toUnsignedLong(fix.dropped[k]);
      long least = Math.max((long) (SHARE * (double) must[k]) - 3, disturbed ? 0 : before[k]);
      boolean unbounded = noisy && reason != Drop.REPEATED && reason != Drop.STALE;
      long most = unbounded ? Long.MAX_VALUE : may[k] + (spoilt == 0 ? 0 : 3 + spoilt / 5);
      if (complaint == null && (got < least || got > most)) {
        complaint =
            new Rule.Complaint(
                (got < least ? "at least " + least : "at most " + most)
                    + " counted as "
                    + Spelling.of(reason),
                String.valueOf(got),
                got < before[k]
                    ? "the counters were zeroed in mid-run"
                    : fix.epoch == 0 ? "the counters are not zeroed for a new run" : "");
      }
      before[k] = got;
    }
    disturbed = false;
    Rule.Complaint found = complaint;
    rule.test(fix.epoch, found == null, () -> requireNonNull(found));
  }
}
