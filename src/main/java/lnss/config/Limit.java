package lnss.config;

import java.util.Locale;

/** A key of {@code [limits]}, and the figure in the summary that it bounds. */
public enum Limit {
  MAX_HDOP("hdop.max"),
  MIN_AVAILABILITY("availability"),
  MIN_FIX_SHARE("fix_share"),
  MAX_HORIZONTAL_RMS_M("horizontal_error_m.rms"),
  MAX_HORIZONTAL_P95_M("horizontal_error_m.p95"),
  MAX_HORIZONTAL_M("horizontal_error_m.max"),
  MAX_VERTICAL_RMS_M("vertical_error_m.rms"),
  MAX_VERTICAL_P95_M("vertical_error_m.p95"),
  MAX_VERTICAL_M("vertical_error_m.max"),
  MAX_VELOCITY_P95_MPS("velocity_error_mps.p95"),
  MAX_UNFLAGGED_HORIZONTAL_M("integrity.unflagged_horizontal_max_m"),
  MAX_MISLEADING("integrity.misleading"),
  MAX_TIME_TO_FIRST_FIX_S("time_to_first_fix_s"),
  MAX_LATENCY_P99_MS("latency_ms.round_trip.p99"),
  MAX_LATENCY_MS("latency_ms.round_trip.max"),
  MAX_MISSED_DEADLINES("delivery.missed_deadlines"),
  MAX_FALSE_HDOP("false_hdop");

  public final String figure;

  Limit(String figure) {
    this.figure = figure;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isFloor() {
    return name().startsWith("MIN_");
  }
}
