package lnss.rig.judge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lnss.api.HeightMap;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence of each epoch, and puts it before every check. */
final class ProtocolJudge implements Judge {
  /** No processor solves an epoch in fewer nanoseconds. */
  private static final long QUICKEST = 200;

  private static final int ISSUES_KEPT = 4;

  /** A provocation is offered as a cause for this many epochs. */
  private static final int SUSPECT_FOR = 10;

  /** It is no longer offered once it has come at so many epochs. */
  private static final int SURVIVED = 3;

  private final Scenario scenario;
  private final Yardstick yardstick;
  private final RangeFaults faults;
  private final SensorFaults sensorFaults;
  private final DeadReckoning drift;

  private @Nullable BaseCheck base;
  private final Scorecard card = new Scorecard();
  private final MessageChecks messages;
  private final RecoveryCheck recovery = new RecoveryCheck(card);
  private final SatelliteChecks satellites;
  private final SkyViewCheck skyView;

  private final AccuracyChecks accuracy;
  private final IntegrityChecks integrity;
  private final UncertaintyChecks uncertainty;
  private final AttitudeCheck attitude = new AttitudeCheck(card);
  private final SensorChecks sensors;
  private final Rule deviceTime = card.mostly(Check.DEVICE_TIME, 0.25);
  private final Map<Integer, List<Ephemeris>> broadcasts = new HashMap<>();

  /** What was done to the device of late, and after which epoch. */
  private final Map<String, Integer> suspicions = new LinkedHashMap<>();

  /** The first few epochs at which each provocation came. */
  private final Map<String, Set<Integer>> provocations = new HashMap<>();

  private final Rule reconnection = card.always(Check.RECONNECTION);
  private int epoch = -1;

  /** The device's last position, and the epoch of that fix; null if it may have none. */
  private @Nullable Vector3D lastPosition;

  private int lastFix;
  private double lastSpeed;
  private boolean located;
  private boolean disconnected;

  ProtocolJudge(Scenario scenario) {
    this.scenario = scenario;
    faults = new RangeFaults(scenario);
    SensorSuite suite = scenario.user().place().equipment().sensors();
    sensorFaults = new SensorFaults(suite);
    drift = new DeadReckoning(suite);
    yardstick = new Yardstick(scenario);
    messages = new MessageChecks(card, scenario.stations().size() == 1);
    satellites = new SatelliteChecks(card, scenario.loop().firstIssue());
    skyView = new SkyViewCheck(card, scenario.user().place().site().longitudeDeg());
    accuracy = new AccuracyChecks(card, scenario);
    integrity = new IntegrityChecks(card, !scenario.errors().haveLastingParts());
    uncertainty = new UncertaintyChecks(card, scenario, yardstick);
    sensors = new SensorChecks(card, suite);
  }

  @Override
  public void begin(Announcement run) {
    messages.begin(run.run());
    yardstick.begin(run);
    if (run.base() != Announcement.NO_BASE) {
      messages.counters.expectCorrections();
    }
    base = run.isBase() ? new BaseCheck(card, run.surveyed()) : null;
  }

  @Override
  public void useMap(HeightMap map) {
    yardstick.useMap(map);
  }

  @Override
  public void heard(Correction correction) {
    if (base != null) {
      base.heard(correction);
    }
  }

  @Override
  public void faults(List<Fault> timeline) {
    faults.follow(timeline);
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
    // What a device has come through several times is not what stops it.
    Set<Integer> epochs = provocations.computeIfAbsent(what, key -> new HashSet<>());
    if (epochs.size() < SURVIVED) {
      epochs.add(epoch);
      suspect("it does not cope with " + what);
    } else if (!epochs.contains(epoch)) {
      suspicions.remove("it does not cope with " + what);
    }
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
    sensorFaults.follow(epoch * scenario.step(), faults.timeline(), fix.solution, truth);
    Observation observation = messages.observation(epoch);
    Evidence evidence = observation == null ? null : gather(fix, truth, observation);
    boolean skyOpen =
        evidence != null
            && !evidence.faulty()
            && evidence.those(TrackedSatellite::isVisible).size() >= 4;
    if (!messages.score(fix, skyOpen) || evidence == null) {
      return;
    }
    located = fix.isFix();
    if (located) {
      lastPosition = position(fix.solution.position);
      lastFix = epoch;
      lastSpeed = speed(truth);
    }
    if (disconnected) {
      reconnection.tried++;
      disconnected = false;
    }
    satellites.score(evidence, suspicion());
    skyView.score(evidence);
    accuracy.score(evidence);
    integrity.score(evidence);
    uncertainty.score(evidence);
    attitude.score(evidence);
    sensors.score(evidence);
    if (base != null) {
      base.score(evidence);
    }
    scoreDeviceTime(fix, roundTripMs);
  }

  private void scoreDeviceTime(Fix fix, double roundTripMs) {
    long nanos = Integer.toUnsignedLong(fix.deviceNanos);
    // An epoch without a solution can be over at once.
    if (fix.isFix()
        && fix.used > 0
        && roundTripMs >= 0
        && deviceTime.has(epoch, nanos == 0 ? Double.NaN : 0)) {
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
    double astray = astray(fix, truth);
    int behind = !observation.lockstep && faults.delaysEphemerides() ? ISSUES_KEPT : 1;
    List<TrackedSatellite> sky = new ArrayList<>(observation.count);
    for (int row = 0; row < observation.count; row++) {
      List<Ephemeris> own = broadcasts.getOrDefault(observation.prn[row], List.of());
      sky.add(
          TrackedSatellite.of(
              observation,
              row,
              truth,
              own,
              scenario.user().place().maskDeg(),
              astray,
              located,
              behind));
    }
    List<TrackedSatellite> used = fix.isFix() ? UsedSatellites.of(fix, sky) : List.of();
    boolean solvable = yardstick.measure(fix, truth, observation, used);
    drift.follow(fix.epoch * (scenario.step() / 1e9), truth, solvable ? yardstick.rates : null);
    return new Evidence(
        fix,
        truth,
        observation,
        sky,
        used,
        solvable,
        faults.at(observation, truth, sky),
        sensorFaults,
        astray,
        Estimate.of(fix.solution, truth, 0, yardstick.ranges, drift.position),
        Estimate.of(fix.solution, truth, 1, yardstick.rates, solvable ? 0 : drift.velocity));
  }

  /**
   * A device may look at the sky from this fix, from its last one, or from that one carried
   * forward.
   */
  private double astray(Fix fix, Truth truth) {
    Vector3D here = position(truth.state);
    double now =
        Math.max(
            fix.isFix() ? here.distance(position(fix.solution.position)) : 0,
            faults.reach(fix.epoch));
    double since = (fix.epoch - lastFix) * (scenario.step() / 1e9);
    return lastPosition == null
        ? now
        : Math.max(now, here.distance(lastPosition) + lastSpeed * since);
  }

  private static Vector3D position(double[] state) {
    return new Vector3D(state[0], state[1], state[2]);
  }

  private static double speed(Truth truth) {
    return new Vector3D(truth.state[3], truth.state[4], truth.state[5]).getNorm();
  }

  @Override
  public Optional<String> caveat() {
    return sensorFaults.caveat();
  }

  @Override
  public List<CheckResult> results() {
    recovery.finish();
    if (base != null) {
      base.finish();
    }
    accuracy.finish(sensorFaults.isUsed(Sensor.IMU));
    uncertainty.finish();
    return card.results(scenario.checks().required(), scenario.step());
  }
}
