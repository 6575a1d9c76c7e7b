package lnss.rig.score;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lnss.io.Json;
import lnss.io.Spelling;
import lnss.rig.judge.CheckResult;
import lnss.scenario.Check;
import lnss.scenario.Limit;
import lnss.world.signal.SignalInSpace;
import org.jspecify.annotations.Nullable;

/**
 * The summary.json of a run.
 *
 * @param build the version and commit of the lnss that made it
 * @param stations the receivers other than the user's, by name
 */
public record RunSummary(
    int format,
    String build,
    boolean partial,
    @Nullable String stoppedBy,
    @Json.Inline ReceiverSummary user,
    double minAltitudeKm,
    SignalInSpace.Figures sise,
    List<LimitCheck> limits,
    List<CheckResult> checks,
    Map<String, ReceiverSummary> stations) {
  public static final int FORMAT = 1;

  /** Any name but that of another station is taken for the user's. */
  public ReceiverSummary station(String name) {
    return stations.getOrDefault(name, user);
  }

  public List<String> broken() {
    return LimitCheck.broken(limits);
  }

  /** One sentence for each failed check. */
  public List<String> failed() {
    return checks.stream()
        .filter(CheckResult::failed)
        .map(check -> Spelling.of(check.check()) + ": " + check.sentence())
        .toList();
  }

  /** Whether it ran to its end, and every limit and check held. */
  public boolean passed() {
    return !partial && broken().isEmpty() && failed().isEmpty();
  }

  /** As a suite sees it: a device may leave its protection levels out, unless they are required. */
  public RunSummary excusingProtection() {
    if (user.integrity().withLevels() > 0
        || limits.stream().noneMatch(LimitCheck::lacksProtection)) {
      return this;
    }
    List<CheckResult> all = new ArrayList<>(checks);
    if (all.stream().noneMatch(check -> check.check() == Check.PROTECTION)) {
      all.add(
          new CheckResult(
              Check.PROTECTION, CheckResult.Outcome.NOT_CHECKED, 0, 0, Double.NaN, null));
    }
    return with(limits.stream().filter(limit -> !limit.lacksProtection()).toList(), all);
  }

  /** Without a limit that the device gave no means to test. */
  public RunSummary without(Limit dropped) {
    return with(
        limits.stream().filter(limit -> !limit.limit().equals(dropped.key())).toList(), checks);
  }

  private RunSummary with(List<LimitCheck> itsLimits, List<CheckResult> itsChecks) {
    return new RunSummary(
        format,
        build,
        partial,
        stoppedBy,
        user,
        minAltitudeKm,
        sise,
        itsLimits,
        itsChecks,
        stations);
  }
}
