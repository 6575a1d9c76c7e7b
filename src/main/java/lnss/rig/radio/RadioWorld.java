package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.HotStart;
import lnss.firmware.satellite.FrameBuilder;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Port;
import lnss.io.TimeScales;
import lnss.link.Transport;
import lnss.radio.Block;
import lnss.radio.Emitter;
import lnss.radio.TrueSignal;
import lnss.rig.RunContext;
import lnss.rig.delivery.PoseFeed;
import lnss.rig.event.EventLog;
import lnss.rig.truth.TruthModel;
import lnss.rig.truth.Uplink;
import lnss.world.Truth;
import lnss.world.moon.Moon;
import lnss.world.user.LivePose;
import org.jspecify.annotations.Nullable;

/** Steps a world once a code period, and plans the block of samples of each station in each. */
final class RadioWorld {
  /** Hears of each station's epochs, before the block that holds them. */
  interface Epochs {
    void reached(int station, Truth truth, List<TrueSignal> signals);
  }

  final List<StationSignals> stations = new ArrayList<>();
  private final TruthModel world;
  private final RunContext context;
  private final EventLog log;
  private final Epochs listener;
  private final Uplink uplink;
  private final @Nullable PoseFeed poses;
  private final Set<Integer> silent = new HashSet<>();

  /** What each satellite broadcast at the start, and what each station knew then. */
  private final Map<Integer, byte[]> firstBroadcasts = new TreeMap<>();

  private final List<HotStart> hotStarts = new ArrayList<>();
  private long block;
  private int epoch;

  /**
   * Makes it for the first so many stations.
   *
   * @param transport that of the user's live poses; null if the user has none
   */
  RadioWorld(
      RunContext context,
      TruthModel world,
      int count,
      Transmission transmission,
      @Nullable Transport transport,
      Epochs listener) {
    this.world = world;
    this.context = context;
    this.listener = listener;
    log = context.log;
    Port[] builders = new Port[Afs.MAX_PRN + 1];
    Map<Integer, Emitter.Frames> frames = new TreeMap<>();
    for (int prn : world.prns()) {
      var builder = new FrameBuilder(transmission.layout());
      builders[prn] = builder;
      frames.put(prn, builder::frame);
    }
    long start = Afs.fromTt(TimeScales.fromUtc(world.scenario.start()));
    for (int station = 0; station < count; station++) {
      stations.add(
          new StationSignals(world, station, transmission, frames, start, this::warnOfSilence));
    }
    uplink =
        new Uplink(
            world,
            log.listener(),
            (type, prn, bytes, length) -> {
              builders[prn].accept(type, prn, bytes, length);
              firstBroadcasts.putIfAbsent(prn, Ephemeris.body(bytes));
            });
    poses = transport == null ? null : follow(transport);
  }

  private PoseFeed follow(Transport transport) {
    LivePose pose = requireNonNull(world.station(0).livePose());
    pose.smooth();
    var feed = new PoseFeed(transport, world.scenario, pose, log, context::isCancelled);
    context.onClose(feed::close);
    return feed;
  }

  /** A block for each station; null after the last ones. */
  @Nullable List<Block> next() {
    long now = block * Afs.PERIOD_NANOS;
    long end = Math.min(now + Afs.PERIOD_NANOS, world.scenario.duration());
    reachEpochs(now);
    if (now >= end) {
      return null;
    }
    if (poses != null && world.scenario.loop().pace() > 0) {
      poses.collect(now);
    }
    world.advanceTo(now, log);
    block++;
    return stations.stream().map(station -> station.block(now, end)).toList();
  }

  /** The time of the next block, in nanoseconds. A fault can begin no earlier. */
  long ahead() {
    return block * Afs.PERIOD_NANOS;
  }

  boolean hasLivePoses() {
    return poses != null;
  }

  /** As {@link PoseFeed#drainArrival}. */
  OptionalLong drainPoseArrival() {
    return poses == null ? OptionalLong.empty() : poses.drainArrival();
  }

  /** What a receiver that was running just before the start would have stored. */
  HotStart hotStart(int station) {
    return hotStarts.get(station);
  }

  private void warnOfSilence(int prn) {
    if (silent.add(prn)) {
      log.warn(
          world.now(),
          "satellite "
              + prn
              + " is silent, since the kepler layout holds only a healthy and current ellipse");
    }
  }

  private void reachEpochs(long until) {
    for (; epoch < world.scenario.epochs() && epoch * world.scenario.step() <= until; epoch++) {
      long now = epoch * world.scenario.step();
      if (poses != null) {
        poses.tick(now, epoch == 0 || world.scenario.loop().pace() == 0);
        context.throwIfCancelled();
      }
      world.advanceTo(now, log);
      uplink.serve();
      for (int station = 0; station < stations.size(); station++) {
        List<TrueSignal> signals = stations.get(station).truth(now);
        Truth truth = world.truth(station, epoch);
        if (epoch == 0) {
          hotStarts.add(
              new HotStart(
                  TimeScales.fromUtc(world.scenario.start()),
                  Arrays.copyOf(truth.state, 6),
                  truth.clock[1] / Moon.LIGHT_SPEED,
                  new TreeMap<>(firstBroadcasts)));
        }
        listener.reached(station, truth, signals);
      }
    }
  }
}
