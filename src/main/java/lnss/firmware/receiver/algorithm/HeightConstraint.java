package lnss.firmware.receiver.algorithm;

import static java.util.Objects.requireNonNull;

import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import org.jspecify.annotations.Nullable;

/** The map as a pseudo-measurement: the user's height minus the map's height there is zero. */
public final class HeightConstraint {
  /**
   * The error of the map's slope between the estimate and the user is taken as this constant plus
   * half of the slope.
   */
  private static final double SLOPE_ERROR = 0.1;

  /** A height is used if its sigma is within this many metres, or this many sigmas of a range. */
  private static final double USEFUL = 100;

  private static final double USEFUL_RATIO = 10;

  /** The least sigma of the climb, in m/s, as when a vehicle rocks. */
  private static final double LEAST_CLIMB = 0.1;

  /** The sigma of the ground's slope where there is no map. */
  private static final double UNKNOWN_SLOPE = 0.2;

  /** Without a map, the height may change by its sigma in this many seconds. */
  private static final double CLIMB_TIME = 30;

  private static final double MOST_FEEDBACK = 0.7;
  private static final double RIVAL_SIGMAS = 3;
  private static final double RIVAL_MISFIT = 25;
  private static final double RELIEF = 20_000;

  private final double[] gain = new double[4];
  private final double[] probe = new double[3];
  private final double[] slope = new double[3];

  /**
   * The gradient of height above the map, in ME axes: the up vector minus the terrain's gradient.
   */
  public final double[] normal = new double[3];

  /** The map's height minus the estimate's height, in metres. */
  public double residual;

  /** Variance of the map's height, in m². */
  public double variance;

  /** The assumed error of the map's slope, in metres per metre. */
  public double slopeError;

  /** Whether the height came from a terrain map, and not from the announcement's single height. */
  public boolean mapped;

  /**
   * Whether the height is good enough to use. The DOP counts it as one more range, so a far worse
   * one would make a useless fix look available.
   */
  public boolean isUseful(Measurements in) {
    HeightMap map = in.heightMap;

    double sigma =
        map != null && !Double.isNaN(map.height(in.approximatePosition, slope))
            ? map.sigma()
            : in.mapHeightSigma;
    double variances = 0;
    for (int i = 0; i < in.count; i++) {
      variances += in.signals[i].rangeVariance();
    }
    return sigma <= USEFUL || sigma * sigma * in.count < USEFUL_RATIO * USEFUL_RATIO * variances;
  }

  /** The sigma of the rate of height above the map, in m/s, for a user at that speed. */
  double climbSigma(double speed) {
    return Math.max(
        LEAST_CLIMB,
        Math.max(
            (mapped ? slopeError : UNKNOWN_SLOPE) * speed,
            mapped ? 0 : Math.sqrt(variance) / CLIMB_TIME));
  }

  public void linearise(Measurements in, double[] position) {
    linearise(in.heightMap, in.mapHeight, in.mapHeightSigma, position);
  }

  /** The same for any map. Off the map, the ground is level at that height, with that sigma. */
  public void linearise(
      @Nullable HeightMap map, double level, double levelSigma, double[] position) {
    double radius = Math.sqrt(LocalAxes.dot(position, position));
    double height = map == null ? Double.NaN : map.height(position, normal);
    mapped = !Double.isNaN(height);
    slopeError = mapped ? SLOPE_ERROR + Math.sqrt(LocalAxes.dot(normal, normal)) / 2 : 0;
    for (int i = 0; i < 3; i++) {
      normal[i] = position[i] / radius - (mapped ? normal[i] : 0);
    }
    residual = Measurements.MOON_RADIUS + (mapped ? height : level) - radius;
    double sigma = map != null && mapped ? map.sigma() : levelSigma;
    variance = sigma * sigma;
  }

  /**
   * Inflates the covariance of a fix made with the last linearisation. A height error moves the fix
   * sideways onto terrain of a different height, which feeds back into the error. Returns false if
   * that feedback could diverge, or if the pseudoranges also fit another place on the map.
   */
  boolean settle(Measurements in, double misfit, Solution out) {
    double[] p = out.covariance;
    for (int row = 0; row < 4; row++) {
      gain[row] =
          (p[4 * row] * normal[0] + p[4 * row + 1] * normal[1] + p[4 * row + 2] * normal[2])
              / variance;
    }
    double up =
        LocalAxes.dot(gain, out.position) / Math.sqrt(LocalAxes.dot(out.position, out.position));
    double sideways = Math.sqrt(Math.max(0, LocalAxes.dot(gain, gain) - up * up));
    double feedback = slopeError * sideways;
    // The fix is off to the side anyway, where the ground's height is known only as well as its
    // slope.
    double vertical =
        LocalAxes.project(out.position, p, out.position)
            / LocalAxes.dot(out.position, out.position);
    double aside = Math.max(0, p[0] + p[5] + p[10] - vertical - sideways * sideways * variance);
    double widened =
        (variance + slopeError * slopeError * aside) / ((1 - feedback) * (1 - feedback));
    for (int i = 0; i < 16; i++) {
      p[i] += (widened - variance) * gain[i / 4] * gain[i % 4];
    }
    return feedback < MOST_FEEDBACK
        && !hasRival(
            requireNonNull(in.heightMap), out.position, Math.sqrt(widened), sideways, misfit);
  }

  /**
   * Searches for a second solution along the line on which the fix moves as the assumed height
   * changes, as far as the pseudoranges allow.
   */
  private boolean hasRival(
      HeightMap map, double[] position, double sigma, double sideways, double misfit) {
    double share = LocalAxes.dot(gain, normal);
    // The solution from pseudoranges alone may lie √χ² sigmas from this fix, and a second solution
    // may lie beyond it.
    double sigmas = Math.sqrt(misfit) + Math.sqrt(misfit + RIVAL_MISFIT);
    double reach =
        Math.min(
            RELIEF / share, sigmas * Math.sqrt(variance / (share * Math.max(1e-12, 1 - share))));
    double stride = Math.max(sigma, map.spacing() / (2 * sideways));
    for (int sign = -1; sign <= 1; sign += 2) {
      for (double offset = 2 * RIVAL_SIGMAS * sigma; offset < reach; offset += stride) {
        for (int i = 0; i < 3; i++) {
          probe[i] = position[i] + sign * offset * gain[i];
        }
        double above =
            Math.sqrt(LocalAxes.dot(probe, probe))
                - Measurements.MOON_RADIUS
                - map.height(probe, slope);
        if (Double.isNaN(above)) {
          break;
        }
        if (sign * above < RIVAL_SIGMAS * Math.sqrt(variance) * share) {
          return true;
        }
      }
    }
    return false;
  }
}
