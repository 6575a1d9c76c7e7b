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

  /** A sentence for each limit that is broken. The first fix is NaN if there was none. */
  List<String> broken(long fixes, double firstFix, long drops) {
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
    // A drop shows only in signals that are tracked, so a run without a fix vouches for nothing.
    if (Double.isFinite(mostDrops) && (fixes == 0 || (double) drops > mostDrops)) {
      broken.add(
          "--max-drops is "
              + Numbers.plain(mostDrops)
              + (fixes == 0
                  ? ", and without a fix they cannot be counted"
                  : ", and the run had " + drops));
    }
    return broken;
  }
}
