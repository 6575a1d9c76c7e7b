package lnss.world;

import lnss.world.moon.Moon;

/**
 * The size of each error source; docs/models.md gives the reasons for the defaults.
 *
 * @param orbitSigma of the predicted position, on each axis, in metres
 * @param clockSigma of the predicted clock, in metres
 * @param correlationTime of both, in seconds
 * @param accuracyFactor the accuracy that a broadcast states, over its true one
 * @param fixedCn0 of every signal in dB-Hz, in place of the link budget; NaN for none
 */
public record ErrorBudget(
    boolean enabled,
    double orbitSigma,
    double clockSigma,
    double correlationTime,
    double eirpDbw,
    double noiseTemperature,
    Allan satelliteClock,
    Allan receiverClock,
    Broadcast broadcast,
    double accuracyFactor,
    boolean multipath,
    double fixedCn0) {
  /** Whether the ranges have errors of prediction or multipath, which last for many epochs. */
  public boolean haveLastingParts() {
    return enabled && (orbitSigma + clockSigma > 0 || multipath);
  }

  /** How the errors of an upload arise. */
  public enum Broadcast {
    CHORDS,
    FLOWN
  }

  /** A clock whose Allan variance at τ seconds is white²/τ + walk²·τ. */
  public record Allan(double white, double walk) {
    /** Of its bias that many seconds after the bias and drift were known, in m². */
    public double variance(double seconds) {
      return Moon.LIGHT_SPEED
          * Moon.LIGHT_SPEED
          * seconds
          * (white * white + walk * walk * seconds * seconds);
    }
  }
}
