package lnss.io;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads calendar dates in the unambiguous forms: year first, by month and day or by day of year.
 */
public final class Dates {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})[-/](?:(\\d{1,2})[-/](\\d{1,2})|(\\d{3}))(?:[Tt ]\\s*(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,](\\d+))?)?)?\\s*(?:[Zz]|UTC|([+-]\\d{2}(?::?\\d{2})?))?");

  private Dates() {}

  /** A date without an offset is taken as UTC. */
  public static Optional<Instant> parse(String text) {
    Matcher m = FORM.matcher(text.strip());
    if (!m.matches()) {
      return Optional.empty();
    }
    try {
      LocalDate day =
          m.group(4) == null
              ? LocalDate.of(field(m, 1), field(m, 2), field(m, 3))
              : LocalDate.ofYearDay(field(m, 1), field(m, 4));
      int nanos =
          m.group(8) == null ? 0 : Integer.parseInt((m.group(8) + "00000000").substring(0, 9));
      ZoneOffset zone = m.group(9) == null ? ZoneOffset.UTC : ZoneOffset.of(m.group(9));
      // Instants are held as nanoseconds from 2000, which reach about 290 years either way.
      return day.getYear() < 1850 || day.getYear() > 2150
          ? Optional.empty()
          : Optional.of(day.atTime(field(m, 5), field(m, 6), field(m, 7), nanos).toInstant(zone));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }

  public static String complaint(String text) {
    return BadInput.quote(text)
        + " is not a date from 1850 to 2150 with the year first. Write it like 2027-01-01T00:00:00Z.";
  }

  private static int field(Matcher m, int group) {
    return m.group(group) == null ? 0 : Integer.parseInt(m.group(group));
  }
}
