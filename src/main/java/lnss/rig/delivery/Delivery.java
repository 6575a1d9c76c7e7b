package lnss.rig.delivery;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.firmware.wire.Upload;
import lnss.link.Link;
import lnss.link.Transport;
import lnss.rig.event.EventLog;
import lnss.rig.score.Scoreboard;
import lnss.world.Faults;
import lnss.world.signal.Spacecraft;
import lnss.world.user.LivePose;
import org.jspecify.annotations.Nullable;

/**
 * Sends the messages of each epoch, as the faults leave them, and sees each observation through to
 * its fix.
 */
public final class Delivery implements AutoCloseable {
  private static final long LONGEST_PAUSE = 3_000_000_000L;

  /** Long enough for a device on a quick link to answer, if it is going to. */
  private static final long MOMENT = 30_000_000;

  private final Parties parties;
  private final Patience patience;
  private final Scoreboard scores;
  private final Link link;
  private final Retries retries;
  private final Outbox outbox;
  private final Dispatcher dispatcher;
  private final BroadcastFaultInjector broadcasts;
  private final List<Peer> devices;

  private final Packet scratch = new Packet();
  private final Packet in = new Packet();
  private final Observation held = new Observation();
  private long now;

  private long lastWait;
  private boolean overtaken;

  /**
   * What a delivery reports to.
   *
   * @param recorder gets each message once; null if the run is not recorded
   * @param cancelled is asked during each wait, which then throws {@link CancellationException}
   */
  public record Reporting(
      Scoreboard scores, EventLog log, @Nullable Port recorder, BooleanSupplier cancelled) {}

  /** Joins the transport as the rig's own client. The seed is for the faults of broadcasts. */
  public Delivery(
      Transport transport,
      Parties parties,
      Patience patience,
      Faults faults,
      long seed,
      Reporting to) {
    this(transport, parties, patience, faults, seed, to, new Inbox());
  }

  Delivery(
      Transport transport,
      Parties parties,
      Patience patience,
      Faults faults,
      long seed,
      Reporting to,
      Inbox inbox) {
    this.parties = parties;
    this.patience = patience;
    devices = parties.devices();
    scores = to.scores;
    devices.forEach(device -> scores.judge(device.id).begin(device.announcement));

    // A recording needs each correction ahead of the fixes made with it.
    link =
        to.recorder == null
            ? transport.joinInside(
                Dispatcher.subscriptions(devices.get(0).announcement.isBase()), out -> inbox)
            : transport.join(Dispatcher.subscriptions(true), out -> inbox);
    Port recorder = Objects.requireNonNullElse(to.recorder, Port.NONE);
    outbox = new Outbox(parties, scores, link, recorder, inbox::clock);
    dispatcher = new Dispatcher(parties, inbox, scores, outbox, to.log, recorder);
    retries =
        new Retries(
            patience,
            link,
            transport instanceof DeviceBridge bridge ? bridge : null,
            outbox,
            dispatcher,
            devices,
            scores,
            to.log,
            to.cancelled);
    broadcasts = new BroadcastFaultInjector(faults, seed, outbox, devices, scores);
  }

  /** The rig's own connection. */
  public Link link() {
    return link;
  }

  /** Takes in what has come, waiting up to that many nanoseconds for the first message. */
  public void collect(long waitNanos) {
    retries.collect(waitNanos);
  }

  public void advanceTo(long elapsed) {
    now = elapsed;
    retries.advanceTo(elapsed);
    overtaken = false;
    if (elapsed == 0) {
      broadcasts.announce();
    } else {
      broadcasts.advanceTo(elapsed);
    }
  }

  /**
   * The firmware is the satellite's, for when faults must strike its answer; null if it is
   * elsewhere.
   */
  public void upload(Spacecraft craft, @Nullable Function<Upload, Packet> firmware) {
    boolean relayed = firmware != null && broadcasts.strikesEphemerides();
    Upload upload = outbox.upload(craft, !relayed);
    if (firmware != null && relayed) {
      byte[] bytes = firmware.apply(upload).copy();
      Ephemeris before = craft.onAir();
      var ephemeris = new Ephemeris();
      if (in.open(MessageType.EPHEMERIS, bytes, bytes.length) == null
          && ephemeris.read(in)
          && dispatcher.hear(ephemeris, now)) {
        broadcasts.broadcast(ephemeris, before, now);
      }
    }
  }

  /** Waits until the satellite broadcasts its latest upload. */
  public void awaitBroadcast(Spacecraft craft, boolean external) {
    if (craft.isBroadcastingLatest()) {
      return;
    }
    if (external) {
      retries.await(craft::isBroadcastingLatest, "satellite " + craft.prn(), now == 0);
    } else {
      retries.awaitOwn(craft::isBroadcastingLatest, "satellite " + craft.prn());
    }
  }

  /** Tells the device's vehicle simulator, if it has one, the time; and may wait for its pose. */
  public void askForPose(Peer device, boolean wait) {
    LivePose pose = parties.vehicles().get(device.id);
    if (pose == null) {
      return;
    }
    outbox.tick(device, now);
    if (wait) {
      retries.await(() -> pose.reaches(now / 1e9), "the vehicle simulator of " + device, now == 0);
    }
  }

  /** Once the satellites have answered their uploads. */
  public void uploaded() {
    if (now == 0 && broadcasts.isAnnouncingLate()) {
      pause(() -> false);
      broadcasts.announceLate();
      // A device that is known to be listening has all that it needs, and must not wait for more.
      overtaken = patience.deviceSeen() || devices.stream().noneMatch(device -> device.external);
    }
  }

  public void observe(Peer device, boolean lockstep) {
    if (!device.messageFaults.intercept(device.observation, scratch, now)) {
      send(device, device.observation, lockstep, MessageFaultInjector.Treatment.NONE);
    }
  }

  /** Sends the observations that faults have held until then. */
  public void release(Peer device, long until, boolean lockstep) {
    while (device.messageFaults.nextDue() <= until) {
      MessageFaultInjector.HeldMessage delayed = device.messageFaults.take();
      if (in.open(MessageType.OBSERVATION, delayed.bytes(), delayed.bytes().length) == null
          && held.read(in)) {
        send(device, held, lockstep, delayed.treatment());
      }
    }
  }

  private void send(
      Peer device,
      Observation observation,
      boolean lockstep,
      MessageFaultInjector.Treatment treatment) {
    // A receiver holds one epoch at a time.
    if (lockstep && device.owes() && device.answered >= 0) {
      awaitAnswer(device);
    }
    if (observation.equals(held)) {
      scores.of(device.id).sentLate(observation.epoch, dispatcher.clock());
    }
    outbox.observe(
        device,
        observation,
        lockstep,
        lockstep && !overtaken && !broadcasts.isDelaying(),
        treatment);
  }

  /** Ends an epoch in lockstep. */
  public void awaitAnswers() {
    if (broadcasts.hasLost()) {
      List<Peer> bound =
          devices.stream()
              .filter(
                  device ->
                      device.sent == device.observation.epoch
                          && !broadcasts.isDelaying()
                          && broadcasts.hasLostOneNamedBy(device.observation))
              .toList();
      pause(() -> bound.stream().noneMatch(Peer::owes));
      bound.forEach(device -> scores.judge(device.id).held(device.sent, device.owes()));
      // The wait was the rig's own doing.
      scores.untime();
      broadcasts.releaseLost();
    }
    long began = dispatcher.clock();
    for (Peer device : devices) {
      awaitAnswer(device);
      scores.judge(device.id).settled();
    }
    lastWait = now == 0 ? 0 : dispatcher.clock() - began;
  }

  /** Ends an epoch in real time, in which nothing is waited for. */
  public void lookAfter() {
    retries.lookAfter(parties.fleet());
  }

  /** Warns if the user's line cannot carry an epoch in that many nanoseconds. */
  public void warnOfSlowLine(long wallStep) {
    retries.warnOfSlowLine(wallStep);
  }

  /** A second device on one ID may be the slower, so its last answers are waited for. */
  public void finish() {
    if (devices.stream().anyMatch(device -> device.external && !device.onLine)) {
      pause(() -> false);
      devices.forEach(device -> device.audit.accepted());
      retries.collect(0);
    }
  }

  /** Gives a device time to act, without sending anything. */
  private void pause(BooleanSupplier done) {
    long end = dispatcher.clock() + Math.min(MOMENT + 3 * lastWait, LONGEST_PAUSE);
    for (long left = end - dispatcher.clock();
        left > 0 && !done.getAsBoolean();
        left = end - dispatcher.clock()) {
      retries.collect(left);
    }
  }

  private void awaitAnswer(Peer device) {
    retries.awaitAnswer(device, broadcasts::releaseAll);
  }

  /** Withdraws what a broker would retain of the run, and leaves the transport. */
  @Override
  public void close() {
    try (link) {
      outbox.withdraw();
    }
  }
}
