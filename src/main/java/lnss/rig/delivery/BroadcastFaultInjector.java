package lnss.rig.delivery;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.Spelling;
import lnss.rig.score.Scoreboard;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import org.jspecify.annotations.Nullable;

/**
 * Applies message faults to ephemerides and announcements. A device cannot go on without these, so
 * a lost one comes again once the device has had time to show that it waits.
 */
final class BroadcastFaultInjector {
  /** An ephemeris that is kept back, and when it is due in the run; lost ones are due at once. */
  private record Withheld(int prn, byte[] bytes, long due) {}

  private final Faults faults;
  private final Noise noise;
  private final Outbox outbox;
  private final List<Peer> devices;
  private final Scoreboard scores;
  private final List<Withheld> lost = new ArrayList<>();
  private final List<Withheld> delayed = new ArrayList<>();
  private final Packet scratch = new Packet();
  private boolean announcementsLate;

  BroadcastFaultInjector(
      Faults faults, long seed, Outbox outbox, List<Peer> devices, Scoreboard scores) {
    this.scores = scores;
    this.faults = faults;
    this.outbox = outbox;
    this.devices = devices;
    noise = new Noise(seed, true, "broadcasts");
  }

  /** If so, the rig must stand between the satellites and the link. */
  boolean strikesEphemerides() {
    return faults.everStrike(MessageType.EPHEMERIS);
  }

  private void provoke(String what) {
    devices.forEach(device -> scores.judge(device.id).provoked(what));
  }

  /** Opens the run, unless the announcement is to be lost or overtaken. */
  void announce() {
    announcementsLate =
        faults.happens(Fault.Kind.MESSAGE_REORDERING, MessageType.ANNOUNCEMENT, noise);
    if (!announcementsLate) {
      boolean extended =
          faults.happens(Fault.Kind.MESSAGE_EXTENSION, MessageType.ANNOUNCEMENT, noise);
      outbox.announce(
          extended ? Forgery::extended : UnaryOperator.identity(),
          faults.happens(Fault.Kind.MESSAGE_LOSS, MessageType.ANNOUNCEMENT, noise));
    }
  }

  boolean isAnnouncingLate() {
    return announcementsLate;
  }

  /** Once the first ephemerides are out. */
  void announceLate() {
    announcementsLate = false;
    outbox.announce(UnaryOperator.identity(), false);
    provoke("ephemerides that come before their announcement");
  }

  /** Before each later epoch. */
  void advanceTo(long now) {
    release(lost, now);
    release(delayed, now);
    for (int i = 0;
        i < devices.size() && !faults.isQuiet() && faults.everStrike(MessageType.ANNOUNCEMENT);
        i++) {
      Peer device = devices.get(i);
      byte[] whole = device.announcement.write(scratch).copy();
      Consumer<byte[]> send = bytes -> outbox.publish(MessageType.ANNOUNCEMENT, device.id, bytes);
      // The whole one goes last, since a broker retains the last.
      if (sendDecoys(MessageType.ANNOUNCEMENT, whole, Forgery.ofOtherRun(whole), send)
          || strikes(
              Fault.Kind.MESSAGE_DUPLICATION,
              MessageType.ANNOUNCEMENT,
              "a repeated announcement")) {
        send.accept(whole);
      } else if (strikes(
          Fault.Kind.MESSAGE_EXTENSION,
          MessageType.ANNOUNCEMENT,
          "an announcement with added bytes")) {
        send.accept(Forgery.extended(whole));
      }
    }
  }

  private boolean strikes(Fault.Kind kind, MessageType type, String what) {
    boolean happens = faults.happens(kind, type, noise);
    if (happens) {
      provoke(what);
    }
    return happens;
  }

  /** The harmful form is one that would show if a device took it. True if any was sent. */
  private boolean sendDecoys(
      MessageType type, byte[] whole, byte[] harmful, Consumer<byte[]> send) {
    String name = "an " + Spelling.of(type);
    List<byte[]> decoys = new ArrayList<>();
    if (strikes(Fault.Kind.EMPTY_MESSAGE, type, "an empty message")) {
      decoys.add(new byte[0]);
    }
    if (strikes(Fault.Kind.MESSAGE_TRUNCATION, type, name + " that is cut short")) {
      decoys.add(Forgery.truncated(whole, noise.uniform()));
    }
    if (strikes(Fault.Kind.BIT_ERRORS, type, name + " with a flipped bit")) {
      decoys.add(Forgery.flipped(whole, noise.uniform()));
    }
    if (strikes(Fault.Kind.OTHER_VERSION, type, name + " of another version")) {
      decoys.add(Forgery.ofOtherVersion(harmful));
    }
    if (strikes(Fault.Kind.OTHER_RUN, type, name + " of another run")) {
      decoys.add(Forgery.ofOtherRun(harmful));
    }
    decoys.forEach(send);
    return !decoys.isEmpty();
  }

  /** A satellite's first ephemeris, which has none before it, is never struck. */
  void broadcast(Ephemeris ephemeris, @Nullable Ephemeris before, long now) {
    MessageType type = MessageType.EPHEMERIS;
    int prn = ephemeris.prn;
    Consumer<byte[]> send = message -> outbox.publish(type, prn, message);
    byte[] whole = ephemeris.write(scratch).copy();

    if (before == null) {
      send.accept(whole);
      return;
    }
    int health = ephemeris.health;
    ephemeris.health = Ephemeris.UNHEALTHY;
    sendDecoys(type, whole, ephemeris.write(scratch).copy(), send);
    ephemeris.health = health;
    long delay = Math.round(1e9 * faults.size(Fault.Kind.MESSAGE_DELAY, type));
    if (faults.happens(Fault.Kind.MESSAGE_LOSS, type, noise)) {
      provoke("an ephemeris that comes after the observation that names it");
      lost.add(new Withheld(prn, whole, now));
    } else if (delay > 0) {
      provoke("an ephemeris that is late while the lockstep flag is clear");
      delayed.add(new Withheld(prn, whole, now + delay));
    } else {
      byte[] bytes =
          strikes(Fault.Kind.MESSAGE_EXTENSION, type, "an ephemeris with added bytes")
              ? Forgery.extended(whole)
              : whole;
      send.accept(bytes);
      if (strikes(Fault.Kind.MESSAGE_DUPLICATION, type, "a repeated ephemeris")) {
        send.accept(bytes);
      }
      if (strikes(
          Fault.Kind.MESSAGE_REORDERING, type, "an old ephemeris that comes after a newer one")) {
        send.accept(before.write(scratch).copy());
      }
    }
  }

  /** While an ephemeris is delayed, a device must not be told to wait for it. */
  boolean isDelaying() {
    return !delayed.isEmpty();
  }

  boolean hasLost() {
    return !lost.isEmpty();
  }

  boolean hasLostOneNamedBy(Observation observation) {
    return lost.stream()
        .anyMatch(
            each ->
                IntStream.range(0, observation.count)
                    .anyMatch(row -> observation.prn[row] == each.prn));
  }

  void releaseLost() {
    release(lost, Long.MAX_VALUE);
  }

  void releaseAll() {
    releaseLost();
    release(delayed, Long.MAX_VALUE);
  }

  private void release(List<Withheld> kept, long now) {
    while (!kept.isEmpty() && kept.get(0).due <= now) {
      Withheld next = kept.remove(0);
      outbox.publish(MessageType.EPHEMERIS, next.prn, next.bytes);
    }
  }
}
