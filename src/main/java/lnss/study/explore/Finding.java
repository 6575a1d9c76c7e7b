package lnss.study.explore;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.Spelling;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/**
 * One distinct failure, shrunk.
 *
 * @param check the name of the check or limit that fails, or {@code finished}
 * @param trigger what is left in the scenario that could provoke it
 * @param also the other checks that the same scenario fails
 * @param scenario its keys, as TOML
 */
public record Finding(
    String check, List<String> trigger, String why, List<String> also, String scenario) {
  private static final int LONGEST_NAME = 80;

  /** The checks whose failure may make those on the right fail too. */
  private static final Map<Check, Set<Check>> EFFECTS =
      Map.of(
          Check.CLOCK, Set.of(Check.COVARIANCE, Check.CONSISTENCY),
          Check.VELOCITY, Set.of(Check.CLOCK_DRIFT, Check.VELOCITY_COVARIANCE, Check.CONSISTENCY),
          Check.CLOCK_DRIFT, Set.of(Check.VELOCITY_COVARIANCE, Check.CONSISTENCY),
          Check.CORRECTIONS,
              Set.of(Check.CONSISTENCY, Check.FALSE_ALERTS, Check.INTEGRITY, Check.PROTECTION),
          Check.HDOP, Set.of(Check.OTHER_DOPS),
          Check.COVARIANCE, Set.of(Check.CONSISTENCY, Check.PROTECTION),
          Check.VELOCITY_COVARIANCE, Set.of(Check.CONSISTENCY),
          Check.INTEGRITY, Set.of(Check.PROTECTION));

  /** For its file. */
  public String name() {
    String name =
        Stream.concat(Stream.of(check), trigger.stream()).collect(Collectors.joining("_"));
    return name.length() <= LONGEST_NAME
        ? name
        : name.substring(0, LONGEST_NAME - 9) + "_" + Integer.toHexString(name.hashCode());
  }

  /** Whether a failure of its check accounts for a failure of the other in the same run. */
  boolean accountsFor(String other) {
    Check own = checkNamed(check);
    Check effect = checkNamed(other);
    if (check.equals(other) || also.contains(other)) {
      return true;
    }
    if (own == null || effect == null) {
      return own != null && !other.equals(Outcome.FINISHED) && own.compareTo(Check.POSITION) <= 0;
    }
    // A wrong position, and all that comes before it, can spoil anything that comes after.
    return own.compareTo(Check.POSITION) <= 0
        ? effect.compareTo(own) > 0
        : EFFECTS.getOrDefault(own, Set.of()).contains(effect);
  }

  private static @Nullable Check checkNamed(String name) {
    return Stream.of(Check.values())
        .filter(each -> Spelling.of(each).equals(name))
        .findFirst()
        .orElse(null);
  }

  /** Whether it accounts for the other, with no more to provoke it. */
  boolean generalises(Finding other) {
    return accountsFor(other.check) && other.trigger.containsAll(trigger);
  }

  public int lines() {
    return (int) scenario.lines().count();
  }
}
