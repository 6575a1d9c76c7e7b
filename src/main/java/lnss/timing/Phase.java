package lnss.timing;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import lnss.io.Durations;
import lnss.io.Json;
import org.HdrHistogram.Histogram;

/** The figures of a stretch of steps. Recording a step allocates nothing. */
final class Phase {
  static final long LONGEST = 600 * Durations.SECOND;

  /** From the intended start, so that a stall shows in every step that it holds up. */
  final Histogram step = new Histogram(LONGEST, 3);

  final Histogram service = coarse();
  final Histogram wakeUp = coarse();
  final Histogram[] stages =
      Stream.generate(Phase::coarse).limit(Bench.STAGES.size()).toArray(Histogram[]::new);
  long fixes;
  long misses;
  long allocated;

  static Histogram coarse() {
    return new Histogram(LONGEST, 2);
  }

  static void record(Histogram histogram, long nanos) {
    histogram.recordValue(Math.max(0, Math.min(nanos, LONGEST)));
  }

  void add(Bench bench, long intended, boolean slept, double period) {
    record(step, bench.ended - intended);
    record(service, bench.ended - bench.began);
    if (slept) {
      record(wakeUp, bench.began - intended);
    }
    for (int i = 0; i < stages.length; i++) {
      record(stages[i], bench.stages[i]);
    }
    fixes += bench.fixed ? 1 : 0;
    allocated += bench.allocated;
    misses += period > 0 && (double) (bench.ended - intended) > period ? 1 : 0;
  }

  static Json microseconds(Histogram histogram) {
    DoubleUnaryOperator at =
        percent ->
            histogram.getTotalCount() == 0
                ? Double.NaN
                : histogram.getValueAtPercentile(percent) / 1e3;
    return new Json()
        .put("p50", at.applyAsDouble(50))
        .put("p90", at.applyAsDouble(90))
        .put("p99", at.applyAsDouble(99))
        .put("p999", at.applyAsDouble(99.9))
        .put("p9999", at.applyAsDouble(99.99))
        .put("max", at.applyAsDouble(100));
  }

  Json summary() {
    var byStage = new Json();
    Bench.STAGES.forEach(
        stage ->
            byStage.put(
                stage.name().toLowerCase(Locale.ROOT), microseconds(stages[stage.ordinal()])));
    return new Json()
        .put("steps", step.getTotalCount())
        .put("fixes", fixes)
        .put("step_us", microseconds(step))
        .put("service_us", microseconds(service))
        .put("stages_us", byStage);
  }
}
