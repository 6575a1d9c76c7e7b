package lnss.plugin;

import java.util.Set;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Signal;
import lnss.api.Solution;

/**
 * Gives a plug-in its own copy of each epoch's data. Of what the plug-in changes, only the solution
 * and the {@link Signal#used} flags reach the receiver.
 */
final class Isolated implements Algorithm {
  private final Algorithm plugin;
  private final Measurements measurements = new Measurements();
  private final Solution solution = new Solution();

  /** The copies in the receiver's order, since the plug-in may sort the array that it is given. */
  private final Signal[] signals = measurements.signals.clone();

  Isolated(Algorithm plugin) {
    this.plugin = plugin;
  }

  @Override
  public Set<Need> needs() {
    return plugin.needs();
  }

  @Override
  public void solve(Measurements in, Solution out) {
    copyIn(in);
    run();
    copyOut(in, out);
  }

  /** Whether to stop waiting for a call that is overdue. */
  boolean abandon() {
    return !(plugin instanceof Configured configured
            && configured.plugin() instanceof Hosted hosted)
        || hosted.abandon();
  }

  void copyIn(Measurements in) {
    System.arraycopy(signals, 0, measurements.signals, 0, signals.length);
    measurements.copyFrom(in);
    solution.clear();
  }

  /** Touches nothing but the copies, so it may be left running on another thread. */
  void run() {
    plugin.solve(measurements, solution);
    plugin.monitor(measurements, solution);
  }

  void copyOut(Measurements in, Solution out) {
    out.copyFrom(solution);
    for (int i = 0; i < in.count; i++) {
      in.signals[i].used = signals[i].used;
    }
  }
}
