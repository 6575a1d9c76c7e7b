package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.satellite.FrameBuilder;
import lnss.firmware.wire.Port;
import lnss.io.TimeScales;
import lnss.radio.Emitter;
import lnss.radio.Ray;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import lnss.radio.TrueSignal;
import lnss.rig.event.EventLog;
import lnss.rig.truth.TruthModel;
import lnss.rig.truth.Uplink;
import lnss.world.Truth;
import lnss.world.moon.Moon;
import lnss.world.signal.Arrivals;
import org.jspecify.annotations.Nullable;

/** Steps a world once a code period, and gives the rays that reach one station in each. */
final class RadioWorld {
  /** Hears of each epoch, before the block that holds it. */
  interface Epochs {
    void reached(Truth truth, List<TrueSignal> signals);
  }

  private final TruthModel world;
  private final int station;
  private final Sampling sampling;
  private final EventLog log;
  private final Epochs listener;
  private final Arrivals arrivals;
  private final Uplink uplink;
  private final Map<Integer, Emitter> emitters = new HashMap<>();
  private final Set<Integer> silent = new HashSet<>();
  private final long start;
  private long block;
  private int epoch;

  RadioWorld(
      TruthModel world, int station, Transmission transmission, EventLog log, Epochs listener) {
    this.world = world;
    this.station = station;
    this.log = log;
    this.listener = listener;
    sampling = transmission.sampling();
    start = Afs.fromTt(TimeScales.fromUtc(world.scenario.start()));
    arrivals =
        new Arrivals(
            world.fleet,
            world.station(station).path(),
            world.scenario.step(),
            transmission.layout() == Subframe2.Layout.KEPLER);
    Port[] builders = new Port[Afs.MAX_PRN + 1];
    for (int prn : world.prns()) {
      var builder = new FrameBuilder(transmission.layout());
      builders[prn] = builder;
      emitters.put(prn, new Emitter(prn, sampling, builder::frame));
    }
    uplink =
        new Uplink(
            world,
            log.listener(),
            (type, prn, bytes, length) -> builders[prn].accept(type, prn, bytes, length));
  }

  /** Null after the last one. */
  Synthesiser.@Nullable Block next() {
    long now = block * Afs.PERIOD_NANOS;
    long end = Math.min(now + Afs.PERIOD_NANOS, world.scenario.duration());
    reachEpochs(now);
    if (now >= end) {
      return null;
    }
    world.advanceTo(now, log);
    List<Ray> rays = new ArrayList<>();
    for (Arrivals.Arrival arrival : arrivals.at(now / 1e9)) {
      Ray ray = ray(arrival, now);
      if (ray != null) {
        rays.add(ray);
      }
    }
    return new Synthesiser.Block(
        block++, (int) (sampling.before(end) - sampling.before(now)), rays);
  }

  private @Nullable Ray ray(Arrivals.Arrival arrival, long now) {
    Ray ray =
        requireNonNull(emitters.get(arrival.prn()))
            .ray(
                start + now,
                sampling.lag(now, sampling.before(now)),
                arrival.range(),
                arrival.carrierRange(),
                arrival.rate(),
                arrival.carrierToNoise());
    if (ray == null && silent.add(arrival.prn())) {
      log.warn(
          now,
          "satellite "
              + arrival.prn()
              + " is silent, since the kepler layout holds only a healthy and current ellipse");
    }
    return ray;
  }

  private void reachEpochs(long until) {
    for (; epoch < world.scenario.epochs() && epoch * world.scenario.step() <= until; epoch++) {
      long now = epoch * world.scenario.step();
      world.advanceTo(now, log);
      uplink.serve();
      listener.reached(
          world.truth(station, epoch),
          arrivals.at(now / 1e9).stream()
              .filter(arrival -> ray(arrival, now) != null)
              .map(
                  arrival ->
                      new TrueSignal(
                          now,
                          arrival.prn(),
                          arrival.range(),
                          -arrival.rate() * sampling.carrier() / Moon.LIGHT_SPEED,
                          10 * Math.log10(arrival.carrierToNoise()),
                          arrival.carrierRange()))
              .toList());
    }
  }
}
