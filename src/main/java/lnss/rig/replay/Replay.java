package lnss.rig.replay;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.Subscription;
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.Recording;
import lnss.link.recording.RecordingEntry;
import lnss.rig.LocalFirmware;
import lnss.rig.delivery.DeviceUnderTest;
import lnss.rig.event.Event;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunEnd;
import lnss.rig.score.RunResult;
import lnss.rig.score.Scorer;
import lnss.scenario.MapHeight;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import org.jspecify.annotations.Nullable;

/** Feeds a recording to fresh receivers, and scores them against its truth. */
public final class Replay {
  private final Scenario original;
  private final Scenario scenario;
  private final RunListener listener;
  private final EventLog log;
  private final List<Scorer> scorers;
  private final MemoryTransport transport = new MemoryTransport();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private final Map<Integer, @Nullable MapTile> maps = new HashMap<>();
  private int run;
  private RunEnd end = new RunEnd(true, "the recording ends before the run did", Double.NaN, null);

  /** The scenario is the original one, with whatever receiver settings the user has changed. */
  public Replay(
      Scenario original,
      Scenario scenario,
      OutputFolder folder,
      RunListener listener,
      Progress progress) {
    this.original = original;
    this.scenario = scenario;
    this.listener = listener;
    log = new EventLog(listener, progress, null);
    scorers =
        IntStream.range(0, scenario.stations().size())
            .mapToObj(id -> new Scorer(scenario, id, folder, listener, log))
            .toList();
    for (int id = 0; id < scorers.size(); id++) {
      int own = id;
      Station.Device device = scenario.stations().get(id).device();
      LocalFirmware.receiver(
          transport,
          id,
          device,
          () -> Double.isNaN(device.mapHeight()) ? maps.get(own) : null,
          null);
    }
    transport.join(
        List.of(Subscription.all(MessageType.FIX)),
        out ->
            (type, id, bytes, length) -> {
              if (in.open(type, bytes, length) == null && fix.read(in)) {
                scorers.get(id).judge.answered(fix);
                scorers.get(id).answer(fix, 0);
              }
            });
  }

  public RunResult run(Recording recording, Progress progress) {
    RuntimeException failure = null;
    progress.begin("replay", scenario.epochs());
    try {
      for (RecordingEntry item = recording.next();
          item != null && !progress.cancelled();
          item = recording.next()) {
        take(item);
        if (item.kind() == RecordingEntry.Kind.TRUTH && item.id() == 0) {
          progress.advance(1);
        }
      }
      recording
          .damage()
          .filter(damage -> !progress.cancelled())
          .ifPresent(damage -> progress.say("warning: " + damage));
      if (progress.cancelled()) {
        end = new RunEnd(true, null, Double.NaN, null);
      }
    } catch (RuntimeException | VirtualMachineError e) {
      failure = Breakdown.explained(e);
    }
    return RunResult.of(scenario, scorers, log, end, scenario.toml(), failure);
  }

  private void take(RecordingEntry item) {
    switch (item.kind()) {
      case TRUTH -> scorers.get(item.id()).open().truth.read(ByteBuffer.wrap(item.bytes()));
      case EVENT ->
          Json.parse(item.text())
              .flatMap(json -> json.as(Event.class))
              .ifPresent(event -> log.add(Math.round(event.elapsedS() * 1e9), event.text()));
      case END -> end = Json.parse(item.text()).flatMap(json -> json.as(RunEnd.class)).orElse(end);
      case MESSAGE -> deliver(item);
      case MAP -> maps.put(item.id(), MapTile.of(item.bytes()));
      case SCENARIO -> {}
    }
  }

  /** As it was recorded, for the path's file may be gone, unless the user has set another. */
  private MapHeight mapHeight(int id, Announcement recorded) {
    Station.Device now = scenario.stations().get(id).device();
    boolean given = !Double.isNaN(now.mapHeight());
    boolean sameSigma =
        now.mapHeightSigma() == original.stations().get(id).device().mapHeightSigma();
    return new MapHeight(
        given ? now.mapHeight() : recorded.mapHeight(),
        given || !sameSigma ? now.mapHeightSigma() : recorded.mapHeightSigma());
  }

  /** Only inputs are delivered: the receivers make their own fixes and corrections. */
  private void deliver(RecordingEntry item) {
    boolean sound = in.open(item.type(), item.bytes(), item.bytes().length) == null;
    if (item.type() == MessageType.ANNOUNCEMENT && sound) {
      Announcement recorded = requireNonNull(Announcement.read(in));
      Announcement announced =
          DeviceUnderTest.announce(
              scenario,
              item.id(),
              in.run(),
              mapHeight(item.id(), recorded),
              recorded.isBase()
                  ? recorded.surveyed()
                  : scenario.stations().get(item.id()).place().site().position());
      run = announced.run();
      scorers.get(item.id()).judge.begin(announced);
      announced.write(new Packet()).sendTo(transport);
    } else if (item.type() == MessageType.EPHEMERIS && sound) {
      var ephemeris = new Ephemeris();
      if (ephemeris.read(in) && (run == 0 || ephemeris.run == run)) {
        listener.ephemeris(ephemeris);
        scorers.forEach(scorer -> scorer.judge.heard(ephemeris));
      }
    }
    if (item.type() == MessageType.EPHEMERIS || item.type() == MessageType.OBSERVATION) {
      if (item.type() == MessageType.EPHEMERIS || item.id() == 0) {
        scorers.get(0).judge.sent(item.type(), item.bytes(), item.bytes().length);
      }
      transport.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
    }
  }
}
