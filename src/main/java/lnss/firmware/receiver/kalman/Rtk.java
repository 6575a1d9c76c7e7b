package lnss.firmware.receiver.kalman;

import java.util.Map;
import java.util.Set;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;

/**
 * Float RTK: the {@link Kalman} filter, with its carrier-phase states, on pseudoranges and phases
 * that a base has corrected. The ambiguities are not fixed to integers, because the geometry
 * changes too slowly to resolve them soon, and a wrong integer would go unnoticed.
 *
 * <p>A fix has converged when at least four satellites have corrected phases and its horizontal 95
 * % ellipse lies within {@code converged_m}. With λ the larger eigenvalue of the horizontal
 * covariance:
 *
 * <pre>{@code
 * 5.991 λ ≤ converged_m²
 * }</pre>
 *
 * <p>Source of relative positioning by carrier phase: Misra and Enge (2006), Global Positioning
 * System: Signals, Measurements, and Performance, 2nd ed.
 */
public final class Rtk implements Algorithm {
  /** The 95 % point of χ² with two degrees of freedom. */
  private static final double REGION = 5.991465;

  private static final Set<Need> NEEDS = Set.of(Need.ALL_CORRECTIONS);

  private static final String FEW_PHASES = "under 4 satellites have carrier phase from a base";
  private static final String NO_CORRECTIONS =
      FEW_PHASES
          + ". No corrections are applied. If a plug-in wraps rtk, it must create rtk in configure with the settings that it is given, or forward needs";

  private final Kalman filter = new Kalman();
  private final LocalAxes axes = new LocalAxes(0);
  private double bound;

  public Rtk() {
    configure(new Settings(Map.of()));
  }

  @Override
  public void configure(Settings settings) {
    filter.configure(
        settings,
        true,
        new Dynamics(settings, "rover", "static", "lander", "orbiter"),
        new StateEstimate());
    bound = settings.number("converged_m", 0.3, 0.001, 1000);
  }

  @Override
  public Set<Need> needs() {
    return NEEDS;
  }

  @Override
  public void solve(Measurements in, Solution out) {
    filter.solve(in, out);
    int phases = 0;
    boolean corrected = false;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      corrected |= signal.corrected;
      phases += signal.used && signal.corrected && !Double.isNaN(signal.phase) ? 1 : 0;
    }
    if (phases < 4 && in.count >= 4) {
      out.note = corrected ? FEW_PHASES : NO_CORRECTIONS;
    }
    out.converged =
        out.status == Solution.Status.FIX && phases >= 4 && REGION * widest(out) <= bound * bound;
  }

  /** The variance along the major axis of the horizontal error ellipse, in m². */
  private double widest(Solution out) {
    axes.moveTo(out.position);
    double east = LocalAxes.project(axes.east, out.covariance, axes.east);
    double north = LocalAxes.project(axes.north, out.covariance, axes.north);
    double both = LocalAxes.project(axes.east, out.covariance, axes.north);
    return (east + north) / 2 + Math.sqrt((east - north) * (east - north) / 4 + both * both);
  }
}
