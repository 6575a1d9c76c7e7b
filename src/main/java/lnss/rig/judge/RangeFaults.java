package lnss.rig.judge;

import java.util.List;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.io.Durations;
import lnss.io.TimeScales;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;

/** Tells, epoch by epoch, how many of the ranges that a device may use are faulty. */
final class RangeFaults {
  /** For this long after a fault, a device may keep its alert up or be recovering. */
  static final long AFTERMATH = 300 * Durations.SECOND;

  /**
   * An ephemeris is made between this many seconds after the start of its validity, and one more.
   */
  private static final int LEAD = 5;

  /** The metres that a solution may move for each metre of a fault. */
  private static final double DILUTION = 5;

  /** How many ranges are faulty now, or were a short while ago. */
  enum Extent {
    NONE,
    ONE,
    SEVERAL
  }

  private final long step;
  private final long start;
  private List<Fault> timeline;
  private long oneUntil = -1;
  private long severalUntil = -1;

  RangeFaults(Scenario scenario) {
    step = scenario.step();
    start = TimeScales.fromUtc(scenario.start());
    timeline = scenario.faults();
  }

  boolean delaysEphemerides() {
    return timeline.stream()
        .anyMatch(
            fault ->
                fault.kind() == Fault.Kind.MESSAGE_DELAY
                    && fault.message() == MessageType.EPHEMERIS);
  }

  List<Fault> timeline() {
    return timeline;
  }

  void follow(List<Fault> faults) {
    timeline = faults;
  }

  /** How far the active faults can move a solution that has not yet been tested, in metres. */
  double reach(int epoch) {
    long elapsed = epoch * step;
    double sum = 0;
    for (Fault fault : timeline) {
      boolean stepped =
          fault.kind() == Fault.Kind.RANGE_BIAS
              || (fault.kind() == Fault.Kind.CLOCK_JUMP && fault.prn() != 0 && fault.at() > 0);
      double seconds =
          fault.kind() == Fault.Kind.RANGE_RAMP ? (elapsed - fault.at()) / 1e9 : stepped ? 1 : 0;
      // A satellite's broadcast goes on telling of a jump that has ended.
      sum +=
          fault.isActive(elapsed) || (fault.kind() == Fault.Kind.CLOCK_JUMP && elapsed > fault.at())
              ? Math.abs(fault.size()) * seconds
              : 0;
    }
    return DILUTION * sum;
  }

  /** Call it for each answered epoch, in order. */
  Extent at(Observation observation, Truth truth, List<TrackedSatellite> sky) {
    long elapsed = observation.epoch * step;
    long faulty =
        timeline.isEmpty()
            ? 0
            : sky.stream()
                .filter(
                    each ->
                        each.mayBeVisible()
                            && timeline.stream()
                                .anyMatch(fault -> spoils(fault, each, observation, truth)))
                .count();
    oneUntil = faulty > 0 ? elapsed + AFTERMATH : oneUntil;
    severalUntil = faulty > 1 ? elapsed + AFTERMATH : severalUntil;
    return elapsed <= severalUntil
        ? Extent.SEVERAL
        : elapsed <= oneUntil ? Extent.ONE : Extent.NONE;
  }

  private boolean spoils(
      Fault fault, TrackedSatellite satellite, Observation observation, Truth truth) {
    return switch (fault.kind()) {
      case RANGE_BIAS, RANGE_RAMP ->
          fault.isActive(observation.epoch * step)
              && (fault.prn() == 0 || fault.prn() == satellite.prn());
      case CLOCK_JUMP ->
          fault.prn() == satellite.prn() && isUntold(fault, satellite, observation, truth);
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
          DROPOUT,
          STUCK,
          GYRO_BIAS,
          ACCELEROMETER_BIAS,
          ALTIMETER_BIAS,
          ODOMETER_BIAS,
          WHEEL_SLIP,
          STAR_TRACKER_BIAS,
          MESSAGE_TRUNCATION,
          MESSAGE_EXTENSION,
          OTHER_VERSION,
          OTHER_RUN,
          EMPTY_MESSAGE,
          DROPPED_SAMPLES,
          TONE,
          CHIRP,
          PULSED,
          NOISE,
          ECHO ->
          false;
    };
  }

  /** A jump of a satellite's clock is a fault only while its broadcast does not tell of it. */
  private boolean isUntold(
      Fault jump, TrackedSatellite satellite, Observation observation, Truth truth) {
    Ephemeris ephemeris = satellite.ephemeris();
    long elapsed = observation.epoch * step;
    if (ephemeris == null || elapsed < jump.at()) {
      return false;
    }
    long made = (ephemeris.start + LEAD) * Durations.SECOND - start;
    boolean changedSince =
        jump.isActive(Math.max(0, made)) != jump.isActive(elapsed)
            && jump.isActive(made + Durations.SECOND) != jump.isActive(elapsed);
    // The residual settles it for a device that still holds an earlier ephemeris, or has a later
    // one.
    return changedSince
        || Math.abs(new RangeTerms(observation, satellite.row(), ephemeris, truth).residual)
            > 4 * Math.hypot(observation.rangeSigma[satellite.row()], ephemeris.accuracy);
  }
}
