package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.firmware.satellite.ArcFit;
import lnss.firmware.satellite.Transmitter;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.io.Durations;
import lnss.io.Progress;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunEnd;
import lnss.rig.score.Scoreboard;
import lnss.rig.score.Scorer;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.user.LivePose;

/** A delivery with its scorers, on a link that keeps what is sent, and in simulated time. */
final class Bench implements Transport, Link {
  static final int RUN = 77;
  static final long MS = 1_000_000;
  static final long STEP = 10 * Durations.SECOND;

  /** A message, and the simulated milliseconds at which it was sent. */
  record Sent(MessageType type, int id, byte[] bytes, long ms) {
    Drop flaw() {
      return new Packet().open(type, bytes, bytes.length);
    }

    Observation observation() {
      var observation = new Observation();
      assertThat(observation.read(Fixtures.opened(type, bytes))).isTrue();
      return observation;
    }

    Ephemeris ephemeris() {
      var ephemeris = new Ephemeris();
      assertThat(ephemeris.read(Fixtures.opened(type, bytes))).isTrue();
      return ephemeris;
    }
  }

  private record Due(long clock, Runnable action) {}

  final Scenario scenario;
  final TruthModel world;
  final List<Sent> sent = new ArrayList<>();
  final List<Sent> recorded = new ArrayList<>();
  final List<String> states = new ArrayList<>();
  final Fixtures.Notes notes = new Fixtures.Notes();
  final EventLog log;
  final Scoreboard scores;
  final List<Peer> devices = new ArrayList<>();
  final Peer user;
  final Delivery delivery;

  /** Hears each message that the rig sends, as a device would. */
  Consumer<Sent> device = message -> {};

  boolean responsive = true;
  boolean cancelled;
  boolean closed;
  boolean joinedInside;
  private final PriorityQueue<Due> agenda =
      new PriorityQueue<>(Comparator.comparingLong(Due::clock));
  private final Map<Integer, Transmitter> satellites = new HashMap<>();
  private long clock = Durations.DAY;
  private int epoch;

  /** A wait passes at once, and moves the clock to its end or to the next message. */
  private final Inbox inbox =
      new Inbox() {
        @Override
        long clock() {
          return clock;
        }

        @Override
        Message take(long waitNanos) {
          Message ready = super.take(0);
          if (ready != null || waitNanos <= 0) {
            return ready;
          }
          if (agenda.isEmpty() || agenda.peek().clock > clock + waitNanos) {
            clock += waitNanos;
            assertThat(ms())
                .as("simulated time, which a wait without end runs up")
                .isLessThan(1_000_000);
            return null;
          }
          Due next = agenda.remove();
          clock = Math.max(clock, next.clock);
          next.action.run();
          return super.take(0);
        }
      };

  Bench(String... settings) {
    this(false, UnaryOperator.identity(), settings);
  }

  /** The wrapper may put a bridge to a line in front of this transport. */
  Bench(boolean deviceSeen, UnaryOperator<Transport> wrapper, String... settings) {
    scenario =
        Fixtures.quick(
            Stream.concat(
                    Stream.of(
                        "checks.enabled=true",
                        "constellation.planes=1",
                        "constellation.per_plane=2",
                        "forces.gravity_degree=0"),
                    Stream.of(settings))
                .toArray(String[]::new));
    world = TruthModel.of(scenario, Progress.NONE);
    RunListener listener =
        new RunListener() {
          @Override
          public void state(String text) {
            states.add(text);
          }
        };
    log = new EventLog(listener, notes, null);
    scores = new Scoreboard(scenario, null, log);
    scores.open(scenario.stations().size());
    for (int id = 0; id < scenario.stations().size(); id++) {
      devices.add(new Peer(scenario, world.station(id).announcement(RUN), null, world.faults));
    }
    user = devices.get(0);
    LivePose pose = world.station(0).livePose();
    Port recorder =
        (type, id, bytes, length) ->
            recorded.add(new Sent(type, id, Arrays.copyOf(bytes, length), ms()));
    delivery =
        new Delivery(
            wrapper.apply(this),
            new Parties(RUN, devices, world.fleet, pose == null ? Map.of() : Map.of(0, pose)),
            Patience.of(scenario.loop(), deviceSeen),
            world.faults,
            1,
            new Delivery.Reporting(scores, log, recorder, () -> cancelled),
            inbox);
  }

  /** The settings of one fault that begins at epoch 1. */
  static Bench faulty(String kind, String... keys) {
    return new Bench(
        Stream.concat(Stream.of("kind=" + kind, "at=10s"), Stream.of(keys))
            .map(key -> "fault.1." + key)
            .toArray(String[]::new));
  }

  long ms() {
    return (clock - Durations.DAY) / MS;
  }

  void after(long ms, Runnable action) {
    agenda.add(new Due(clock + ms * MS, action));
  }

  void receive(MessageType type, int id, byte[] bytes) {
    inbox.accept(type, id, bytes, bytes.length);
  }

  static byte[] fix(int epoch, Consumer<Fix> change) {
    var fix = new Fix();
    fix.run = RUN;
    fix.epoch = epoch;
    change.accept(fix);
    return fix.write(new Packet()).copy();
  }

  void answer(int itsEpoch) {
    receive(MessageType.FIX, 0, fix(itsEpoch, fix -> {}));
  }

  /** From now on, each sound observation of this run is answered after that many milliseconds. */
  Bench answering(long ms) {
    device =
        message -> {
          if (message.type == MessageType.OBSERVATION
              && message.flaw() == null
              && message.observation().run == RUN) {
            byte[] fix = fix(message.observation().epoch, own -> own.receiver = message.id);
            after(ms, () -> receive(MessageType.FIX, message.id, fix));
          }
        };
    return this;
  }

  /** Begins the next epoch as the rig does, up to the observations, and forgets what was sent. */
  void begin() {
    sent.clear();
    recorded.clear();
    world.advanceTo(epoch * STEP, log);
    delivery.advanceTo(epoch * STEP);
  }

  /** Has the first satellite broadcast a new ephemeris. */
  void upload() {
    delivery.upload(world.fleet.get(0), ArcFit::encode);
    delivery.awaitBroadcast(world.fleet.get(0), false);
  }

  /** Sends each device an observation of that satellite. */
  void observe(boolean lockstep) {
    for (int id = devices.size() - 1; id >= 0; id--) {
      Peer peer = devices.get(id);
      Scorer.Slot slot = scores.of(id).open();
      slot.truth.epoch = epoch;
      slot.timed = true;
      slot.sent = clock;
      peer.observation.epoch = epoch;
      peer.observation.count = 1;
      peer.observation.prn[0] = 1;
      peer.observation.range[0] = 5e6;
      peer.observation.rangeSigma[0] = 1;
      peer.observation.dopplerSigma[0] = 1;
      delivery.observe(peer, lockstep);
      delivery.release(peer, (epoch + 1) * STEP - 1, lockstep);
    }
    epoch++;
  }

  /** A whole epoch in lockstep. */
  Bench epoch() {
    begin();
    observe(true);
    delivery.awaitAnswers();
    return this;
  }

  List<Sent> sent(MessageType type) {
    return sent.stream().filter(message -> message.type == type).toList();
  }

  ReceiverSummary summary() {
    return scores.result(scenario, RunEnd.UNKNOWN, null).summary().user();
  }

  @Override
  public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
    return this;
  }

  @Override
  public Link joinInside(List<Subscription> subscriptions, UnaryOperator<Port> client) {
    joinedInside = true;
    return this;
  }

  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    var message = new Sent(type, id, Arrays.copyOf(bytes, length), ms());
    sent.add(message);
    if (type == MessageType.UPLOAD && responsive) {
      satellites
          .computeIfAbsent(id, prn -> new Transmitter(prn, inbox))
          .accept(type, id, bytes, length);
    }
    device.accept(message);
  }

  @Override
  public String address() {
    return "the bench";
  }

  @Override
  public boolean isResponsive() {
    return responsive;
  }

  @Override
  public String failure() {
    return "it is frozen";
  }

  @Override
  public void close() {
    closed = true;
  }
}
