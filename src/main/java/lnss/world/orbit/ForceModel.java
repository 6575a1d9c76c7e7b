package lnss.world.orbit;

import java.util.Arrays;
import lnss.world.moon.Moon;
import lnss.world.moon.Sky;
import lnss.world.moon.Vectors;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.jspecify.annotations.Nullable;

/**
 * The acceleration of one satellite, in MCI. It keeps scratch space, so it serves one thread.
 *
 * <p>Source: Montenbruck and Gill (2000), Satellite Orbits: Models, Methods and Applications.
 */
final class ForceModel implements OrdinaryDifferentialEquation {
  private static final double ASTRONOMICAL_UNIT = 149_597_870_700.0;
  private static final double PRESSURE_AT_1_AU = 4.56e-6;

  final double gm;
  private final Sky sky;
  private final Forces forces;
  private final @Nullable Harmonics harmonics;
  private final double radiation;
  private final double[] earth = new double[3];
  private final double[] sun = new double[3];
  private final double[] axes = new double[9];
  private final double[] field = new double[3];
  private final double[] extra = new double[3];
  private final double[] lost = new double[3];

  ForceModel(Environment environment, boolean trimmedHarmonics) {
    sky = environment.sky();
    forces = environment.forces();
    gm = environment.gravity().gm();
    harmonics =
        forces.degree() < 2
            ? null
            : new Harmonics(
                environment.gravity(), forces.degree(), forces.order(), trimmedHarmonics);
    radiation = PRESSURE_AT_1_AU * ASTRONOMICAL_UNIT * ASTRONOMICAL_UNIT * forces.radiation();
  }

  @Override
  public int getDimension() {
    return 6;
  }

  @Override
  public double[] computeDerivatives(double t, double[] state) {
    sunlitPerturbation(t, state, extra);
    if (isNearShadow(state, 0)) {
      shadowLoss(t, state, lost);
      for (int i = 0; i < 3; i++) {
        extra[i] += lost[i];
      }
    }
    double r = Vectors.norm(state);
    double pull = -gm / (r * r * r);
    return new double[] {
      state[3],
      state[4],
      state[5],
      pull * state[0] + extra[0],
      pull * state[1] + extra[1],
      pull * state[2] + extra[2]
    };
  }

  /** All but the central attraction, as if nothing cast a shadow. This part is smooth. */
  void sunlitPerturbation(double t, double[] r, double[] out) {
    out[0] = 0;
    out[1] = 0;
    out[2] = 0;
    if (harmonics != null) {
      double[] m = axes;
      sky.toPrincipalAxes(t, m);
      harmonics.acceleration(
          m[0] * r[0] + m[1] * r[1] + m[2] * r[2],
          m[3] * r[0] + m[4] * r[1] + m[5] * r[2],
          m[6] * r[0] + m[7] * r[1] + m[8] * r[2],
          field);
      for (int i = 0; i < 3; i++) {
        out[i] = m[i] * field[0] + m[i + 3] * field[1] + m[i + 6] * field[2];
      }
    }
    if (forces.earth() || radiation > 0) {
      sky.earth(t, earth);
    }
    if (forces.earth()) {
      attract(earth, Moon.EARTH_GM, Moon.EARTH_GM, r, out);
    }
    if (forces.sun() || radiation > 0) {
      sky.sun(t, sun);
      double attraction = forces.sun() ? Moon.SUN_GM : 0;
      // Radiation pressure also falls with the square of distance, but does not move the Moon.
      attract(sun, attraction - radiation, attraction, r, out);
    }
  }

  /** Uses the Sun and the Earth of the last perturbation. */
  boolean isNearShadow(double[] r, double margin) {
    return radiation > 0 && Shadow.isNear(r, sun, earth, margin);
  }

  /**
   * What shadows take from {@link #sunlitPerturbation}. Returns the dark share of the Sun's disc.
   */
  double shadowLoss(double t, double[] r, double[] out) {
    sky.earth(t, earth);
    sky.sun(t, sun);
    double dark = 1 - Shadow.sunlight(r, sun, earth);
    Arrays.fill(out, 0);
    attract(sun, dark * radiation, 0, r, out);
    return dark;
  }

  /** No edge of a penumbra is reached sooner than this. */
  double secondsToShadowEdge(double t, double[] r) {
    if (radiation == 0) {
      return Double.POSITIVE_INFINITY;
    }
    sky.earth(t, earth);
    sky.sun(t, sun);
    return Shadow.secondsToEdge(r, sun, earth, gm);
  }

  /** Adds a body's pull on the satellite, less its pull on the Moon. */
  private static void attract(
      double[] body, double gmOnSatellite, double gmOnMoon, double[] r, double[] out) {
    double x = body[0] - r[0];
    double y = body[1] - r[1];
    double z = body[2] - r[2];
    double near = x * x + y * y + z * z;
    double far = Vectors.dot(body, body);
    double direct = gmOnSatellite / (near * Math.sqrt(near));
    double indirect = gmOnMoon / (far * Math.sqrt(far));
    out[0] += direct * x - indirect * body[0];
    out[1] += direct * y - indirect * body[1];
    out[2] += direct * z - indirect * body[2];
  }
}
