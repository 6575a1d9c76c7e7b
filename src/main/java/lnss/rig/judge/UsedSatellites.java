package lnss.rig.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lnss.firmware.wire.Fix;

/** Works out which satellites a fix is made of, for a device that may not list them. */
final class UsedSatellites {
  private static final int MAX_TRIALS = 2000;

  private final Fix fix;
  private List<TrackedSatellite> best;
  private double closest = Double.POSITIVE_INFINITY;
  private int trials;

  private UsedSatellites(Fix fix, List<TrackedSatellite> all) {
    this.fix = fix;
    best = all;
  }

  /** Those in its sky view; or else as many as it counts, with the DOP nearest to its own. */
  static List<TrackedSatellite> of(Fix fix, List<TrackedSatellite> sky) {
    List<TrackedSatellite> listed = new ArrayList<>(sky);
    listed.removeIf(each -> !isListedAsUsed(fix, each.prn()));
    if (listed.size() == fix.used) {
      return listed;
    }
    List<TrackedSatellite> usable = sky.stream().filter(TrackedSatellite::mayBeVisible).toList();
    var search = new UsedSatellites(fix, usable);
    search.leaveOut(usable, 0);
    return search.trials < MAX_TRIALS ? search.best : usable;
  }

  static boolean isListedAsUsed(Fix fix, int prn) {
    for (int i = 0; i < fix.tracked; i++) {
      if (fix.prn[i] == prn && fix.use[i] == Fix.Use.USED) {
        return true;
      }
    }
    return false;
  }

  private void leaveOut(List<TrackedSatellite> kept, int from) {
    if (kept.size() <= fix.used) {
      trials++;
      double[] dops = Evidence.dops(kept, fix.solution.heightAided);
      double miss =
          IntStream.range(0, dops.length)
              .filter(k -> k == Fix.HDOP || !Double.isNaN(fix.dop[k]))
              .mapToDouble(k -> Math.abs(fix.dop[k] / dops[k] - 1))
              .sum();
      if (miss < closest || (fix.used < 4 && trials == 1)) {
        closest = Double.isNaN(miss) ? closest : miss;
        best = kept;
      }
      return;
    }
    for (int i = from; i <= Math.min(fix.used, kept.size() - 1) && trials < MAX_TRIALS; i++) {
      List<TrackedSatellite> fewer = new ArrayList<>(kept);
      fewer.remove(i);
      leaveOut(fewer, i);
    }
  }
}
