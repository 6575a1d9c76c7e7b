package lnss.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import lnss.config.Scenario;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.link.Link;
import lnss.link.Network;
import lnss.link.Topic;
import lnss.moon.TimeScales;
import lnss.satellite.Transmitter;
import lnss.wire.Announcement;
import lnss.wire.Channel;
import lnss.wire.Ephemeris;
import lnss.wire.Fix;
import lnss.wire.Observation;
import lnss.wire.Packet;
import lnss.world.LivePose;
import lnss.world.Spacecraft;

/**
 * All of the rig's traffic: it sends, sorts what comes back, and asks again when something is lost.
 */
final class Exchange implements AutoCloseable {
  private static final long FIRST_RETRY = 250_000_000;
  private static final long SLOWEST_RETRY = 1_000_000_000;
  private static final Duration CONNECT = Duration.ofSeconds(6);

  private final Scenario scenario;
  private final Rig.Setup setup;
  private final int run;
  private final List<Spacecraft> fleet;
  private final List<Seat> seats;
  private final EventLog log;
  private final Mailbox mailbox = new Mailbox();
  private final List<Link> links = new ArrayList<>();
  private final Link link;
  private final Map<Integer, byte[]> uploads = new LinkedHashMap<>();
  private final Packet in = new Packet();
  private final Packet out = new Packet();
  private final Observation held = new Observation();
  private final Fix fix = new Fix();
  private long now;
  private long lastRetry = System.nanoTime();
  private boolean ephemerisMissed;
  private boolean badPoseTold;

  Exchange(
      Scenario scenario,
      Rig.Setup setup,
      int run,
      List<Spacecraft> fleet,
      List<Seat> seats,
      EventLog log) {
    this.scenario = scenario;
    this.setup = setup;
    this.run = run;
    this.fleet = fleet;
    this.seats = seats;
    this.log = log;
    Network network = setup.network();
    link =
        network.join(
            Stream.of(Channel.FIX, Channel.EPHEMERIS, Channel.POSE, Channel.CORRECTION)
                .filter(channel -> channel != Channel.CORRECTION || setup.recorder() != null)
                .map(Topic::all)
                .toList(),
            way -> mailbox);
    links.add(link);
    fleet.stream()
        .map(Spacecraft::prn)
        .filter(prn -> !setup.externalSatellites().contains(prn))
        .forEach(
            prn ->
                links.add(
                    network.join(
                        List.of(new Topic(Channel.UPLOAD, prn)),
                        way -> new Transmitter(prn, way))));
    seats.stream()
        .filter(seat -> !seat.station.device().external())
        .forEach(
            seat ->
                links.add(
                    Seat.host(network, seat.id, seat.station, seat.id == 0 ? setup.nmea() : null)));
  }

  void open() {
    links.forEach(each -> each.awaitConnected(CONNECT));
    seats.forEach(seat -> publish(seat.announcement.write(out)));
  }

  void advanceTo(long elapsed) {
    now = elapsed;
  }

  private void publish(Packet packet) {
    packet.sendTo(this::publish);
  }

  private void publish(Channel channel, int id, byte[] bytes, int length) {
    if (setup.recorder() != null) {
      setup.recorder().accept(channel, id, bytes, length);
    }
    link.accept(channel, id, bytes, length);
  }

  void upload(Spacecraft craft) {
    uploads.put(craft.prn(), craft.upload(run).write(out).copy());
    publish(out);
  }

  void tick(Seat seat) {
    byte[] json =
        new Json()
            .put("run", Integer.toUnsignedLong(run))
            .put("elapsed_s", now / 1e9)
            .put("time_utc", TimeScales.toUtc(seat.announcement.start() + now))
            .toString()
            .getBytes(UTF_8);
    publish(Channel.TICK, seat.id, json, json.length);
  }

  void observe(Seat seat, boolean lockstep) {
    if (!seat.mishaps.intercept(seat.observation, out, now)) {
      send(seat, seat.observation, lockstep, 1, -1);
    }
  }

  /** Sends the observations that faults have held until then. */
  void release(Seat seat, long until, boolean lockstep) {
    while (seat.mishaps.nextDue() <= until) {
      Mishaps.Parcel parcel = seat.mishaps.take();
      if (in.open(Channel.OBSERVATION, parcel.bytes(), parcel.bytes().length) == null
          && held.read(in)) {
        send(seat, held, lockstep, parcel.copies(), parcel.flippedBit());
      }
    }
  }

  private void send(
      Seat seat, Observation observation, boolean lockstep, int copies, int flippedBit) {
    // A receiver holds one epoch at a time.
    if (lockstep && seat.owes() && seat.answered >= 0) {
      awaitAnswer(seat);
    }
    int base = seat.announcement.base();
    observation.lockstep = lockstep;
    observation.correctionEpoch =
        base == Announcement.NO_BASE ? Observation.NO_CORRECTION : seats.get(base).sent;
    boolean expectsAnswer = flippedBit < 0 && observation.epoch > seat.sent;
    Packet packet = observation.write(expectsAnswer ? seat.latest : out);
    if (expectsAnswer) {
      seat.silentSince = seat.owes() ? seat.silentSince : System.nanoTime();
      seat.sent = observation.epoch;
    } else if (flippedBit >= 0) {
      packet.bytes()[flippedBit / 8] ^= (byte) (1 << flippedBit % 8);
    }
    for (int copy = 0; copy < copies; copy++) {
      publish(Channel.OBSERVATION, seat.id, packet.bytes(), packet.length());
    }
  }

  void awaitAnswer(Seat seat) {
    await(() -> !seat.owes(), seat, seat.answered < 0);
  }

  /** Waits for a condition, and sends everything again while it does not come. */
  void await(BooleanSupplier done, Object whom, boolean firstTime) {
    collect(0);
    if (done.getAsBoolean()) {
      return;
    }
    long began = System.nanoTime();
    long patience = firstTime ? scenario.loop().startTimeout() : scenario.loop().deviceTimeout();
    long interval = FIRST_RETRY;
    long retry = began + interval;
    boolean told = false;
    while (!done.getAsBoolean()) {
      long clock = System.nanoTime();
      if (setup.isCancelled()) {
        throw new CancellationException();
      }
      if (clock - began > patience) {
        throw silence(whom, patience, firstTime);
      }
      if (clock - retry >= 0) {
        if (!told && clock - began > SLOWEST_RETRY) {
          told = true;
          tell("waiting for " + whom + " on " + setup.network().address());
        }
        repeat(true);
        interval = Math.min(SLOWEST_RETRY, interval + FIRST_RETRY);
        retry = clock + interval;
      }
      collect(Math.max(1, Math.min(retry, began + patience) - clock));
    }
    if (told) {
      tell(whom + " answers");
      setup.watcher().state("running");
    }
  }

  private void tell(String text) {
    setup.progress().say(text);
    setup.watcher().state(text);
    log.add(now, text);
  }

  private Breakdown silence(Object whom, long patience, boolean firstTime) {
    String key = firstTime ? "rig.start_timeout" : "rig.device_timeout";
    return new Breakdown(
        link.isConnected()
            ? whom
                + " gave no answer for "
                + Durations.format(patience)
                + ". Check that it runs with this broker and prefix, or raise "
                + key
                + "."
            : "the broker "
                + setup.network().address()
                + " did not come back within "
                + Durations.format(patience)
                + ". Restart it, or raise "
                + key
                + ".");
  }

  /**
   * In real time nothing is waited for, but a device that has restarted must still be brought up to
   * date.
   */
  void lookAfterDevices() {
    long clock = System.nanoTime();
    boolean anySilent = false;
    for (Seat seat : seats) {
      long silent = seat.owes() ? clock - seat.silentSince : 0;
      if (silent > scenario.loop().deviceTimeout()) {
        throw silence(seat, scenario.loop().deviceTimeout(), false);
      }
      anySilent |= silent > FIRST_RETRY;
    }
    setup.watcher().state(anySilent ? "running; a device is silent" : "running");
    boolean inNeed = anySilent || ephemerisMissed;
    for (Spacecraft craft : fleet) {
      inNeed |= !craft.isBroadcastingLatest();
    }
    if (!inNeed) {
      lastRetry = clock;
    } else if (clock - lastRetry > FIRST_RETRY) {
      repeat(false);
    }
  }

  /** A restarted broker has lost what it retained, and a restarted device all that it knew. */
  private void repeat(boolean observationsToo) {
    lastRetry = System.nanoTime();
    ephemerisMissed = false;
    seats.forEach(seat -> seat.announcement.write(out).sendTo(link));
    uploads.forEach((prn, bytes) -> link.accept(Channel.UPLOAD, prn, bytes, bytes.length));
    for (Seat seat : observationsToo ? seats : List.<Seat>of()) {
      seat.ledger.untime();
      if (seat.motion instanceof LivePose) {
        tick(seat);
      }
      if (seat.sent >= 0 && (seat.owes() || seat.announcement.isBase())) {
        seat.latest.sendTo(link);
      }
    }
  }

  /** Takes in what has come, waiting up to that long for the first message. */
  void collect(long waitNanos) {
    for (int taken = 0; taken < Mailbox.CAPACITY; taken++) {
      Mailbox.Letter letter = mailbox.take(taken == 0 ? waitNanos : 0);
      if (letter == null) {
        return;
      }
      boolean ours =
          letter.channel() == Channel.POSE
              ? takePose(letter)
              : in.open(letter.channel(), letter.bytes(), letter.bytes().length) == null
                  && in.run() == run
                  && take(letter);
      if (ours && setup.recorder() != null) {
        setup
            .recorder()
            .accept(letter.channel(), letter.id(), letter.bytes(), letter.bytes().length);
      }
    }
  }

  private boolean take(Mailbox.Letter letter) {
    return switch (letter.channel()) {
      case FIX ->
          in.id() < seats.size() && fix.read(in) && takeFix(seats.get(in.id()), letter.arrival());
      case EPHEMERIS -> takeEphemeris();
      default -> true;
    };
  }

  private boolean takeFix(Seat seat, long arrival) {
    if (fix.epoch <= seat.answered || fix.epoch > seat.sent) {
      return false;
    }
    seat.answered = fix.epoch;
    seat.silentSince = arrival;
    for (int i = 0; i < fix.tracked; i++) {
      ephemerisMissed |= fix.use[i] == Fix.Use.NO_EPHEMERIS;
    }
    return seat.ledger.answer(fix, arrival);
  }

  private boolean takeEphemeris() {
    var ephemeris = new Ephemeris();
    if (!ephemeris.read(in)
        || fleet.stream()
            .noneMatch(craft -> craft.prn() == ephemeris.prn && craft.hear(ephemeris))) {
      return false;
    }
    if (ephemeris.health == Ephemeris.UNFIT) {
      log.add(
          now,
          "satellite " + ephemeris.prn + " cannot fit its orbit into a broadcast, and says so");
    }
    setup.watcher().ephemeris(ephemeris);
    return true;
  }

  private boolean takePose(Mailbox.Letter letter) {
    if (letter.id() >= seats.size() || !(seats.get(letter.id()).motion instanceof LivePose pose)) {
      return false;
    }
    boolean sound = pose.take(new String(letter.bytes(), UTF_8), now / 1e9);
    if (!sound && !badPoseTold) {
      log.warn(
          now,
          "a pose was dropped. Send JSON with latitude_deg, longitude_deg and height_m in range");
    }
    badPoseTold |= !sound;
    return sound;
  }

  /** Leaves nothing retained on the broker. */
  @Override
  public void close() {
    seats.forEach(seat -> link.accept(Channel.ANNOUNCEMENT, seat.id, new byte[0], 0));
    fleet.forEach(craft -> link.accept(Channel.EPHEMERIS, craft.prn(), new byte[0], 0));
    links.forEach(Link::close);
  }
}
