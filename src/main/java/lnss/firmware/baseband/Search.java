package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;

/**
 * Schedules the acquisition of the satellites that are not being tracked, one PRN after another.
 * Its state is the current pass, the current PRN, and a budget of FFTs. The passes repeat in this
 * order:
 *
 * <pre>{@code
 * pass    symbols summed   Doppler range
 * quick    8 (16 ms)       full
 * deep    48 (96 ms)       ±8 kHz
 * quick    8               wide
 * deep    48               full; wide from the second round
 *
 * budget ← budget + searchRate · 2 ms · (1 if urgent, else 0.08)    in each code period
 * }</pre>
 *
 * <p>{@link SearchRange} has the ranges. A hot start puts a quick and a deep pass before these, of
 * the satellites that it expects and near their predicted Doppler. A quick pass is made up to twice
 * more if its signals fail to lock, since {@link CodeRates} can tell why from a second sighting.
 *
 * <p>A peak over 4.7σ in {@link DopplerSweep} is a candidate. It goes to its channel only if a
 * second sweep, of new samples and three bins to each side, exceeds 5.2σ. The search is urgent
 * during that confirmation, with fewer than four signals locked, and soon after a signal is gained
 * or lost.
 *
 * <p>The schedule and thresholds are this project's own.
 */
final class Search {
  /** Receives the search's results. */
  interface Listener {
    /** {@code expected} is true if the signal lies where a hot start has predicted it. */
    void found(Channel channel, Detection detection, boolean expected);

    /** A pass has ended. Returns whether the same pass is to be made again. */
    boolean passEnded();
  }

  /** The numbers of symbols summed noncoherently. */
  private static final int QUICK = 8;

  private static final int DEEP = Snapshot.MAX_BLOCKS;

  private static final double CANDIDATE_SIGMAS = 4.7;
  private static final double CONFIRMED_SIGMAS = 5.2;

  /** The threshold at the end of a short file, where no samples are left to confirm a peak. */
  private static final double FINAL_SIGMAS = 6;

  /** The bins to each side in a confirmation, since the Doppler may change during a sweep. */
  private static final int CONFIRMING_REACH = 3;

  /** The fraction of its FFT budget that the search uses when it is not urgent. */
  private static final double LEISURE = 0.08;

  private static final int MOST_REVISITS = 2;

  private enum State {
    CHOOSING,
    SWEEPING,
    CONFIRMING
  }

  private final Channel[] channels;
  private final Tuning tuning;
  private final Probe probe;
  private final Snapshot snapshot;
  private final DopplerSweep sweep;
  private final SearchRange range;
  private final Listener listener;
  private State state = State.CHOOSING;

  /** The passes of a hot start have negative numbers. */
  private long passes;

  /** For each channel, the Doppler that a hot start predicts; NaN if it expects no signal. */
  private double[] expected = {};

  /**
   * The search is urgent until this pass, because when one signal appears or disappears, others may
   * have done so too.
   */
  private long calmFrom = 2;

  /** For each channel, whether this pass has found it; and how often the pass was made again. */
  private final boolean[] sighted;

  private int revisits;
  private int index = -1;
  private boolean triedAll;
  private double budget;

  Search(Channel[] channels, SampleSums sums, Tuning tuning, Listener listener, Probe probe) {
    this.listener = listener;
    range = new SearchRange(tuning);
    this.channels = channels;
    sighted = new boolean[channels.length];
    this.tuning = tuning;
    this.probe = probe;
    snapshot = new Snapshot(sums, tuning);
    sweep = new DopplerSweep(snapshot, tuning);
  }

  /** Returns the number of signals that are expected. */
  int expect(double[] dopplers) {
    expected = dopplers;
    passes = -2;
    return (int) Arrays.stream(dopplers).filter(Double::isFinite).count();
  }

  void hurry() {
    calmFrom = Math.max(0, passes) + 2;
  }

  void startOver() {
    beginPass(0);
    hurry();
    index = -1;
    state = State.CHOOSING;
  }

  /** The signals have been moved down by that many hertz, and then perhaps mirrored. */
  void retuned(double hertz, boolean mirrored) {
    range.retuned(hertz, mirrored);
    startOver();
  }

  /** Advances the search. Call it once in each code period, with the number of locked signals. */
  void step(int tracked) {
    if (state == State.CHOOSING && !choose(tracked)) {
      return;
    }
    if (!snapshot.fill()) {
      return;
    }
    boolean urgent = tracked < 4 || passes < calmFrom || state == State.CONFIRMING;
    for (budget += tuning.searchRate() * Afs.PERIOD * (urgent ? 1 : LEISURE);
        budget >= 1;
        budget--) {
      if (!sweep.step()) {
        conclude();
        return;
      }
    }
  }

  private void beginPass(long number) {
    passes = number;
    revisits = 0;
    Arrays.fill(sighted, false);
  }

  private boolean isWorthRevisiting(int tracked) {
    int failed = 0;
    for (int k = 0; k < channels.length; k++) {
      failed += sighted[k] && channels[k].isWanted() ? 1 : 0;
    }
    return passes % 2 == 0
        && tracked < CodeRates.FEWEST
        && failed >= CodeRates.FEWEST
        && revisits++ < MOST_REVISITS;
  }

  private boolean choose(int tracked) {
    do {
      index++;
    } while (index < channels.length
        && (!channels[index].isWanted() || (passes < 0 && Double.isNaN(expected[index]))));
    if (index == channels.length) {
      index = -1;
      triedAll |= passes >= 0;
      if (passes < 0 || !(listener.passEnded() || isWorthRevisiting(tracked))) {
        beginPass(passes + 1);
      }
      return false;
    }
    int symbols = passes % 2 == 0 ? QUICK : DEEP;
    if (passes < 0) {
      range.surround(expected[index]);
    } else {
      range.choose(
          passes % 4 == 1
              ? SearchRange.Width.NARROW
              : passes == 0 || passes == 3 ? SearchRange.Width.FULL : SearchRange.Width.WIDE,
          channels);
    }
    snapshot.begin(symbols);
    sweep.load(channels[index].codes.data());
    sweep.begin(range.lowest, range.highest, symbols);
    state = State.SWEEPING;
    return true;
  }

  private void conclude() {
    if (state == State.SWEEPING && sweep.exceeds(CANDIDATE_SIGMAS)) {
      int symbols = Math.min(Snapshot.MAX_BLOCKS, 2 * snapshot.blocks);
      snapshot.begin(symbols);
      range.narrowTo(sweep.bestBin, CONFIRMING_REACH);
      sweep.begin(range.lowest, range.highest, symbols);
      state = State.CONFIRMING;
      return;
    }
    if (state == State.CONFIRMING
        && sweep.exceeds(CONFIRMED_SIGMAS)
        && channels[index].isWanted()) {
      Detection detection = sweep.detection(channels[index].prn);
      probe.found(detection);
      sighted[index] = true;
      range.found(detection.doppler());
      listener.found(channels[index], detection, passes < 0);
    }
    state = State.CHOOSING;
  }

  /** If the samples end before every PRN has been tried, tries the rest on the last snapshot. */
  void finish() {
    for (int k = Math.max(0, state == State.CHOOSING ? index + 1 : index);
        k < channels.length && !triedAll && snapshot.blocks > 0;
        k++) {
      sweep.load(channels[k].codes.data());
      range.choose(SearchRange.Width.FULL, channels);
      sweep.begin(range.lowest, range.highest, Math.min(snapshot.blocks, QUICK));
      for (boolean more = channels[k].isWanted(); more; ) {
        more = sweep.step();
      }
      if (sweep.exceeds(FINAL_SIGMAS)) {
        probe.found(sweep.detection(channels[k].prn));
      }
    }
  }
}
