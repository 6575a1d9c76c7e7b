package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Decides whether one cause explains a rule's bad epochs as a whole. An error at one epoch can fit
 * a pattern by coincidence, but goes on fitting it only if the pattern is its cause.
 */
final class CauseVote {
  private static final double MAJORITY = 0.75;
  private static final int FEWEST_EPOCHS = 3;
  private static final Pattern NUMBER = Pattern.compile("-?[\\d.]+");

  /** By the cause without its numbers, which may change from epoch to epoch. */
  private final Map<String, Integer> votes = new LinkedHashMap<>();

  private final Map<String, String> firstWording = new HashMap<>();
  private int cast;
  private int epochs;
  private int lastEpoch = -1;

  /**
   * Whether the bad epoch of that number gets a vote. A diagnosis is costly, so later ones are
   * thinned.
   */
  static boolean samples(long number) {
    return number % Math.max(1, Long.highestOneBit(number) / 16) == 0;
  }

  /** An empty cause is a vote against all others. */
  void add(int epoch, String cause) {
    String key = NUMBER.matcher(cause).replaceAll("");
    votes.merge(key, 1, Integer::sum);
    firstWording.putIfAbsent(key, cause);
    cast++;
    epochs += epoch == lastEpoch ? 0 : 1;
    lastEpoch = epoch;
  }

  /** Empty if no cause has won, in a run that tried the rule at so many epochs. */
  String winner(long tried) {
    return votes.entrySet().stream()
        .filter(
            each -> each.getValue() >= MAJORITY * cast && epochs >= Math.min(FEWEST_EPOCHS, tried))
        .map(each -> requireNonNull(firstWording.get(each.getKey())))
        .findFirst()
        .orElse("");
  }
}
