package lnss.rig.judge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.io.Durations;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence of each epoch, and puts it before every check. */
final class ProtocolJudge implements Judge {
  /** For this long after a fault, a device may keep its alert up or be recovering. */
  private static final long AFTERMATH = 300 * Durations.SECOND;

  /** No processor solves an epoch in fewer nanoseconds. */
  private static final long QUICKEST = 200;

  private static final int ISSUES_KEPT = 4;

  /** A provocation is offered as a cause for this many epochs. */
  private static final int SUSPECT_FOR = 10;

  private final Scenario scenario;
  private final double baseMask;
  private final Scorecard card = new Scorecard();
  private final MessageChecks messages;
  private final RecoveryCheck recovery = new RecoveryCheck(card);
  private final SatelliteChecks satellites;
  private final SkyViewCheck skyView;
  private double mapHeightSigma;
  private final AccuracyChecks accuracy;
  private final IntegrityChecks integrity;
  private final CovarianceCheck covariance;
  private final CovarianceCheck velocityCovariance;
  private final Rule deviceTime = card.mostly(Check.DEVICE_TIME, 0.25);
  private final Map<Integer, List<Ephemeris>> broadcasts = new HashMap<>();

  /** What was done to the device of late, and after which epoch. */
  private final Map<String, Integer> suspicions = new LinkedHashMap<>();

  private final Rule reconnection = card.always(Check.RECONNECTION);
  private List<Fault> faults;
  private @Nullable Snapshot ranges;
  private @Nullable Snapshot rates;
  private long faultyUntil = -1;
  private int epoch = -1;
  private boolean located;
  private boolean disconnected;

  ProtocolJudge(Scenario scenario) {
    this.scenario = scenario;
    faults = scenario.faults();
    baseMask =
        scenario.stations().stream()
            .filter(scenario::isBase)
            .mapToDouble(base -> base.place().maskDeg())
            .max()
            .orElse(0);
    ErrorBudget errors = scenario.errors();
    boolean lasting = errors.enabled() && errors.orbitSigma() + errors.clockSigma() > 0;
    boolean white = errors.enabled() && !lasting;
    messages = new MessageChecks(card, scenario.stations().size() == 1);
    satellites = new SatelliteChecks(card, scenario.loop().firstIssue());
    skyView = new SkyViewCheck(card, scenario.user().place().site().longitudeDeg());
    accuracy = new AccuracyChecks(card, scenario);
    integrity = new IntegrityChecks(card, !lasting);
    covariance = new CovarianceCheck(card, Check.COVARIANCE, white, " m");
    velocityCovariance = new CovarianceCheck(card, Check.VELOCITY_COVARIANCE, white, " m/s");
  }

  @Override
  public void begin(Announcement run) {
    messages.begin(run.run());
    mapHeightSigma = run.mapHeightSigma();
  }

  @Override
  public void faults(List<Fault> timeline) {
    faults = timeline;
  }

  @Override
  public void expectNoise() {
    messages.counters.expectNoise();
  }

  @Override
  public void heard(Ephemeris ephemeris) {
    List<Ephemeris> own = broadcasts.computeIfAbsent(ephemeris.prn, prn -> new ArrayList<>());
    if (own.isEmpty()) {
      messages.meetSatellite();
    } else if (Ephemeris.compareIssues(ephemeris.issue, own.get(0).issue) <= 0) {
      return;
    } else if (ephemeris.issue % 32_768 == 0) {
      suspect(
          "issues are not compared as (int16)(a − b), and one went from "
              + own.get(0).issue
              + " to "
              + ephemeris.issue);
    }
    own.add(0, ephemeris);
    own.subList(Math.min(own.size(), ISSUES_KEPT), own.size()).clear();
  }

  private void suspect(String what) {
    suspicions.put(what, epoch);
  }

  @Override
  public String suspicion() {
    suspicions.values().removeIf(since -> epoch - since >= SUSPECT_FOR);
    return String.join("; or ", suspicions.keySet());
  }

  @Override
  public void sent(MessageType type, byte[] bytes, int length) {
    messages.sent(type, bytes, length);
  }

  @Override
  public void resent() {
    // It may have restarted.
    located = false;
    messages.resent();
    recovery.resent();
  }

  @Override
  public void provoked(String what) {
    recovery.provoked(what);
    suspect("it does not cope with " + what);
  }

  @Override
  public void disconnected(boolean done) {
    disconnected = done;
    if (done) {
      suspect("it does not connect and subscribe again when the broker drops it");
    } else {
      reconnection.has(epoch + 1, Double.NaN);
    }
  }

  @Override
  public void settled() {
    recovery.settled(epoch);
  }

  @Override
  public void held(int heldEpoch, boolean waited) {
    messages.held(heldEpoch, waited);
  }

  @Override
  public void rejected(int owed, String why) {
    messages.rejected(owed, why);
  }

  @Override
  public void answered(Fix fix) {
    messages.answered(fix);
  }

  @Override
  public void score(Fix fix, Truth truth, double roundTripMs) {
    epoch = fix.epoch;
    Observation observation = messages.observation(epoch);
    if (!messages.score(fix) || observation == null) {
      return;
    }
    Evidence evidence = gather(fix, truth, observation);
    located = fix.isFix();
    if (disconnected) {
      reconnection.tried++;
      disconnected = false;
    }
    satellites.score(evidence, suspicion());
    skyView.score(evidence);
    accuracy.score(evidence);
    integrity.score(evidence);
    Snapshot place = ranges;
    Snapshot speed = rates;
    if (fix.isFix()
        && evidence.solvable()
        && !evidence.faulty()
        && !fix.differential
        && place != null
        && speed != null) {
      covariance.score(epoch, evidence.position(), fix.solution.covariance, place::sigma);
      // A device without Doppler can still difference its positions.
      velocityCovariance.score(
          epoch,
          evidence.velocity(),
          fix.solution.velocityCovariance,
          axis -> Math.max(speed.sigma(axis), 2e9 * place.sigma(axis) / (double) scenario.step()));
    }
    long nanos = Integer.toUnsignedLong(fix.deviceNanos);
    if (roundTripMs >= 0 && deviceTime.has(epoch, nanos == 0 ? Double.NaN : 0)) {
      // A device's clock may tick in whole milliseconds.
      deviceTime.test(
          epoch,
          nanos >= QUICKEST && nanos / 1e6 <= 1.1 * roundTripMs + 1,
          () ->
              new Rule.Complaint(
                  "from "
                      + QUICKEST
                      + " ns to the round trip of "
                      + Math.round(roundTripMs * 1e6)
                      + " ns",
                  nanos + " ns",
                  nanos < QUICKEST ? "the unit is not nanoseconds" : ""));
    }
  }

  private Evidence gather(Fix fix, Truth truth, Observation observation) {
    Station user = scenario.user();
    List<TrackedSatellite> sky = new ArrayList<>(observation.count);
    for (int row = 0; row < observation.count; row++) {
      List<Ephemeris> own = broadcasts.getOrDefault(observation.prn[row], List.of());
      sky.add(TrackedSatellite.of(observation, row, truth, own, user.place().maskDeg(), located));
    }
    List<TrackedSatellite> used = fix.isFix() ? UsedSatellites.of(fix, sky) : List.of();
    boolean aided = fix.solution.heightAided;
    // Corrections take out the broadcast error, and add the base's noise. Those that the base
    // cannot see keep theirs, and a device that uses them must weight them so.
    ToDoubleFunction<TrackedSatellite> sigma =
        each ->
            fix.differential && each.elevationDeg() > baseMask
                ? Math.hypot(1.5 * observation.rangeSigma[each.row()], 0.05 * each.accuracy())
                : Math.hypot(observation.rangeSigma[each.row()], each.accuracy());
    Snapshot now = Snapshot.of(used, sigma, aided ? mapHeightSigma : Double.NaN, fix.differential);
    if (now != null) {
      ranges = now;
      ToDoubleFunction<TrackedSatellite> rateSigma =
          each -> Observation.WAVELENGTH * observation.dopplerSigma[each.row()];
      double climbSigma = aided ? 0.1 : Double.NaN;
      // Range rates are never weighted, so they share the geometry of ranges that are not.
      rates =
          fix.differential
              ? Snapshot.of(used, rateSigma, climbSigma, false)
              : now.withSigmas(used, rateSigma, climbSigma);
    }
    long elapsed = fix.epoch * scenario.step();
    if (!faults.isEmpty()
        && sky.stream()
            .anyMatch(each -> each.mayBeVisible() && isFaulty(each, observation, truth, elapsed))) {
      faultyUntil = elapsed + AFTERMATH;
    }
    return new Evidence(
        fix,
        truth,
        observation,
        sky,
        used,
        now != null,
        elapsed <= faultyUntil,
        Estimate.of(fix.solution, truth, 0, ranges),
        Estimate.of(fix.solution, truth, 1, rates));
  }

  /** A jump of a satellite's clock is a fault only while its broadcast does not tell of it. */
  private boolean isFaulty(
      TrackedSatellite satellite, Observation observation, Truth truth, long elapsed) {
    Ephemeris ephemeris = satellite.ephemeris();
    return faults.stream()
        .anyMatch(
            fault ->
                switch (fault.kind()) {
                  case RANGE_BIAS, RANGE_RAMP ->
                      fault.isActive(elapsed)
                          && (fault.prn() == 0 || fault.prn() == satellite.prn());
                  case CLOCK_JUMP ->
                      fault.prn() == satellite.prn()
                          && elapsed >= fault.at()
                          && ephemeris != null
                          && Math.abs(
                                  new RangeTerms(observation, satellite.row(), ephemeris, truth)
                                      .residual)
                              > 4
                                  * Math.hypot(
                                      observation.rangeSigma[satellite.row()], ephemeris.accuracy);
                  case OUTAGE,
                      UNHEALTHY,
                      UNFIT,
                      STALE_EPHEMERIS,
                      CN0_DROP,
                      CYCLE_SLIP,
                      DISCONNECT,
                      MESSAGE_LOSS,
                      MESSAGE_DELAY,
                      MESSAGE_DUPLICATION,
                      MESSAGE_REORDERING,
                      BIT_ERRORS,
                      MESSAGE_TRUNCATION,
                      MESSAGE_EXTENSION,
                      OTHER_VERSION,
                      OTHER_RUN,
                      EMPTY_MESSAGE ->
                      false;
                });
  }

  @Override
  public List<CheckResult> results() {
    recovery.finish();
    covariance.finish();
    velocityCovariance.finish();
    return card.results(scenario.checks().required(), scenario.step());
  }
}
