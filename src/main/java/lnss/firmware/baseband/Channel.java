package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.SpreadingCodes;

/**
 * The receiver channel of one PRN. It holds the {@link Nco}, the tracking loops, the symbol index
 * within the frame and the frame's soft symbols, and advances one 2 ms code period at a time:
 *
 * <pre>{@code
 * IDLE ─detection─► PULLING_IN ─0.2 s─► SYNCHRONISING ─0.5 s─► TRACKING
 * }</pre>
 *
 * <p>After a loss of lock it repeats the pull-in for about 5 s at the predicted Doppler, and then
 * becomes idle. The prediction uses a Doppler rate g (Hz/s), smoothed over the PLL frequencies f at
 * the ends of the lock detector's windows of W = 0.1 s:
 *
 * <pre>{@code
 * g ← g + 0.1 ((f[k−1] − f[k−2]) / W − g)    after each window k that is locked
 * predicted Doppler = (last trusted f) + g · (time since then)
 * }</pre>
 *
 * <p>The reacquisition method is this project's own.
 */
final class Channel {
  /** The number of pull-in attempts after a loss of lock. Together they take 5 s. */
  private static final int RETRIES = 25;

  /** The chips of the pilot beyond a code period that any correlator may need. */
  static final double REACH = PullIn.TAPS * PullIn.TAP_CHIPS;

  /** Receives a channel's events. */
  interface Listener {
    void synchronised(Channel channel);

    /**
     * Reports that a frame's symbols are complete. {@code followed} is true if the channel has had
     * frame sync since the start of that frame.
     */
    void frameEnded(Channel channel, boolean followed);

    void lost(Channel channel);
  }

  /** Where the signal was at the start of a code period. The time is NaN if there is no mark. */
  static final class Mark {
    /**
     * In seconds from the first sample, and the time of transmission from the start of its frame.
     */
    double time = Double.NaN;

    double intoFrame;

    /** The Doppler frequency and its rate, in Hz and Hz/s. */
    double frequency;

    double trend;
  }

  private enum State {
    IDLE,
    PULLING_IN,
    SYNCHRONISING,
    TRACKING
  }

  final int prn;
  final SpreadingCodes codes;
  final Nco nco;
  final Tracking tracking;

  /** The soft symbols of the current frame. A symbol that was not received is 0, an erasure. */
  final float[] symbols = new float[Afs.FRAME_SYMBOLS];

  /** The index within the frame of the code period at which the NCO stands. */
  int place;

  /** When tracking began, in seconds from the first sample. */
  double lockedAt;

  /** The end of the last window that was followed by another in lock. */
  final Mark trusted = new Mark();

  private final Replica data;
  private final Replica pilot;
  private final SampleSums sums;
  private final Correlator correlator;
  private final PullIn pullIn = new PullIn();
  private final FrameSync sync = new FrameSync();
  private final Listener listener;
  private final Probe probe;
  private State state = State.IDLE;
  private boolean framed;
  private boolean followed;
  private int retries;

  /** The PLL's frequency at the end of the latest locked window, Hz. */
  private double lastFrequency;

  /** The last trusted frequency, from one window earlier, Hz. It is extrapolated in an outage. */
  private double soundFrequency;

  /** The time and the place at the end of the latest locked window; NaN before the first. */
  private double lastTime = Double.NaN;

  private int lastPlace;

  /** Smoothed Doppler rate, Hz/s. */
  private double trend;

  Channel(int prn, SampleSums sums, Tuning tuning, Band band, Listener listener, Probe probe) {
    this.prn = prn;
    this.sums = sums;
    this.listener = listener;
    this.probe = probe;
    codes = SpreadingCodes.of(prn);
    data = Replica.of(codes.data());
    pilot = Replica.of(codes.pilot());
    correlator = new Correlator(sums);
    nco = new Nco(tuning);
    tracking = new Tracking(nco, band);
  }

  /** Whether the search should look for this PRN. */
  boolean isWanted() {
    return state == State.IDLE || (state == State.PULLING_IN && retries > 0);
  }

  /** Whether it is tracking, and no frame has ended since it began to. */
  boolean awaitsItsFirstFrame() {
    return state == State.TRACKING && !followed;
  }

  boolean isLocked() {
    return state == State.TRACKING && tracking.detector.locked;
  }

  void start(Detection found) {
    if (state == State.IDLE) {
      nco.whole = sums.count;
    }
    nco.frequency = found.doppler();
    nco.advance(Math.IEEEremainder(nco.until(found.start()), nco.length()));
    retries = 0;
    trend = 0;
    pullIn();
  }

  /** Gives up the signal, which the search must find again. */
  void stop() {
    trusted.time = Double.NaN;
    retries = 0;
    retry();
  }

  /** Erases the symbols so far, which may belong to another frame than those that follow. */
  void forgetFrame() {
    Arrays.fill(symbols, 0);
    followed = false;
  }

  private void pullIn() {
    pullIn.reset();
    state = State.PULLING_IN;
  }

  /** Processes every code period whose samples have all arrived. */
  void catchUp() {
    double reach = REACH * nco.tuning.samplesAChip() + 2;
    while (state != State.IDLE && nco.until((double) sums.count) > nco.length() + reach) {
      int current = place;
      place = (place + 1) % Afs.FRAME_SYMBOLS;
      switch (state) {
        case PULLING_IN -> refine();
        case SYNCHRONISING -> synchronise();
        default -> track(current);
      }
      if (framed && place == 0) {
        listener.frameEnded(this, followed);
        Arrays.fill(symbols, 0);
        followed = true;
      }
    }
  }

  private void refine() {
    boolean enough = pullIn.add(correlator, data, pilot, nco);
    nco.advance(nco.length());
    nco.frequency += trend * Afs.PERIOD;
    soundFrequency += trend * Afs.PERIOD;
    if (enough && pullIn.settle(nco)) {
      tracking.start(pullIn);
      sync.reset();
      state = State.SYNCHRONISING;
    } else if (enough) {
      retry();
    }
    probe.finished(BasebandStage.PULL_IN);
  }

  private void retry() {
    if (retries > 0) {
      retries--;
      nco.frequency = soundFrequency;
      pullIn();
    } else {
      state = State.IDLE;
      framed = false;
    }
  }

  private void synchronise() {
    tracking.correlate(correlator, data, pilot);
    nco.advance(nco.length());
    tracking.steerBlind();
    soundFrequency += trend * Afs.PERIOD;
    boolean enough = sync.add(tracking.pilotI, tracking.soft(tracking.dataI));
    if (enough && sync.find(codes.overlay())) {
      beginTracking();
    } else if (enough) {
      retry();
    }
    probe.finished(BasebandStage.PULL_IN);
  }

  private void beginTracking() {
    if (!framed || place != sync.next) {
      forgetFrame();
    }
    framed = true;
    place = sync.next;
    sync.recall(symbols);
    nco.phase += sync.sign < 0 ? 0.5 : 0;
    lastFrequency = tracking.carrier.frequency;
    soundFrequency = lastFrequency;
    trend = tracking.carrier.rate;
    tracking.carrier.wander.restart(trend);
    lockedAt = nco.time();
    lastTime = Double.NaN;
    state = State.TRACKING;
    listener.synchronised(this);
  }

  private void track(int current) {
    tracking.correlate(correlator, data, pilot);
    probe.finished(BasebandStage.CORRELATE);
    nco.advance(nco.length());
    symbols[current] = (float) tracking.soft(tracking.dataI);
    double sigma = Math.sqrt(tracking.detector.variance);
    probe.prompt(prn, tracking.dataI / sigma, tracking.dataQ / sigma);
    if (tracking.steer(1 - 2 * codes.overlay()[current])) {
      judge();
    }
    probe.finished(BasebandStage.LOOPS);
  }

  /**
   * Acts on the lock detector's result. The PLL may have tracked noise during part of the last
   * locked window, so reacquisition starts from the frequency of the window before it.
   */
  private void judge() {
    double window = LockDetector.WINDOW * Afs.PERIOD;
    if (tracking.detector.locked) {
      trend += 0.1 * ((lastFrequency - soundFrequency) / window - trend);
      soundFrequency = lastFrequency;
      lastFrequency = tracking.carrier.frequency;
      mark();
    } else {
      soundFrequency += 2 * window * trend;
      retries = RETRIES;
      retry();
      listener.lost(this);
    }
  }

  private void mark() {
    if (!Double.isNaN(lastTime)) {
      trusted.time = lastTime;
      trusted.intoFrame = lastPlace * Afs.PERIOD;
      trusted.frequency = soundFrequency;
      trusted.trend = trend;
    }
    lastTime = nco.time();
    lastPlace = place;
  }

  /**
   * From the next sample on, every signal lies that many hertz lower. The carrier phase no longer
   * continues the last.
   */
  void retune(double hertz) {
    nco.phase += hertz * nco.until((double) sums.count) / nco.tuning.sampleRate();
    nco.frequency -= hertz;
    tracking.carrier.frequency -= hertz;
    lastFrequency -= hertz;
    soundFrequency -= hertz;
    trusted.time = Double.NaN;
    lockedAt = nco.time();
  }
}
