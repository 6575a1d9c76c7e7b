package lnss.study.explore;

import java.time.temporal.ChronoUnit;
import java.util.List;
import lnss.io.Numbers;
import lnss.io.TimeScales;

/** Draws when a trial takes place, its step and its length. */
final class TimeDraws {
  private static final List<Double> USUAL_STEPS =
      List.of(
          0.001, 0.02, 0.05, 0.1, 0.1, 0.2, 0.25, 0.5, 1.0, 1.0, 1.0, 2.0, 7.3, 30.0, 60.0, 600.0);
  private static final int MOST_EPOCHS = 400;
  private static final double HOUR = 3600;
  private static final double DAY = 86_400;

  private TimeDraws() {}

  static void step(Draft draft) {
    Dice dice = draft.dice;
    double step =
        dice.chance(0.12) && !draft.envelope.given.mentions("duration")
            ? DAY / dice.whole(1, 2)
            : dice.chance(0.7)
                ? dice.oneOf(USUAL_STEPS)
                : Numbers.round(dice.scaled(0.001, HOUR), 3);
    draft.set("step", Draft.span(step));
    duration(draft);
  }

  /**
   * Long enough for a few handovers where the step allows; at the longest steps, for a timer to
   * overflow.
   */
  static void duration(Draft draft) {
    double step = draft.step();
    double span =
        step > 2 * HOUR
            ? draft.dice.uniform(50, 55) * DAY
            : Math.min(6 * HOUR, step * draft.dice.edged(40, MOST_EPOCHS));
    draft.set("duration", Draft.span(step * Math.max(8, Math.floor(span / step))));
  }

  /** Shortens the run to that many epochs, if it has more. */
  static void limit(Draft draft, double epochs) {
    draft.set(
        "duration",
        Draft.span(Math.min(draft.duration(), draft.step() * Math.max(5, Math.floor(epochs)))));
  }

  static void date(Draft draft) {
    Dice dice = draft.dice;
    double span = draft.duration() * 1e9;
    double time =
        dice.chance(0.75)
            ? (double)
                    dice.oneOf(List.of(TimeBoundary.values()), boundary -> boundary.weight)
                        .draw(dice)
                - dice.uniform(0.05, 0.95) * span
            : dice.edged((double) TimeBoundary.FIRST, (double) TimeBoundary.LAST - span);
    boolean fractional = span < 60e9 || dice.chance(0.2);
    draft.set(
        "start",
        TimeScales.toUtc((long) time)
            .truncatedTo(fractional ? ChronoUnit.MILLIS : ChronoUnit.SECONDS)
            .toString());
  }
}
