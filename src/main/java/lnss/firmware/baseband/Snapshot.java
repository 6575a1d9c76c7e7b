package lnss.firmware.baseband;

import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;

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
  static final int CELLS = 4096;

  static final int POINTS = 2 * CELLS;
  static final int MAX_BLOCKS = 48;

  /** For each block, the real parts of its spectrum and then the imaginary parts. */
  final float[][] spectra = new float[MAX_BLOCKS][2 * POINTS];

  final double samplesACell;
  long first;
  int blocks;
  private final SampleSums sums;
  private final double[][] window = new double[2][POINTS];
  private final double[][] work = new double[2][POINTS];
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
      for (double[] part : window) {
        System.arraycopy(part, CELLS, part, 0, CELLS);
      }
      for (int k = 0, cell = periods * CELLS; k < CELLS; k++, cell++) {
        long sum = sums.before(edge(cell + 1)) - sums.before(edge(cell));
        window[0][CELLS + k] = SampleSums.inPhase(sum);
        window[1][CELLS + k] = SampleSums.quadrature(sum);
      }
      if (periods > 0) {
        System.arraycopy(window[0], 0, work[0], 0, POINTS);
        System.arraycopy(window[1], 0, work[1], 0, POINTS);
        transform(work);
        for (int k = 0; k < 2 * POINTS; k++) {
          spectra[blocks][k] = (float) work[k / POINTS][k % POINTS];
        }
        blocks++;
      }
    }
    return blocks == wanted;
  }

  private long edge(int cell) {
    return first + (long) Math.ceil(cell * samplesACell);
  }

  static void transform(double[][] values) {
    FastFourierTransformer.transformInPlace(
        values, DftNormalization.STANDARD, TransformType.FORWARD);
  }
}
