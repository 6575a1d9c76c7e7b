package lnss.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.world.Fault;

/**
 * Which keys of a scenario a command uses. It is immutable, and a later rule overrides an earlier
 * one. A key that no rule names is unused, so a forgotten key gets a warning and not silence.
 *
 * <p>A rule names a key, or a table and all within it: {@code user}, {@code rig.pace}. In a list of
 * tables, {@code station.2.limits} is for one table and {@code station.limits} for each.
 */
public final class KeyUse {
  /** Every key, for rules that only take keys away. */
  static final KeyUse ALL = new KeyUse(List.of(new Rule("", Verdict.USED, "")));

  private enum Verdict {
    USED,
    KEPT,
    UNUSED
  }

  private record Rule(String name, Verdict verdict, String why) {
    boolean covers(String key) {
      return name.isEmpty()
          || key.equals(name)
          || (key.startsWith(name) && key.charAt(name.length()) == '.');
    }
  }

  private final List<Rule> rules;

  private KeyUse(List<Rule> rules) {
    this.rules = rules;
  }

  public static KeyUse of(String... names) {
    return new KeyUse(List.of(new Rule("", Verdict.UNUSED, ""))).and(names);
  }

  public KeyUse and(String... names) {
    return with(Verdict.USED, "", names);
  }

  public KeyUse but(String... names) {
    return with(Verdict.UNUSED, "", names);
  }

  /**
   * Leaves keys out for a reason that the warning gives.
   *
   * @param why what follows "has no effect, because": the cause, a full stop, and the cure
   */
  public KeyUse without(String why, String... names) {
    return with(Verdict.UNUSED, why, names);
  }

  /** Does as {@link #without} does, if the condition holds. */
  public KeyUse unless(boolean condition, String why, String... names) {
    return condition ? without(why, names) : this;
  }

  /** Uses keys even where other keys of the scenario would make them void. */
  public KeyUse keeping(String... names) {
    return with(Verdict.KEPT, "", names);
  }

  /** The names of the scenario's faults that pass a test. */
  public static String[] faults(Scenario scenario, Predicate<Fault> test) {
    return IntStream.range(0, scenario.faults().size())
        .filter(i -> test.test(scenario.faults().get(i)))
        .mapToObj(i -> "fault." + (i + 1))
        .toArray(String[]::new);
  }

  private KeyUse with(Verdict verdict, String why, String... names) {
    List<Rule> more = new ArrayList<>(rules);
    Stream.of(names).forEach(name -> more.add(new Rule(name, verdict, why)));
    return new KeyUse(more);
  }

  /** Empty if the key is used. Otherwise the reason, which is blank if it has none of its own. */
  Optional<String> whyNot(String key) {
    return Optional.of(last(key)).filter(rule -> rule.verdict == Verdict.UNUSED).map(Rule::why);
  }

  boolean keeps(String key) {
    return last(key).verdict == Verdict.KEPT;
  }

  private Rule last(String key) {
    String unnumbered = key.replaceFirst("\\.\\d+(?=\\.|$)", "");
    int at = rules.size() - 1;
    while (!rules.get(at).covers(key) && !rules.get(at).covers(unnumbered)) {
      at--;
    }
    return rules.get(at);
  }
}
