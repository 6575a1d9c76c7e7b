package lnss.rig.delivery;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.link.Link;
import lnss.link.line.Cobs;
import lnss.rig.event.EventLog;
import lnss.rig.score.Scoreboard;
import lnss.world.signal.Spacecraft;
import org.jspecify.annotations.Nullable;

/** Waits for what is overdue, sends again meanwhile, and says who is to blame when it gives up. */
final class Retries {
  private static final long FIRST = 250_000_000;
  private static final long SLOWEST = 1_000_000_000;

  /** On a line of unknown speed, which a retry each second could swamp. */
  private static final long SLOWEST_UNMEASURED = 3_000_000_000L;

  /** A TCP connection that has been silent for this long is made anew. */
  private static final long REVIVE = 8_000_000_000L;

  private final Patience limits;
  private final Link link;
  private final @Nullable DeviceBridge bridge;
  private final Outbox outbox;
  private final Dispatcher dispatcher;
  private final List<Peer> devices;
  private final Scoreboard scores;
  private final EventLog log;
  private final BooleanSupplier cancelled;
  private long now;
  private long lastRetry;
  private long lastRevival;

  /** The bridge is there if the user's receiver is on a line. */
  Retries(
      Patience limits,
      Link link,
      @Nullable DeviceBridge bridge,
      Outbox outbox,
      Dispatcher dispatcher,
      List<Peer> devices,
      Scoreboard scores,
      EventLog log,
      BooleanSupplier cancelled) {
    this.limits = limits;
    this.scores = scores;
    this.link = link;
    this.bridge = bridge;
    this.outbox = outbox;
    this.dispatcher = dispatcher;
    this.devices = devices;
    this.log = log;
    this.cancelled = cancelled;
    lastRetry = dispatcher.clock();
    lastRevival = lastRetry;
    devices.forEach(device -> device.roundTrip.heard(lastRetry));
    if (bridge != null) {
      devices.get(0).onLine = true;
      devices.get(0).addsReturns = bridge::addsReturns;
      devices.get(0).roundTrip.assume(bridge.nanosPerByte());
      scores.judge(0).expectNoise();
    }
  }

  void advanceTo(long elapsed) {
    now = elapsed;
  }

  /** Takes in what has come, waiting up to that long for the first message. */
  void collect(long waitNanos) {
    dispatcher.collect(now, waitNanos);
    for (Peer device : devices) {
      if (device.audit.hearsTwo()) {
        throw new Breakdown(
            device
                + " gives more answers than it is asked for, so two devices share its ID, or one answers twice. Stop the other, such as a forgotten lnss receiver, or give this rig its own --prefix.");
      }
      if (device.audit.isHopeless()) {
        throw new Breakdown(
            device
                + " keeps sending answers that must be rejected: one "
                + device.audit.rejection().orElseThrow()
                + ". Fix the device; docs/protocol.md has the layout.");
      }
    }
  }

  /** For a satellite or a vehicle simulator outside this process. */
  void await(BooleanSupplier done, String whom, boolean firstTime) {
    await(done, null, whom, firstTime, () -> {}, "Check that it runs with this broker and prefix");
  }

  /** For a satellite in this process, which only the broker can keep silent. */
  void awaitOwn(BooleanSupplier done, String whom) {
    await(
        done,
        null,
        whom,
        false,
        () -> {},
        "It runs in this process, so the broker drops its messages. Let this user read and write all topics under the prefix");
  }

  /** The action comes before each retry. */
  void awaitAnswer(Peer device, Runnable beforeRetry) {
    await(() -> !device.owes(), device, device, device.answered < 0, beforeRetry, "");
  }

  private void await(
      BooleanSupplier done,
      @Nullable Peer device,
      Object whom,
      boolean firstTime,
      Runnable beforeRetry,
      String advice) {
    collect(0);
    long began = dispatcher.clock();
    long patience = firstTime ? limits.startTimeout() : limits.deviceTimeout();
    long tried = began;
    boolean told = false;
    for (int retries = 0; !done.getAsBoolean(); ) {
      long clock = dispatcher.clock();
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      if (clock - began
          > patience + (device == null || retries > 0 ? 0 : device.roundTrip.timeout())) {
        throw device == null
            ? silence(whom + " gave no answer for " + Durations.format(patience), advice, firstTime)
            : silence(device, patience, firstTime);
      }
      long quietSince =
          device != null && device.roundTrip.lastHeard() - tried > 0
              ? device.roundTrip.lastHeard()
              : tried;
      long left = quietSince + interval(device, retries, patience) - clock;
      if (left > 0) {
        collect(Math.min(left, FIRST));
        continue;
      }
      if (!told && clock - began > SLOWEST) {
        told = true;
        log.announce(
            now,
            "waiting for "
                + whom
                + " on "
                + (device != null && device.onLine
                    ? requireNonNull(bridge).whereabouts()
                    : link.address()));
      }
      beforeRetry.run();
      // Where everything takes long to send, a lost frame is likelier than a restart.
      repeat(
          device == null
              || retries > 0
              || firstTime
              || device.roundTrip.timeOf(outbox.lastingBytes(device)) < FIRST,
          true);
      revive(device, clock - began);
      tried = clock;
      retries++;
    }
    if (told) {
      log.announce(now, whom + " answers");
      log.listener().state("running");
    }
  }

  private static long interval(@Nullable Peer device, int retries, long patience) {
    long backOff = Math.min(SLOWEST, FIRST * (retries + 1));
    if (device == null) {
      return backOff;
    }
    if (device.onLine && !device.roundTrip.isKnown()) {
      return Math.min(SLOWEST_UNMEASURED, SLOWEST * (retries + 1));
    }
    return Math.max(
        backOff,
        retries == 0 && device.onLine
            ? device.roundTrip.timeout()
            : Math.min(device.roundTrip.timeout(), patience / 3));
  }

  private void revive(@Nullable Peer device, long silent) {
    long clock = dispatcher.clock();
    if (bridge != null
        && device != null
        && device.onLine
        && silent > REVIVE
        && clock - lastRevival > REVIVE
        && clock - device.roundTrip.lastHeard() > REVIVE
        && !device.audit.hasRejectedSince(clock - REVIVE)) {
      lastRevival = clock;
      bridge.revive();
    }
  }

  /**
   * In real time nothing is waited for, but a device that has restarted must still be brought up to
   * date.
   */
  void lookAfter(List<Spacecraft> fleet) {
    long clock = dispatcher.clock();
    long interval = FIRST;
    boolean anySilent = false;
    for (Peer device : devices) {
      long silent = device.owes() ? clock - device.silentSince : 0;
      if (silent > limits.deviceTimeout()) {
        throw silence(device, limits.deviceTimeout(), false);
      }
      // Observations go on meanwhile, so the bytes under way say little here.
      long allowed =
          silent == 0 || !device.onLine
              ? FIRST
              : Math.max(
                  FIRST,
                  2
                      * device.roundTrip.timeOf(
                          outbox.lastingBytes(device)
                              + device.latest.length()
                              + device.roundTrip.answerBytes()));
      interval = Math.max(interval, allowed);
      anySilent |= silent > allowed;
      revive(device, silent);
    }
    log.listener().state(anySilent ? "running; a device is silent" : "running");
    boolean inNeed = anySilent || dispatcher.fixes.ephemerisMissed;
    for (Spacecraft craft : fleet) {
      inNeed |= !craft.isBroadcastingLatest();
    }
    if (!inNeed) {
      lastRetry = clock;
    } else if (clock - lastRetry > interval) {
      repeat(true, false);
    }
  }

  private void repeat(boolean lasting, boolean epoch) {
    lastRetry = dispatcher.clock();
    for (Peer device : devices) {
      scores.judge(device.id).resent();
      device.roundTrip.resent(
          (lasting ? outbox.lastingBytes(device) : 0) + (epoch ? device.latest.length() : 0));
    }
    if (lasting) {
      dispatcher.fixes.ephemerisMissed = false;
      outbox.repeatLasting();
    }
    if (epoch) {
      outbox.repeatEpoch(now);
    }
  }

  /** After the first epoch of a paced run, which has shown how long its messages are. */
  void warnOfSlowLine(long wallStep) {
    Peer device = devices.get(0);
    if (bridge == null) {
      return;
    }
    int longer = Cobs.size(Math.max(device.latest.length(), device.roundTrip.answerBytes()));
    long needed =
        bridge.nanosPerByte() > 0
            ? (long) (bridge.nanosPerByte() * longer)
            : device.roundTrip.timeOf(longer);
    if (needed > wallStep) {
      log.warn(
          0,
          "a message of "
              + longer
              + " bytes takes "
              + (bridge.nanosPerByte() > 0 ? "" : "up to ")
              + Numbers.fixed(needed / 1e6, 1)
              + " ms on "
              + bridge.whereabouts()
              + ", but an epoch has "
              + Numbers.fixed(wallStep / 1e6, 1)
              + " ms. Fixes will be late or missing: lengthen the step, or speed up the line");
    }
  }

  private Breakdown silence(Peer device, long patience, boolean firstTime) {
    String silent = device + " gave no answer for " + Durations.format(patience);
    Optional<String> rejection = device.audit.rejection();
    if (rejection.isPresent()) {
      return new Silence(
          silent
              + " but one "
              + rejection.get()
              + ". Fix the device; docs/protocol.md has the layout.");
    }
    Peer user = devices.get(0);
    if (device.announcement.base() == user.id && !user.owes() && user.corrected < user.sent) {
      return new Silence(
          user
              + " is a base, but sent no correction for epoch "
              + user.sent
              + " within "
              + Durations.format(patience)
              + ", so "
              + device
              + " cannot go on. Send one with each fix; docs/protocol.md has the layout.");
    }
    String suspicion = firstTime ? "" : scores.judge(device.id).suspicion();
    if (!suspicion.isEmpty()) {
      return silence(
          silent + " at epoch " + device.sent,
          "If it still runs, the likely cause: " + suspicion + ". Fix that",
          firstTime);
    }
    if (device.answered >= 0) {
      // Its address and its cable have been shown to be right.
      return silence(
          silent
              + " at epoch "
              + device.sent
              + (device.onLine && bridge != null ? " on " + bridge.whereabouts() : "")
              + ", though it had answered up to epoch "
              + device.answered,
          "It has stopped, hangs, or drops that observation of "
              + device.latest.length()
              + (device.latestSamples.isEmpty() ? " bytes" : " bytes or part of its sensor data")
              + ". Look at the device's own log",
          false);
    }
    if (limits.deviceSeen()) {
      return silence(
          silent + " at epoch " + device.sent,
          "It answered the run before. It has stopped since, or drops this run's first observation of "
              + device.latest.length()
              + " bytes, or a new run number does not make it forget the last run and its epoch. Fix that",
          firstTime);
    }
    if (device.onLine && bridge != null) {
      return silence(silent + " on " + bridge.whereabouts(), bridge.advice(), firstTime);
    }
    return silence(silent, "Check that it runs with this broker and prefix", firstTime);
  }

  private Breakdown silence(String what, String advice, boolean firstTime) {
    String key = firstTime && !limits.deviceSeen() ? "rig.start_timeout" : "rig.device_timeout";
    if (link.isResponsive()) {
      return new Silence(what + ". " + advice + ", or raise " + key + ".");
    }
    String patience = Durations.format(firstTime ? limits.startTimeout() : limits.deviceTimeout());
    return new Breakdown(
        "the broker "
            + link.address()
            + " did not come back within "
            + patience
            + ": "
            + link.failure()
            + ". Restart it, or raise "
            + key
            + ".");
  }
}
