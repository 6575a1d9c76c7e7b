package lnss.command;

import java.io.PrintWriter;
import lnss.io.Notice;
import lnss.io.Notices;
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
  private final Action.Host host;
  private final Notices notices = new Notices();

  // From JDK 22 to 24 there is always a console, and a log then gets the moving bar.
  @SuppressWarnings("SystemConsoleNull")
  private final boolean terminal = System.console() != null;

  private volatile @Nullable ProgressBar bar;
  private volatile boolean cancelled;
  private String drawn = "";

  Console(PrintWriter err, Action.Host host) {
    this.err = err;
    this.host = host;
  }

  void cancel() {
    cancelled = true;
  }

  /** Whether a signal has stopped the command, so that the JVM is on its way out. */
  boolean isShuttingDown() {
    return cancelled;
  }

  @Override
  public boolean cancelled() {
    return cancelled || host.progress().cancelled();
  }

  @Override
  public void begin(String task, long total) {
    close();
    host.progress().begin(task, total);
    if (!host.drawsBar()) {
      return;
    }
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
    host.progress().advance(units);
    ProgressBar current = bar;
    if (current != null) {
      current.stepBy(units);
    }
  }

  @Override
  public void tell(Notice notice) {
    if (notices.add(notice)) {
      err.println((terminal && bar != null ? "\r" + " ".repeat(WIDTH) + "\r" : "") + notice);
      err.flush();
    }
  }

  /** Those that belong with the results. */
  public Notices notices() {
    return notices;
  }

  /** Passes messages on, but shows no bar. */
  public Progress quiet() {
    return new Progress() {
      @Override
      public void tell(Notice notice) {
        Console.this.tell(notice);
      }

      @Override
      public boolean cancelled() {
        return Console.this.cancelled();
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
