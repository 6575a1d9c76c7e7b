package lnss.firmware.receiver.kalman;

import lnss.api.Settings;
import lnss.firmware.wire.Ephemeris;

/**
 * The two-state model of the receiver clock: bias b (index 3, m) and drift d (index 7, m/s), driven
 * by white and random-walk frequency noise.
 *
 * <pre>{@code
 * b ← b + d dt
 *
 * Qbb = Sb dt + Sd dt³/3     Qbd = Sd dt²/2     Qdd = Sd dt
 * Sb  = sb (c σw)²           Sd  = 3 sd (c σr)²
 * }</pre>
 *
 * <p>σw and σr are the Allan deviations at 1 s, {@code clock_white_fm} and {@code clock_walk_fm}.
 * The factors sb and sd are adaptive; see {@link NoiseScale}. With differential corrections, Qbb
 * grows by a further (30 m)² at each epoch.
 *
 * <p>Source: Zucca and Tavella (2005), The Clock Model and Its Relationship with the Allan and
 * Related Variances, IEEE Transactions on Ultrasonics, Ferroelectrics, and Frequency Control 52(2).
 */
final class ClockModel {
  static final int BIAS = 3;
  static final int DRIFT = 7;

  /**
   * Extra sigma of the bias at each corrected epoch, in metres. A base's corrections have a common
   * noise term that is new at each epoch and cannot be told from the receiver's clock bias.
   */
  private static final double BASE_NOISE = 30;

  private final double biasDensity;
  private final double driftDensity;
  private final NoiseScale biasScale = new NoiseScale();
  private final NoiseScale driftScale = new NoiseScale();

  /** The bias loses the base's common term in the epoch after the last corrected one. */
  private boolean wasCorrected;

  ClockModel(Settings settings) {
    double white = Ephemeris.LIGHT_SPEED * settings.number("clock_white_fm", 1e-10, 0, 1e-6);
    double walk = Ephemeris.LIGHT_SPEED * settings.number("clock_walk_fm", 1e-12, 0, 1e-6);
    biasDensity = white * white;
    driftDensity = 3 * walk * walk;
  }

  void start(StateEstimate state, double bias) {
    state.reset(BIAS, bias, 30_000);
    state.reset(DRIFT, 0, 3000);
  }

  void predict(StateEstimate state, double dt, boolean corrected) {
    double walk = driftScale.value * driftDensity * dt;
    state.add(BIAS, DRIFT, dt);
    state.disturb(
        BIAS,
        BIAS,
        biasScale.value * biasDensity * dt
            + walk * dt * dt / 3
            + (corrected || wasCorrected ? BASE_NOISE * BASE_NOISE : 0));
    wasCorrected = corrected;
    state.disturb(BIAS, DRIFT, walk * dt / 2);
    state.disturb(DRIFT, DRIFT, walk);
  }

  /**
   * Adapts the noise scales to the clock corrections; {@code loosened} means that the epoch passed
   * only with an inflated covariance.
   */
  void learn(StateEstimate state, Update update, boolean loosened) {
    if (loosened) {
      biasScale.raise();
      driftScale.raise();
      return;
    }
    double bias = update.mean[BIAS] - state.mean[BIAS];
    double drift = update.mean[DRIFT] - state.mean[DRIFT];
    biasScale.observe(bias * bias, update.learnt(BIAS));
    driftScale.observe(drift * drift, update.learnt(DRIFT));
  }
}
