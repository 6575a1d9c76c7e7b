package lnss.io;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private Spelling() {}

  public static Optional<String> nearest(String word, Collection<String> known) {
    String lower = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(
            other ->
                distance(lower, other) <= Math.max(2, other.length() / 3)
                    || (lower.length() > 2 && other.contains(lower))
                    || lower.startsWith(other + "_"))
        .min(Comparator.comparingInt(other -> distance(lower, other)));
  }

  /** A sentence that offers the nearest word, or else all of them. */
  public static String suggest(String word, Collection<String> known) {
    return nearest(word, known)
        .map(near -> "Did you mean " + near + "?")
        .orElse("Choose from " + String.join(", ", known) + ".");
  }

  /** How an enum constant is spelt in files and on the command line. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A name as it is compared: in lower case, with hyphens between its words. */
  public static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
  }

  /** The constant that an option's value names. */
  public static <E extends Enum<E>> E choose(String option, String value, E[] choices) {
    List<String> names = Arrays.stream(choices).map(Spelling::of).toList();
    int index = names.indexOf(fold(value));
    if (index < 0) {
      throw new BadInput(option + " is " + BadInput.quote(value) + ". " + suggest(value, names));
    }
    return choices[index];
  }

  /** As a sentence lists them: "a, b and c". There must be at least one. */
  public static String list(List<String> names) {
    int last = names.size() - 1;
    return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
  }

  /** The sentence for keys or options that change nothing. The reason ends with the cure. */
  public static String noEffect(List<String> names, String why) {
    return list(names) + (names.size() == 1 ? " has" : " have") + " no effect, because " + why;
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
