package lnss.scenario;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lnss.io.Progress;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Forces;
import lnss.world.orbit.Satellite;

/**
 * The frozen constellations that were trimmed most recently. A trim flies each satellite for weeks,
 * which takes far longer than a short run, and runs that differ in their seed, user or receiver
 * share it. It is thread-safe.
 */
final class TrimmedConstellations {
  private static final int KEPT = 64;

  /** All that a trim depends on, given the bundled planetary data and gravity field. */
  private record Key(Constellation.Frozen design, long start, Forces forces) {}

  private static final Map<Key, List<Satellite.Keplerian>> RECENT =
      Collections.synchronizedMap(
          new LinkedHashMap<>(KEPT, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Key, List<Satellite.Keplerian>> eldest) {
              return size() > KEPT;
            }
          });

  private TrimmedConstellations() {}

  /** The environment must hold no file of the user's, since one can change between runs. */
  static List<Satellite.Keplerian> of(Constellation.Frozen design, Environment environment) {
    var key = new Key(design, environment.sky().start(), environment.forces());
    List<Satellite.Keplerian> satellites = RECENT.get(key);
    if (satellites == null) {
      // Outside the lock, so that one session's trim does not hold up the others.
      satellites = design.satellites(environment, 0, Progress.NONE);
      RECENT.put(key, satellites);
    }
    return satellites;
  }
}
