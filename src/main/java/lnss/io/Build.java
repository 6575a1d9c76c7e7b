package lnss.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Which lnss this is, as Maven recorded it when it was built. */
public final class Build {
  /** Such as 0.1.0. */
  public static final String VERSION;

  /** The version with its commit, such as {@code 0.1.0 (commit 117c51f, modified)}. */
  public static final String NAME;

  static {
    var recorded = new Properties();
    try (InputStream in = Build.class.getResourceAsStream("/META-INF/lnss-build.properties")) {
      if (in != null) {
        recorded.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    VERSION = recorded.getProperty("version", "development");
    NAME = name(VERSION, recorded.getProperty("commit", ""), recorded.getProperty("modified", ""));
  }

  private Build() {}

  /** Outside a git checkout, Maven leaves its placeholders as they are. */
  static String name(String version, String commit, String modified) {
    return version
        + " (commit "
        + (commit.matches("\\p{XDigit}+") ? commit : "unknown")
        + (modified.equals("true") ? ", modified)" : ")");
  }
}
