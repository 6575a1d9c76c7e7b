package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * The correlators, discriminators and tracking loops of one signal. The pilot drives the loops, and
 * the data component gives the symbols. Its state is the two loop filters, the lock detector, the
 * PLL's current bandwidth B (Hz), and the coherent sums of the pilot's prompt (I, Q) and of its
 * in-phase late minus early correlation (L − E).
 *
 * <p>After n periods, which last T seconds, with the pilot's amplitude A and an early-to-late
 * spacing of d chips:
 *
 * <pre>{@code
 * M = max(n A, √(I² + Q²) / 2)
 * phase error = Q / M          radians, to the CarrierLoop
 * code error  = (L − E) / 2M   chips, to the CodeLoop, with variance d / (4 T C/N0)
 * }</pre>
 *
 * <p>Before frame sync the PLL is a Costas loop, with B at least 18 Hz. After it, the overlay code
 * is wiped off, and 1/B grows by 0.08 s each second until B reaches its setting.
 *
 * <p>Source of the Costas loop and the coherent early-late discriminator: Kaplan and Hegarty
 * (2006), Understanding GPS: Principles and Applications, 2nd ed. The normalisation and the
 * bandwidth schedule are this project's own.
 */
final class Tracking {
  /** Noise bandwidth of the PLL before frame sync, Hz. */
  private static final double FIRST_PLL_BANDWIDTH = 18;

  /** Noise bandwidth of the DLL before frame sync, Hz. */
  private static final double FIRST_DLL_BANDWIDTH = 1;

  /** The growth of the PLL's inverse bandwidth after frame sync, in seconds per second. */
  private static final double NARROWING = 0.08;

  /** Sigma of the code phase after pull-in, in chips. */
  private static final double FIRST_SIGMA = 0.2;

  final CarrierLoop carrier = new CarrierLoop();
  final DataCode dataCode;
  final LockDetector detector = new LockDetector();

  /** The last period's prompt correlations, each rotated so that its signal lies on I. */
  double pilotI;

  double pilotQ;
  double dataI;
  double dataQ;
  private final CodeLoop pilotCode = new CodeLoop();
  private final double grain;
  private final Band band;
  private final Band.Window window = new Band.Window();
  private final Nco nco;
  private final Tuning tuning;
  private double lateLessEarly;
  private double sumI;
  private double sumQ;
  private double sumLateLessEarly;
  private int count;
  private double bandwidth;

  Tracking(Nco nco, Band band) {
    this.band = band;
    dataCode = new DataCode(nco);
    this.nco = nco;
    tuning = nco.tuning;
    grain = tuning.grain();
  }

  void start(PullIn found) {
    carrier.start(nco.frequency);
    pilotCode.start(FIRST_SIGMA);
    dataCode.running = false;
    dataCode.offset = 0;
    window.clear();
    bandwidth = Math.max(FIRST_PLL_BANDWIDTH, tuning.pllBandwidth());
    detector.start(found.amplitude, found.variance);
    clear();
  }

  /** The DLL that gives the pseudorange. */
  CodeLoop code() {
    return dataCode.running ? dataCode.loop : pilotCode;
  }

  /** Whether that DLL is the one that all channels use. */
  boolean isRanging() {
    return dataCode.running == band.narrow;
  }

  private void clear() {
    sumI = 0;
    sumQ = 0;
    sumLateLessEarly = 0;
    count = 0;
  }

  void correlate(Correlator correlator, Replica data, Replica pilot) {
    double half = tuning.spacing() * tuning.samplesAChip() / 2;
    correlator.correlateAround(pilot, nco, half);
    lateLessEarly = correlator.lateLessEarly;
    pilotI = correlator.imaginary;
    pilotQ = -correlator.real;
    correlator.correlate(data, nco, dataCode.offset, 0);
    dataI = correlator.real;
    dataQ = correlator.imaginary;
    if (dataCode.running) {
      dataCode.add(correlator, data, dataI, dataQ);
    }
  }

  /** Half the log-likelihood ratio of a prompt's sign. */
  double soft(double inPhase) {
    return inPhase * detector.amplitude / detector.variance;
  }

  /**
   * Updates the loops before frame sync: a Costas loop on both components, with soft decisions for
   * their unknown signs.
   */
  void steerBlind() {
    double pilotSign = Math.max(-1, Math.min(1, soft(pilotI)));
    double dataSign = Math.max(-1, Math.min(1, soft(dataI)));
    sumI = (pilotSign * pilotI + dataSign * dataI) / 2;
    sumQ = (pilotSign * pilotQ + dataSign * dataQ) / 2;
    sumLateLessEarly = pilotSign * lateLessEarly;
    count = 1;
    close(FIRST_DLL_BANDWIDTH);
  }

  /**
   * Updates the loops after frame sync, as a pure PLL; {@code level} is this period's overlay chip,
   * ±1. Returns true if the lock detector has a new result.
   */
  boolean steer(int level) {
    sumI += level * pilotI;
    sumQ += level * pilotQ;
    sumLateLessEarly += level * lateLessEarly;
    // A loop that is narrowed abruptly keeps the wide loop's errors, and rings for seconds.
    bandwidth = Math.max(tuning.pllBandwidth(), 1 / (1 / bandwidth + NARROWING * Afs.PERIOD));
    if (++count == tuning.periods()
        || (count + 1) * bandwidth
            > Math.max(tuning.periods() * tuning.pllBandwidth(), 2 * FIRST_PLL_BANDWIDTH)) {
      close(tuning.dllBandwidth());
    }
    window.add(level * pilotI, level * lateLessEarly, dataI, dataQ);
    boolean ended = detector.add(level * pilotI, level * pilotQ);
    if (ended) {
      endWindow();
    }
    return ended;
  }

  private void endWindow() {
    detector.locked &= dataCode.isWithinReach();
    if (detector.locked) {
      band.add(window);
      pilotCode.review(grain);
      dataCode.loop.review(grain);
    }
    window.clear();
    if (!isRanging()) {
      dataCode.start();
    }
  }

  /**
   * Current noise bandwidth of the PLL, Hz. It exceeds the design bandwidth, because the loop is
   * updated only once in each integration.
   */
  double noiseBandwidth() {
    return bandwidth / (1 - 2 * tuning.pllBandwidth() * tuning.periods() * Afs.PERIOD);
  }

  private void close(double dllBandwidth) {
    double seconds = count * Afs.PERIOD;
    // A sudden rise in signal power must not raise the loop gains before the lock detector has
    // measured it.
    double size = Math.max(count * detector.amplitude, Math.sqrt(sumI * sumI + sumQ * sumQ) / 2);
    double noise = tuning.spacing() / (4 * detector.carrierToNoise() * seconds);
    pilotCode.slope = band.slope;
    double samples =
        tuning.samplesAChip()
            * pilotCode.update(sumLateLessEarly / (2 * size), noise, dllBandwidth, seconds);
    nco.advance(samples);
    dataCode.offset -= dataCode.running ? samples : 0;
    nco.frequency = carrier.update(sumQ / size, bandwidth, seconds);
    clear();
  }
}
