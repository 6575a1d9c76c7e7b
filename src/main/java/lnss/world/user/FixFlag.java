package lnss.world.user;

import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a receiver says of its own position, from the least trusted to the most. */
enum FixFlag {
  /** A flag that is blank, or that has no known meaning. It is never taken as good. */
  UNKNOWN,
  NONE,
  /** Dead reckoning, manual input or a receiver's own simulator: a position that no signal gave. */
  ESTIMATED,
  GOOD;

  private static final Pattern GOOD_WORDS =
      Pattern.compile(
          "true|t|yes|y|a|valid|ok|good|active|fix|fixed|(2d|3d|gps|gnss|dgps|dgnss|sbas|ppp|single|float|rtk)(fix|fixed|float)?|fix[23]d");
  private static final Pattern NO_WORDS =
      Pattern.compile(
          "false|no|n|none|v|void|invalid|nofix|missing|skipped|toofewsatellites|singulargeometry|noconvergence|ambiguous|algorithmfailed");
  private static final Pattern ESTIMATED_WORDS =
      Pattern.compile("e|estimated|dr|deadreckoning|coasting|manual|simulated");

  /** The quality indicator of a GGA sentence. */
  static FixFlag ofQuality(String digits) {
    return switch (digits.replaceFirst("^0(?=\\d)", "")) {
      case "0" -> NONE;
      case "1", "2", "3", "4", "5" -> GOOD;
      case "6", "7", "8" -> ESTIMATED;
      default -> UNKNOWN;
    };
  }

  /**
   * The mode indicator of a GNS, RMC or GLL sentence. A GNS has a letter for each constellation,
   * and the best counts.
   */
  static FixFlag ofMode(String letters) {
    return letters
        .chars()
        .mapToObj(FixFlag::ofLetter)
        .max(Comparator.naturalOrder())
        .orElse(UNKNOWN);
  }

  private static FixFlag ofLetter(int letter) {
    return switch (letter) {
      case 'N', 'V' -> NONE;
      case 'A', 'D', 'F', 'P', 'R' -> GOOD;
      case 'E', 'M', 'S' -> ESTIMATED;
      default -> UNKNOWN;
    };
  }

  /** The number of dimensions, as gpsd, u-blox and MAVLink give it. They disagree on 5. */
  static FixFlag ofDimensions(String digits) {
    return digits.matches("[01]") ? NONE : digits.matches("[2346]") ? GOOD : UNKNOWN;
  }

  static FixFlag ofWord(String text) {
    String word = text.toLowerCase(Locale.ROOT).replaceAll("[ _-]", "");
    return GOOD_WORDS.matcher(word).matches()
        ? GOOD
        : NO_WORDS.matcher(word).matches()
            ? NONE
            : ESTIMATED_WORDS.matcher(word).matches() ? ESTIMATED : UNKNOWN;
  }

  boolean hasPosition() {
    return this == GOOD || this == ESTIMATED;
  }

  FixFlag orWorse(FixFlag other) {
    return compareTo(other) <= 0 ? this : other;
  }
}
