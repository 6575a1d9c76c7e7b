package lnss.board.baseband;

import java.util.ArrayList;
import java.util.List;
import lnss.io.Numbers;

/**
 * What a run of track must achieve. Each limit is infinite, or for fixes 0, unless it was given.
 *
 * @param latestFirstFix in seconds from the first sample
 */
public record TrackLimits(long fewestFixes, double latestFirstFix, double mostDrops) {

  /**
   * A sentence for each limit that is broken. The first fix is NaN if there was none.
   *
   * @param uncounted why there may have been more drops than were counted; empty if all were
   */
  List<String> broken(long fixes, double firstFix, long drops, String uncounted) {
    List<String> broken = new ArrayList<>();
    if (fixes < fewestFixes) {
      broken.add("--min-fixes is " + fewestFixes + ", and the run had " + fixes);
    }
    if (Double.isFinite(latestFirstFix) && !(firstFix <= latestFirstFix)) {
      broken.add(
          "--max-time-to-first-fix is "
              + Numbers.plain(latestFirstFix)
              + " s, and "
              + (fixes == 0 ? "there was no fix" : "it took " + Numbers.plain(firstFix) + " s"));
    }
    if (Double.isFinite(mostDrops) && ((double) drops > mostDrops || !uncounted.isEmpty())) {
      broken.add(
          "--max-drops is "
              + Numbers.plain(mostDrops)
              + ((double) drops > mostDrops
                  ? ", and the run had " + drops
                  : ", and " + uncounted + " they cannot be counted"));
    }
    return broken;
  }
}
