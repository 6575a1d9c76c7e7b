package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * A second DLL, on the data code, which gives the pseudorange in a {@link Band} that is too narrow
 * for the pilot's. The pilot's DLL goes on, only to keep its prompt on a peak for the PLL. So this
 * one's state is an offset from the NCO. With the prompt I, an early-to-late spacing of d chips and
 * a noise variance σ², over n periods:
 *
 * <pre>{@code
 * code error = Σ sign(I) (L − E) / 2 Σ |I|    chips of the data, with variance n d σ² / 2 (Σ |I|)²
 * }</pre>
 *
 * <p>The arrangement is this project's own.
 */
final class DataCode {
  /** The d. A filter of 1.5 MHz or more leaves the discriminator its gain at this spacing. */
  private static final double SPACING = 0.7;

  /** The chips of the pilot in one of the data. */
  private static final double CHIP = (double) Afs.PILOT_CHIPS / Afs.DATA_CHIPS;

  /** The sigma of the offset at the start, in chips of the pilot. */
  private static final double FIRST_SIGMA = 1;

  /** The periods in one update, over which the amplitude is measured too. */
  private static final int PERIODS = 10;

  /** In chips of the pilot. */
  final CodeLoop loop = new CodeLoop();

  /** The samples by which the data's code period begins after the NCO's. */
  double offset;

  boolean running;

  private final Nco nco;
  private double lateLessEarly;
  private double amplitude;
  private double noise;
  private int count;
  private int noises;

  DataCode(Nco nco) {
    this.nco = nco;
  }

  void start() {
    loop.start(FIRST_SIGMA);
    running = true;
    offset = 0;
    noises = 0;
    clear();
  }

  /** Takes one period, whose prompt has been correlated at the offset. */
  void add(Correlator correlator, Replica data, double inPhase, double quadrature) {
    double half = SPACING * CHIP * nco.tuning.samplesAChip() / 2;
    correlator.correlate(data, nco, offset + half, 0);
    double late = correlator.real;
    correlator.correlate(data, nco, offset - half, 0);
    lateLessEarly += Math.signum(inPhase) * (late - correlator.real);
    amplitude += Math.abs(inPhase);
    noises = Math.min(5 * LockDetector.WINDOW, noises + 1);
    noise += (quadrature * quadrature - noise) / noises;
    if (++count == PERIODS) {
      close();
    }
  }

  private void close() {
    if (amplitude > 0) {
      double variance = CHIP * CHIP * PERIODS * SPACING * noise / (2 * amplitude * amplitude);
      offset +=
          nco.tuning.samplesAChip()
              * loop.update(
                  CHIP * lateLessEarly / (2 * amplitude),
                  variance,
                  nco.tuning.dllBandwidth(),
                  PERIODS * Afs.PERIOD);
    }
    clear();
  }

  /** Whether its correlators lie within the samples that a channel waits for. */
  boolean isWithinReach() {
    return Math.abs(offset) < (Channel.REACH - SPACING * CHIP / 2) * nco.tuning.samplesAChip();
  }

  private void clear() {
    lateLessEarly = 0;
    amplitude = 0;
    count = 0;
  }
}
