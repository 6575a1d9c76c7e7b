package lnss.world.user;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import lnss.world.moon.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Adds upward surges to a motion, one after another. Each is one cycle of a sine with its own peak
 * acceleration A, so the acceleration never jumps and each surge ends at rest:
 *
 * <pre>{@code
 * a = A sin ωt      v = A (1 − cos ωt) / ω      height gained = A (t − sin(ωt) / ω) / ω
 * }</pre>
 */
public final class Surges implements Motion {
  private final Motion base;
  private final double start;
  private final double period;
  private final List<Double> peaks;

  /** The times are in seconds, and the peaks in m/s². */
  public Surges(Motion base, double start, double period, List<Double> peaks) {
    this.base = base;
    this.start = start;
    this.period = period;
    this.peaks = peaks;
  }

  @Override
  public void state(double t, double[] out) {
    base.state(t, out);
    double omega = 2 * Math.PI / period;
    double height = 0;
    double speed = 0;
    for (int k = 0; k < peaks.size() && start + k * period < t; k++) {
      double since = Math.min(period, t - start - k * period);
      height += peaks.get(k) * (since - StrictMath.sin(omega * since) / omega) / omega;
      speed = peaks.get(k) * (1 - StrictMath.cos(omega * since)) / omega;
    }
    double radius = Vectors.norm(out);
    double climb = Vectors.radial(out) / radius;
    for (int i = 0; i < 3; i++) {
      double up = out[i] / radius;
      out[i + 3] += speed * up + height * (out[i + 3] - climb * up) / radius;
      out[i] += height * up;
    }
  }

  @Override
  public double[] axes(double[] state) {
    return base.axes(state);
  }

  @Override
  public DoubleSummaryStatistics heights() {
    return base.heights();
  }

  @Override
  public @Nullable Turning turning() {
    return base.turning();
  }

  @Override
  public @Nullable LivePose livePose() {
    return base.livePose();
  }

  @Override
  public void close() {
    base.close();
  }
}
