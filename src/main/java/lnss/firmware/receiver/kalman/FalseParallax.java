package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.LeastSquares;

/**
 * Keeps the filter from learning a position from its own corrections.
 *
 * <p>Two satellites leave one direction almost unobserved, along which the position sigma σ can be
 * kilometres. When the estimate moves by δ, the computed lines of sight turn by δ / D, where D is
 * the distance to a satellite. The filter would take that for a new view along the weak direction,
 * and its covariance would collapse around a wrong position. The false signal in a range is about δ
 * σ / D, so noise is added to cover it:
 *
 * <pre>{@code
 * t = 3 δ σ                      t / D joins the linearisation error of this epoch's ranges
 * Prr += t max(t, σ² / 2) / D²   loosens what earlier epochs measured at the old estimate
 * }</pre>
 *
 * <p>The second term is linear in a small δ, so that many small moves count as one large one. The
 * rule and its factors are this project's own.
 */
final class FalseParallax {
  private static final double MARGIN = 3;

  /** Below this position sigma, in metres, the false signal is about a centimetre or less. */
  private static final double NEGLIGIBLE = 100;

  /** A low value of D, in metres. */
  private static final double DISTANCE = 2e6;

  private FalseParallax() {}

  /** Returns t in m², for a move from the state's mean to that point. */
  static double turn(Measurements in, StateEstimate state, double[] point) {
    double variance = Dynamics.positionVariance(state);
    return variance < NEGLIGIBLE * NEGLIGIBLE || LeastSquares.countUsed(in) > 2
        ? 0
        : MARGIN * LocalAxes.distance(point, state.mean) * Math.sqrt(variance);
  }

  /**
   * Before an update of a filter whose velocity follows an IMU. A range rate's linearisation error
   * is about σr σv / D, and changes whenever the estimate moves. Such a filter would take that
   * change for an acceleration, so it joins the velocity's noise.
   */
  static void loosenVelocity(Measurements in, StateEstimate state) {
    double nearest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      nearest =
          signal.used
              ? Math.min(nearest, LocalAxes.distance(signal.position, state.mean))
              : nearest;
    }
    double speeds = 0;
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      speeds += state.variance(v);
    }
    double noise =
        MARGIN * MARGIN * Dynamics.positionVariance(state) * speeds / (nearest * nearest);
    for (int v = Dynamics.VELOCITY; v < Dynamics.VELOCITY + 3; v++) {
      state.disturb(v, v, noise);
    }
  }

  /** Commits an update, and adds the position noise for its move. */
  static void commit(Measurements in, StateEstimate state, Update update) {
    double turn = turn(in, state, update.mean);
    double noise =
        turn * Math.max(turn, Dynamics.positionVariance(state) / 2) / (DISTANCE * DISTANCE);
    update.commit();
    for (int i = 0; i < 3 && turn > 0; i++) {
      state.disturb(i, i, noise);
    }
  }
}
