package lnss.rig.replay;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.link.Subscription;
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.Recording;
import lnss.link.recording.RecordingEntry;
import lnss.rig.EpochSource;
import lnss.rig.LocalFirmware;
import lnss.rig.RunContext;
import lnss.rig.event.Event;
import lnss.rig.event.EventLog;
import lnss.rig.score.RunEnd;
import lnss.rig.score.Scoreboard;
import lnss.scenario.Announcements;
import lnss.scenario.MapHeight;
import lnss.scenario.RecordedScenario;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import org.jspecify.annotations.Nullable;

/** Feeds a recording to fresh receivers, and scores them against its truth. */
public final class RecordingSource implements EpochSource {
  private final Recording recording;
  private final Scenario original;
  private final Scenario scenario;
  private final Progress progress;
  private final EventLog log;
  private final Scoreboard scores;
  private final MemoryTransport transport = new MemoryTransport();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private final Map<Integer, @Nullable MapTile> maps = new HashMap<>();
  private @Nullable RecordingEntry next;
  private long elapsed;
  private int run;
  private RunEnd end = new RunEnd(true, "the recording ends before the run did", Double.NaN, null);

  /**
   * The context's scenario is the original one, with whatever receiver settings the user has
   * changed. The caller closes the recording.
   */
  public RecordingSource(RunContext context, Recording recording, Scenario original) {
    this.recording = recording;
    this.original = original;
    scenario = context.scenario;
    progress = context.outputs.progress();
    log = context.log;
    scores = context.scores;
    scores.open(scenario.stations().size());
    for (int id = 0; id < scenario.stations().size(); id++) {
      int own = id;
      Station.Device device = scenario.stations().get(id).device();
      LocalFirmware.receiver(
          transport,
          id,
          device,
          () ->
              Double.isNaN(device.mapHeight())
                      || original.stations().get(own).place().equipment().mapsGround()
                  ? maps.get(own)
                  : null,
          null);
    }
    transport.join(
        List.of(Subscription.all(MessageType.FIX)),
        out ->
            (type, id, bytes, length) -> {
              if (in.open(type, bytes, length) == null && fix.read(in)) {
                scores.judge(id).answered(fix);
                scores.of(id).answer(fix, 0);
              }
            });
    transport.join(
        List.of(new Subscription(MessageType.CORRECTION, 0)),
        out ->
            (type, id, bytes, length) -> {
              var correction = new Correction();
              if (in.open(type, bytes, length) == null && correction.read(in)) {
                scores.judge(id).heard(correction);
              }
            });
    progress.begin("replay", scenario.epochs());
    next = recording.next();
  }

  /** An epoch reaches from one of the user's truths to the next. */
  @Override
  public boolean step() {
    for (boolean opened = false; next != null; next = recording.next()) {
      boolean opens = next.kind() == RecordingEntry.Kind.TRUTH && next.id() == 0;
      if (opens && opened) {
        return true;
      }
      take(next);
      if (opens) {
        opened = true;
        elapsed = scores.of(0).newestTruth().epoch * scenario.step();
        progress.advance(1);
      }
    }
    recording.damage().ifPresent(progress::warn);
    return false;
  }

  @Override
  public long elapsed() {
    return elapsed;
  }

  @Override
  public RunEnd end() {
    return end;
  }

  private void take(RecordingEntry item) {
    switch (item.kind()) {
      case TRUTH -> scores.of(item.id()).open().truth.read(ByteBuffer.wrap(item.bytes()));
      case EVENT ->
          Json.parse(item.text())
              .flatMap(json -> json.as(Event.class))
              .ifPresent(event -> log.add(Math.round(event.elapsedS() * 1e9), event.text()));
      case END -> end = Json.parse(item.text()).flatMap(json -> json.as(RunEnd.class)).orElse(end);
      case MESSAGE -> deliver(item);
      case MAP -> useMap(item.id(), MapTile.of(item.bytes()));
      // The scenario is recorded again whenever a fault is injected.
      case SCENARIO ->
          scores.judge(0).faults(RecordedScenario.read(item.text(), recording.path()).faults());
    }
  }

  private void useMap(int id, @Nullable MapTile map) {
    maps.put(id, map);
    if (map != null && Double.isNaN(scenario.stations().get(id).device().mapHeight())) {
      scores.judge(id).useMap(map);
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
          Announcements.of(
              scenario,
              item.id(),
              in.run(),
              mapHeight(item.id(), recorded),
              recorded.isBase()
                  ? recorded.surveyed()
                  : scenario.stations().get(item.id()).place().site().position(),
              recorded.sensors());
      run = announced.run();
      scores.judge(item.id()).begin(announced);
      announced.write(new Packet()).sendTo(transport);
    } else if (item.type() == MessageType.EPHEMERIS && sound) {
      var ephemeris = new Ephemeris();
      if (ephemeris.read(in) && (run == 0 || ephemeris.run == run)) {
        scores.heard(ephemeris);
      }
    }
    if (item.type() == MessageType.EPHEMERIS
        || item.type() == MessageType.OBSERVATION
        || item.type() == MessageType.SENSORS) {
      if (item.type() == MessageType.EPHEMERIS || item.id() == 0) {
        scores.judge(0).sent(item.type(), item.bytes(), item.bytes().length);
      }
      transport.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
    }
  }
}
