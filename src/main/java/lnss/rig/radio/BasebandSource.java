package lnss.rig.radio;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import lnss.board.baseband.BasebandLog;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.wire.MessageType;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.link.Transport;
import lnss.radio.SampleDecoder;
import lnss.rig.EpochSource;
import lnss.rig.Operator;
import lnss.rig.OperatorCommand;
import lnss.rig.Outputs;
import lnss.rig.RunContext;
import lnss.rig.Session;
import lnss.rig.score.RunEnd;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import org.jspecify.annotations.Nullable;

/**
 * The closed loop through samples. Each station's receiver gets nothing but its own samples, what
 * an operator would key in, and what the other stations pass on: ephemerides and corrections.
 */
public final class BasebandSource implements EpochSource {
  /** A base and its rovers take samples by turns, so an epoch must not be shorter than a turn. */
  private static final long SHORTEST_SHARED_STEP = 20_000_000;

  /**
   * How the run is made.
   *
   * @param hot whether each receiver starts with the ephemerides, its place and the time
   * @param commands the operator's
   * @param poses the transport of the user's live poses; null if the user has none
   */
  public record Setup(
      Transmission transmission,
      Tuning tuning,
      boolean hot,
      Queue<OperatorCommand> commands,
      @Nullable Transport poses) {
    /** With no operator and no live poses. */
    public Setup(Transmission transmission, Tuning tuning, boolean hot) {
      this(transmission, tuning, hot, new ArrayDeque<>(), null);
    }
  }

  private final TruthModel world;
  private final List<SoftwareStation> stations = new ArrayList<>();

  /** Bases go first, so that a rover has the corrections of its own epoch. */
  private final List<SoftwareStation> basesFirst;

  private final List<SampleDecoder> decoders;
  private final RadioWorld radio;
  private final SampleStream stream;
  private final Operator operator;

  /** While the operator steps, the run goes on until the user has answered so many epochs. */
  private int steppingTo;

  /** The session takes the world over, and closes it. */
  public static Session<BasebandSource> start(TruthModel world, Setup setup, Outputs outputs) {
    return Session.start(
        world.scenario, outputs, context -> new BasebandSource(context, world, setup));
  }

  private BasebandSource(RunContext context, TruthModel world, Setup setup) {
    context.onClose(world::close);
    this.world = world;
    int count = context.scenario.stations().size();
    context.scores.open(count);
    for (int id = 0; id < count; id++) {
      stations.add(new SoftwareStation(context, world, id, setup.tuning, this::passOn));
    }
    basesFirst =
        stations.stream().sorted(Comparator.comparing(each -> !each.keyedIn.isBase())).toList();
    decoders =
        Stream.generate(() -> new SampleDecoder(setup.transmission.sampling().format()))
            .limit(count)
            .toList();
    radio =
        new RadioWorld(
            context,
            world,
            count,
            setup.transmission,
            setup.poses,
            (id, truth, signals) -> stations.get(id).expect(truth, signals));
    stream = new SampleStream(context, radio, setup.transmission, "run");
    if (setup.hot) {
      stations.forEach(each -> each.baseband.aid(radio.hotStart(each.id)));
    }
    operator =
        new Operator(
            setup.commands,
            stream.pacer,
            world.faults,
            context,
            fault -> fault.kind().target == Fault.Target.SIGNAL);
    context.log.listener().state("running");
  }

  /** Refuses what needs a broker, or what the receivers could not agree on. */
  public static void check(Scenario scenario, Transmission transmission, boolean hot) {
    if (scenario.stations().stream().anyMatch(station -> station.device().external())) {
      throw new BadInput(
          "--baseband runs built-in receivers. Take out receiver.external; for a device, use lnss iq and lnss score.");
    }
    if (scenario.checks().enabled()) {
      throw new BadInput(
          "[checks] hold a device to the MQTT protocol, which --baseband does not use. Take them out, and use [limits].");
    }
    boolean several = scenario.stations().size() > 1;
    if (transmission.layout() == Subframe2.Layout.KEPLER && (several || hot)) {
      throw new BadInput(
          "each frame of --ephemeris kepler has new elements, which can be neither stored for a hot start nor shared among stations. Use --ephemeris lnss.");
    }
    if (several && scenario.step() < SHORTEST_SHARED_STEP) {
      throw new BadInput(
          "with several stations, --baseband needs a step of at least "
              + Durations.format(SHORTEST_SHARED_STEP)
              + ". Lengthen it.");
    }
  }

  private void passOn(MessageType type, int id, byte[] bytes, int length) {
    for (SoftwareStation station : stations) {
      if (type == MessageType.EPHEMERIS || station.id != id) {
        station.navigation.accept(type, id, bytes, length);
      }
    }
  }

  /** What the user's receiver has found; empty unless the run writes files. */
  public Optional<BasebandLog> findings() {
    return Optional.ofNullable(stations.get(0).findings);
  }

  @Override
  public boolean step() {
    obey();
    if (stream.next(this::receive)) {
      return true;
    }
    for (SoftwareStation station : basesFirst) {
      // A run of no duration has one epoch, and no samples.
      station.baseband.accept(new short[0], 0);
      station.baseband.finish();
    }
    return false;
  }

  private void receive(byte[][] bytes, int samples) {
    for (SoftwareStation station : basesFirst) {
      station.baseband.accept(decoders.get(station.id).decode(bytes[station.id], samples), samples);
    }
  }

  private void obey() {
    int answered = stations.get(0).answered();
    if (answered >= steppingTo) {
      operator.obey(radio.ahead(), LockSupport::parkNanos);
      steppingTo = operator.isPaused() ? answered + 1 : 0;
    }
  }

  @Override
  public long elapsed() {
    return stream.elapsed();
  }

  @Override
  public RunEnd end() {
    return world.end();
  }
}
