package lnss.rig.judge;

import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/**
 * How a device did on one check.
 *
 * @param epochs how often it was tried
 * @param margin the share of its bound that was to spare where it came nearest to failing; negative
 *     if it failed, and NaN if it was not made
 * @param failure the first, if the check failed
 */
public record CheckResult(
    Check check,
    Outcome outcome,
    long epochs,
    long badEpochs,
    double margin,
    @Nullable Failure failure) {
  public enum Outcome {
    FAILED,
    /** The device rightly left out what this checks. */
    NOT_CHECKED,
    PASSED;

    public String text() {
      return Spelling.of(this).replace('-', ' ');
    }
  }

  /** The cause is empty unless the error has a signature. */
  public record Failure(int epoch, double elapsedS, String expected, String got, String cause) {
    static final String ABSENT = "none";

    /** Whether the device left the value out, rather than gave a wrong one. */
    public boolean isAbsence() {
      return got.equals(ABSENT);
    }
  }

  public boolean failed() {
    return outcome == Outcome.FAILED;
  }

  /** Why it did not pass. */
  public String sentence() {
    if (failure == null) {
      return (check == Check.RECONNECTION
              ? "not tried, since it may end a device that has no supervisor"
              : "the device leaves this out")
          + ". Add --require "
          + Spelling.of(check)
          + " to insist on it";
    }
    return "at epoch "
        + failure.epoch
        + " ("
        + Numbers.plain(failure.elapsedS)
        + " s), expected "
        + failure.expected
        + ", but got "
        + failure.got
        + (badEpochs > 1 ? " (" + badEpochs + " bad of " + epochs + ")" : "")
        + "."
        + (failure.cause.isEmpty() ? "" : " Likely cause: " + failure.cause + ".");
  }
}
