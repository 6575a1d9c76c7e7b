package lnss.board.timing;

import java.util.List;
import java.util.Map;
import lnss.io.Json;
import org.jspecify.annotations.Nullable;

/** The figures of timing.json. docs/timing.md defines them. */
public record TimingResult(
    int format,
    @Json.MayLack @Nullable String build,
    boolean partial,
    @Json.MayLack @Nullable String stoppedBy,
    String label,
    String algorithm,
    @Nullable Integer satellites,
    double rateHz,
    @Json.Inline Steps measured,
    Percentiles wakeUpUs,
    long deadlineMisses,
    double allocatedBytesPerStep,
    Pauses gc,
    List<Outlier> outliers,
    Steps warmUp,
    double timerNs,
    double firstFixMs,
    double residentMb,
    Machine machine,
    Machine.Condition before,
    Machine.Condition after,
    String note,
    List<Point> curve,
    double highestRateHz) {
  public record Steps(
      long steps,
      long fixes,
      Percentiles stepUs,
      Percentiles serviceUs,
      Map<String, Percentiles> stagesUs) {}

  public record Percentiles(
      double p50, double p90, double p99, double p999, double p9999, double max) {}

  public record Pauses(long collections, long pauseMs) {}

  public record Outlier(long step, double us, String spentIn, long gcPauseMs) {}

  /** The step time at the percentile with that many nines. */
  public record Point(double nines, double us) {}
}
