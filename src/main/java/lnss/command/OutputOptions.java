package lnss.command;

import java.nio.file.Files;
import java.nio.file.Path;
import lnss.io.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Where results go. The folder is made only when asked for, so that bad input leaves none behind.
 */
public final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results. Default: a new one under runs/.")
  public @Nullable Path wanted;

  @Option(names = "--force", description = "Overwrite earlier results.")
  public boolean force;

  private @Nullable OutputFolder folder;

  public OutputFolder folder(String command) {
    if (folder == null) {
      folder = OutputFolder.create(wanted, command, force);
    }
    return folder;
  }

  /** Refuses a folder that is in use before any long work is done. */
  public void checkEarly() {
    if (wanted != null && Files.exists(wanted)) {
      folder("");
    }
  }
}
