package lnss.rig.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lnss.firmware.wire.Ephemeris;
import lnss.io.Build;
import lnss.report.Findings;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.judge.Judge;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.signal.SignalInSpace;
import org.jspecify.annotations.Nullable;

/** The scorers of a run, one for each station that its source serves. */
public final class Scoreboard {
  private final Scenario scenario;
  private final @Nullable Tables tables;
  private final EventLog log;
  private final List<Scorer> scorers = new ArrayList<>();

  /** With null for the tables, no epoch is kept. */
  public Scoreboard(Scenario scenario, @Nullable Tables tables, EventLog log) {
    this.scenario = scenario;
    this.tables = tables;
    this.log = log;
  }

  /** Begins to score that many of the scenario's stations, from the user on. */
  public void open(int stations) {
    while (scorers.size() < stations) {
      scorers.add(new Scorer(scenario, scorers.size(), tables, log.listener(), log));
    }
  }

  public Scorer of(int station) {
    return scorers.get(station);
  }

  public Judge judge(int station) {
    return of(station).judge;
  }

  /** The list is the scoreboard's own, and must not be changed. */
  public List<Scorer> all() {
    return scorers;
  }

  /** A satellite has begun a new broadcast. */
  public void heard(Ephemeris ephemeris) {
    log.listener().ephemeris(ephemeris);
    scorers.forEach(scorer -> scorer.judge.heard(ephemeris));
  }

  /**
   * The epochs that are open have been held up by the rig, so their latency is not the device's.
   */
  public void untime() {
    scorers.forEach(Scorer::untime);
  }

  /**
   * Adds up the scorers, once they are closed.
   *
   * @param asRun the scenario with any faults that were injected on the way
   */
  public RunResult result(Scenario asRun, RunEnd end, @Nullable RuntimeException failure) {
    if (scorers.isEmpty()) {
      // A run that could not start still has a summary, of no epochs.
      scorers.add(new Scorer(scenario, 0, null, RunListener.NONE, log));
    }
    SignalInSpace.Figures sise = Objects.requireNonNullElse(end.sise(), SignalInSpace.Figures.NONE);
    Map<String, ReceiverSummary> receivers = new LinkedHashMap<>();
    List<LimitCheck> checks = new ArrayList<>();
    for (int i = 0; i < scorers.size(); i++) {
      Station station = scenario.stations().get(i);
      ReceiverSummary own = scorers.get(i).score.summary(station.device().label());
      receivers.put(station.name(), own);
      checks.addAll(LimitCheck.of(station, limit -> true, limit -> own.figure(limit, sise)));
    }
    ReceiverSummary user = requireNonNull(receivers.remove(scenario.user().name()));
    var summary =
        new RunSummary(
            RunSummary.FORMAT,
            Build.NAME,
            end.partial(),
            end.partial() ? Objects.toString(end.stoppedBy(), Findings.INTERRUPTED) : null,
            user,
            end.minAltitudeKm(),
            sise,
            checks,
            judge(0).results(),
            receivers);
    return new RunResult(
        asRun,
        summary,
        scorers.stream().map(scorer -> scorer.score).toList(),
        log.events(),
        failure);
  }
}
