package lnss.rig;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import lnss.config.Scenario;
import lnss.device.Nmea;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.MemoryNetwork;
import lnss.link.Network;
import lnss.recording.Item;
import lnss.recording.Recorder;
import lnss.world.LivePose;
import lnss.world.Spacecraft;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** The fixed-step loop: move the world, upload, observe, and score what comes back. */
public final class Rig {
  private static final long IDLE = 20_000_000;

  /**
   * What a run is wired to.
   *
   * @param folder for the tables of epochs; null to write none
   */
  public record Setup(
      Network network,
      Set<Integer> externalSatellites,
      @Nullable OutputFolder folder,
      @Nullable Recorder recorder,
      @Nullable Nmea nmea,
      Watcher watcher,
      Queue<Order> orders,
      Progress progress) {
    public static Setup inMemory(
        @Nullable OutputFolder folder, Watcher watcher, Progress progress) {
      return new Setup(
          new MemoryNetwork(), Set.of(), folder, null, null, watcher, new ArrayDeque<>(), progress);
    }

    boolean isCancelled() {
      return progress.cancelled() || Thread.currentThread().isInterrupted();
    }
  }

  private final Scenario scenario;
  private final Setup setup;
  private final World world;
  private final EventLog log;
  private final Pacer pacer;
  private final Operator operator;
  private final List<Seat> seats;

  /** Bases go first, so that a rover's observation can name their corrections. */
  private final List<Seat> basesFirst;

  private final Exchange exchange;
  private final ByteBuffer truthBytes = ByteBuffer.allocate(Truth.MAX_BYTES);

  private Rig(World world, Setup setup) {
    this.world = world;
    this.setup = setup;
    scenario = world.scenario;
    log = new EventLog(setup.watcher, setup.progress, setup.recorder);
    pacer = new Pacer(scenario.loop().pace());
    operator = new Operator(setup.orders, pacer, world.faults, log);
    // The one thing not drawn from the seed: it tells this run's messages from those of any other.
    int run = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
    seats =
        IntStream.range(0, scenario.stations().size())
            .mapToObj(
                id ->
                    new Seat(
                        scenario,
                        id,
                        run,
                        world.motions.get(id),
                        world.antennas.get(id),
                        world.faults,
                        new Ledger(scenario, id, setup.folder, setup.watcher, log)))
            .toList();
    basesFirst =
        seats.stream().sorted(Comparator.comparing(seat -> !seat.announcement.isBase())).toList();
    exchange = new Exchange(scenario, setup, run, world.fleet, seats, log);
  }

  /** Never throws for a lost orbit, broker, device or disk: the result names the failure. */
  public static Result run(World world, Setup setup) {
    return new Rig(world, setup).run();
  }

  private Result run() {
    boolean partial = true;
    RuntimeException failure = null;
    try (exchange;
        world) {
      exchange.open();
      setup.progress.begin("run", scenario.epochs());
      setup.watcher.state("running");
      for (int epoch = 0; epoch < scenario.epochs(); epoch++) {
        step(epoch);
        setup.progress.advance(1);
      }
      partial = false;
    } catch (CancellationException interrupted) {
      log.add(world.now(), "interrupted");
    } catch (BadInput | Breakdown e) {
      failure = e;
    }
    try (Recorder recorder = setup.recorder) {
      if (recorder != null) {
        recorder.text(
            Item.Kind.END,
            new Json().put("partial", partial).put("min_altitude_km", world.lowestKm()).toString());
      }
    } catch (Breakdown e) {
      failure = failure == null ? e : failure;
    }
    return Result.of(
        scenario,
        seats.stream().map(seat -> seat.ledger).toList(),
        log,
        partial,
        world.lowestKm(),
        scenario.toml() + operator.toml(),
        failure);
  }

  private void step(int epoch) {
    long now = epoch * scenario.step();
    obey(now);
    boolean onTime = !pacer.isPaced() || epoch == 0 || keepPace(now);
    // In real time the first epoch waits for the device to appear, and the last for its closing
    // answer.
    boolean lockstep = !pacer.isPaced() || epoch == 0 || epoch == scenario.epochs() - 1;
    if (!onTime && !lockstep) {
      seats.forEach(seat -> record(seat, open(seat, epoch, true)));
      return;
    }
    exchange.advanceTo(now);
    world.advanceTo(now, log);
    upload(lockstep);
    for (Seat seat : basesFirst) {
      observe(seat, epoch, lockstep);
    }
    if (lockstep) {
      seats.forEach(exchange::awaitAnswer);
    } else {
      exchange.lookAfterDevices();
    }
    if (epoch == 0 && pacer.isPaced()) {
      pacer.deadline(0);
    }
  }

  private void obey(long now) {
    boolean waited = false;
    for (; !setup.isCancelled() && !operator.permits(now); waited = true) {
      setup.watcher.state("paused");
      exchange.collect(IDLE);
    }
    if (setup.isCancelled()) {
      throw new CancellationException();
    }
    if (waited) {
      setup.watcher.state("running");
    }
  }

  /**
   * Waits until the epoch is due. False if the next one is due already: an overrun skips, and never
   * bursts.
   */
  private boolean keepPace(long now) {
    while (true) {
      long next = now;
      for (Seat seat : seats) {
        next = Math.min(next, seat.mishaps.nextDue());
      }
      long wait = pacer.deadline(next) - System.nanoTime();
      if (wait > 0) {
        exchange.collect(Math.min(wait, IDLE));
        obey(now);
        if (!pacer.isPaced()) {
          return true;
        }
      } else if (next < now) {
        for (Seat seat : basesFirst) {
          exchange.release(seat, next, false);
        }
      } else {
        return pacer.deadline(now + scenario.step()) - System.nanoTime() > 0;
      }
    }
  }

  private void upload(boolean lockstep) {
    for (Spacecraft craft : world.fleet) {
      if (craft.needsUpload(scenario.step() / 1e9)) {
        exchange.upload(craft);
      }
    }
    for (Spacecraft craft : world.fleet) {
      if (lockstep && !craft.isBroadcastingLatest()) {
        exchange.await(craft::isBroadcastingLatest, "satellite " + craft.prn(), world.now() == 0);
      }
    }
  }

  private void observe(Seat seat, int epoch, boolean lockstep) {
    long now = world.now();
    if (seat.motion instanceof LivePose pose) {
      exchange.tick(seat);
      if (epoch == 0 || !pacer.isPaced()) {
        exchange.await(
            () -> pose.reaches(now / 1e9), "the vehicle simulator of " + seat, epoch == 0);
      }
    }
    Ledger.Slot slot = open(seat, epoch, false);
    seat.observation.epoch = epoch;
    seat.observation.time = seat.announcement.start() + now;
    seat.antenna.measure(now / 1e9, world.attitude, seat.observation, slot.truth);
    record(seat, slot);
    // The first epoch includes the device's start, so it is no measure of latency.
    slot.timed = epoch > 0;
    slot.paced = pacer.isPaced() && epoch > 0;
    slot.deadline = slot.paced ? pacer.deadline(now + scenario.step()) : 0;
    slot.sent = System.nanoTime();
    exchange.release(seat, now, lockstep);
    exchange.observe(seat, lockstep);
    exchange.release(seat, lockstep ? now + scenario.step() - 1 : now, lockstep);
  }

  private static Ledger.Slot open(Seat seat, int epoch, boolean skipped) {
    Ledger.Slot slot = seat.ledger.open();
    slot.truth.epoch = epoch;
    slot.truth.skipped = skipped;
    return slot;
  }

  private void record(Seat seat, Ledger.Slot slot) {
    if (setup.recorder != null) {
      slot.truth.write(truthBytes.clear());
      setup.recorder.truth(seat.id, truthBytes.array(), truthBytes.position());
    }
  }
}
