package lnss.rig.score;

import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.io.Breakdown;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;

/** Runs of three epochs, by least squares, which gives no protection levels. */
final class Runs {
  private Runs() {}

  private static Trial trial(String... settings) {
    return Trial.of(
        Fixtures.quick(
            Stream.concat(Stream.of("duration=20s"), Stream.of(settings)).toArray(String[]::new)));
  }

  static RunResult whole(String... settings) {
    return trial(settings).toEnd();
  }

  /** It breaks down at its second epoch. */
  static RunResult broken(String why) {
    return trial()
        .heardBy(
            new RunListener() {
              @Override
              public void epoch(ScoredEpoch scored) {
                if (scored.elapsed() == 10) {
                  throw new Breakdown(why);
                }
              }
            })
        .toFailure();
  }
}
