package lnss.firmware.baseband;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import lnss.firmware.afs.Afs;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * The satellites of a {@link HotStart}. It predicts their Doppler for the search, and tests whether
 * the pseudoranges bear out the stored ephemerides and the receiver's date.
 *
 * <p>The overlay code gives the time only within a frame of 12 s, and a clock that is whole frames
 * off would give a fix that is kilometres off. So the test estimates that time error τ beside the
 * position x and the clock bias b, from a prior on x:
 *
 * <pre>{@code
 * pseudorange = |satellite(t + τ) − x| + b
 * }</pre>
 *
 * <p>It passes if the residuals are as small as their sigmas, and τ is a whole number of frames
 * with a sigma of under a second. A tight prior is tried first, which needs four satellites. If the
 * receiver has moved, a loose one needs five.
 *
 * <p>Source of the fifth state: van Diggelen (2009), A-GPS: Assisted GPS, GNSS, and SBAS, chapter
 * 4. The test is this project's own.
 */
final class StoredSky {
  static final int UNCONFIRMED = Integer.MIN_VALUE;

  private static final double C = Ephemeris.LIGHT_SPEED;

  /** The sigmas of the stored position on each axis, m. */
  private static final double[] PRIORS = {100, 100e3};

  /** The sigma that a pseudorange has at least, m. It covers what the model here leaves out. */
  private static final double LEAST_SIGMA = 5;

  /** The sigma of the time error before the test, and the most that it may have after it, s. */
  private static final double FIRST_TIME_SIGMA = 600;

  private static final double LAST_TIME_SIGMA = 1;

  /** The χ² allowed for each pseudorange. */
  private static final double MISFIT = 4;

  /** The sine of the elevation below which a satellite is not searched for first. */
  private static final double LOWEST = -0.1;

  private static final int ITERATIONS = 5;
  private static final int STATES = 5;
  private static final int BIAS = 3;
  private static final int TIME = 4;

  final HotStart stored;
  private final Map<Integer, Ephemeris> orbits = new TreeMap<>();
  private final double[] satellite = new double[6];
  private final double[] row = new double[STATES];
  private final double[] estimate = new double[STATES];
  private final double[] around = new double[STATES];
  private final double[] gain = new double[STATES];
  private final double[][] covariance = new double[STATES][STATES];

  StoredSky(HotStart stored) {
    this.stored = stored;
    stored
        .ephemerides()
        .forEach(
            (prn, body) ->
                Ephemeris.wrap(prn, 0, body, new Packet())
                    .sendTo((type, id, bytes, length) -> keep(bytes, length)));
  }

  private void keep(byte[] bytes, int length) {
    var in = new Packet();
    var orbit = new Ephemeris();
    if (in.open(MessageType.EPHEMERIS, bytes, length) == null && orbit.read(in)) {
      orbits.put(orbit.prn, orbit);
    }
  }

  private @Nullable Ephemeris orbit(int prn, long time) {
    Ephemeris orbit = orbits.get(prn);
    return orbit != null
            && orbit.health == Ephemeris.HEALTHY
            && orbit.covers(orbit.fromMiddle(time))
        ? orbit
        : null;
  }

  /** The Doppler expected at that time, in hertz; NaN for a satellite that is not expected. */
  double doppler(int prn, long time, double carrier) {
    Ephemeris orbit = orbit(prn, time);
    if (orbit == null) {
      return Double.NaN;
    }
    Arrays.fill(around, 0);
    model(orbit, time, 0);
    double rate = row[TIME];
    double up = 0;
    double radius = 0;
    for (int i = 0; i < 3; i++) {
      rate += row[i] * stored.state()[i + 3];
      up -= row[i] * stored.state()[i];
      radius += stored.state()[i] * stored.state()[i];
    }
    return up > LOWEST * Math.sqrt(radius)
        ? -carrier * (rate / C + stored.oscillator())
        : Double.NaN;
  }

  /** The whole frames by which the receiver's clock is behind, or {@link #UNCONFIRMED}. */
  int test(Observation observation) {
    for (double prior : PRIORS) {
      Arrays.fill(around, 0);
      boolean fits = false;
      for (int pass = 0; pass < ITERATIONS; pass++) {
        fits = solve(observation, prior);
        System.arraycopy(estimate, 0, around, 0, STATES);
      }
      double frames = Math.rint(estimate[TIME] / Afs.FRAME_SECONDS);
      double sigma = Math.sqrt(covariance[TIME][TIME]);
      if (fits
          && sigma < LAST_TIME_SIGMA
          && Math.abs(estimate[TIME] - frames * Afs.FRAME_SECONDS) < 4 * sigma) {
        return (int) frames;
      }
    }
    return UNCONFIRMED;
  }

  /** One pass of sequential least squares, linearised at {@code around}. */
  private boolean solve(Observation observation, double prior) {
    for (int i = 0; i < STATES; i++) {
      Arrays.fill(covariance[i], 0);
      double sigma = i == TIME ? FIRST_TIME_SIGMA : i == BIAS ? 10 * prior + 1e6 : prior;
      covariance[i][i] = sigma * sigma;
      estimate[i] = 0;
    }
    double misfit = 0;
    int used = 0;
    for (int k = 0; k < observation.count; k++) {
      long time = observation.time + Math.round(1e9 * around[TIME]);
      Ephemeris orbit = orbit(observation.prn[k], time);
      if (orbit != null) {
        double residual = observation.range[k] - model(orbit, time, observation.range[k]);
        if (used++ == 0) {
          around[BIAS] += residual;
          estimate[BIAS] = around[BIAS];
          residual = 0;
        }
        double sigma = Math.max(LEAST_SIGMA, Math.max(orbit.accuracy, observation.rangeSigma[k]));
        misfit += update(residual, 2 * sigma * sigma);
      }
    }
    return used >= 4 && misfit < MISFIT * used;
  }

  /** Returns the pseudorange at {@code around}, and leaves its partial derivatives in the row. */
  private double model(Ephemeris orbit, long time, double pseudorange) {
    double sent = orbit.fromMiddle(time) - pseudorange / C;
    double clock = orbit.clock(sent);
    orbit.state(sent - clock / C, satellite);
    double since = 1e-9 * (double) (time - stored.time());
    double distance = 0;
    for (int i = 0; i < 3; i++) {
      row[i] = stored.state()[i] + stored.state()[i + 3] * since + around[i] - satellite[i];
      distance += row[i] * row[i];
    }
    distance = Math.sqrt(distance);
    row[BIAS] = 1;
    row[TIME] = 0;
    double radial = 0;
    for (int i = 0; i < 3; i++) {
      row[i] /= distance;
      row[TIME] -= row[i] * satellite[i + 3];
      radial += satellite[i] * satellite[i + 3];
    }
    return distance + around[BIAS] - clock + 2 * radial / C;
  }

  /** Takes a residual at {@code around}, and returns its squared innovation in sigmas. */
  private double update(double residual, double variance) {
    double innovation = residual;
    double spread = variance;
    for (int i = 0; i < STATES; i++) {
      innovation -= row[i] * (estimate[i] - around[i]);
      gain[i] = 0;
      for (int j = 0; j < STATES; j++) {
        gain[i] += covariance[i][j] * row[j];
      }
      spread += row[i] * gain[i];
    }
    for (int i = 0; i < STATES; i++) {
      estimate[i] += gain[i] * innovation / spread;
      for (int j = 0; j < STATES; j++) {
        covariance[i][j] -= gain[i] * gain[j] / spread;
      }
    }
    return innovation * innovation / spread;
  }
}
