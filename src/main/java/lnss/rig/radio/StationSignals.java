package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import lnss.firmware.afs.Subframe2;
import lnss.radio.Block;
import lnss.radio.Chain;
import lnss.radio.Emitter;
import lnss.radio.FrontEnd;
import lnss.radio.Interferer;
import lnss.radio.Ray;
import lnss.radio.Sampling;
import lnss.radio.TrueSignal;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.moon.Moon;
import lnss.world.signal.Arrivals;
import org.jspecify.annotations.Nullable;

/**
 * Turns the signals at one station's antenna into blocks for its chain. Only the user has the
 * scenario's front end and its faults of samples.
 */
final class StationSignals {
  /** It sets the noise of each station's stream apart from the others'. */
  private static final long STREAM_STRIDE = 0x9E37_79B9_7F4AL;

  final Chain chain;
  private final Sampling sampling;
  private final Faults flaws;
  private final Arrivals arrivals;
  private final Map<Integer, Emitter> emitters = new HashMap<>();
  private final long start;
  private final IntConsumer silent;

  /**
   * Make it before the world first moves.
   *
   * @param frames of each PRN
   * @param start the clock's reading at the first sample, in nanoseconds since week 0
   * @param silent is told the PRN of each signal that arrives without a frame
   */
  StationSignals(
      TruthModel world,
      int station,
      Transmission transmission,
      Map<Integer, Emitter.Frames> frames,
      long start,
      IntConsumer silent) {
    this.start = start;
    this.silent = silent;
    Scenario scenario = world.scenario;
    sampling = transmission.sampling();
    flaws = station == 0 ? world.faults : new Faults(List.of());
    FrontEnd frontEnd = station == 0 ? scenario.frontEnd() : FrontEnd.IDEAL;
    chain =
        new Chain(
            sampling,
            frontEnd,
            flaws.timeline().stream()
                .filter(fault -> fault.kind().quantity == Fault.Quantity.INTERFERENCE)
                .map(fault -> interferer(fault, frontEnd.oscillatorPpm() / 1e6))
                .toList(),
            transmission.noisy(),
            scenario.seed() + STREAM_STRIDE * scenario.stations().get(station).stream());
    arrivals =
        new Arrivals(
            world.fleet,
            world.station(station).path(),
            flaws,
            scenario.step(),
            transmission.layout() == Subframe2.Layout.KEPLER,
            frontEnd.oscillatorPpm() / 1e6);
    frames.forEach((prn, own) -> emitters.put(prn, new Emitter(prn, chain, own)));
  }

  /** An oscillator that runs fast by that share moves it as it does the signals. */
  private Interferer interferer(Fault fault, double oscillator) {
    long end = fault.at() + fault.duration();
    return new Interferer(
        StrictMath.pow(10, fault.size() / 10),
        (fault.detail(Fault.Quantity.OFFSET, 0) - oscillator * sampling.carrier())
            / (1 + oscillator),
        fault.detail(Fault.Quantity.BANDWIDTH, 0),
        fault.detail(Fault.Quantity.REPETITION, 0),
        fault.detail(Fault.Quantity.DUTY, 1),
        fault.kind() == Fault.Kind.NOISE,
        fault.at() / 1e9 + flaws.droppedBy(fault.at()),
        end / 1e9 + flaws.droppedBy(end));
  }

  /** The block from one instant to another, in nanoseconds. The world is at the first. */
  Block block(long now, long end) {
    List<Ray> rays = new ArrayList<>();
    for (Arrivals.Arrival arrival : arrivals.at(now / 1e9)) {
      Ray direct = ray(arrival, now);
      if (direct != null) {
        rays.add(direct);
        for (Arrivals.Echo echo : arrival.echoes()) {
          Ray second = ray(arrival.along(echo, Moon.LIGHT_SPEED / sampling.carrier()), now);
          if (second != null) {
            rays.add(second);
          }
        }
      }
    }
    long first = sampling.before(now);
    return chain.plan(
        (int) (sampling.before(end) - first),
        (double) first / sampling.rate() + flaws.dropped(),
        rays);
  }

  private @Nullable Ray ray(Arrivals.Arrival arrival, long now) {
    Ray ray =
        requireNonNull(emitters.get(arrival.prn()))
            .ray(
                start + now,
                sampling.lag(now, sampling.before(now)) - chain.lead(),
                arrival.range(),
                arrival.carrierRange(),
                arrival.rate(),
                arrival.carrierToNoise());
    if (ray == null) {
      silent.accept(arrival.prn());
    }
    return ray;
  }

  /** The direct rays at an epoch, at which the world is. */
  List<TrueSignal> truth(long now) {
    return arrivals.at(now / 1e9).stream()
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
        .toList();
  }
}
