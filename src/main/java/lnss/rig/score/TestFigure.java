package lnss.rig.score;

import java.util.Arrays;
import lnss.firmware.wire.Fix;
import lnss.io.Numbers;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.scenario.StandardTest;
import lnss.world.Truth;

/**
 * Works out the figure of a {@link StandardTest} from the scored epochs alone, so that any
 * receiver's log gives it in the same way. A fix counts if it has an HDOP, no alert, and an error
 * under 100 m. A level is passed if nine in ten of its epochs have such a fix.
 */
public final class TestFigure implements RunListener {
  private static final double LARGEST_ERROR = 100;
  private static final double LEAST_SHARE = 0.9;

  /** How the true figure relates to the value. */
  public enum Bound {
    EXACT,
    /** The receiver did as well as the test can show, so its true figure may be better. */
    OR_BETTER,
    /** It had not succeeded when the test ended, or failed the first level. */
    WORSE,
    /** The test could not be made, and the value is NaN. */
    NONE;

    /** Puts an amount into words. The note says why there is no figure. */
    public String qualify(String amount, String note) {
      return switch (this) {
        case EXACT -> amount;
        case OR_BETTER -> amount + " or better";
        case WORSE -> "worse than " + amount;
        case NONE -> "no figure, since " + note;
      };
    }
  }

  /**
   * What test.json holds.
   *
   * @param note why there is no figure; otherwise empty
   */
  public record Result(
      StandardTest.Kind kind, double value, String unit, Bound bound, String note) {
    public String text() {
      return bound.qualify(Numbers.plain(Numbers.round(value, 5)) + " " + unit, note);
    }
  }

  private final StandardTest test;
  private final double seconds;
  private final int[] epochs;
  private final int[] fixes;

  /** The first fix that the test asks for, and the last of the lead-in, s. */
  private double firstFix = Double.NaN;

  private double lastOfLeadIn = Double.NaN;
  private double latest = Double.NaN;
  private double interval = Double.NaN;
  private boolean strongSeen;

  /** The seconds are the scenario's duration. */
  public TestFigure(StandardTest test, double seconds) {
    this.test = test;
    this.seconds = seconds;
    epochs = new int[test.levels().size()];
    fixes = new int[test.levels().size()];
  }

  @Override
  public void answered(Fix fix, Truth truth) {
    strongSeen |= Arrays.stream(truth.prn, 0, truth.count).anyMatch(prn -> prn == test.prn());
  }

  @Override
  public void epoch(ScoredEpoch scored) {
    boolean good =
        scored.status().startsWith("fix")
            && Double.isFinite(scored.hdop())
            && Math.hypot(scored.horizontal(), scored.up()) < LARGEST_ERROR;
    double time = scored.elapsed();
    interval = time - latest;
    latest = time;
    if (good && time <= test.leadIn() / 1e9) {
      lastOfLeadIn = time;
    }
    if (good && time > origin() && Double.isNaN(firstFix)) {
      firstFix = time;
    }
    int level = levelAt(time);
    if (level >= 0 && level < epochs.length) {
      epochs[level]++;
      fixes[level] += good ? 1 : 0;
    }
  }

  /** The instant from which a time is measured, s. */
  private double origin() {
    return (test.kind() == StandardTest.Kind.REACQUISITION ? test.startOf(1) : test.leadIn()) / 1e9;
  }

  /** An epoch at the very start of a level rests on the samples of the level before. */
  private int levelAt(double time) {
    return test.levels().isEmpty()
        ? -1
        : (int) Math.ceil((time - test.leadIn() / 1e9) / (test.dwell() / 1e9) - 1e-6) - 1;
  }

  private boolean awaitsAFix() {
    return test.kind().measuresATime() || test.kind() == StandardTest.Kind.ACQUISITION_SENSITIVITY;
  }

  /** The number of levels from the first on that have been passed. */
  private int passed() {
    int level = 0;
    while (level < epochs.length
        && epochs[level] > 0
        && fixes[level] >= LEAST_SHARE * epochs[level]) {
      level++;
    }
    return level;
  }

  /** Whether no later epoch can change the figure. */
  public boolean isSettled() {
    return awaitsAFix() ? !Double.isNaN(firstFix) : passed() < levelAt(latest);
  }

  public Result result() {
    StandardTest.Kind kind = test.kind();
    boolean needsALeadIn = !awaitsAFix() || kind == StandardTest.Kind.REACQUISITION;
    if (needsALeadIn && !(lastOfLeadIn >= test.leadIn() / 1e9 - Math.max(2, 2 * interval))) {
      return none("there was no fix at the end of the lead-in. Lengthen test.lead_in");
    }
    if (kind == StandardTest.Kind.DYNAMIC_RANGE && !strongSeen) {
      return none("PRN " + test.prn() + " was not in view. Set test.prn to one that is");
    }
    if (seconds <= origin() || (!kind.measuresATime() && levelAt(seconds + 1e-3) < 1)) {
      return none("the run ends before the test has begun. Lengthen the duration");
    }
    if (kind.measuresATime()) {
      return Double.isNaN(firstFix)
          ? of(seconds - origin(), Bound.WORSE)
          : of(Numbers.round(firstFix - origin(), 9), Bound.EXACT);
    }
    // These levels lie wholly within the run.
    int whole = Math.min(epochs.length, levelAt(seconds + 1e-3));
    if (awaitsAFix()) {
      int level = Double.isNaN(firstFix) ? whole : levelAt(firstFix);
      return level >= whole
          ? of(test.levels().get(whole - 1), Bound.WORSE)
          : of(test.levels().get(level), level == 0 ? Bound.OR_BETTER : Bound.EXACT);
    }
    int passed = Math.min(whole, passed());
    return passed == 0
        ? of(test.levels().get(0), Bound.WORSE)
        : of(test.levels().get(passed - 1), passed == whole ? Bound.OR_BETTER : Bound.EXACT);
  }

  private Result of(double value, Bound bound) {
    return new Result(test.kind(), value, test.kind().unit, bound, "");
  }

  private Result none(String why) {
    return new Result(test.kind(), Double.NaN, test.kind().unit, Bound.NONE, why);
  }
}
