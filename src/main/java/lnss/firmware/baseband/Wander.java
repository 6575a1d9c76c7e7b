package lnss.firmware.baseband;

/**
 * Measures how far a PLL lags behind a frequency that wanders, as it does with clock noise or jerk.
 * Over each span of 2/ω, it takes the miss m between the loop's frequency and the prediction from
 * the start of that span. With σ the sigma of the frequency under thermal noise alone:
 *
 * <pre>{@code
 * sigma² = max(σ², (mean m² − 3 (2.5 σ)²) / 1.5²)
 * }</pre>
 *
 * <p>In simulations of the loop, the RMS of m was 2.5 times the error that thermal noise caused,
 * and about 1.5 times the error from white frequency noise. The factor 3 keeps chance from raising
 * the sigma, at the price of missing a lag of up to 2.6σ. The method is this project's own.
 */
final class Wander {
  private static final double THERMAL = 2.5;
  private static final double LAGGING = 1.5;
  private static final double MARGIN = 3;

  /** The mean is over about so many spans, and starts as if the first few had had no miss. */
  private static final int MOST_SPANS = 20;

  private static final int FIRST_SPANS = 4;

  /** Of the current span: the rate at its start in Hz/s, its length in 1/ω, and its miss in Hz. */
  private double firstRate;

  private double length;
  private double miss;
  private double meanSquare;
  private int spans;

  /** Forgets the past, such as the pull-in. The rate is the loop's, in Hz/s. */
  void restart(double rate) {
    meanSquare = 0;
    spans = FIRST_SPANS;
    beginSpan(rate);
  }

  /** Takes an update of so many seconds, which has changed the frequency by {@code hertz}. */
  void add(double hertz, double rate, double natural, double seconds) {
    miss += hertz - firstRate * seconds;
    length += natural * seconds;
    if (length >= 2) {
      spans = Math.min(MOST_SPANS, spans + 1);
      meanSquare += (miss * miss - meanSquare) / spans;
      beginSpan(rate);
    }
  }

  private void beginSpan(double rate) {
    firstRate = rate;
    length = 0;
    miss = 0;
  }

  /** Takes σ, and returns the sigma, both in hertz. */
  double widen(double thermal) {
    double excess = meanSquare - MARGIN * THERMAL * THERMAL * thermal * thermal;
    return Math.max(thermal, Math.sqrt(Math.max(0, excess)) / LAGGING);
  }
}
