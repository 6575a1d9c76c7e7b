package lnss.rig.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.firmware.wire.Upload;
import lnss.io.Json;
import lnss.io.TimeScales;
import lnss.link.Link;
import lnss.rig.score.Scoreboard;
import lnss.world.signal.Spacecraft;

/** The messages that the rig sends, and those of them that it may have to send again. */
final class Outbox {
  /**
   * The parts of sensor data that are sent in a row. A broker drops what does not fit a client's
   * buffer, which holds 64 kB in the embedded one, and so does a UDP socket.
   */
  private static final int BURST = 16;

  /**
   * The limits of the pause between two bursts, in nanoseconds. It starts long, since a JVM that
   * has just started reads slowly. It then halves with each epoch, and doubles with each retry.
   */
  private static final long SHORTEST_PAUSE = 2_000_000;

  static final long LONGEST_PAUSE = 64_000_000;

  private final Parties parties;
  private final Scoreboard scores;
  private final int run;
  private final List<Peer> devices;
  private final Link link;
  private final Port recorder;
  private final LongSupplier clock;
  private final Map<Integer, byte[]> uploads = new LinkedHashMap<>();
  private final Packet out = new Packet();

  /** The recorder gets each message once, however often it is sent. */
  Outbox(Parties parties, Scoreboard scores, Link link, Port recorder, LongSupplier clock) {
    this.clock = clock;
    this.parties = parties;
    this.scores = scores;
    run = parties.run();
    devices = parties.devices();
    this.link = link;
    this.recorder = recorder;
  }

  private void publish(MessageType type, int id, byte[] bytes, int length) {
    recorder.accept(type, id, bytes, length);
    link.accept(type, id, bytes, length);
  }

  /** To whichever devices take such messages. */
  void publish(MessageType type, int id, byte[] bytes) {
    for (Peer device : devices) {
      if (type == MessageType.EPHEMERIS || id == device.id) {
        scores.judge(device.id).sent(type, bytes, bytes.length);
        device.roundTrip.sent(bytes.length, clock.getAsLong());
      }
    }
    publish(type, id, bytes, bytes.length);
  }

  /** One that is lost is recorded all the same, since it will be sent again. */
  void announce(UnaryOperator<byte[]> change, boolean lost) {
    for (Peer device : devices) {
      byte[] bytes = change.apply(device.announcement.write(out).copy());
      recorder.accept(MessageType.ANNOUNCEMENT, device.id, bytes, bytes.length);
      if (!lost) {
        device.roundTrip.sent(bytes.length, clock.getAsLong());
        link.accept(MessageType.ANNOUNCEMENT, device.id, bytes, bytes.length);
      }
    }
  }

  /** An upload that is not sent is kept all the same, for the satellite to answer in a retry. */
  Upload upload(Spacecraft craft, boolean send) {
    Upload upload = craft.upload(run);
    uploads.put(craft.prn(), upload.write(out).copy());
    out.sendTo(send ? this::publish : recorder);
    return upload;
  }

  void tick(Peer device, long now) {
    byte[] json = tick(run, now, device.announcement.start());
    publish(MessageType.TICK, device.id, json, json.length);
  }

  /** The message for that many nanoseconds after a start in TT nanoseconds since J2000. */
  static byte[] tick(int run, long now, long start) {
    return new Json()
        .put("run", Integer.toUnsignedLong(run))
        .put("elapsed_s", now / 1e9)
        .put("time_utc", TimeScales.toUtc(start + now))
        .toString()
        .getBytes(UTF_8);
  }

  /**
   * Sends an observation as its treatment says.
   *
   * @param flagged whether this copy carries the lockstep flag, which any later one does in
   *     lockstep
   */
  void observe(
      Peer device,
      Observation observation,
      boolean lockstep,
      boolean flagged,
      MessageFaultInjector.Treatment treatment) {
    int base = device.announcement.base();
    observation.correctionEpoch =
        base == Announcement.NO_BASE ? Observation.NO_CORRECTION : devices.get(base).sent;
    boolean intact = Double.isNaN(treatment.flipAt());
    boolean expectsAnswer = intact && observation.epoch > device.sent;
    if (expectsAnswer) {
      observation.lockstep = lockstep;
      observation.write(device.latest);
      device.silentSince = device.owes() ? device.silentSince : clock.getAsLong();
      device.sent = observation.epoch;
      device.awaited = lockstep;
      device.losesAnswer = treatment.losesAnswer();
      sendSamples(device, observation);
    } else if (device.sent >= 0) {
      // A careless device may answer this one with its last fix.
      device.audit.asked(device.sent, treatment.copies(), false);
    }
    observation.lockstep = flagged;
    Packet packet = expectsAnswer && flagged == lockstep ? device.latest : observation.write(out);
    device.audit.asked(
        observation.epoch, treatment.copies() + treatment.decoys().size(), expectsAnswer);
    treatment.decoys().forEach(decoy -> publish(MessageType.OBSERVATION, device.id, decoy));
    byte[] bytes = packet.copy();
    if (treatment.extended()) {
      scores.judge(device.id).provoked("an observation with added bytes");
      bytes = Forgery.extended(bytes);
    }
    for (int copy = 0; copy < treatment.copies(); copy++) {
      publish(
          MessageType.OBSERVATION,
          device.id,
          intact ? bytes : Forgery.flipped(bytes, treatment.flipAt()));
    }
  }

  /**
   * All those up to the observation, so that none is lost with an observation that a fault takes.
   */
  private void sendSamples(Peer device, Observation observation) {
    if (device.sensors != null) {
      double until = (observation.time - device.announcement.start()) / 1e9;
      device.latestSamples = device.sensors.drain(run, device.id, observation.epoch, until);
      device.burstPause = Math.max(SHORTEST_PAUSE, device.burstPause / 2);
      inBursts(device, part -> publish(MessageType.SENSORS, device.id, part));
    }
  }

  private void inBursts(Peer device, Consumer<byte[]> send) {
    for (int i = 0; i < device.latestSamples.size(); i++) {
      if (i > 0 && i % BURST == 0 && !link.isImmediate()) {
        LockSupport.parkNanos(device.burstPause);
      }
      send.accept(device.latestSamples.get(i));
    }
  }

  /** After a fault has taken the answer. Outside lockstep it stays lost. */
  void askAgain(Peer device) {
    if (device.awaited) {
      scores.of(device.id).untime();
      scores.judge(device.id).provoked("a lost fix, for which the observation is repeated");
      device.audit.asked(device.sent, 1, true);
      publish(MessageType.OBSERVATION, device.id, device.latest.copy());
    }
  }

  /** A restarted broker has lost what it retained, and a restarted device all that it knew. */
  void repeatLasting() {
    devices.forEach(device -> device.announcement.write(out).sendTo(link));
    uploads.forEach((prn, bytes) -> link.accept(MessageType.UPLOAD, prn, bytes, bytes.length));
  }

  /** The bytes that reach a device when all of that is sent again. */
  long lastingBytes(Peer device) {
    return device.announcement.write(out).length()
        + (long) Ephemeris.BYTES * uploads.size()
        + device.latestSamples.stream().mapToLong(part -> part.length).sum();
  }

  /** The epoch stays timed from its first sending, so that a retry cannot hide a stall. */
  void repeatEpoch(long now) {
    for (Peer device : devices) {
      if (parties.vehicles().containsKey(device.id)) {
        tick(device, now);
      }
      if (device.sent >= 0 && (device.owes() || device.announcement.isBase())) {
        device.audit.asked(device.sent, 1, true);
        device.burstPause = Math.min(LONGEST_PAUSE, 2 * device.burstPause);
        inBursts(device, part -> link.accept(MessageType.SENSORS, device.id, part, part.length));
        device.latest.sendTo(link);
      }
    }
  }

  /** Leaves nothing of the run behind. */
  void withdraw() {
    devices.forEach(device -> link.accept(MessageType.ANNOUNCEMENT, device.id, new byte[0], 0));
    parties
        .fleet()
        .forEach(craft -> link.accept(MessageType.EPHEMERIS, craft.prn(), new byte[0], 0));
  }
}
