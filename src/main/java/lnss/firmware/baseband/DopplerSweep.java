package lnss.firmware.baseband;

import java.util.Arrays;

/**
 * The search for one data code: all delays at once by FFT, and one Doppler bin after another, with
 * the power of several symbols added up. It goes one FFT at a time.
 *
 * <p>Source: van Nee and Coenen (1991), New Fast GPS Code-Acquisition Technique Using FFT,
 * Electronics Letters 27(2).
 */
final class DopplerSweep {
  private static final int CELLS = Snapshot.CELLS;
  private static final int POINTS = Snapshot.POINTS;
  private static final int SHOWN = 24;

  int bestBin;
  private final Snapshot snapshot;
  private final Tuning tuning;
  private final double[][] code = new double[2][POINTS];
  private final double[][] work = new double[2][POINTS];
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
    byDoppler = new float[2 * (int) Math.ceil(tuning.maxDoppler() / Detection.BIN) + 1];
  }

  int widest() {
    return byDoppler.length / 2;
  }

  void load(byte[] chips) {
    Arrays.fill(code[1], 0);
    for (int k = 0; k < POINTS; k++) {
      code[0][k] = k < CELLS ? 1 - 2 * chips[(2 * k + 1) * chips.length / POINTS] : 0;
    }
    Snapshot.transform(code);
    Arrays.fill(byDoppler, Float.NaN);
  }

  void begin(int middleBin, int reach, int symbols) {
    blocks = symbols;
    bin = Math.max(-widest(), middleBin - reach);
    lastBin = Math.min(widest(), middleBin + reach);
    block = 0;
    best = 0;
    Arrays.fill(power, 0);
  }

  /** False once there is no more to do. */
  boolean step() {
    // A bin is a shift of the spectrum. Taken of the conjugate, a forward transform is the inverse.
    float[] spectrum = snapshot.spectra[block];
    for (int k = 0; k < POINTS; k++) {
      double real = spectrum[(k + bin) & (POINTS - 1)];
      double imaginary = spectrum[POINTS + ((k + bin) & (POINTS - 1))];
      work[0][k] = real * code[0][k] + imaginary * code[1][k];
      work[1][k] = real * code[1][k] - imaginary * code[0][k];
    }
    Snapshot.transform(work);
    // Doppler brings each period a little earlier than the last.
    int drift = (int) Math.round(block * CELLS * (bin * Detection.BIN) / tuning.carrier());
    for (int k = 0; k < CELLS; k++) {
      power[(k + drift) & (CELLS - 1)] += work[0][k] * work[0][k] + work[1][k] * work[1][k];
    }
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

  /** Whether the peak is as rare in noise as that many sigmas, by Wilson and Hilferty's cube. */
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
    return new Detection(
        prn,
        (double) snapshot.first + cell * snapshot.samplesACell,
        (bestBin + between) * Detection.BIN,
        best,
        byDelay.clone(),
        byDoppler.clone());
  }
}
