package lnss.scenario;

import java.util.Locale;

/** A key of {@code [limits]}. */
public enum Limit {
  MAX_HDOP,
  MIN_AVAILABILITY,
  MIN_FIX_SHARE,
  MAX_HORIZONTAL_RMS_M,
  MAX_HORIZONTAL_P95_M,
  MAX_HORIZONTAL_M,
  MAX_VERTICAL_RMS_M,
  MAX_VERTICAL_P95_M,
  MAX_VERTICAL_M,
  MAX_VELOCITY_P95_MPS,
  MAX_UNFLAGGED_HORIZONTAL_M,
  MAX_UNFLAGGED_SIGMAS,
  MAX_MISLEADING,
  MAX_TIME_TO_FIRST_FIX_S,
  MAX_LATENCY_P99_MS,
  MAX_LATENCY_MS,
  MAX_MISSED_DEADLINES,
  MAX_FALSE_HDOP,
  MAX_SISE_M,
  MAX_SISE_MPS,
  MAX_ATTITUDE_P95_DEG,
  MAX_ATTITUDE_DEG;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isFloor() {
    return name().startsWith("MIN_");
  }
}
