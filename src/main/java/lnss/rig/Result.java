package lnss.rig;

import java.util.ArrayList;
import java.util.List;
import lnss.config.Scenario;
import lnss.config.Station;
import lnss.io.Breakdown;
import lnss.io.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a run or a replay came to.
 *
 * @param failure what stopped it early, unless that was the user
 * @param toml the scenario that repeats it, with any faults that were injected on the way
 */
public record Result(
    Json summary,
    List<Score> scores,
    List<Json> events,
    String toml,
    @Nullable RuntimeException failure) {
  public static final int FORMAT = 1;

  /** Closes the ledgers and adds them up. */
  static Result of(
      Scenario scenario,
      List<Ledger> ledgers,
      EventLog log,
      boolean partial,
      double lowestKm,
      String toml,
      @Nullable RuntimeException stoppedBy) {
    RuntimeException failure = stoppedBy;
    for (Ledger ledger : ledgers) {
      try {
        ledger.close(!partial || stoppedBy != null);
      } catch (Breakdown e) {
        failure = failure == null ? e : failure;
      }
    }
    var summary =
        new Json()
            .put("format", FORMAT)
            .put("partial", partial || failure != null)
            .put("stopped_by", failure == null ? null : failure.getMessage());
    var others = new Json();
    List<Json> checks = new ArrayList<>();
    for (int i = 0; i < ledgers.size(); i++) {
      Station station = scenario.stations().get(i);
      Json own =
          new Json()
              .put("algorithm", station.device().recipe().name())
              .putAll(ledgers.get(i).score.summary());
      checks.addAll(Verdict.check(station, own, limit -> true));
      if (i == 0) {
        summary.putAll(own);
      } else {
        others.put(station.name(), own);
      }
    }
    summary.put("min_altitude_km", lowestKm).put("limits", checks).put("stations", others);
    return new Result(
        summary,
        ledgers.stream().map(ledger -> ledger.score).toList(),
        log.events(),
        toml,
        failure);
  }

  public boolean passed() {
    return Verdict.broken(summary).isEmpty();
  }

  /** The figures of one station; the main one's are at the top of the summary. */
  public Json station(String name) {
    return summary.object("stations").keys().contains(name)
        ? summary.object("stations").object(name)
        : summary;
  }
}
