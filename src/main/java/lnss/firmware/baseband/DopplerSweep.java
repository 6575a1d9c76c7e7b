package lnss.firmware.baseband;

import java.util.Arrays;

/**
 * Parallel code phase acquisition of one data code. It tests all code delays at once by FFT, one
 * 250 Hz Doppler bin at a time, and does one FFT in each step. Its state is the power in each of
 * the current bin's 4096 delay cells, and the best peak so far.
 *
 * <p>With X[m] the spectrum of block m of the {@link Snapshot}, C the spectrum of the zero-padded
 * code, and M blocks summed noncoherently:
 *
 * <pre>{@code
 * power(delay, bin) = Σ |IFFT(X[m](k) · conj C(k − bin))|²    summed over m
 * statistic         = peak power / mean power over all delays
 * threshold(z)      = (1 − 1 / (9 M) + z / (3 √M))³
 * }</pre>
 *
 * <p>Each block is shifted by the code Doppler before it is added. For noise alone, the power in a
 * cell is χ² with 2M degrees of freedom, and exceeds the threshold as rarely as a normal variable
 * exceeds z sigmas.
 *
 * <p>Source: van Nee and Coenen (1991), New Fast GPS Code-Acquisition Technique Using FFT,
 * Electronics Letters 27(2). The threshold is from Wilson and Hilferty (1931), The Distribution of
 * Chi-Square, Proceedings of the National Academy of Sciences 17(12).
 */
final class DopplerSweep {
  private static final int CELLS = Snapshot.CELLS;
  private static final int POINTS = Snapshot.POINTS;
  private static final int SHOWN = 24;

  int bestBin;
  private final Snapshot snapshot;
  private final Tuning tuning;
  private final Fft code = new Fft();
  private final Fft work = new Fft();
  private final double[] power = new double[CELLS];
  private final float[] byDelay = new float[2 * SHOWN + 1];
  private final float[] byDoppler;
  private int blocks;
  private int bin;
  private int lastBin;
  private int block;
  private int bestCell;
  private double best;

  DopplerSweep(Snapshot snapshot, Tuning tuning) {
    this.snapshot = snapshot;
    this.tuning = tuning;
    byDoppler =
        new float[2 * Detection.bins(tuning.maxDoppler() + SearchRange.oscillator(tuning)) + 1];
  }

  private int widest() {
    return byDoppler.length / 2;
  }

  void load(byte[] chips) {
    for (int k = 0; k < POINTS; k++) {
      code.set(k, k < CELLS ? 1 - 2 * chips[(2 * k + 1) * chips.length / POINTS] : 0, 0);
    }
    code.transform();
    Arrays.fill(byDoppler, Float.NaN);
  }

  void begin(int lowestBin, int highestBin, int symbols) {
    blocks = symbols;
    bin = Math.max(-widest(), lowestBin);
    lastBin = Math.min(widest(), highestBin);
    block = 0;
    best = 0;
    Arrays.fill(power, 0);
  }

  /** Correlates one block in one Doppler bin. Returns false when the sweep is complete. */
  boolean step() {
    if (block == 0) {
      // A Doppler bin is a circular shift of the code's spectrum.
      code.setShifted(bin);
    }
    // The forward FFT of the conjugate product has the same power as the inverse FFT, up to a
    // constant factor.
    work.setProduct(snapshot.spectra[block], code);
    work.transform();
    // With positive Doppler, each code period starts slightly earlier than the last.
    int drift = (int) Math.round(block * CELLS * (bin * Detection.BIN) / tuning.carrier());
    work.addPowers(power, drift);
    if (++block == blocks) {
      closeBin();
    }
    return bin <= lastBin;
  }

  private void closeBin() {
    double mean = 0;
    int top = 0;
    for (int k = 0; k < CELLS; k++) {
      mean += power[k] / CELLS;
      top = power[k] > power[top] ? k : top;
    }
    byDoppler[widest() + bin] = (float) (power[top] / mean);
    if (power[top] / mean > best) {
      best = power[top] / mean;
      bestBin = bin;
      bestCell = top;
      for (int k = 0; k < byDelay.length; k++) {
        byDelay[k] = (float) (power[(top + k - SHOWN) & (CELLS - 1)] / mean);
      }
    }
    Arrays.fill(power, 0);
    block = 0;
    bin++;
  }

  /** Whether the best peak exceeds the threshold for z = {@code sigmas}. */
  boolean exceeds(double sigmas) {
    double root = 1 - 1.0 / (9 * blocks) + sigmas / (3 * Math.sqrt(blocks));
    return best > root * root * root;
  }

  Detection detection(int prn) {
    double cell =
        bestCell + Peaks.ofTriangle(byDelay[SHOWN - 1] - 1, best - 1, byDelay[SHOWN + 1] - 1);
    int at = widest() + bestBin;
    double between =
        Math.abs(bestBin) == widest()
            ? 0
            : Peaks.ofSinc(byDoppler[at - 1] - 1, best - 1, byDoppler[at + 1] - 1);
    int usual = Detection.bins(tuning.maxDoppler());
    int shown = Math.abs(bestBin) <= usual ? usual : widest();
    return new Detection(
        prn,
        (double) snapshot.first + cell * snapshot.samplesACell,
        (bestBin + between) * Detection.BIN,
        best,
        byDelay.clone(),
        Arrays.copyOfRange(byDoppler, widest() - shown, widest() + shown + 1));
  }
}
