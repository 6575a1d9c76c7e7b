package lnss.io;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Something the user gave is wrong. The message names the place and the cure. Exit status 2. */
public class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }

  /** The cause is an exception of the user's own code, for a Java caller to see. */
  public BadInput(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public static BadInput at(Object file, long line, String problem) {
    return new BadInput(file + ":" + line + ": " + problem);
  }

  public static BadInput unreadable(Path file, IOException cause) {
    return new BadInput(
        "cannot read " + file + ": " + Breakdown.reason(cause) + ". Check the path.");
  }

  /** Quotes the user's text for a message: short, and without control characters. */
  public static String quote(Object value) {
    String text = value.toString().replaceAll("\\p{Cntrl}", "?");
    return '"' + (text.length() > 60 ? text.substring(0, 57) + "..." : text) + '"';
  }
}
