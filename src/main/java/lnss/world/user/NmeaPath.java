package lnss.world.user;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lnss.io.BadInput;
import lnss.io.TimeScales;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.user.NmeaSentences.Sentence;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A path or a receiver's log as the GGA or GNS sentences of an NMEA file. RMC and ZDA give the
 * date, if there are any.
 */
final class NmeaPath implements PathReader {
  private static final double DAY = 86_400;

  /** A sentence that is whole, but has a field that cannot be used. */
  private static final class Unusable extends Exception {
    private static final long serialVersionUID = 1;

    private final String reason;

    Unusable(String reason, String advice) {
      super(advice, null, false, false);
      this.reason = reason;
    }
  }

  private final Path path;
  private final long start;
  private final Instant utcStart;
  private final LeftOut leftOut = new LeftOut();
  private final String dating;
  private final boolean dated;
  private final Deque<LoggedFix> dissenting = new ArrayDeque<>();
  private NmeaSentences sentences;
  private @Nullable Sentence pending;

  /**
   * The midnight and the time of day of the last fix. A time of day belongs to the day that puts it
   * nearest.
   */
  private Instant day;

  private double timeOfDay = Double.NaN;
  private boolean fixed;
  private boolean sawPosition;
  private double first = Double.NaN;
  private double previous = Double.NaN;

  /** Without dates, a path begins at the start, and a receiver's log on the day of the start. */
  NmeaPath(Path path, long start, boolean isLog) {
    this.path = path;
    this.start = start;
    utcStart = TimeScales.toUtc(start);
    day = utcStart.truncatedTo(ChronoUnit.DAYS);
    sentences = new NmeaSentences(path, new LeftOut());
    boolean found = findFirstDate();
    if (!found && isLog) {
      timeOfDay = Duration.between(day, utcStart).toSeconds();
    }
    dated = found || isLog;
    dating =
        found
            ? "dated in UTC"
            : isLog
                ? "without dates, so on the day of the start"
                : "without dates, so its first fix is at the start";
    sentences = new NmeaSentences(path, leftOut);
  }

  private boolean findFirstDate() {
    try {
      for (NmeaEpoch epoch = nextEpoch(); epoch != null; epoch = nextEpoch()) {
        if (takeDate(epoch)) {
          return true;
        }
      }
      return false;
    } finally {
      sentences.close();
      pending = null;
      fixed = false;
    }
  }

  private boolean takeDate(NmeaEpoch epoch) {
    Optional<Instant> stated = epoch.day(utcStart, fixed);
    fixed = epoch.position().isPresent() ? epoch.flag().hasPosition() : fixed;
    if (stated.isPresent()) {
      day = stated.get();
      timeOfDay = epoch.timeOfDay;
    }
    return stated.isPresent();
  }

  private @Nullable NmeaEpoch nextEpoch() {
    Sentence opening = pending == null ? sentences.next() : pending;
    if (opening == null) {
      return null;
    }
    var epoch = new NmeaEpoch(opening);
    do {
      pending = sentences.next();
    } while (pending != null && epoch.takes(pending));
    return epoch;
  }

  /** The next epoch that has a GGA or a GNS; or, if wanted, only an RMC without a fix. */
  private @Nullable NmeaEpoch nextAnswer(boolean orVoid) {
    for (NmeaEpoch epoch = nextEpoch(); epoch != null; epoch = nextEpoch()) {
      takeDate(epoch);
      sawPosition |= epoch.position().isPresent();
      if (epoch.position().isPresent() || (orVoid && epoch.loneVoid().isPresent())) {
        return epoch;
      }
    }
    if (!sawPosition && leftOut.toString().isEmpty()) {
      throw new BadInput(
          path
              + " has no GGA or GNS sentence, and only those give a height. Set the receiver to send one of them.");
    }
    return null;
  }

  @Override
  public @Nullable Waypoint next() {
    for (NmeaEpoch epoch = nextAnswer(false); epoch != null; epoch = nextAnswer(false)) {
      Sentence sentence = epoch.position().orElseThrow();
      if (!epoch.flag().hasPosition() || sentence.field(9).isEmpty()) {
        leftOut.add(
            epoch.flag().hasPosition() ? "without a height" : "without a fix", sentence.line());
        continue;
      }
      Function<String, BadInput> problem = what -> BadInput.at(path, sentence.line(), what);
      try {
        double time = time(epoch, sentence);
        if (time != previous) {
          previous = time;
          first = Double.isNaN(first) ? time : first;
          Site site = site(sentence);
          return Waypoint.at(
              dated ? time : time - first,
              PathReader.site(site.latitudeDeg(), site.longitudeDeg(), site.heightM(), problem),
              sentence.line());
        }
      } catch (Unusable e) {
        throw problem.apply(String.valueOf(e.getMessage()));
      }
    }
    return null;
  }

  @Override
  public @Nullable LoggedFix nextFix() {
    if (!dissenting.isEmpty()) {
      return dissenting.remove();
    }
    for (NmeaEpoch epoch = nextAnswer(true); epoch != null; epoch = nextAnswer(true)) {
      Sentence sentence = epoch.position().or(epoch::loneVoid).orElseThrow();
      FixFlag flag = epoch.flag();
      if (flag == FixFlag.UNKNOWN) {
        leftOut.add("with a position whose flag is blank or unknown", sentence.line());
      }
      try {
        if (flag.hasPosition()) {
          Site site = site(sentence);
          LoggedFix fix = fix(epoch, sentence, site);
          noteDissent(epoch, sentence, site);
          return fix;
        }
        if (!Double.isNaN(epoch.timeOfDay)) {
          return new LoggedFix(time(epoch, sentence), sentence.line());
        }
        leftOut.add("with neither a time nor a fix", sentence.line());
      } catch (Unusable e) {
        leftOut.add(e.reason, sentence.line());
      }
    }
    return null;
  }

  /**
   * Another sentence of the epoch is an answer of its own if its place differs by more than the two
   * were rounded.
   */
  private void noteDissent(NmeaEpoch epoch, Sentence main, Site site) {
    for (Sentence other : epoch.otherFixes()) {
      try {
        int at = other.latitudeField();
        Site own =
            other.isFull() && !other.field(9).isEmpty()
                ? site(other)
                : new Site(
                    angle(other.field(at), other.field(at + 1), "NS", 90),
                    angle(other.field(at + 2), other.field(at + 3), "EW", 360),
                    site.heightM());
        if (new Vector3D(own.position()).distance(new Vector3D(site.position()))
            > rounding(main) + rounding(other)) {
          dissenting.add(fix(epoch, main, own));
        }
      } catch (Unusable e) {
        leftOut.add(e.reason, other.line());
      }
    }
  }

  /** The most, in metres, by which its last digits can move its place. */
  private static double rounding(Sentence sentence) {
    ToDoubleFunction<String> digit =
        text -> Math.pow(0.1, text.replaceFirst("^[^.]*\\.?", "").length());
    double minute = Math.toRadians(Moon.RADIUS) / 60;
    return 1.5 * minute * digit.applyAsDouble(sentence.field(sentence.latitudeField()))
        + (sentence.isFull() ? digit.applyAsDouble(sentence.field(9)) : 0);
  }

  private LoggedFix fix(NmeaEpoch epoch, Sentence sentence, Site site) throws Unusable {
    var fix = new LoggedFix(time(epoch, sentence), sentence.line()).place(site.position());
    fix.estimated = epoch.flag() == FixFlag.ESTIMATED;
    fix.hasUsed = sentence.field(7).matches("\\d{1,3}");
    fix.used = fix.hasUsed ? Integer.parseInt(sentence.field(7)) : 0;
    // Receivers write 0 for an HDOP that they do not know, and under three satellites there is
    // none.
    boolean stated =
        sentence.field(8).matches("\\d+\\.?\\d*|\\.\\d+")
            && !sentence.field(8).matches("[0.]+")
            && (!fix.hasUsed || fix.used > 2);
    fix.hdop = stated ? Double.parseDouble(sentence.field(8)) : Double.NaN;
    // One decimal must not make a true HDOP look flattering.
    fix.hdopRounding = sentence.field(8).matches("\\d+\\.\\d") ? 0.05 : 0;
    return fix;
  }

  /** In seconds from the start. A leap second belongs to the day that it ends. */
  private double time(NmeaEpoch epoch, Sentence sentence) throws Unusable {
    if (Double.isNaN(epoch.timeOfDay)) {
      throw new Unusable(
          "with an unreadable time",
          "the time is " + BadInput.quote(sentence.time()) + ". Write it as hhmmss.sss.");
    }
    Instant own =
        Double.isNaN(timeOfDay)
            ? day
            : day.plus(Math.round((timeOfDay - epoch.timeOfDay) / DAY), ChronoUnit.DAYS);
    if (epoch.flag().hasPosition()) {
      day = own;
      timeOfDay = epoch.timeOfDay;
    }
    return (TimeScales.fromUtc(own) - start + Math.round(1e9 * epoch.timeOfDay)) / 1e9;
  }

  /** The height above the sphere is the altitude plus the geoid's separation. */
  private static Site site(Sentence sentence) throws Unusable {
    boolean gga = sentence.type().equals("GGA");
    if (sentence.field(9).isEmpty()) {
      throw new Unusable("without a height", "the altitude is blank.");
    }
    if (gga && !sentence.field(10).matches("[Mm]?")) {
      throw new Unusable(
          "with a height that is not in metres",
          "the altitude's unit is "
              + BadInput.quote(sentence.field(10))
              + ". Give it in M, for metres.");
    }
    String separation = sentence.field(gga ? 11 : 10);
    return new Site(
        angle(sentence.field(2), sentence.field(3), "NS", 90),
        angle(sentence.field(4), sentence.field(5), "EW", 360),
        metres(sentence.field(9)) + (separation.isEmpty() ? 0 : metres(separation)));
  }

  private static double metres(String text) throws Unusable {
    if (!text.matches("[+-]?(\\d{1,12}(\\.\\d*)?|\\.\\d+)")) {
      throw new Unusable(
          "with an unreadable height",
          "the altitude or the separation is "
              + BadInput.quote(text)
              + ", not a number. Write it like 1234.5.");
    }
    return Double.parseDouble(text);
  }

  private static double angle(String text, String side, String sides, double most) throws Unusable {
    double value = text.matches("\\d{1,5}(\\.\\d*)?") ? Double.parseDouble(text) : Double.NaN;
    double degrees = Math.floor(value / 100) + value % 100 / 60;
    // Some receivers round 59.99999 minutes up to 60, and degrees written as decimals are no such
    // angle.
    if (side.length() != 1
        || !sides.contains(side)
        || !(value % 100 <= 60 && degrees <= most)
        || !text.matches("\\d{3}.*")) {
      throw new Unusable(
          "with an unreadable angle",
          BadInput.quote(text + "," + side)
              + " is not an angle. Write degrees and minutes, as 8930.000,"
              + sides.charAt(1)
              + ".");
    }
    return side.charAt(0) == sides.charAt(0) ? degrees : -degrees;
  }

  @Override
  public String layout() {
    return "an NMEA log, " + dating + ", its coordinates taken as lunar";
  }

  @Override
  public String leftOut() {
    return leftOut.toString();
  }

  @Override
  public void close() {
    sentences.close();
  }
}
