package lnss.world.user;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import lnss.world.moon.Site;
import org.jspecify.annotations.Nullable;

/** A path as the GGA sentences of an NMEA log. RMC and ZDA give the date, if there are any. */
final class NmeaPath implements PathReader {
  private static final Pattern SENTENCE =
      Pattern.compile("\\$([A-Z]{2}(GGA|RMC|ZDA),[^*$]*)(?:\\*(\\p{XDigit}{2}))?");
  private static final Pattern CLOCK =
      Pattern.compile("([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d(?:\\.\\d+)?)");

  /** As far as the geoid's separation. */
  private static final int GGA_FIELDS = 12;

  private record Sentence(String type, List<String> fields, boolean checked) {}

  private final TextFile file;
  private final long start;
  private final boolean dated;
  private final String dating;

  /** The latest time seen. A time of day is that of the day which puts it nearest. */
  private @Nullable Instant latest;

  private @Nullable Instant previous;
  private @Nullable Instant first;
  private boolean checksums;
  private int damaged;
  private int withoutFix;

  /** Without dates, a path begins at the start, and a receiver's log on the day of the start. */
  NmeaPath(Path path, List<String> head, long start, boolean isLog) {
    this.start = start;
    latest =
        head.stream()
            .flatMap(line -> sentence(line).flatMap(NmeaPath::date).stream())
            .findFirst()
            .orElse(null);
    dating =
        latest != null
            ? "dated in UTC"
            : isLog
                ? "without dates, so on the day of the start"
                : "without dates, so its first fix is at the start";
    latest = latest == null && isLog ? TimeScales.toUtc(start) : latest;
    dated = latest != null;
    file = TextFile.open(path);
  }

  static boolean recognises(List<String> head) {
    return head.stream().anyMatch(line -> SENTENCE.matcher(line).find());
  }

  /** Empty for any other line, and for one whose checksum is wrong. */
  private static Optional<Sentence> sentence(String line) {
    Matcher match = SENTENCE.matcher(line);
    return match.find()
            && (match.group(3) == null
                || Integer.parseInt(match.group(3), 16)
                    == match.group(1).chars().reduce(0, (sum, c) -> sum ^ c))
        ? Optional.of(
            new Sentence(
                match.group(2), List.of(match.group(1).split(",", -1)), match.group(3) != null))
        : Optional.empty();
  }

  private static Optional<Instant> date(Sentence sentence) {
    List<String> f = sentence.fields;
    String day =
        sentence.type.equals("ZDA") && f.size() > 4
            ? f.get(4) + "-" + f.get(3) + "-" + f.get(2)
            : sentence.type.equals("RMC") && f.size() > 9
                ? f.get(9)
                    .replaceFirst(
                        "^(\\d\\d)(\\d\\d)(\\d\\d)$",
                        (f.get(9).matches("\\d{4}[89]\\d") ? "19" : "20") + "$3-$2-$1")
                : "";
    return Dates.parse(day).flatMap(midnight -> timeOfDay(f.get(1)).map(midnight::plus));
  }

  private static Optional<Duration> timeOfDay(String text) {
    Matcher match = CLOCK.matcher(text);
    return match.matches()
        ? Optional.of(
            Duration.ofHours(Long.parseLong(match.group(1)))
                .plusMinutes(Long.parseLong(match.group(2)))
                .plusNanos(Math.round(1e9 * Double.parseDouble(match.group(3)))))
        : Optional.empty();
  }

  @Override
  public @Nullable Waypoint next() {
    for (List<String> gga = nextGga(); gga != null; gga = nextGga()) {
      if (!hasFix(gga)) {
        withoutFix++;
        continue;
      }
      Instant time = time(gga.get(1));
      // Some receivers give each fix under two talkers.
      if (!time.equals(previous)) {
        previous = time;
        first = first == null ? time : first;
        Site site = site(gga);
        return Waypoint.at(
            dated
                ? (TimeScales.fromUtc(time) - start) / 1e9
                : Duration.between(first, time).toNanos() / 1e9,
            PathReader.site(site.latitudeDeg(), site.longitudeDeg(), site.heightM(), file::problem),
            file.line());
      }
    }
    return null;
  }

  @Override
  public @Nullable LoggedFix nextFix() {
    for (List<String> gga = nextGga(); gga != null; gga = nextGga()) {
      if (hasFix(gga) || !gga.get(1).isEmpty()) {
        var fix = new LoggedFix((TimeScales.fromUtc(time(gga.get(1))) - start) / 1e9, file.line());
        if (hasFix(gga)) {
          fix.place(site(gga).position());
          fix.used =
              gga.get(7).isEmpty() ? 0 : (int) file.number("the number of satellites", gga.get(7));
          fix.hasUsed = !gga.get(7).isEmpty();
          // One decimal must not make a true HDOP look flattering.
          fix.hdop = gga.get(8).isEmpty() ? Double.NaN : file.number("the HDOP", gga.get(8));
          fix.hdopRounding = gga.get(8).matches("\\d+\\.\\d") ? 0.05 : 0;
        }
        return fix;
      }
    }
    return null;
  }

  private static boolean hasFix(List<String> gga) {
    return !gga.get(6).equals("0") && !gga.get(2).isEmpty();
  }

  /** The fields of the next whole GGA. */
  private @Nullable List<String> nextGga() {
    for (String line = file.next(); line != null; line = file.next()) {
      Sentence sentence = sentence(line).filter(found -> found.checked || !checksums).orElse(null);
      if (sentence == null
          || (sentence.type.equals("GGA") && sentence.fields.size() < GGA_FIELDS)) {
        damaged += line.contains("GGA,") ? 1 : 0;
        continue;
      }
      checksums |= sentence.checked;
      if (sentence.type.equals("GGA")) {
        return sentence.fields;
      }
      latest = dated ? date(sentence).orElse(latest) : latest;
    }
    return null;
  }

  private Instant time(String text) {
    Duration ofDay =
        timeOfDay(text)
            .orElseThrow(
                () ->
                    file.problem(
                        "the time is " + BadInput.quote(text) + ". Write it as hhmmss.sss."));
    Instant near = latest == null ? Instant.EPOCH.plus(ofDay) : latest;
    Instant time =
        near.plus(Duration.ofHours(12)).minus(ofDay).truncatedTo(ChronoUnit.DAYS).plus(ofDay);
    latest = time;
    return time;
  }

  /** The height above the sphere is the altitude plus the geoid's separation. */
  private Site site(List<String> f) {
    if (!f.get(10).equalsIgnoreCase("M")) {
      throw file.problem(
          "the altitude's unit is " + BadInput.quote(f.get(10)) + ". Give it in M, for metres.");
    }
    return new Site(
        angle(f.get(2), f.get(3), "NS"),
        angle(f.get(4), f.get(5), "EW"),
        file.number("the altitude", f.get(9))
            + (f.get(11).isEmpty() ? 0 : file.number("the separation", f.get(11))));
  }

  private double angle(String text, String side, String sides) {
    double value = file.number("an angle", text);
    if (side.length() != 1
        || !sides.contains(side)
        || !text.matches("\\d{3,5}(\\.\\d*)?")
        || value % 100 >= 60) {
      throw file.problem(
          BadInput.quote(text + "," + side)
              + " is not an angle. Write degrees and minutes, as 8930.000,"
              + sides.charAt(1)
              + ".");
    }
    return (side.charAt(0) == sides.charAt(0) ? 1 : -1)
        * (Math.floor(value / 100) + value % 100 / 60);
  }

  @Override
  public String layout() {
    return "an NMEA log, "
        + dating
        + ", its coordinates taken as lunar"
        + (withoutFix + damaged == 0
            ? ""
            : " (left out: " + withoutFix + " GGA without a fix, " + damaged + " damaged)");
  }

  @Override
  public void close() {
    file.close();
  }
}
