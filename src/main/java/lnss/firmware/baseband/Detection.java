package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;

/**
 * The result of an acquisition: a correlation peak that {@link DopplerSweep} found.
 *
 * @param start the index of the sample at which a code period begins
 * @param doppler the Doppler frequency, Hz
 * @param peak the peak's power divided by the mean power over all code delays
 * @param byDelay the same power ratio for the delay cells around the peak, each {@link #CELL}
 *     seconds wide
 * @param byDoppler the largest power ratio in each Doppler bin. The bins are {@link #BIN} hertz
 *     apart, with 0 Hz in the middle
 */
public record Detection(
    int prn, double start, double doppler, double peak, float[] byDelay, float[] byDoppler) {
  public static final double CELL = Afs.PERIOD / Snapshot.CELLS;
  public static final double BIN = 0.5 / Afs.PERIOD;

  /** The number of bins that reach that many hertz. */
  static int bins(double hertz) {
    return (int) Math.ceil(hertz / BIN);
  }
}
