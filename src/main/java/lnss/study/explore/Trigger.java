package lnss.study.explore;

import java.util.List;
import java.util.stream.Stream;
import lnss.io.Durations;
import lnss.io.Spelling;
import lnss.scenario.Outline;

/**
 * What a trial has that can provoke a failure: its features, with each kind of fault counted apart.
 * The trigger of a shrunk failure holds only what the failure needs.
 */
final class Trigger {
  private Trigger() {}

  static List<String> of(Outline drawn) {
    Outline faultless = drawn.without("fault");
    return Stream.concat(
            Feature.allIn(faultless).stream().map(Spelling::of),
            drawn.tables("fault").stream().map(Trigger::name))
        .distinct()
        .sorted()
        .toList();
  }

  private static String name(Outline fault) {
    return fault.get("kind", "")
        + (fault.mentions("message") ? "-of-" + fault.get("message", "") : "");
  }

  /** The trial's keys without all that the trigger names. */
  static Outline remove(List<String> trigger, Outline drawn) {
    Outline rest =
        drawn.withTables(
            "fault",
            drawn.tables("fault").stream()
                .filter(fault -> !trigger.contains(name(fault)))
                .toList());
    for (Feature feature : Feature.allIn(drawn.without("fault"))) {
      rest = trigger.contains(Spelling.of(feature)) ? feature.removeFrom(rest) : rest;
    }
    // Another step must not make the run far longer or shorter.
    if (trigger.contains(Spelling.of(Feature.STEP)) && rest.mentions("duration")) {
      long epochs =
          Durations.parse(rest.get("duration", "")) / Durations.parse(drawn.get("step", "10s"));
      rest = rest.with("duration", Draft.span(10.0 * (double) Math.min(400, epochs)));
    }
    return rest;
  }
}
