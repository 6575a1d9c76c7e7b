package lnss.report;

import lnss.io.Json;
import lnss.io.OutputFolder;

/** What a command found: figures for scripts, and a page for people. */
public record Findings(Json summary, Page page) {
  public static final int FORMAT = 1;

  public static Json header(boolean partial) {
    return new Json().put("format", FORMAT).put("partial", partial);
  }

  public Findings write(OutputFolder folder) {
    if (summary.flag("partial")) {
      page.alert(
          "PARTIAL: "
              + (summary.text("stopped_by").isEmpty()
                  ? "not all of the work is done"
                  : summary.text("stopped_by")));
    }
    folder.write("summary.json", summary.pretty());
    page.write(folder);
    return this;
  }
}
