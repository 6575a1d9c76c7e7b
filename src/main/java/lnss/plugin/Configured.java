package lnss.plugin;

import java.util.Set;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Solution;

/** A plug-in with all its needs: its own, and those of the built-in algorithms that it wraps. */
record Configured(Algorithm plugin, Set<Need> needs) implements Algorithm {
  @Override
  public void solve(Measurements in, Solution out) {
    plugin.solve(in, out);
  }

  @Override
  public void monitor(Measurements in, Solution out) {
    plugin.monitor(in, out);
  }
}
