package lnss.io;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The broker, a device or the disk failed. Exit status 3. */
public class Breakdown extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Breakdown(String message) {
    super(message);
  }

  public static Breakdown unwritable(Path file, IOException cause) {
    return new Breakdown(
        "cannot write "
            + file
            + ": "
            + reason(cause)
            + ". Free some space or choose another place.");
  }

  /** What to tell the user: our own complaints as they are, and anything else as unexpected. */
  public static RuntimeException explained(Throwable thrown) {
    return thrown instanceof BadInput || thrown instanceof Breakdown
        ? (RuntimeException) thrown
        : unexpected(thrown);
  }

  /** For a bug or an exhausted JVM, in one line. */
  public static Breakdown unexpected(Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      return new Breakdown("out of memory. Give Java more, as in LNSS_JAVA_OPTS=-Xmx4g.");
    }
    StackTraceElement[] stack = thrown.getStackTrace();
    var breakdown =
        new Breakdown(
            ("an unexpected " + thrown + (stack.length == 0 ? "" : " at " + stack[0]))
                    .replaceAll("\\s+", " ")
                + ". This is a bug in lnss: report it with the command and its scenario.");
    breakdown.initCause(thrown);
    return breakdown;
  }

  /** The innermost cause, in words. */
  public static String reason(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof UnknownHostException) {
      return "unknown host";
    }
    String message =
        cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
    return message == null ? cause.getClass().getSimpleName() : message;
  }
}
