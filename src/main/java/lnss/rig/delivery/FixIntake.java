package lnss.rig.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import lnss.api.Solution;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.rig.score.Rejection;
import lnss.rig.score.Scoreboard;

/** Takes in what comes back as a fix, or says what is wrong with it. */
final class FixIntake {

  private static final int STATUS_AT = 16;

  /** Whether a device has said that it lacks an ephemeris, since this was last cleared. */
  boolean ephemerisMissed;

  private final int run;
  private final List<Peer> devices;
  private final Scoreboard scores;
  private final Outbox outbox;
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private Inbox.Message message = new Inbox.Message(MessageType.FIX, 0, new byte[0], 0);

  FixIntake(Parties parties, Scoreboard scores, Outbox outbox) {
    run = parties.run();
    devices = parties.devices();
    this.scores = scores;
    this.outbox = outbox;
  }

  /** True for the first answer to an epoch that awaits one. */
  boolean take(Inbox.Message next) {
    message = next;
    byte[] bytes = next.bytes();
    // An answer under an ID that nobody has is most likely the user's device, set up wrongly.
    Peer device = devices.get(next.id() < devices.size() ? next.id() : 0);
    Drop flaw = in.open(MessageType.FIX, bytes, bytes.length);
    if (flaw != null) {
      return rejectFrame(device, flaw, bytes);
    }
    if (in.id() != device.id || next.id() != device.id) {
      return reject(
          device,
          Rejection.ID,
          "with ID "
              + in.id()
              + (next.id() == in.id() ? "" : " on the topic of ID " + next.id())
              + ", where "
              + device.id
              + " was due");
    }
    if (!fix.read(in)) {
      return rejectBody(device, bytes);
    }
    return fix.run == run ? takeOwn(device) : takeForeign(device);
  }

  private boolean rejectFrame(Peer device, Drop flaw, byte[] bytes) {
    if (device.addsReturns.getAsBoolean()) {
      return reject(
          device,
          Rejection.LENGTH,
          "whose frame was spoilt by turning each byte 0A into 0D 0A; switch off the newline translation of its stdio or terminal");
    }
    if (flaw == Drop.UNKNOWN) {
      return reject(
          device,
          Rejection.VERSION,
          String.format(
              Locale.ROOT,
              "that starts with 0x%02X, where a fix of version 1 starts with 0x15",
              bytes[0]));
    }
    int stated = bytes.length < 4 ? 0 : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort(2));
    if (flaw == Drop.TRUNCATED || stated != bytes.length) {
      return reject(
          device,
          Rejection.LENGTH,
          "of "
              + bytes.length
              + " bytes whose length field says "
              + stated
              + "; it counts the whole message, and is big-endian");
    }
    return reject(
        device,
        Rejection.CRC,
        String.format(
            Locale.ROOT,
            "with the CRC 0x%06X, where its bytes give 0x%06X",
            ByteBuffer.wrap(bytes).getInt(bytes.length - 4) & 0xFFFFFF,
            Crc24q.of(bytes, bytes.length - 3)));
  }

  private boolean rejectBody(Peer device, byte[] bytes) {
    int status = bytes.length < Fix.SHORTEST ? 0 : bytes[STATUS_AT] & 255;
    int integrity = bytes.length < Fix.SHORTEST ? 0 : bytes[STATUS_AT + 1] & 255;
    if (status >= Solution.Status.values().length
        || integrity >= Solution.Integrity.values().length) {
      return reject(
          device,
          Rejection.STATUS,
          "with status " + status + " and integrity " + integrity + ", which go up to 5 and 4");
    }
    if (new String(bytes, ISO_8859_1).contains("ATTD")) {
      return reject(
          device,
          Rejection.LENGTH,
          "whose ATTD block is cut short or has a sensor's use over 2; the tag is followed by 19 floats and 5 bytes");
    }
    return reject(
        device,
        Rejection.LENGTH,
        "of "
            + bytes.length
            + " bytes, too short for its fields; a fix has "
            + Fix.SHORTEST
            + " and its sky view and note");
  }

  private boolean takeForeign(Peer device) {
    if (device.owes() && fix.epoch == device.sent) {
      return reject(
          device,
          Rejection.RUN,
          "for run " + Integer.toUnsignedString(fix.run) + ", where this is run " + run);
    }
    // The last run's repeats may trail in, but not once the device is known to have moved on.
    if (device.answered >= 0) {
      device.audit.stray();
    }
    return false;
  }

  private boolean takeOwn(Peer device) {
    if (!device.audit.wasSent(fix.epoch)) {
      return rejectEpoch(device);
    }
    if (!device.audit.answered(fix.epoch) && device.owes() && fix.epoch <= device.answered) {
      // From a second device, or one with a stuck epoch. If the right answer comes too, it is the
      // first.
      return rejectEpoch(device);
    }
    scores.judge(device.id).answered(fix);
    device.roundTrip.heard(message.arrival());
    if (fix.epoch <= device.answered || !device.audit.wasSentWhole(fix.epoch)) {
      return false;
    }
    if (device.losesAnswer && fix.epoch == device.sent) {
      device.losesAnswer = false;
      outbox.askAgain(device);
      return false;
    }
    device.audit.accepted();
    device.roundTrip.answered(message.bytes().length, message.arrival());
    device.answered = fix.epoch;
    device.silentSince = message.arrival();
    for (int i = 0; i < fix.tracked; i++) {
      ephemerisMissed |= fix.use[i] == Fix.Use.NO_EPHEMERIS;
    }
    return scores.of(device.id).answer(fix, message.arrival());
  }

  private boolean rejectEpoch(Peer device) {
    return reject(
        device, Rejection.EPOCH, "for epoch " + fix.epoch + ", where " + device.sent + " was due");
  }

  private boolean reject(Peer device, Rejection kind, String why) {
    // One that is plainly meant for this run uses up its request, as a sound one would.
    byte[] bytes = message.bytes();
    boolean meant =
        kind == Rejection.RUN || (bytes.length >= 8 && ByteBuffer.wrap(bytes).getInt(4) == run);
    if (meant && kind != Rejection.EPOCH && device.sent >= 0) {
      device.audit.answered(device.sent);
    }
    // Once the device has given a sound answer, a spoilt frame may be the line's doing, and one
    // without this run's number another client's. Only the timeout then ends the wait.
    boolean noise = device.onLine && (kind == Rejection.CRC || kind == Rejection.LENGTH);
    boolean excused = device.answered >= 0 && (noise || !meant);
    device.audit.rejected(why, message.arrival(), excused ? 0 : noise ? 1 : 2);
    scores.of(device.id).reject(Math.max(0, device.sent), kind, why, !noise);
    return false;
  }
}
