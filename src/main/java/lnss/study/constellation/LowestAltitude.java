package lnss.study.constellation;

import java.util.List;
import lnss.io.Progress;
import lnss.world.orbit.Orbit;

/** How close one satellite came to the surface, between epochs too. */
public record LowestAltitude(int prn, double minAltitudeKm) {
  /** Also warns of each satellite that came dangerously close. */
  static List<LowestAltitude> of(List<Orbit> orbits, Progress progress) {
    orbits.stream()
        .filter(orbit -> orbit.lowestAltitude() < Orbit.LOW_ALTITUDE)
        .forEach(orbit -> progress.warn(orbit.lowWarning()));
    return orbits.stream()
        .map(orbit -> new LowestAltitude(orbit.prn(), orbit.lowestAltitude() / 1000))
        .toList();
  }
}
