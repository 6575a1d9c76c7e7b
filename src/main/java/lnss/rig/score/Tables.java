package lnss.rig.score;

import lnss.io.CsvWriter;
import lnss.io.OutputFolder;
import lnss.io.RowSink;
import org.jspecify.annotations.Nullable;

/** Where a run's tables of epochs go. */
public interface Tables {
  /** The name has no extension, and the header is a line of CSV. */
  RowSink open(String name, String header);

  /** As CSV files; null without a folder. */
  static @Nullable Tables in(@Nullable OutputFolder folder) {
    return folder == null
        ? null
        : (name, header) -> new CsvWriter(folder.file(name + ".csv"), header);
  }
}
