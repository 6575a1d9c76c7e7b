package lnss.rig;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import lnss.board.nmea.Nmea;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.satellite.ArcFit;
import lnss.firmware.wire.SensorData;
import lnss.io.Durations;
import lnss.link.Link;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.rig.delivery.Delivery;
import lnss.rig.delivery.Parties;
import lnss.rig.delivery.Patience;
import lnss.rig.delivery.Peer;
import lnss.rig.score.RunEnd;
import lnss.rig.score.Scorer;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Fault;
import lnss.world.signal.Spacecraft;
import lnss.world.user.LivePose;

/** Epochs from devices over a link: move the world, upload, observe, and score what comes back. */
public final class LinkSource implements EpochSource {
  private static final Duration CONNECT = Duration.ofSeconds(6);

  /**
   * What the run is wired to.
   *
   * @param commands the operator's, which are carried out between epochs
   * @param deviceSeen whether the user's device has just answered another run
   */
  public record Setup(
      Transport transport,
      Set<Integer> externalSatellites,
      Queue<OperatorCommand> commands,
      boolean deviceSeen) {
    /** With no broker, every satellite in this process, and no orders as yet. */
    public static Setup inMemory() {
      return new Setup(new MemoryTransport(), Set.of(), new ArrayDeque<>(), false);
    }
  }

  private final RunContext context;
  private final Scenario scenario;
  private final TruthModel world;
  private final Setup setup;
  private final Pacer pacer;
  private final Operator operator;

  /** Bases go first, so that a rover's observation can name their corrections. */
  private final List<Peer> basesFirst;

  private final Delivery delivery;
  private int epoch;

  /** The last epoch at which the rig had the broker drop its clients. */
  private int droppedAt = -1;

  /** The session takes the world over, and closes it. */
  public static Session<LinkSource> start(TruthModel world, Setup setup, Outputs outputs) {
    return Session.start(world.scenario, outputs, context -> new LinkSource(context, world, setup));
  }

  /** With no broker, for a scenario that is self-contained. */
  public static Session<LinkSource> inMemory(TruthModel world, Outputs outputs) {
    return start(world, Setup.inMemory(), outputs);
  }

  private LinkSource(RunContext context, TruthModel world, Setup setup) {
    context.onClose(world::close);
    this.context = context;
    this.world = world;
    this.setup = setup;
    scenario = context.scenario;
    pacer = new Pacer(scenario.loop().pace());
    operator =
        new Operator(
            setup.commands,
            pacer,
            world.faults,
            context,
            fault -> fault.kind().target != Fault.Target.SAMPLES);
    context.scores.open(scenario.stations().size());
    Parties parties = parties(world);
    basesFirst =
        parties.devices().stream()
            .sorted(Comparator.comparing(device -> !device.announcement.isBase()))
            .toList();
    delivery =
        new Delivery(
            setup.transport,
            parties,
            Patience.of(scenario.loop(), setup.deviceSeen),
            world.faults,
            scenario.seed(),
            new Delivery.Reporting(
                context.scores, context.log, context.outputs.recorder(), context::isCancelled));
    context.onClose(delivery::close);
    warnOfLateFaults();
    connect();
    context.outputs.progress().begin("run", scenario.epochs());
    context.log.listener().state("running");
  }

  private static Parties parties(TruthModel world) {
    // The one thing not drawn from the seed: it tells this run's messages from those of any other.
    int run = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
    List<Peer> devices = new ArrayList<>();
    Map<Integer, LivePose> vehicles = new HashMap<>();
    for (int id = 0; id < world.scenario.stations().size(); id++) {
      SensorData sensors = world.station(id).switchOnSensors();
      devices.add(
          new Peer(world.scenario, world.station(id).announcement(run), sensors, world.faults));
      LivePose pose = world.station(id).livePose();
      if (pose != null) {
        vehicles.put(id, pose);
      }
    }
    return new Parties(run, devices, world.fleet, vehicles);
  }

  private void warnOfLateFaults() {
    long last = scenario.lastEpochAt();
    for (Fault fault : scenario.faults()) {
      if (fault.at() > last) {
        context
            .outputs
            .progress()
            .warn(
                "a fault begins at "
                    + Durations.format(fault.at())
                    + ", after the last epoch, so it has no effect: "
                    + fault
                    + ". Move it, or lengthen the duration");
      }
    }
  }

  /** Starts the firmware that runs in this process. */
  private void connect() {
    List<Link> links = new ArrayList<>(List.of(delivery.link()));
    List<Integer> prns =
        world.prns().stream().filter(prn -> !setup.externalSatellites.contains(prn)).toList();
    links.add(closedAtEnd(LocalFirmware.satellites(setup.transport, prns, pacer.isPaced())));
    for (int id = 0; id < scenario.stations().size(); id++) {
      Station.Device device = scenario.stations().get(id).device();
      MapTile map = world.station(id).map();
      if (map != null) {
        context.share(id, map);
      }
      if (!device.external()) {
        Nmea nmea = id == 0 ? context.outputs.nmea() : null;
        links.add(
            closedAtEnd(LocalFirmware.receiver(setup.transport, id, device, () -> map, nmea)));
      }
    }
    links.forEach(link -> link.awaitConnected(CONNECT));
  }

  private Link closedAtEnd(Link link) {
    context.onClose(link::close);
    return link;
  }

  @Override
  public boolean step() {
    long now = epoch * scenario.step();
    boolean last = epoch == scenario.epochs() - 1;
    operator.obey(now, delivery::collect);
    boolean onTime = !pacer.isPaced() || epoch == 0 || keepPace(now);
    // In real time the first epoch waits for the device to appear, and the last for its closing
    // answer.
    boolean lockstep = !pacer.isPaced() || epoch == 0 || last;
    if (onTime || lockstep) {
      exchange(now, lockstep);
    } else {
      basesFirst.forEach(device -> context.record(device.id, open(device, true).truth));
    }
    epoch++;
    context.outputs.progress().advance(1);
    if (last) {
      delivery.finish();
    }
    return !last;
  }

  private void exchange(long now, boolean lockstep) {
    world.advanceTo(now, context.log);
    noteFaults(now);
    delivery.advanceTo(now);
    upload(lockstep);
    delivery.uploaded();
    for (Peer device : basesFirst) {
      observe(device, now, lockstep);
    }
    if (lockstep) {
      delivery.awaitAnswers();
    } else {
      delivery.lookAfter();
    }
    if (epoch == 0 && pacer.isPaced()) {
      delivery.warnOfSlowLine(pacer.wallTime(scenario.step()));
      pacer.deadline(0);
    }
  }

  /** Acts on the faults that have begun since the last epoch. */
  private void noteFaults(long now) {
    boolean disconnects = false;
    for (Fault fault : world.faults.begun()) {
      if (fault.kind() == Fault.Kind.DISCONNECT) {
        disconnects = true;
      } else if (!fault.isActive(now)
          && fault.sensor() == null
          && fault.kind().target != Fault.Target.SAMPLES) {
        context.log.warn(
            now,
            "a fault began and ended between two epochs, so it had no effect: "
                + fault
                + ". Lengthen it, or shorten the step");
      }
    }
    if (disconnects) {
      disconnect(now);
    }
  }

  /**
   * Under the checks it is done only on demand, since the protocol does not say how soon a device
   * must be back.
   */
  private void disconnect(long now) {
    boolean wanted =
        !scenario.checks().enabled() || scenario.checks().required().contains(Check.RECONNECTION);
    if (wanted && !delivery.link().canDropClients()) {
      context.log.warn(
          now, "only the embedded broker can drop its clients, so that fault is left out");
      return;
    }
    if (wanted) {
      delivery.link().dropClients();
      droppedAt = epoch;
    }
    context.scores.judge(0).disconnected(wanted);
  }

  /**
   * Waits until the epoch is due. False if the next one is due already: an overrun skips, and never
   * bursts.
   */
  private boolean keepPace(long now) {
    while (true) {
      long next = now;
      for (Peer device : basesFirst) {
        next = Math.min(next, device.nextDue());
      }
      long wait = pacer.deadline(next) - System.nanoTime();
      if (wait > 0) {
        delivery.collect(Math.min(wait, Operator.IDLE));
        operator.obey(now, delivery::collect);
        if (!pacer.isPaced()) {
          return true;
        }
      } else if (next < now) {
        for (Peer device : basesFirst) {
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
        delivery.upload(craft, isExternal(craft) ? null : ArcFit::encode);
      }
    }
    if (lockstep) {
      for (Spacecraft craft : world.fleet) {
        delivery.awaitBroadcast(craft, isExternal(craft));
      }
    }
  }

  private boolean isExternal(Spacecraft craft) {
    return setup.externalSatellites.contains(craft.prn());
  }

  private void observe(Peer device, long now, boolean lockstep) {
    delivery.askForPose(device, epoch == 0 || !pacer.isPaced());
    Scorer.Slot slot = open(device, false);
    device.observation.epoch = epoch;
    device.observation.time = device.announcement.start() + now;
    world.measure(device.id, device.observation, slot.truth);
    context.record(device.id, slot.truth);
    // The first epoch includes the device's start, and one after a drop includes its return.
    slot.timed = epoch > 0 && epoch != droppedAt;
    slot.paced = pacer.isPaced() && epoch > 0;
    slot.deadline = slot.paced ? pacer.deadline(now + scenario.step()) : 0;
    slot.sent = System.nanoTime();
    delivery.release(device, now, lockstep);
    delivery.observe(device, lockstep);
    delivery.release(device, lockstep ? now + scenario.step() - 1 : now, lockstep);
  }

  private Scorer.Slot open(Peer device, boolean skipped) {
    Scorer.Slot slot = context.scores.of(device.id).open();
    slot.truth.epoch = epoch;
    slot.truth.skipped = skipped;
    return slot;
  }

  @Override
  public long elapsed() {
    return world.now();
  }

  @Override
  public RunEnd end() {
    return world.end();
  }
}
