package lnss.rig;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import lnss.config.Scenario;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.MemoryNetwork;
import lnss.link.Topic;
import lnss.recording.Item;
import lnss.recording.Recording;
import lnss.wire.Channel;
import lnss.wire.Ephemeris;
import lnss.wire.Fix;
import lnss.wire.Packet;

/** Feeds a recording to fresh receivers, and scores them against its truth. */
public final class Replay {
  private final Scenario scenario;
  private final Watcher watcher;
  private final EventLog log;
  private final List<Ledger> ledgers;
  private final MemoryNetwork network = new MemoryNetwork();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private Json end = new Json().put("partial", true);

  /** The scenario is the recorded one, with whatever receiver settings the user has changed. */
  public Replay(Scenario scenario, OutputFolder folder, Watcher watcher, Progress progress) {
    this.scenario = scenario;
    this.watcher = watcher;
    log = new EventLog(watcher, progress, null);
    ledgers =
        IntStream.range(0, scenario.stations().size())
            .mapToObj(id -> new Ledger(scenario, id, folder, watcher, log))
            .toList();
    for (int id = 0; id < ledgers.size(); id++) {
      Seat.host(network, id, scenario.stations().get(id), null);
    }
    network.join(
        List.of(Topic.all(Channel.FIX)),
        out ->
            (channel, id, bytes, length) -> {
              if (in.open(channel, bytes, length) == null && fix.read(in)) {
                ledgers.get(id).answer(fix, 0);
              }
            });
  }

  public Result run(Recording recording, Progress progress) {
    RuntimeException failure = null;
    progress.begin("replay", scenario.epochs());
    try {
      for (Item item = recording.next();
          item != null && !progress.cancelled();
          item = recording.next()) {
        take(item);
        if (item.kind() == Item.Kind.TRUTH && item.id() == 0) {
          progress.advance(1);
        }
      }
      recording
          .damage()
          .filter(damage -> !progress.cancelled())
          .ifPresent(damage -> progress.say("warning: " + damage));
    } catch (Breakdown e) {
      failure = e;
    }
    return Result.of(
        scenario,
        ledgers,
        log,
        end.flag("partial"),
        end.number("min_altitude_km"),
        scenario.toml(),
        failure);
  }

  private void take(Item item) {
    switch (item.kind()) {
      case TRUTH -> ledgers.get(item.id()).open().truth.read(ByteBuffer.wrap(item.bytes()));
      case EVENT ->
          Json.parse(item.text())
              .ifPresent(
                  event ->
                      log.add(Math.round(event.number("elapsed_s") * 1e9), event.text("event")));
      case END -> end = Json.parse(item.text()).orElse(end);
      case MESSAGE -> deliver(item);
      case SCENARIO -> {}
    }
  }

  /** Only inputs are delivered: the receivers make their own fixes and corrections. */
  private void deliver(Item item) {
    boolean sound = in.open(item.channel(), item.bytes(), item.bytes().length) == null;
    if (item.channel() == Channel.ANNOUNCEMENT && sound) {
      Seat.announce(scenario, item.id(), in.run()).write(new Packet()).sendTo(network);
    } else if (item.channel() == Channel.EPHEMERIS && sound) {
      var ephemeris = new Ephemeris();
      if (ephemeris.read(in)) {
        watcher.ephemeris(ephemeris);
      }
    }
    if (item.channel() == Channel.EPHEMERIS || item.channel() == Channel.OBSERVATION) {
      network.accept(item.channel(), item.id(), item.bytes(), item.bytes().length);
    }
  }
}
