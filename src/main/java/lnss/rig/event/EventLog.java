package lnss.rig.event;

import java.util.ArrayList;
import java.util.List;
import lnss.io.Json;
import lnss.io.Notice;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.link.recording.Recorder;
import lnss.link.recording.RecordingEntry;
import org.jspecify.annotations.Nullable;

/** What happened when. It keeps the first events; all of them reach the watcher. */
public final class EventLog {
  private static final int MAX_KEPT = 2000;

  private final List<Event> kept = new ArrayList<>();
  private final RunListener listener;
  private final Progress progress;
  private final @Nullable Recorder recorder;

  public EventLog(RunListener listener, Progress progress, @Nullable Recorder recorder) {
    this.listener = listener;
    this.progress = progress;
    this.recorder = recorder;
  }

  public void add(long elapsed, String text) {
    if (kept.size() <= MAX_KEPT) {
      kept.add(entry(elapsed, kept.size() < MAX_KEPT ? text : "later events are left out"));
    }
    listener.event(elapsed / 1e9, text);
  }

  public void warn(long elapsed, String text) {
    add(elapsed, text);
    progress.tell(
        new Notice(
            Notice.Kind.EVENT_WARNING, "at " + Numbers.plain(elapsed / 1e9) + " s, " + text));
  }

  /** Says what the loop is waiting for, or that it no longer is. */
  public void announce(long elapsed, String text) {
    progress.say(text);
    listener.state(text);
    add(elapsed, text);
  }

  public RunListener listener() {
    return listener;
  }

  /** For what a replay could not work out from the messages. */
  public void record(long elapsed, String text) {
    add(elapsed, text);
    if (recorder != null) {
      recorder.text(RecordingEntry.Kind.EVENT, Json.of(entry(elapsed, text)).toString());
    }
  }

  private static Event entry(long elapsed, String text) {
    return new Event(elapsed / 1e9, text);
  }

  public List<Event> events() {
    return kept;
  }
}
