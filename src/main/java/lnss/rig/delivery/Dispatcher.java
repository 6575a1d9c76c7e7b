package lnss.rig.delivery;

import java.util.List;
import java.util.stream.Stream;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.link.Subscription;
import lnss.rig.event.EventLog;
import lnss.rig.score.Scoreboard;
import lnss.world.user.LivePose;

/** Takes each message that comes back to the part of the rig that waits for it. */
final class Dispatcher {
  final FixIntake fixes;

  private final Parties parties;
  private final Inbox inbox;
  private final Scoreboard scores;
  private final EventLog log;
  private final Port recorder;
  private final Packet in = new Packet();
  private final PoseIntake poses;

  Dispatcher(
      Parties parties, Inbox inbox, Scoreboard scores, Outbox outbox, EventLog log, Port recorder) {
    fixes = new FixIntake(parties, scores, outbox);
    poses = new PoseIntake(log);
    this.parties = parties;
    this.inbox = inbox;
    this.scores = scores;
    this.log = log;
    this.recorder = recorder;
  }

  /**
   * Corrections pass between receivers, and concern the rig only if it records or the user is a
   * base.
   */
  static List<Subscription> subscriptions(boolean corrections) {
    return Stream.of(
            MessageType.FIX, MessageType.EPHEMERIS, MessageType.POSE, MessageType.CORRECTION)
        .filter(type -> type != MessageType.CORRECTION || corrections)
        .map(Subscription::all)
        .toList();
  }

  long clock() {
    return inbox.clock();
  }

  /** Takes in what has come, waiting up to that long for the first message. */
  void collect(long now, long waitNanos) {
    for (int taken = 0; taken < Inbox.CAPACITY; taken++) {
      Inbox.Message message = inbox.take(taken == 0 ? waitNanos : 0);
      if (message == null) {
        return;
      }
      if (take(message, now)) {
        recorder.accept(message.type(), message.id(), message.bytes(), message.bytes().length);
      }
    }
  }

  private boolean take(Inbox.Message message, long now) {
    return switch (message.type()) {
      case POSE -> takePose(message, now);
      case FIX -> fixes.take(message);
      case EPHEMERIS -> isOurs(message) && takeEphemeris(now);
      case CORRECTION -> isOurs(message) && takeCorrection(message.id());
      case ANNOUNCEMENT, UPLOAD, OBSERVATION, TICK, SENSORS -> false;
    };
  }

  private boolean isOurs(Inbox.Message message) {
    return in.open(message.type(), message.bytes(), message.bytes().length) == null
        && in.run() == parties.run();
  }

  private boolean takeCorrection(int id) {
    var correction = new Correction();
    if (id < parties.devices().size() && correction.read(in)) {
      Peer base = parties.devices().get(id);
      base.corrected = Math.max(base.corrected, correction.epoch);
      scores.judge(id).heard(correction);
    }
    return true;
  }

  private boolean takeEphemeris(long now) {
    var ephemeris = new Ephemeris();
    boolean fresh = ephemeris.read(in) && hear(ephemeris, now);
    if (fresh) {
      // It is on its way to every device too.
      parties.devices().forEach(device -> device.roundTrip.sent(Ephemeris.BYTES, clock()));
    }
    return fresh;
  }

  /** False unless it is the answer to an upload, heard for the first time. */
  boolean hear(Ephemeris ephemeris, long now) {
    if (parties.fleet().stream()
        .noneMatch(craft -> craft.prn() == ephemeris.prn && craft.hear(ephemeris))) {
      return false;
    }
    if (ephemeris.health == Ephemeris.UNFIT) {
      log.add(
          now,
          "satellite " + ephemeris.prn + " cannot fit its orbit into a broadcast, and says so");
    }
    scores.heard(ephemeris);
    return true;
  }

  private boolean takePose(Inbox.Message message, long now) {
    LivePose pose = parties.vehicles().get(message.id());
    return pose != null && poses.take(pose, message, now);
  }
}
