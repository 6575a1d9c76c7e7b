package lnss.rig;

import java.util.ArrayList;
import java.util.List;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.recording.Item;
import lnss.recording.Recorder;
import org.jspecify.annotations.Nullable;

/** What happened when. It keeps the first events; all of them reach the watcher. */
final class EventLog {
  private static final int MAX_KEPT = 2000;

  private final List<Json> kept = new ArrayList<>();
  private final Watcher watcher;
  private final Progress progress;
  private final @Nullable Recorder recorder;

  EventLog(Watcher watcher, Progress progress, @Nullable Recorder recorder) {
    this.watcher = watcher;
    this.progress = progress;
    this.recorder = recorder;
  }

  void add(long elapsed, String text) {
    if (kept.size() <= MAX_KEPT) {
      kept.add(entry(elapsed, kept.size() < MAX_KEPT ? text : "later events are left out"));
    }
    watcher.event(elapsed / 1e9, text);
  }

  void warn(long elapsed, String text) {
    add(elapsed, text);
    progress.say("warning: at " + Numbers.plain(elapsed / 1e9) + " s, " + text);
  }

  /** For what a replay could not work out from the messages. */
  void record(long elapsed, String text) {
    add(elapsed, text);
    if (recorder != null) {
      recorder.text(Item.Kind.EVENT, entry(elapsed, text).toString());
    }
  }

  private static Json entry(long elapsed, String text) {
    return new Json().put("elapsed_s", elapsed / 1e9).put("event", text);
  }

  List<Json> events() {
    return kept;
  }
}
