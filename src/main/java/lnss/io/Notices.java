package lnss.io;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps the notices that belong with a command's results. It is thread-safe. */
public final class Notices {
  private static final String FILE = "inputs.txt";

  private final Set<Notice> kept = new LinkedHashSet<>();

  /** Returns whether to show it, which a repeat is not, since a file may be read twice. */
  public synchronized boolean add(Notice notice) {
    return switch (notice.kind()) {
      case STATUS, EVENT_WARNING -> true;
      case INPUT, WARNING, UNUSED -> kept.add(notice);
    };
  }

  /** The lines that head a report. */
  public synchronized List<String> warnings() {
    return kept.stream().filter(Notice::isWarning).map(Notice::toString).toList();
  }

  public synchronized void writeTo(OutputFolder folder) {
    String text =
        kept.stream()
            .filter(notice -> notice.kind() != Notice.Kind.UNUSED)
            .map(notice -> notice + "\n")
            .collect(Collectors.joining());
    if (text.isEmpty()) {
      folder.delete(FILE);
    } else {
      folder.write(FILE, text);
    }
  }
}
