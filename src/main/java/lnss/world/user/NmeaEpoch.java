package lnss.world.user;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.Dates;
import lnss.world.user.NmeaSentences.Sentence;

/** The sentences that share one time of day, and what they say together. */
final class NmeaEpoch {
  private static final Pattern CLOCK =
      Pattern.compile("([01]\\d|2[0-3])([0-5]\\d)((?:[0-5]\\d|60)(?:\\.\\d*)?)");

  /** Sentences of one epoch may round its time differently. In seconds. */
  private static final double SAME_TIME = 0.006;

  private final List<Sentence> sentences = new ArrayList<>();

  /** Seconds since midnight, which reach 86400 in a leap second; NaN if the time cannot be read. */
  final double timeOfDay;

  NmeaEpoch(Sentence first) {
    sentences.add(first);
    timeOfDay = timeOfDay(first);
  }

  private static double timeOfDay(Sentence sentence) {
    Matcher match = CLOCK.matcher(sentence.time());
    return match.matches()
        ? 3600 * Integer.parseInt(match.group(1))
            + 60 * Integer.parseInt(match.group(2))
            + Double.parseDouble(match.group(3))
        : Double.NaN;
  }

  /**
   * Takes the sentence, unless it begins another epoch: it has another time, or it has come before.
   */
  boolean takes(Sentence next) {
    return Math.abs(timeOfDay(next) - timeOfDay) < SAME_TIME
        && sentences.stream().noneMatch(each -> each.field(0).equals(next.field(0)))
        && sentences.add(next);
  }

  /**
   * The GGA or GNS to go by. A receiver may add one for each constellation, without a fix of its
   * own.
   */
  Optional<Sentence> position() {
    return sentences.stream()
        .filter(Sentence::isFull)
        .reduce((best, next) -> ownFlag(next).compareTo(ownFlag(best)) > 0 ? next : best);
  }

  /** The sentences besides {@link #position} that claim a fix, and so must be right too. */
  List<Sentence> otherFixes() {
    return sentences.stream()
        .filter(
            each ->
                !each.type().equals("ZDA")
                    && ownFlag(each) == FixFlag.GOOD
                    && !position().equals(Optional.of(each)))
        .toList();
  }

  /** An RMC that says that there is no fix, in an epoch that has no GGA or GNS. */
  Optional<Sentence> loneVoid() {
    return sentences.stream()
        .filter(each -> each.type().equals("RMC") && position().isEmpty() && flag() == FixFlag.NONE)
        .findFirst();
  }

  /**
   * That of the position, unless an RMC or a GLL of the same talker, or a combined one, says worse.
   */
  FixFlag flag() {
    Optional<Sentence> position = position();
    FixFlag flag = position.map(NmeaEpoch::ownFlag).orElse(FixFlag.GOOD);
    FixFlag others = null;
    for (Sentence each : sentences) {
      if (each.type().equals("RMC") || each.type().equals("GLL")) {
        // The standard marks an estimated position as void too.
        FixFlag own = flag == FixFlag.ESTIMATED ? flag : ownFlag(each);
        boolean counts =
            position.isEmpty()
                || each.field(0).startsWith("GN")
                || each.field(0).regionMatches(0, position.get().field(0), 0, 2)
                || position.get().field(0).startsWith("GP");
        others = !counts ? others : others == null ? own : others.orWorse(own);
      }
    }
    return others == null
        ? (position.isEmpty() ? FixFlag.NONE : flag)
        : flag == FixFlag.NONE ? flag : flag.orWorse(others);
  }

  private static FixFlag ownFlag(Sentence sentence) {
    if (!sentence.isFull()) {
      boolean rmc = sentence.type().equals("RMC");
      String mode = sentence.field(rmc ? 12 : 7);
      FixFlag flag = mode.isEmpty() ? FixFlag.GOOD : FixFlag.ofMode(mode);
      String status = rmc && sentence.field(13).equals("U") ? "V" : sentence.field(rmc ? 2 : 6);
      return status.equals("A") || flag == FixFlag.ESTIMATED || (!rmc && status.isEmpty())
          ? flag
          : FixFlag.NONE;
    }
    boolean gga = sentence.type().equals("GGA");
    FixFlag flag = gga ? FixFlag.ofQuality(sentence.field(6)) : FixFlag.ofMode(sentence.field(6));
    if (sentence.field(2).isEmpty() || (!gga && sentence.field(13).equals("U"))) {
      return FixFlag.NONE;
    }
    return sentence.field(7).matches("0+") ? flag.orWorse(FixFlag.ESTIMATED) : flag;
  }

  /**
   * The midnight that begins its day. A receiver without a fix may give any date, so only one with
   * a fix is believed.
   *
   * @param near an instant within 50 years, which gives an RMC its century
   * @param fixed whether the receiver had a fix at the epoch before, for a ZDA that stands alone
   */
  Optional<Instant> day(Instant near, boolean fixed) {
    boolean alone = sentences.size() == 1 && sentences.get(0).type().equals("ZDA");
    boolean believed = alone ? fixed : flag().hasPosition();
    return sentences.stream()
        .filter(each -> believed && !Double.isNaN(timeOfDay))
        .sorted(Comparator.comparing(Sentence::type).reversed())
        .flatMap(each -> Dates.parse(date(each, near)).stream())
        .findFirst();
  }

  private static String date(Sentence sentence, Instant near) {
    if (sentence.type().equals("ZDA")) {
      return sentence.field(4) + "-" + sentence.field(3) + "-" + sentence.field(2);
    }
    String text = sentence.field(9);
    if (!sentence.type().equals("RMC") || !text.matches("\\d{6}")) {
      return "";
    }
    int earliest = near.atOffset(ZoneOffset.UTC).getYear() - 50;
    int year = earliest + Math.floorMod(Integer.parseInt(text.substring(4)) - earliest, 100);
    return year + "-" + text.substring(2, 4) + "-" + text.substring(0, 2);
  }
}
