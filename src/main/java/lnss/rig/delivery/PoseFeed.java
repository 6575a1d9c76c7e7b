package lnss.rig.delivery;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import lnss.firmware.wire.MessageType;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.TimeScales;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.rig.event.EventLog;
import lnss.scenario.Scenario;
import lnss.world.user.LivePose;

/**
 * The ticks and poses of the user's vehicle simulator, for a run that has no other messages on its
 * link. The protocol is that of any other run.
 */
public final class PoseFeed implements AutoCloseable {
  private static final Duration CONNECT = Duration.ofSeconds(6);

  /** A tick that is not answered is sent again after this many nanoseconds. */
  private static final long REPEAT = 200_000_000;

  private final Scenario scenario;
  private final LivePose pose;
  private final EventLog log;
  private final PoseIntake intake;
  private final BooleanSupplier cancelled;
  private final Inbox inbox = new Inbox();
  private final Link link;
  private final int run = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
  private OptionalLong oldest = OptionalLong.empty();

  public PoseFeed(
      Transport transport,
      Scenario scenario,
      LivePose pose,
      EventLog log,
      BooleanSupplier cancelled) {
    this.scenario = scenario;
    this.pose = pose;
    this.log = log;
    intake = new PoseIntake(log);
    this.cancelled = cancelled;
    link = transport.joinInside(List.of(new Subscription(MessageType.POSE, 0)), out -> inbox);
    link.awaitConnected(CONNECT);
  }

  /** Tells the time of an epoch, in nanoseconds. It may wait for a pose that has reached it. */
  public void tick(long now, boolean wait) {
    byte[] tick = Outbox.tick(run, now, TimeScales.fromUtc(scenario.start()));
    long patience = now == 0 ? scenario.loop().startTimeout() : scenario.loop().deviceTimeout();
    long began = inbox.clock();
    long sent = began;
    link.accept(MessageType.TICK, 0, tick, tick.length);
    if (now == 0) {
      log.announce(0, "waiting for the vehicle simulator's first pose on " + link.address());
    }
    while (wait && !pose.reaches(now / 1e9) && !cancelled.getAsBoolean()) {
      if (inbox.clock() - began > patience) {
        throw new Breakdown(
            "no pose for "
                + Durations.format(now)
                + " has come from the vehicle simulator in "
                + Durations.format(patience)
                + ". Check that it publishes to "
                + link.address()
                + ".");
      }
      if (inbox.clock() - sent > REPEAT) {
        sent = inbox.clock();
        link.accept(MessageType.TICK, 0, tick, tick.length);
      }
      Inbox.Message message = inbox.take(REPEAT / 4);
      if (message != null) {
        intake.take(pose, message, now);
      }
    }
    if (now == 0) {
      log.listener().state("running");
    }
  }

  /** Takes the poses that have come, without waiting. */
  public void collect(long now) {
    for (int taken = 0; taken < Inbox.CAPACITY; taken++) {
      Inbox.Message message = inbox.take(0);
      if (message == null) {
        return;
      }
      if (intake.take(pose, message, now) && oldest.isEmpty()) {
        oldest = OptionalLong.of(message.arrival());
      }
    }
  }

  /**
   * When the first of the poses that were collected since the last call arrived, by {@link
   * System#nanoTime}; empty if there was none.
   */
  public OptionalLong drainArrival() {
    OptionalLong arrival = oldest;
    oldest = OptionalLong.empty();
    return arrival;
  }

  @Override
  public void close() {
    link.close();
  }
}
