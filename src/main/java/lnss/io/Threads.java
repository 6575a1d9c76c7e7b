package lnss.io;

/** Background work that must not keep the program alive. */
public final class Threads {
  private Threads() {}

  /** Not yet started. */
  public static Thread daemon(String name, Runnable work) {
    var thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }
}
