package lnss.radio;

/**
 * One interfering signal at the antenna. Times are in seconds on the front end's clock, which also
 * counts dropped samples.
 *
 * @param power its power while it is on, divided by the noise density (J/N0), Hz
 * @param offset the middle of its band, from the carrier, Hz
 * @param bandwidth the sweep of a chirp or the band of noise, Hz; 0 for a tone
 * @param repeat the sweeps or pulses in each second
 * @param duty the share of each repetition for which it is on
 * @param noise whether it is Gaussian noise, and not a carrier
 */
public record Interferer(
    double power,
    double offset,
    double bandwidth,
    double repeat,
    double duty,
    boolean noise,
    double from,
    double until) {
  /** How far its band reaches from the carrier, Hz. */
  double reach() {
    return Math.abs(offset) + bandwidth / 2;
  }

  /** The share of a span of time that lies between its start and its end. */
  double shareOf(double start, double span) {
    return Math.max(0, Math.min(until, start + span) - Math.max(from, start)) / span;
  }
}
