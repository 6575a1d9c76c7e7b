package lnss.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The keys of {@code [receiver]} that belong to the algorithm. If the algorithm never reads a key
 * that the user gave, lnss refuses that key as misspelt.
 */
public final class Settings {
  private final Map<String, String> given;
  private final Map<String, String> asked = new LinkedHashMap<>();
  private final Set<Need> inherited = EnumSet.noneOf(Need.class);

  public Settings(Map<String, String> given) {
    this.given = Map.copyOf(given);
  }

  /**
   * Whether the user gave this key. A setting that is read only when this is true stays out of the
   * resolved scenario unless the user gave it.
   */
  public boolean has(String key) {
    return given.containsKey(key);
  }

  /** Returns the setting's text, or the fallback if the user did not give it. */
  public String text(String key, String fallback) {
    String value = given.getOrDefault(key, fallback);
    asked.put(key, value);
    return value;
  }

  /**
   * Returns the setting as a number, or the fallback if the user did not give it.
   *
   * @throws IllegalArgumentException unless the value is a number from {@code min} to {@code max}
   */
  public double number(String key, double fallback, double min, double max) {
    String text = text(key, Double.toString(fallback));
    try {
      // Java would read the d of "2d" as a type suffix, and silently drop the unit.
      double value = text.matches(".*[dDfF]\\s*") ? Double.NaN : Double.parseDouble(text);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(complaint(key, text, min, max), e);
    }
    throw new IllegalArgumentException(complaint(key, text, min, max));
  }

  private static String complaint(String key, String text, double min, double max) {
    return key + " is " + text + ". It must be a number from " + min + " to " + max + ".";
  }

  /**
   * Returns the choice that the setting names, in any letter case. The first choice is the default.
   *
   * @throws IllegalArgumentException if the value is not one of the choices
   */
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

  /** The keys that have been read so far, with the values that were returned. */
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
