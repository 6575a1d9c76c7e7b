package lnss.firmware.baseband;

/**
 * The spectra of a short stretch of samples, computed once for all the Doppler bins of a sweep. The
 * samples are summed into cells y, 4096 in each code period. Its state is up to 48 blocks:
 *
 * <pre>{@code
 * X[m] = FFT of the 8192 cells from y[4096 m] on
 * }</pre>
 *
 * <p>Each block spans two code periods and overlaps the next by one, so it contains one whole data
 * symbol at any code delay. Its FFT bins are 250 Hz apart. {@link DopplerSweep} gives the method
 * that uses the blocks, and its source.
 */
final class Snapshot {
  /** The number of cells in one code period: about two for each chip of the data code. */
  static final int CELLS = Fft.POINTS / 2;

  static final int POINTS = Fft.POINTS;
  static final int MAX_BLOCKS = 48;

  /** The spectrum of each block, as {@link Fft#store} writes it. */
  final float[][] spectra = new float[MAX_BLOCKS][2 * POINTS];

  final double samplesACell;
  long first;
  int blocks;
  private final SampleSums sums;

  /** The sums of the cells of the last two periods, as {@link SampleSums} packs them. */
  private final long[] window = new long[POINTS];

  private final Fft fft = new Fft();
  private int wanted;
  private int periods;

  Snapshot(SampleSums sums, Tuning tuning) {
    this.sums = sums;
    samplesACell = tuning.samplesAPeriod() / CELLS;
  }

  void begin(int count) {
    first = sums.count;
    wanted = count;
    periods = 0;
    blocks = 0;
  }

  /** Transforms the samples that have arrived. Returns true when all the blocks are ready. */
  boolean fill() {
    for (; blocks < wanted && edge((periods + 1) * CELLS) <= sums.count; periods++) {
      System.arraycopy(window, CELLS, window, 0, CELLS);
      for (int k = 0, cell = periods * CELLS; k < CELLS; k++, cell++) {
        window[CELLS + k] = sums.before(edge(cell + 1)) - sums.before(edge(cell));
      }
      if (periods > 0) {
        for (int k = 0; k < POINTS; k++) {
          fft.set(k, SampleSums.inPhase(window[k]), SampleSums.quadrature(window[k]));
        }
        fft.transform();
        fft.store(spectra[blocks++]);
      }
    }
    return blocks == wanted;
  }

  private long edge(int cell) {
    return first + (long) Math.ceil(cell * samplesACell);
  }
}
