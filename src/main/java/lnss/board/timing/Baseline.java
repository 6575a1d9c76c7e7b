package lnss.board.timing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A stored timing result that later ones must keep up with.
 *
 * @param slowdown the largest allowed ratio of the firmware's time to the baseline's
 */
public record Baseline(TimingResult stored, Percentile percentile, double slowdown) {
  /** A step may allocate this many bytes more, as a JVM does that is still compiling it. */
  private static final double SPARE_BYTES = 1;

  /** Which of the firmware's step times is compared. */
  public enum Percentile {
    P50(TimingResult.Percentiles::p50),
    P90(TimingResult.Percentiles::p90),
    P99(TimingResult.Percentiles::p99),
    P999(TimingResult.Percentiles::p999);

    @SuppressWarnings("ImmutableEnumChecker")
    private final ToDoubleFunction<TimingResult.Percentiles> figure;

    Percentile(ToDoubleFunction<TimingResult.Percentiles> figure) {
      this.figure = figure;
    }
  }

  public Baseline {
    if (stored.partial() || !(stored.measured().serviceUs().p50() > 0)) {
      throw new BadInput(
          "--baseline is a measurement that did not reach its end. Measure it again.");
    }
  }

  private double microseconds(TimingResult result) {
    return percentile.figure.applyAsDouble(result.measured().serviceUs());
  }

  private static double fixShare(TimingResult result) {
    return (double) result.measured().fixes() / (double) result.measured().steps();
  }

  /** The ways in which a result is worse. A figure that is missing counts as worse. */
  List<String> regressions(TimingResult result) {
    List<String> found = new ArrayList<>();
    if (result.partial()) {
      found.add("the measurement did not reach its end");
    }
    double ratio = microseconds(result) / microseconds(stored);
    if (!(ratio > 0 && ratio <= slowdown)) {
      found.add(
          "the firmware takes "
              + Numbers.fixed(microseconds(result), 1)
              + " µs at "
              + Spelling.of(percentile)
              + ", which is "
              + Numbers.fixed(ratio, 2)
              + " times the baseline's "
              + Numbers.fixed(microseconds(stored), 1)
              + " µs. The limit is "
              + Numbers.plain(slowdown));
    }
    // A JVM that cannot count allocations gives no figure for either.
    double allowed = slowdown * stored.allocatedBytesPerStep() + SPARE_BYTES;
    if (!(Double.isNaN(allowed) && Double.isNaN(result.allocatedBytesPerStep()))
        && !(result.allocatedBytesPerStep() <= allowed)) {
      found.add(
          "a step allocates "
              + Numbers.fixed(result.allocatedBytesPerStep(), 1)
              + " bytes, and the baseline's "
              + Numbers.fixed(stored.allocatedBytesPerStep(), 1));
    }
    if (!(fixShare(result) >= fixShare(stored) - 0.01)) {
      found.add(
          Numbers.percent(fixShare(result))
              + " of the steps gave a fix, and "
              + Numbers.percent(fixShare(stored))
              + " of the baseline's");
    }
    return found;
  }

  /** The conditions that differ from the baseline's, and so may explain or hide a change. */
  public List<String> differences(TimingResult result) {
    Map<String, Function<TimingResult, @Nullable Object>> conditions = new LinkedHashMap<>();
    conditions.put("board", each -> each.machine().board());
    conditions.put("algorithm", TimingResult::algorithm);
    conditions.put("number of satellites", TimingResult::satellites);
    conditions.put("rate", TimingResult::rateHz);
    return conditions.entrySet().stream()
        .filter(
            each -> !Objects.equals(each.getValue().apply(stored), each.getValue().apply(result)))
        .map(Map.Entry::getKey)
        .toList();
  }
}
