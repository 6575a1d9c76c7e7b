package lnss.world.signal;

import lnss.world.ErrorBudget;
import lnss.world.Noise;
import lnss.world.moon.Moon;

/**
 * A clock with white and random-walk frequency noise. Bias is in metres, drift in metres a second.
 *
 * <p>Source: Zucca and Tavella (2005), The Clock Model and Its Relationship with the Allan and
 * Related Variances, IEEE Transactions on Ultrasonics, Ferroelectrics, and Frequency Control 52(2).
 */
final class DriftingClock {
  private static final double MILLISECOND = Moon.LIGHT_SPEED / 1000;

  double bias;
  double drift;
  private final double white;
  private final double walk;
  private final Noise noise;
  private double time;

  /** Nanoseconds between the instants at which it is drawn; 0 to draw it whenever it is read. */
  private long knotSpacing;

  private long knots;

  /** Bias and drift at the knot before, and at the one after. */
  private final double[] ends = new double[4];

  /** It starts up to that far off, in seconds and seconds a second, with noise or without. */
  DriftingClock(ErrorBudget.Allan allan, Noise noise, double offset, double rate) {
    this.noise = noise;
    white = Moon.LIGHT_SPEED * allan.white();
    walk = Moon.LIGHT_SPEED * allan.walk() * Math.sqrt(3);
    bias = Moon.LIGHT_SPEED * offset * (2 * noise.uniform() - 1);
    drift = Moon.LIGHT_SPEED * rate * (2 * noise.uniform() - 1);
  }

  /**
   * From the start, it is drawn at multiples of that step, as in a run with it, and follows a cubic
   * between them. Only the first call counts.
   */
  void smoothOver(long stepNanos) {
    if (knotSpacing != 0) {
      return;
    }
    draw(0);
    knotSpacing = stepNanos;
    ends[2] = bias;
    ends[3] = drift;
  }

  void advanceTo(double t) {
    if (knotSpacing == 0) {
      draw(t);
      return;
    }
    while (t >= time) {
      System.arraycopy(ends, 2, ends, 0, 2);
      bias = ends[2];
      drift = ends[3];
      draw(++knots * knotSpacing / 1e9);
      ends[2] = bias;
      ends[3] = drift;
    }
    double span = knotSpacing / 1e9;
    double x = t - (knots - 1) * knotSpacing / 1e9;
    double secant = (ends[2] - ends[0]) / span;
    double square = (3 * secant - 2 * ends[1] - ends[3]) / span;
    double cube = (ends[1] + ends[3] - 2 * secant) / (span * span);
    bias = ends[0] + x * (ends[1] + x * (square + x * cube));
    drift = ends[1] + x * (2 * square + 3 * x * cube);
  }

  /** Exact for any step. */
  private void draw(double t) {
    double dt = t - time;
    double change = walk * Math.sqrt(dt) * noise.gaussian();
    bias +=
        (drift + change / 2) * dt
            + Math.sqrt(white * white * dt + walk * walk * dt * dt * dt / 12) * noise.gaussian();
    drift += change;
    time = t;
  }

  /** Of the bias, that long after it was known. */
  double variance(double dt) {
    return white * white * dt + walk * walk * dt * dt * dt / 3;
  }

  /** As real clocks are, it is stepped by whole milliseconds once it is that many off. */
  void steer(int milliseconds) {
    if (Math.abs(bias) > milliseconds * MILLISECOND) {
      double step = MILLISECOND * Math.rint(bias / MILLISECOND);
      bias -= step;
      ends[0] -= step;
      ends[2] -= step;
    }
  }
}
