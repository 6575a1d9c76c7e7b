package lnss.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The keys of {@code [receiver]} that belong to the algorithm. A key that it never asks for is
 * refused as misspelt.
 */
public final class Settings {
  private final Map<String, String> given;
  private final Map<String, String> asked = new LinkedHashMap<>();
  private final Set<Need> inherited = EnumSet.noneOf(Need.class);

  public Settings(Map<String, String> given) {
    this.given = Map.copyOf(given);
  }

  /**
   * Whether the user gave it. One that is asked for only then stays out of the resolved scenario.
   */
  public boolean has(String key) {
    return given.containsKey(key);
  }

  public String text(String key, String fallback) {
    String value = given.getOrDefault(key, fallback);
    asked.put(key, value);
    return value;
  }

  /** Throws {@link IllegalArgumentException} unless the value is a number in the range. */
  public double number(String key, double fallback, double min, double max) {
    String text = text(key, Double.toString(fallback));
    String complaint =
        key + " is " + text + ". It must be a number from " + min + " to " + max + ".";
    try {
      // Java would take the d of "2d" for a suffix, and lose the unit.
      double value = text.matches(".*[dDfF]\\s*") ? Double.NaN : Double.parseDouble(text);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(complaint, e);
    }
    throw new IllegalArgumentException(complaint);
  }

  /** One of the choices, whatever letter case it was given in; the first is the default. */
  public String choice(String key, String... choices) {
    String written = text(key, choices[0]);
    String value =
        List.of(choices).contains(written)
            ? written
            : Arrays.stream(choices).filter(written::equalsIgnoreCase).findFirst().orElse(written);
    asked.put(key, value);
    if (!List.of(choices).contains(value)) {
      throw new IllegalArgumentException(
          key + " is " + value + ". Choose from " + String.join(", ", choices) + ".");
    }
    return value;
  }

  /** The keys asked for so far, with the values that they got. */
  public Map<String, String> asked() {
    return Collections.unmodifiableMap(asked);
  }

  /** The needs of the built-in algorithms that have been created with these settings. */
  public Set<Need> inheritedNeeds() {
    return Set.copyOf(inherited);
  }

  void inherit(Set<Need> needs) {
    inherited.addAll(needs);
  }
}
