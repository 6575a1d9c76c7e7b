package lnss.world.signal;

/**
 * One ray reflected from level regolith below the antenna. Its lag is twice the height times the
 * sine of the elevation, so its phase turns as a satellite climbs: for a standing antenna, once in
 * some minutes.
 */
public final class GroundReflection implements SignalEffect {
  private static final double PERMITTIVITY = 3;

  /**
   * In metres: the ground's roughness, and the height and length of the swells that a rover drives
   * over.
   */
  private static final double ROUGHNESS = 0.01;

  private static final double SWELL = 0.05;
  private static final double SWELL_LENGTH = 20;

  /**
   * The antenna's amplitude from below falls by e in these radians for the direct hand, and is this
   * for the other.
   */
  private static final double ROLL_OFF = 0.35;

  private static final double OTHER_HAND = 0.3;

  /** Faster than this, in m/s, the user is in flight, with no ground near. */
  private static final double FLYING = 30;

  private final double height;

  public GroundReflection(double height) {
    this.height = height;
  }

  @Override
  public void apply(ReceivedSignal signal, Antenna antenna) {
    double[] at = antenna.state;
    double sin = signal.up;
    if (sin <= 0 || at[3] * at[3] + at[4] * at[4] + at[5] * at[5] > FLYING * FLYING) {
      return;
    }
    double wave = 2 * Math.PI / SWELL_LENGTH;
    double lag =
        2
            * sin
            * Math.max(
                0,
                height
                    + SWELL
                        * (StrictMath.sin(wave * (at[0] + 0.6 * at[2]))
                            + StrictMath.sin(0.73 * wave * (at[1] - 0.8 * at[2]))));
    double ratio = amplitude(sin);
    if (signal.separatesRays) {
      signal.reflection = ratio;
      signal.reflectionLag = lag;
      return;
    }
    double angle = 2 * Math.PI * lag / LinkBudget.WAVELENGTH;
    double inPhase = ratio * StrictMath.cos(angle);
    double power = 1 + 2 * inPhase + ratio * ratio;
    // The lag is a small part of a chip, where an early-minus-late loop settles on this weighted
    // mean.
    signal.codeDelay += lag * (inPhase + ratio * ratio) / power;
    signal.carrierDelay +=
        LinkBudget.WAVELENGTH
            / (2 * Math.PI)
            * StrictMath.atan2(ratio * StrictMath.sin(angle), 1 + inPhase);
    signal.carrierToNoise *= power;
  }

  /**
   * Of the reflection to the direct ray: Fresnel's coefficients for each hand, the antenna, and
   * Rayleigh's loss.
   */
  static double amplitude(double sin) {
    double root = Math.sqrt(PERMITTIVITY - 1 + sin * sin);
    double horizontal = (sin - root) / (sin + root);
    double vertical = (PERMITTIVITY * sin - root) / (PERMITTIVITY * sin + root);
    double rough = 2 * Math.PI * ROUGHNESS * sin / LinkBudget.WAVELENGTH;
    return ((vertical + horizontal) * StrictMath.exp(-StrictMath.asin(sin) / ROLL_OFF)
            + (vertical - horizontal) * OTHER_HAND)
        / 2
        * StrictMath.exp(-2 * rough * rough);
  }
}
