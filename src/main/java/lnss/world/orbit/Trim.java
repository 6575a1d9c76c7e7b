package lnss.world.orbit;

import lnss.io.BadInput;
import lnss.io.Numbers;

/**
 * Equal osculating semi-major axes give unequal mean ones, so satellites drift out of formation.
 * The trim shifts each first value until the mean is the one that was asked for.
 *
 * <p>Source: Kang, Jeong, Park, Song and Kee (2025), Design of Navigation Satellite Constellation
 * for Lunar South Pole PNT.
 */
public final class Trim {
  /** A last correction below this, in metres, leaves the mean within about one metre. */
  private static final double SETTLED = 50;

  private static final double SAMPLE_SPACING = 300;

  private Trim() {}

  static Satellite.Keplerian apply(
      Satellite.Keplerian satellite, Environment environment, double window) {
    try {
      environment.sky().requireCoverage(window);
    } catch (BadInput e) {
      throw new BadInput(
          "the trim flies "
              + Numbers.fixed(window / 86_400, 1)
              + " days: "
              + e.getMessage()
              + " Or set constellation.trim = false.");
    }
    double target = satellite.elements().a();
    Satellite.Keplerian trimmed = satellite;
    // The mean follows the first value almost one for one, so each pass gains over two digits.
    for (int pass = 0; pass < 8; pass++) {
      double excess = meanAxis(trimmed, environment, window) - target;
      trimmed = trimmed.withA(trimmed.elements().a() - excess);
      if (Math.abs(excess) < SETTLED) {
        return trimmed;
      }
      if (!(Math.abs(excess) < 0.1 * target)) {
        break;
      }
    }
    throw new OrbitLost(
        "the orbit of satellite "
            + satellite.prn()
            + " is too unsteady to trim. Lower the inclination, raise the perilune, or set constellation.trim = false.");
  }

  /** The time average of the osculating semi-major axis. */
  public static double meanAxis(Satellite satellite, Environment environment, double window) {
    Orbit orbit = environment.fly(satellite, Integrator.FAST, window);
    double[] state = new double[6];
    int samples = (int) Math.ceil(window / SAMPLE_SPACING);
    double sum = 0;
    for (int k = 0; k < samples; k++) {
      orbit.state(window * (k + 0.5) / samples, state);
      sum += Elements.semiMajorAxis(state, environment.gm());
    }
    return sum / samples;
  }
}
