package lnss.rig.score;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import lnss.api.Sensor;
import lnss.api.Solution;
import lnss.firmware.wire.Drop;
import lnss.io.Json;
import lnss.report.stats.Distribution;
import lnss.report.stats.RunningStatistics;
import lnss.scenario.Limit;
import lnss.world.signal.SignalInSpace;
import org.jspecify.annotations.Nullable;

/** One receiver's figures. docs/commands.md defines them; NaN is a figure that does not exist. */
public record ReceiverSummary(
    String algorithm,
    long epochs,
    long fixes,
    double availability,
    double fixShare,
    RunningStatistics.Size hdop,
    RunningStatistics.Size vdop,
    RunningStatistics.Size pdop,
    RunningStatistics.Range visible,
    Distribution.Errors horizontalErrorM,
    Distribution.Errors verticalErrorM,
    Distribution.Errors velocityErrorMps,
    long fixesWithVelocity,
    double timeToFirstFixS,
    Consistency consistency,
    Map<Solution.Status, Long> status,
    Integrity integrity,
    Convergence converged,
    long falseHdop,
    Deadlines delivery,
    Latency latencyMs,
    Map<Drop, Long> dropped,
    Map<Rejection, Long> rejected,
    List<Note> notes,
    @Json.MayLack @Json.UnlessNull @Nullable Inertial inertial) {

  /**
   * Of a vehicle with sensors. The shares are of the errors on each axis that came with a sigma.
   */
  public record Inertial(
      long fixesWithAttitude,
      Distribution.Errors attitudeErrorDeg,
      @Json.Key("attitude_95") double attitudeInside,
      @Json.Key("bias_95") double biasInside,
      Map<Sensor, SensorCounts> sensors) {}

  /** The fixes at which a sensor had each use. */
  public record SensorCounts(long unused, long used, long rejected) {}

  public record Consistency(
      @Json.Key("horizontal_95") double inEllipse,
      @Json.Key("position_95") double inEllipsoid,
      double meanNees) {}

  public record Integrity(
      long unchecked,
      long passed,
      long excluded,
      long alert,
      long unavailable,
      long misleading,
      @Json.Key("protected") long withLevels,
      long unprotected,
      double unflaggedHorizontalMaxM,
      @Json.MayLack double unflaggedMaxSigmas,
      RunningStatistics.Range hplM,
      double hplMedianM,
      double vplMedianM) {}

  /** Of the fixes that say that their carrier phase has converged. */
  public record Convergence(long fixes, double firstS, Distribution.Errors horizontalErrorM) {}

  public record Deadlines(long late, long missing, long skipped, long missedDeadlines) {}

  public record Latency(
      Distribution.Times roundTrip, Distribution.Times device, Distribution.Times transport) {}

  public record Note(String note, long epochs) {}

  /** The main figures, as one row of a table. Only a vehicle with sensors has the last. */
  public record Headline(
      String name,
      double availability,
      double fixShare,
      double horizontalRmsM,
      double horizontalP95M,
      double verticalRmsM,
      @Json.Key("horizontal_95") double inEllipse,
      @Json.Key("position_95") double inEllipsoid,
      double flaggedShare,
      long misleading,
      @Json.MayLack @Json.UnlessNull @Nullable Double attitudeRmsDeg) {}

  public Headline headline(String name) {
    return new Headline(
        name,
        availability,
        fixShare,
        horizontalErrorM.rms(),
        horizontalErrorM.p95(),
        verticalErrorM.rms(),
        consistency.inEllipse,
        consistency.inEllipsoid,
        (integrity.alert + integrity.excluded) / (double) epochs,
        integrity.misleading,
        inertial == null ? null : inertial.attitudeErrorDeg.rms());
  }

  /** The figure that a limit bounds; NaN unless the device gave what it takes to work it out. */
  public double figure(Limit limit, SignalInSpace.Figures sise) {
    return switch (limit) {
      case MAX_SISE_M -> sise.position();
      case MAX_SISE_MPS -> sise.velocity();
      case MAX_HDOP -> hdop.max();
      case MIN_AVAILABILITY -> availability;
      case MIN_FIX_SHARE -> fixShare;
      case MAX_HORIZONTAL_RMS_M -> horizontalErrorM.rms();
      case MAX_HORIZONTAL_P95_M -> horizontalErrorM.p95();
      case MAX_HORIZONTAL_M -> horizontalErrorM.max();
      case MAX_VERTICAL_RMS_M -> verticalErrorM.rms();
      case MAX_VERTICAL_P95_M -> verticalErrorM.p95();
      case MAX_VERTICAL_M -> verticalErrorM.max();
      case MAX_VELOCITY_P95_MPS ->
          20 * fixesWithVelocity >= 19 * fixes ? velocityErrorMps.p95() : Double.NaN;
      case MAX_ATTITUDE_P95_DEG -> attitude(Distribution.Errors::p95);
      case MAX_ATTITUDE_DEG -> attitude(Distribution.Errors::max);
      case MAX_UNFLAGGED_HORIZONTAL_M -> integrity.unflaggedHorizontalMaxM;
      case MAX_UNFLAGGED_SIGMAS -> integrity.unflaggedMaxSigmas;
      case MAX_MISLEADING ->
          integrity.misleading > 0 || (integrity.withLevels > 0 && integrity.unprotected == 0)
              ? (double) integrity.misleading
              : Double.NaN;
      case MAX_TIME_TO_FIRST_FIX_S -> timeToFirstFixS;
      case MAX_LATENCY_P99_MS -> latencyMs.roundTrip.p99();
      case MAX_LATENCY_MS -> latencyMs.roundTrip.max();
      case MAX_MISSED_DEADLINES -> (double) delivery.missedDeadlines;
      case MAX_FALSE_HDOP -> Double.isNaN(hdop.max()) ? Double.NaN : (double) falseHdop;
    };
  }

  /** NaN unless 95 % of the fixes have an attitude. */
  private double attitude(ToDoubleFunction<Distribution.Errors> figure) {
    return inertial != null && 20 * inertial.fixesWithAttitude >= 19 * fixes
        ? figure.applyAsDouble(inertial.attitudeErrorDeg)
        : Double.NaN;
  }
}
