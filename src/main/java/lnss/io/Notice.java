package lnss.io;

/** One line for the user. Its kind, and not its wording, decides where it is shown and kept. */
public record Notice(Kind kind, String text) {
  public enum Kind {
    /** What the command is doing. It is shown, and not kept. */
    STATUS,
    /** How a user's file was understood. It is shown once, and kept in inputs.txt. */
    INPUT,
    /** A doubt about the inputs or the results. It is kept too, and heads the report. */
    WARNING,
    /**
     * A warning of keys or options without effect. It heads the report, but stays out of
     * inputs.txt, so that the same results are the same files.
     */
    UNUSED,
    /** A warning about one instant of a run, which the run's event log keeps. */
    EVENT_WARNING
  }

  public boolean isWarning() {
    return switch (kind) {
      case STATUS, INPUT -> false;
      case WARNING, UNUSED, EVENT_WARNING -> true;
    };
  }

  /** The line as it is printed. */
  @Override
  public String toString() {
    return isWarning() ? "warning: " + text : text;
  }
}
