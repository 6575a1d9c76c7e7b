package lnss.io;

import java.nio.file.Path;

/**
 * The folder from which the user's relative paths start. A JVM never learns that its process has
 * changed folder, so a host that does change it, as Python may, says so here.
 */
public final class WorkingFolder {
  private static volatile Path folder = Path.of("");

  private WorkingFolder() {}

  public static void moveTo(String absolute) {
    Path moved = Path.of(absolute);
    folder = moved.equals(Path.of("").toAbsolutePath()) ? Path.of("") : moved;
  }

  /**
   * The path stays relative while the folder is the JVM's own, so that messages show it as it was
   * written.
   */
  public static Path resolve(String name) {
    return folder.resolve(name);
  }
}
