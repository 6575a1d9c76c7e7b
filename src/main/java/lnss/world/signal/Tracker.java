package lnss.world.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lnss.firmware.wire.Observation;
import lnss.world.Noise;
import lnss.world.Truth;

/** Makes observables of the signals at one antenna, with the noise of its tracking loops. */
public final class Tracker {
  private static final BitSet NONE = new BitSet();

  private final List<Spacecraft> fleet;
  private final SignalPath path;
  private final Noise[] noise;
  private final PhaseLock[] locks;
  private final boolean phases;
  private final int channels;
  private final ReceivedSignal signal = new ReceivedSignal();

  /** Trackers with the same {@code stream} draw the same noise. */
  public Tracker(
      List<Spacecraft> fleet,
      SignalPath path,
      boolean noisy,
      boolean phases,
      int channels,
      long seed,
      int stream) {
    this.channels = channels;
    this.phases = phases;
    locks =
        fleet.stream()
            .map(craft -> new PhaseLock(new Noise(seed, noisy, "phase", stream, craft.prn())))
            .toArray(PhaseLock[]::new);
    this.fleet = fleet;
    this.path = path;
    noise =
        fleet.stream()
            .map(craft -> new Noise(seed, noisy, "tracking", stream, craft.prn()))
            .toArray(Noise[]::new);
  }

  /** Measures at the instant when the receiver's clock reads t. The fleet is at t. */
  public void measure(double t, Observation out, Truth truth) {
    path.antenna.advanceTo(t);
    System.arraycopy(path.antenna.state, 0, truth.state, 0, 6);
    System.arraycopy(path.antenna.axes, 0, truth.axes, 0, 9);
    truth.clock[0] = path.antenna.clockBias;
    truth.clock[1] = path.antenna.clockDrift();
    BitSet untracked = untracked();
    int n = 0;
    for (int k = 0; k < noise.length; k++) {
      if (!path.trace(fleet.get(k), 0, signal)) {
        locks[k].lose();
        continue;
      }
      // Drawn for a lost signal too, so that faults and terrain leave later noise as it was.
      double rangeNoise = noise[k].gaussian();
      double dopplerNoise = noise[k].gaussian();
      if (signal.carrierToNoise < LinkBudget.THRESHOLD || untracked.get(k)) {
        locks[k].lose();
        continue;
      }
      locks[k].measure(t, signal, out.carrier, n);
      out.prn[n] = signal.prn;
      out.issue[n] = fleet.get(k).issue();
      out.cn0[n] = 10 * Math.log10(signal.carrierToNoise);
      out.rangeSigma[n] = LinkBudget.rangeSigma(signal.carrierToNoise);
      out.dopplerSigma[n] = LinkBudget.dopplerSigma(signal.carrierToNoise);
      out.range[n] = signal.pseudorange + signal.codeDelay + out.rangeSigma[n] * rangeNoise;
      out.doppler[n] =
          -signal.pseudorangeRate / LinkBudget.WAVELENGTH + out.dopplerSigma[n] * dopplerNoise;
      truth.prn[n] = signal.prn;
      truth.sky[4 * n] = (float) signal.east;
      truth.sky[4 * n + 1] = (float) signal.north;
      truth.sky[4 * n + 2] = (float) signal.up;
      truth.sky[4 * n + 3] = (float) out.cn0[n];
      n++;
    }
    out.count = n;
    out.carrier.present = phases;
    truth.count = n;
  }

  /**
   * The places in the fleet of the signals that get no channel, since the highest ones have them.
   */
  private BitSet untracked() {
    if (channels >= fleet.size()) {
      return NONE;
    }
    double[] sines = new double[fleet.size()];
    Arrays.setAll(
        sines,
        k ->
            path.trace(fleet.get(k), 0, signal) && signal.carrierToNoise >= LinkBudget.THRESHOLD
                ? signal.up
                : -2);
    var untracked = new BitSet();
    IntStream.range(0, sines.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -sines[k]))
        .skip(channels)
        .forEach(untracked::set);
    return untracked;
  }
}
