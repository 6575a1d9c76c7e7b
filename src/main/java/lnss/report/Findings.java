package lnss.report;

import java.util.Objects;
import lnss.io.Build;
import lnss.io.Json;
import lnss.io.OutputFolder;
import org.jspecify.annotations.Nullable;

/**
 * What a command found: figures for scripts, and a page for people.
 *
 * @param stoppedBy why it is partial, unless it was interrupted
 */
public record Findings<S extends Record>(
    boolean partial, @Nullable String stoppedBy, S figures, Page page) {
  public static final int FORMAT = 1;

  public static final String INTERRUPTED = "interrupted";

  public Findings(boolean partial, S figures, Page page) {
    this(partial, null, figures, page);
  }

  public static Json header(@Nullable String stoppedBy) {
    return new Json()
        .put("format", FORMAT)
        .put("build", Build.NAME)
        .put("partial", stoppedBy != null)
        .put("stopped_by", stoppedBy);
  }

  /** What stands as the summary while the work goes on, in case the process is killed. */
  public static Json unfinished() {
    return header("the process is still running, or was killed");
  }

  public Findings<S> write(OutputFolder folder) {
    String reason = partial ? Objects.toString(stoppedBy, INTERRUPTED) : null;
    if (reason != null) {
      page.alert("PARTIAL: " + reason);
    }
    folder.write("summary.json", header(reason).putAll(Json.of(figures)).pretty());
    page.write(folder);
    return this;
  }
}
