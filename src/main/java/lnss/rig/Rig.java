package lnss.rig;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import lnss.board.nmea.Nmea;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.satellite.ArcFit;
import lnss.firmware.wire.Port;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.Link;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.Recorder;
import lnss.link.recording.RecordingEntry;
import lnss.rig.delivery.BroadcastFaultInjector;
import lnss.rig.delivery.Delivery;
import lnss.rig.delivery.DeviceBridge;
import lnss.rig.delivery.DeviceUnderTest;
import lnss.rig.delivery.Dispatcher;
import lnss.rig.delivery.Inbox;
import lnss.rig.delivery.Outbox;
import lnss.rig.delivery.Retries;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunResult;
import lnss.rig.score.Scorer;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;
import lnss.world.signal.Spacecraft;
import lnss.world.user.LivePose;
import org.jspecify.annotations.Nullable;

/** The fixed-step loop: move the world, upload, observe, and score what comes back. */
public final class Rig {
  private static final long IDLE = 20_000_000;
  private static final Duration CONNECT = Duration.ofSeconds(6);

  /**
   * What a run is wired to.
   *
   * @param folder for the tables of epochs; null to write none
   */
  public record Setup(
      Transport transport,
      Set<Integer> externalSatellites,
      @Nullable OutputFolder folder,
      @Nullable Recorder recorder,
      @Nullable Nmea nmea,
      RunListener listener,
      Queue<OperatorCommand> commands,
      Progress progress) {
    public static Setup inMemory(
        @Nullable OutputFolder folder, RunListener listener, Progress progress) {
      return new Setup(
          new MemoryTransport(),
          Set.of(),
          folder,
          null,
          null,
          listener,
          new ArrayDeque<>(),
          progress);
    }

    boolean isCancelled() {
      return progress.cancelled() || Thread.currentThread().isInterrupted();
    }
  }

  private final Scenario scenario;
  private final Setup setup;
  private final TruthModel world;
  private final EventLog log;
  private final Pacer pacer;
  private final Operator operator;
  private final List<DeviceUnderTest> devices;

  /** Bases go first, so that a rover's observation can name their corrections. */
  private final List<DeviceUnderTest> basesFirst;

  private final List<Link> links = new ArrayList<>();
  private final Outbox outbox;
  private final Retries retries;
  private final Delivery delivery;
  private final ByteBuffer truthBytes = ByteBuffer.allocate(Truth.MAX_BYTES);

  private Rig(TruthModel world, Setup setup) {
    this.world = world;
    this.setup = setup;
    scenario = world.scenario;
    log = new EventLog(setup.listener, setup.progress, setup.recorder);
    pacer = new Pacer(scenario.loop().pace());
    operator = new Operator(setup.commands, pacer, world.faults, log);
    // The one thing not drawn from the seed: it tells this run's messages from those of any other.
    int run = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
    devices =
        IntStream.range(0, scenario.stations().size())
            .mapToObj(
                id ->
                    new DeviceUnderTest(
                        scenario,
                        id,
                        world.announcement(id, run),
                        world.motions.get(id),
                        world.trackers.get(id),
                        world.faults,
                        new Scorer(scenario, id, setup.folder, setup.listener, log)))
            .toList();
    basesFirst =
        devices.stream()
            .sorted(Comparator.comparing(device -> !device.announcement.isBase()))
            .toList();
    var inbox = new Inbox();
    // A recording needs each correction ahead of the fixes made with it.
    Link link =
        setup.recorder == null
            ? setup.transport.joinInside(Dispatcher.subscriptions(false), out -> inbox)
            : setup.transport.join(Dispatcher.subscriptions(true), out -> inbox);
    links.add(link);
    Port recorder = setup.recorder == null ? Port.NONE : setup.recorder;
    outbox = new Outbox(run, devices, link, recorder);
    var dispatcher = new Dispatcher(run, inbox, world.fleet, devices, outbox, log, recorder);
    retries =
        new Retries(
            scenario.loop(),
            link,
            setup.transport instanceof DeviceBridge bridge ? bridge : null,
            outbox,
            dispatcher,
            devices,
            log,
            setup::isCancelled);
    delivery =
        new Delivery(
            scenario.loop(),
            retries,
            outbox,
            dispatcher,
            new BroadcastFaultInjector(world.faults, scenario.seed(), outbox, devices),
            devices);
  }

  private void connect() {
    links.add(
        LocalFirmware.satellites(
            setup.transport,
            world.fleet.stream()
                .map(Spacecraft::prn)
                .filter(prn -> !setup.externalSatellites.contains(prn))
                .toList(),
            pacer.isPaced()));
    for (DeviceUnderTest device : devices) {
      MapTile map = world.map(device.id);
      if (map != null && setup.recorder != null) {
        setup.recorder.map(device.id, map.bytes());
      }
      if (!device.station.device().external()) {
        links.add(
            LocalFirmware.receiver(
                setup.transport,
                device.id,
                device.station.device(),
                () -> map,
                device.id == 0 ? setup.nmea : null));
      }
    }
    links.forEach(link -> link.awaitConnected(CONNECT));
  }

  /** Never throws, not even for a bug: the result names the failure. */
  public static RunResult run(TruthModel world, Setup setup) {
    return new Rig(world, setup).run();
  }

  private RunResult run() {
    boolean partial = true;
    RuntimeException failure = null;
    try (world) {
      connect();
      setup.progress.begin("run", scenario.epochs());
      setup.listener.state("running");
      for (int epoch = 0; epoch < scenario.epochs(); epoch++) {
        step(epoch);
        setup.progress.advance(1);
      }
      delivery.finish();
      partial = false;
    } catch (CancellationException interrupted) {
      log.add(world.now(), "interrupted");
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      failure = Breakdown.explained(e);
    } finally {
      outbox.withdraw(world.fleet);
      links.forEach(Link::close);
    }
    return conclude(
        world,
        setup.recorder,
        devices.stream().map(device -> device.scorer).toList(),
        log,
        scenario.toml() + operator.toml(),
        partial,
        failure);
  }

  /** Ends the recording, and adds up the scores. */
  static RunResult conclude(
      TruthModel world,
      @Nullable Recorder recorder,
      List<Scorer> scorers,
      EventLog log,
      String toml,
      boolean partial,
      @Nullable RuntimeException stoppedBy) {
    RuntimeException failure = stoppedBy;
    try (recorder) {
      if (recorder != null) {
        recorder.text(RecordingEntry.Kind.END, Json.of(world.end(partial, failure)).toString());
      }
    } catch (Breakdown e) {
      failure = failure == null ? e : failure;
    }
    return RunResult.of(world.scenario, scorers, log, world.end(partial, failure), toml, failure);
  }

  private void step(int epoch) {
    long now = epoch * scenario.step();
    obey(now);
    boolean onTime = !pacer.isPaced() || epoch == 0 || keepPace(now);
    // In real time the first epoch waits for the device to appear, and the last for its closing
    // answer.
    boolean lockstep = !pacer.isPaced() || epoch == 0 || epoch == scenario.epochs() - 1;
    if (!onTime && !lockstep) {
      devices.forEach(device -> record(device, open(device, epoch, true)));
      return;
    }
    world.advanceTo(now, log);
    if (!world.faults.isQuiet()) {
      disconnect(now);
    }
    delivery.advanceTo(now);
    upload(lockstep);
    delivery.uploaded();
    for (DeviceUnderTest device : basesFirst) {
      observe(device, epoch, lockstep);
    }
    if (lockstep) {
      delivery.awaitAnswers();
    } else {
      retries.lookAfter(world.fleet);
    }
    if (epoch == 0 && pacer.isPaced()) {
      retries.warnOfSlowLine(pacer.wallTime(scenario.step()));
      pacer.deadline(0);
    }
  }

  /**
   * Under the checks it is done only on demand, since the protocol does not say how soon a device
   * must be back.
   */
  private void disconnect(long now) {
    boolean due =
        scenario.faults().stream()
            .anyMatch(
                fault ->
                    fault.kind() == Fault.Kind.DISCONNECT
                        && fault.at() <= now
                        && now - fault.at() < scenario.step());
    boolean wanted =
        !scenario.checks().enabled() || scenario.checks().required().contains(Check.RECONNECTION);
    Link own = links.get(0);
    if (due && wanted && !own.canDropClients()) {
      log.warn(now, "only the embedded broker can drop its clients, so that fault is left out");
      return;
    }
    if (due && wanted) {
      own.dropClients();
    }
    if (due) {
      devices.get(0).scorer.judge.disconnected(wanted);
    }
  }

  private void obey(long now) {
    boolean waited = false;
    for (; !setup.isCancelled() && !operator.permits(now); waited = true) {
      setup.listener.state("paused");
      retries.collect(IDLE);
    }
    if (setup.isCancelled()) {
      throw new CancellationException();
    }
    if (waited) {
      setup.listener.state("running");
    }
  }

  /**
   * Waits until the epoch is due. False if the next one is due already: an overrun skips, and never
   * bursts.
   */
  private boolean keepPace(long now) {
    while (true) {
      long next = now;
      for (DeviceUnderTest device : devices) {
        next = Math.min(next, device.messageFaults.nextDue());
      }
      long wait = pacer.deadline(next) - System.nanoTime();
      if (wait > 0) {
        retries.collect(Math.min(wait, IDLE));
        obey(now);
        if (!pacer.isPaced()) {
          return true;
        }
      } else if (next < now) {
        for (DeviceUnderTest device : basesFirst) {
          delivery.release(device, next, false);
        }
      } else {
        return pacer.deadline(now + scenario.step()) - System.nanoTime() > 0;
      }
    }
  }

  private void upload(boolean lockstep) {
    for (Spacecraft craft : world.fleet) {
      if (craft.needsUpload(scenario.step() / 1e9)) {
        delivery.upload(
            craft, setup.externalSatellites.contains(craft.prn()) ? null : ArcFit::encode);
      }
    }
    for (Spacecraft craft : world.fleet) {
      if (!lockstep || craft.isBroadcastingLatest()) {
        continue;
      }
      if (setup.externalSatellites.contains(craft.prn())) {
        retries.await(craft::isBroadcastingLatest, "satellite " + craft.prn(), world.now() == 0);
      } else {
        retries.awaitOwn(craft::isBroadcastingLatest, "satellite " + craft.prn());
      }
    }
  }

  private void observe(DeviceUnderTest device, int epoch, boolean lockstep) {
    long now = world.now();
    if (device.motion instanceof LivePose pose) {
      outbox.tick(device, now);
      if (epoch == 0 || !pacer.isPaced()) {
        retries.await(
            () -> pose.reaches(now / 1e9), "the vehicle simulator of " + device, epoch == 0);
      }
    }
    Scorer.Slot slot = open(device, epoch, false);
    device.observation.epoch = epoch;
    device.observation.time = device.announcement.start() + now;
    device.tracker.measure(now / 1e9, device.observation, slot.truth);
    if (device.id == 0) {
      world.signalInSpace.sample(now / 1e9, slot.truth);
    }
    record(device, slot);
    // The first epoch includes the device's start, so it is no measure of latency.
    slot.timed = epoch > 0;
    slot.paced = pacer.isPaced() && epoch > 0;
    slot.deadline = slot.paced ? pacer.deadline(now + scenario.step()) : 0;
    slot.sent = System.nanoTime();
    delivery.release(device, now, lockstep);
    delivery.observe(device, lockstep);
    delivery.release(device, lockstep ? now + scenario.step() - 1 : now, lockstep);
  }

  private static Scorer.Slot open(DeviceUnderTest device, int epoch, boolean skipped) {
    Scorer.Slot slot = device.scorer.open();
    slot.truth.epoch = epoch;
    slot.truth.skipped = skipped;
    return slot;
  }

  private void record(DeviceUnderTest device, Scorer.Slot slot) {
    if (setup.recorder != null) {
      slot.truth.write(truthBytes.clear());
      setup.recorder.truth(device.id, truthBytes.array(), truthBytes.position());
    }
  }
}
