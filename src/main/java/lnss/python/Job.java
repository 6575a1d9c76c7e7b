package lnss.python;

import java.io.PrintWriter;
import java.io.StringWriter;
import lnss.cli.Main;
import lnss.command.Action;
import lnss.io.Threads;

/**
 * A command that runs on a thread of its own, so that Python's thread stays free to be interrupted.
 */
public final class Job {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Thread thread;
  private volatile int status = Action.BREAKDOWN;

  /**
   * Starts it. On the console it prints and draws its bar as the command line does; otherwise its
   * text is kept.
   */
  public Job(String[] arguments, Watch watch, boolean onConsole) {
    thread =
        Threads.daemon(
            "command",
            () ->
                status =
                    Action.execute(
                        Main.DESCRIPTION,
                        Main.COMMANDS,
                        onConsole ? Action.standardOutput() : new PrintWriter(out),
                        onConsole ? Action.standardError() : new PrintWriter(err),
                        new Action.Host(watch, onConsole),
                        arguments));
    thread.start();
  }

  /** Returns whether it has ended. */
  public boolean await(long millis) throws InterruptedException {
    thread.join(millis);
    return !thread.isAlive();
  }

  public int status() {
    return status;
  }

  public String output() {
    return out.toString();
  }

  /** Removes and returns the whole lines that it has written to standard error. */
  public String takeMessages() {
    StringBuffer text = err.getBuffer();
    int end = text.lastIndexOf("\n") + 1;
    String lines = text.substring(0, end);
    text.delete(0, end);
    return lines;
  }
}
