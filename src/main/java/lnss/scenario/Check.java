package lnss.scenario;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import lnss.io.Spelling;

/**
 * What the rig can hold a device to, with those first whose failure makes others fail too.
 * docs/acceptance.md gives each one's bounds.
 */
public enum Check {
  ANSWERS(false),
  DROPPING(false),
  REPEATS(false),
  HOLDING(false),
  RECOVERY(false),
  HEALTH(false),
  EXPIRY(false),
  MASK(false),
  STATUS(false),
  HANDOVER(false),
  COUNTS(false),
  POSITION(false),
  CLOCK(true),
  VELOCITY(true),
  CLOCK_DRIFT(true),
  CORRECTIONS(true),
  BASE(false),
  HDOP(false),
  OTHER_DOPS(true),
  SKY_VIEW(true),
  COVARIANCE(true),
  VELOCITY_COVARIANCE(true),
  CONSISTENCY(true),
  ATTITUDE(true),
  IMU_BIAS(true),
  FALSE_ALERTS(false),
  INTEGRITY(false),
  PROTECTION(true),
  RECONNECTION(true),
  COUNTERS(false),
  DEVICE_TIME(true);

  /** Whether a device may rightly leave out what this checks. */
  public final boolean optional;

  Check(boolean optional) {
    this.optional = optional;
  }

  /** Whether only a scenario with sensors gives cause to make it. */
  public boolean needsSensors() {
    return this == ATTITUDE || this == IMU_BIAS;
  }

  /**
   * Whether {@code all} requires it, and a device that has once passed it must go on doing so. The
   * checks of sensors are required only by name, since a sound filter may lose its attitude.
   */
  public boolean isImplied() {
    return optional && !needsSensors();
  }

  /** As {@link #parse} reads them. */
  public static String list(Collection<Check> checks) {
    return checks.stream().distinct().sorted().map(Spelling::of).collect(Collectors.joining(","));
  }

  public static Set<Check> optionals() {
    return Arrays.stream(values())
        .filter(check -> check.optional)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Check.class)));
  }

  /** Optional checks by name, with commas between them, or {@code all}. */
  public static Set<Check> parse(String where, String names) {
    Set<Check> chosen = EnumSet.noneOf(Check.class);
    for (String name : names.isBlank() ? new String[0] : names.split(",", -1)) {
      chosen.addAll(
          name.strip().equalsIgnoreCase("all")
              ? Arrays.stream(values()).filter(Check::isImplied).toList()
              : Set.of(Spelling.choose(where, name.strip(), optionals().toArray(Check[]::new))));
    }
    return chosen;
  }
}
