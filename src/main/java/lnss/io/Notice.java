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
    /** A warning about one instant of a run, which the run's event log keeps. */
    EVENT_WARNING
  }

  public boolean isWarning() {
    return switch (kind) {
      case STATUS, INPUT -> false;
      case WARNING, EVENT_WARNING -> true;
    };
  }

  /** The line as it is printed. */
  @Override
  public String toString() {
    return isWarning() ? "warning: " + text : text;
  }
}
