package lnss.io;

/** How long work tells the user where it stands, and learns that it should stop. Thread-safe. */
public interface Progress {
  Progress NONE = new Progress() {};

  default void begin(String task, long total) {}

  default void advance(long units) {}

  /** Receives everything that {@link #say}, {@link #note} and {@link #warn} are given. */
  default void tell(Notice notice) {}

  default void say(String status) {
    tell(new Notice(Notice.Kind.STATUS, status));
  }

  /** Says how a user's file was understood. */
  default void note(String text) {
    tell(new Notice(Notice.Kind.INPUT, text));
  }

  default void warn(String doubt) {
    tell(new Notice(Notice.Kind.WARNING, doubt));
  }

  default boolean cancelled() {
    return false;
  }

  /** For the parts of a larger task: they can be stopped, but show nothing. */
  default Progress muted() {
    Progress whole = this;
    return new Progress() {
      @Override
      public boolean cancelled() {
        return whole.cancelled();
      }
    };
  }
}
