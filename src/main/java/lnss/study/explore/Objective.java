package lnss.study.explore;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.rig.score.RunSummary;
import lnss.scenario.Check;

/**
 * A figure of a run that the user wants the search to make as large as it can.
 *
 * @param timed whether it is read from the wall clock, so that trials must not share the processor
 */
public record Objective(
    String name, String unit, boolean timed, ToDoubleFunction<RunSummary> figure) {
  private static final List<Objective> FIGURES =
      List.of(
          new Objective(
              "error", "m", false, run -> run.user().integrity().unflaggedHorizontalMaxM()),
          new Objective("horizontal-error", "m", false, run -> run.user().horizontalErrorM().max()),
          new Objective("vertical-error", "m", false, run -> run.user().verticalErrorM().max()),
          new Objective("velocity-error", "m/s", false, run -> run.user().velocityErrorMps().max()),
          new Objective("time-to-first-fix", "s", false, run -> run.user().timeToFirstFixS()),
          new Objective("device-time", "ms", true, run -> run.user().latencyMs().device().max()),
          new Objective("latency", "ms", true, run -> run.user().latencyMs().roundTrip().max()));

  /** One of the figures, or a check, whose figure is the share of its bound that a run used. */
  public static Objective named(String option, String name) {
    List<Objective> all =
        Stream.concat(
                FIGURES.stream(),
                Stream.of(Check.values())
                    .filter(check -> check != Check.DEVICE_TIME)
                    .map(Objective::of))
            .toList();
    return all.stream()
        .filter(each -> each.name.equals(Spelling.fold(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    option
                        + " is "
                        + BadInput.quote(name)
                        + ". "
                        + Spelling.suggest(name, all.stream().map(Objective::name).toList())));
  }

  private static Objective of(Check check) {
    return new Objective(
        Spelling.of(check),
        "of its bound",
        false,
        run ->
            run.checks().stream()
                .filter(each -> each.check() == check)
                .mapToDouble(each -> 1 - each.margin())
                .findFirst()
                .orElse(Double.NaN));
  }

  double of(Outcome outcome) {
    return outcome.summary() == null ? Double.NaN : figure.applyAsDouble(outcome.summary());
  }
}
