package lnss.command;

import java.io.PrintWriter;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Progress and messages on standard error. In a log, the bar is a line now and then. */
public final class Console implements Progress, AutoCloseable {
  private static final int WIDTH = 78;

  private final PrintWriter err;
  private final Set<String> notes = Collections.synchronizedSet(new LinkedHashSet<>());

  // From JDK 22 to 24 there is always a console, and a log then gets the moving bar.
  @SuppressWarnings("SystemConsoleNull")
  private final boolean terminal = System.console() != null;

  private volatile @Nullable ProgressBar bar;
  private volatile boolean cancelled;
  private String drawn = "";

  Console(PrintWriter err) {
    this.err = err;
  }

  void cancel() {
    cancelled = true;
  }

  @Override
  public boolean cancelled() {
    return cancelled;
  }

  @Override
  public void begin(String task, long total) {
    close();
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(terminal ? 200 : 15_000)
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  private synchronized void draw(String line) {
    if (terminal || !line.equals(drawn)) {
      err.print(terminal ? "\r" + line : line + "\n");
      err.flush();
    }
    drawn = line;
  }

  @Override
  public void advance(long units) {
    ProgressBar current = bar;
    if (current != null) {
      current.stepBy(units);
    }
  }

  @Override
  public void say(String message) {
    err.println(terminal && bar != null ? "\r" + " ".repeat(WIDTH) + "\r" + message : message);
    err.flush();
  }

  @Override
  public void note(String message) {
    if (notes.add(message)) {
      say(message);
    }
  }

  public List<String> warnings() {
    return List.copyOf(notes).stream().filter(note -> note.startsWith("warning: ")).toList();
  }

  public void keepNotes(OutputFolder folder) {
    if (notes.isEmpty()) {
      folder.delete("inputs.txt");
    } else {
      folder.write("inputs.txt", String.join("\n", notes) + "\n");
    }
  }

  /** Passes messages on, but shows no bar. */
  public Progress quiet() {
    return new Progress() {
      @Override
      public void note(String message) {
        Console.this.note(message);
      }

      @Override
      public void say(String message) {
        Console.this.say(message);
      }

      @Override
      public boolean cancelled() {
        return cancelled;
      }
    };
  }

  /** Ends the bar. */
  @Override
  public void close() {
    ProgressBar current = bar;
    bar = null;
    if (current != null) {
      current.close();
      err.print(terminal ? "\n" : "");
      err.flush();
    }
  }
}
