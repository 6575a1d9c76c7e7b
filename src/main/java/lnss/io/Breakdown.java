package lnss.io;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The broker, a device or the disk failed. Exit status 3. */
public final class Breakdown extends RuntimeException {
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
