package lnss.rig;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import lnss.firmware.receiver.MapTile;
import lnss.link.recording.Recorder;
import lnss.link.recording.RecordingEntry;
import lnss.rig.event.EventLog;
import lnss.rig.score.Scoreboard;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;

/** What a {@link Session} lends to its source of epochs. */
public final class RunContext {
  public final Scenario scenario;
  public final Outputs outputs;
  public final EventLog log;
  public final Scoreboard scores;

  /** The last to be opened comes first. */
  final Deque<Runnable> closers = new ArrayDeque<>();

  private final ByteBuffer truthBytes = ByteBuffer.allocate(Truth.MAX_BYTES);
  private List<Fault> injected = List.of();

  RunContext(Scenario scenario, Outputs outputs) {
    this.scenario = scenario;
    this.outputs = outputs;
    log = new EventLog(outputs.listener(), outputs.progress(), outputs.recorder());
    scores = new Scoreboard(scenario, outputs.tables(), log);
  }

  /** The session runs it when the run ends, however it ends. */
  public void onClose(Runnable closer) {
    closers.push(closer);
  }

  /** Whether the user has asked to stop, or the session's thread has been interrupted. */
  public boolean isCancelled() {
    return outputs.progress().cancelled() || Thread.currentThread().isInterrupted();
  }

  public void throwIfCancelled() {
    if (isCancelled()) {
      throw new CancellationException();
    }
  }

  /** Puts the truth of an epoch in the recording, if there is one. */
  public void record(int station, Truth truth) {
    Recorder recorder = outputs.recorder();
    if (recorder != null) {
      truth.write(truthBytes.clear());
      recorder.truth(station, truthBytes.array(), truthBytes.position());
    }
  }

  /** Gives a receiver's map to its judge, and puts it in the recording if there is one. */
  public void share(int station, MapTile map) {
    scores.judge(station).useMap(map);
    Recorder recorder = outputs.recorder();
    if (recorder != null) {
      recorder.map(station, map.bytes());
    }
  }

  /**
   * The faults that have been injected are now these. The judge must know of them, or it would
   * blame a device for their errors, and so must the judge of a replay.
   */
  public void setInjected(List<Fault> faults) {
    injected = List.copyOf(faults);
    scores.judge(0).faults(Stream.concat(scenario.faults().stream(), injected.stream()).toList());
    Recorder recorder = outputs.recorder();
    if (recorder != null) {
      recorder.text(RecordingEntry.Kind.SCENARIO, scenarioAsRun().toml());
    }
  }

  Scenario scenarioAsRun() {
    return scenario.withFaults(injected);
  }
}
