package lnss.firmware.baseband;

/**
 * Decides whether the front end's band is too narrow for the pilot's code. A filter flattens the
 * pilot's correlation peak, and one that follows the converter can split it into several that lie a
 * sample apart. The two components are sent with equal power, and the data is five times narrower.
 * So with their powers P and D in the prompts of all channels, each as a share of its window's
 * total so that a step of the gain cannot dominate:
 *
 * <pre>{@code
 * narrow if  Σ (0.64 D − P) > 5σ
 * }</pre>
 *
 * <p>A somewhat wider band still lowers the slope of the pilot's discriminator. So while the same
 * test passes with 0.9, that slope is taken to be (Σ P / Σ D)². This is empirical, from bands of
 * 4.9 to 10 MHz.
 *
 * <p>The first test holds for a band of under about 5 MHz. The decision is final, and is the same
 * for all channels, since a filter may delay the two components differently. The test is this
 * project's own.
 */
final class Band {
  private static final double LEAST_RATIO = 0.64;
  private static final double SHARP_RATIO = 0.9;
  private static final double SIGMAS = 5;

  /** The share of the sums that is kept from one window of any channel to the next. */
  private static final double KEPT = 0.995;

  /** No decision rests on fewer windows. */
  private static final int FEWEST = 10;

  /**
   * Off its peak a pilot is weak in any band, so a window with a greater (L − E) / 2P is left out.
   */
  private static final double CENTRED = 0.08;

  /** One channel's sums over a window of its lock detector. */
  static final class Window {
    private double pilot;
    private double lateLessEarly;
    private double dataInPhase;
    private double dataQuadrature;

    /** The pilot's correlations are without its overlay code. */
    void add(double prompt, double itsLateLessEarly, double dataI, double dataQ) {
      pilot += prompt;
      lateLessEarly += itsLateLessEarly;
      dataInPhase += dataI * dataI;
      dataQuadrature += dataQ * dataQ;
    }

    void clear() {
      pilot = 0;
      lateLessEarly = 0;
      dataInPhase = 0;
      dataQuadrature = 0;
    }
  }

  boolean narrow;

  /** Of the pilot's discriminator, relative to that in a wide band. */
  double slope = 1;

  private double dataSum;
  private double pilotSum;
  private double variance;
  private int windows;

  /** Takes a window in which the channel was locked. */
  void add(Window window) {
    if (!(Math.abs(window.lateLessEarly) < 2 * CENTRED * window.pilot)) {
      return;
    }
    double noise = window.dataQuadrature / LockDetector.WINDOW;
    double data = window.dataInPhase / LockDetector.WINDOW - noise;
    double pilot = window.pilot / LockDetector.WINDOW;
    double total = noise + Math.abs(data) + pilot * pilot;
    dataSum = KEPT * dataSum + data / total;
    pilotSum = KEPT * pilotSum + pilot * pilot / total;
    variance = KEPT * KEPT * variance + 4 * noise / total / LockDetector.WINDOW;
    windows = Math.min(FEWEST, windows + 1);
    narrow |= isUnder(LEAST_RATIO);
    double ratio = !narrow && isUnder(SHARP_RATIO) ? pilotSum / dataSum : 1;
    slope = ratio * ratio;
  }

  private boolean isUnder(double ratio) {
    return windows == FEWEST && ratio * dataSum - pilotSum > SIGMAS * Math.sqrt(variance);
  }
}
