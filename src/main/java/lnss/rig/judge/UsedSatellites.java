package lnss.rig.judge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lnss.firmware.wire.Fix;

/** Works out which satellites a fix is made of, for a device that may not list them. */
final class UsedSatellites {
  private static final int MAX_TRIALS = 2000;

  /** DOPs that differ by this share in all are those of the same satellites. */
  private static final double MATCH = 1e-3;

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
    // The likeliest are the highest, as a mask or a limit on channels leaves them.
    search.rate(
        usable.stream()
            .sorted(Comparator.comparingDouble(each -> -each.elevationDeg()))
            .limit(fix.used)
            .sorted(Comparator.comparingInt(TrackedSatellite::row))
            .toList());
    if (search.closest < MATCH) {
      return search.best;
    }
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

  private void rate(List<TrackedSatellite> kept) {
    trials++;
    double[] dops = Evidence.dops(kept, fix.solution.heightAided);
    boolean bothSingular =
        Double.isNaN(dops[Fix.HDOP]) && !(fix.dop[Fix.HDOP] < SatelliteChecks.POOR);
    double miss =
        bothSingular
            ? MATCH
            : IntStream.range(0, dops.length)
                .filter(k -> k == Fix.HDOP || !Double.isNaN(fix.dop[k]))
                .mapToDouble(k -> Math.abs(fix.dop[k] / dops[k] - 1))
                .sum();
    if (miss < closest || trials == 1) {
      closest = Double.isNaN(miss) ? closest : miss;
      best = kept;
    }
  }

  private void leaveOut(List<TrackedSatellite> kept, int from) {
    if (kept.size() <= fix.used) {
      rate(kept);
      return;
    }
    for (int i = from; i <= Math.min(fix.used, kept.size() - 1) && trials < MAX_TRIALS; i++) {
      List<TrackedSatellite> fewer = new ArrayList<>(kept);
      fewer.remove(i);
      leaveOut(fewer, i);
    }
  }
}
