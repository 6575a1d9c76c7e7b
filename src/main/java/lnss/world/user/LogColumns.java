package lnss.world.user;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.api.Solution;
import lnss.io.BadInput;
import lnss.io.Column;
import lnss.io.CsvReader;
import lnss.io.Spelling;

/** What a table of fixes may hold besides time and place, by the names of epochs.csv. */
final class LogColumns {
  /** A column that says whether there is a fix, and the meaning of a number in it. */
  private record Flags(Column column, Function<String, FixFlag> ofNumber) {
    Flags(String name, Function<String, FixFlag> ofNumber) {
      this(Column.of(name, name, Map.of()), ofNumber);
    }
  }

  private static final List<Flags> FLAGS =
      Stream.concat(
              Stream.of(
                      "fix",
                      "valid",
                      "is_valid",
                      "has_fix",
                      "fix_ok",
                      "gnss_fix_ok",
                      "gps_fix_ok",
                      "quality",
                      "fix_quality")
                  .map(name -> new Flags(name, FixFlag::ofQuality)),
              Stream.of("fix_type", "fix_mode", "gps_fix", "mode")
                  .map(name -> new Flags(name, FixFlag::ofDimensions)))
          .toList();

  /** Programs disagree on whether a status of 0 is good, so only words are read. */
  private static final List<Flags> STATUS =
      Stream.of("status", "fix_status")
          .map(name -> new Flags(name, number -> FixFlag.UNKNOWN))
          .toList();

  private static final Column USED = Column.of("used", "used satellites nsat ns", Map.of());
  private static final Column HDOP = Column.of("hdop", "hdop", Map.of());
  private static final Column CLOCK = Column.of("clock_bias_m", "clock_bias_m", Map.of());
  private static final Column HPL = Column.of("hpl_m", "hpl", Column.METRES);
  private static final Column VPL = Column.of("vpl_m", "vpl", Column.METRES);
  private static final Column INTEGRITY = Column.of("integrity", "integrity", Map.of());
  private static final List<Column> VELOCITY =
      Stream.of("vx_mps", "vy_mps", "vz_mps").map(name -> Column.of(name, name, Map.of())).toList();

  private LogColumns() {}

  /**
   * The worst of the row's flags; good if the table has none. A status counts only where there is
   * no other flag, or where it marks an estimate.
   */
  static FixFlag flag(CsvReader csv) {
    if (STATUS.stream()
        .map(Flags::column)
        .anyMatch(
            column ->
                csv.has(column)
                    && !csv.isBlank(column)
                    && FixFlag.ofWord(csv.text(column)) == FixFlag.ESTIMATED)) {
      return FixFlag.ESTIMATED;
    }
    return worst(csv, FLAGS).or(() -> worst(csv, STATUS)).orElse(FixFlag.GOOD);
  }

  /** Which columns say whether a row is a fix. */
  static String describe(CsvReader csv) {
    String names =
        Stream.concat(FLAGS.stream(), STATUS.stream())
            .map(Flags::column)
            .filter(csv::has)
            .map(Column::key)
            .collect(Collectors.joining(" and "));
    return names.isEmpty() ? "no column that flags a fix" : "fixes flagged by " + names;
  }

  private static Optional<FixFlag> worst(CsvReader csv, List<Flags> columns) {
    return columns.stream()
        .filter(each -> csv.has(each.column))
        .map(each -> flag(csv, each))
        .reduce(FixFlag::orWorse);
  }

  private static FixFlag flag(CsvReader csv, Flags flags) {
    if (csv.isBlank(flags.column)) {
      return FixFlag.UNKNOWN;
    }
    String text = csv.text(flags.column);
    FixFlag flag =
        text.matches("-?\\d+([.,]0*)?")
            ? flags.ofNumber.apply(text.replaceFirst("[.,]0*$", ""))
            : FixFlag.ofWord(text);
    if (flag == FixFlag.UNKNOWN) {
      throw csv.problem(
          flags.column.key()
              + " is "
              + BadInput.quote(text)
              + ", whose meaning is not known. Write fix, none or estimated; or rename the column if it does not tell of the fix.");
    }
    return flag;
  }

  static void read(CsvReader csv, LoggedFix fix) {
    Solution solution = fix.solution;
    fix.used = (int) number(csv, USED, 0);
    fix.hasUsed = csv.has(USED) && !csv.isBlank(USED);
    fix.hdop = number(csv, HDOP, 0);
    solution.position[3] = number(csv, CLOCK, -1e12);
    for (int i = 0; i < 3; i++) {
      solution.velocity[i] = number(csv, VELOCITY.get(i), -1e12);
    }
    solution.horizontalProtection = number(csv, HPL, 0);
    solution.verticalProtection = number(csv, VPL, 0);
    if (csv.has(INTEGRITY) && !csv.isBlank(INTEGRITY)) {
      try {
        solution.integrity =
            Spelling.choose("integrity", csv.text(INTEGRITY), Solution.Integrity.values());
      } catch (BadInput e) {
        throw csv.problem(String.valueOf(e.getMessage()));
      }
    }
  }

  private static double number(CsvReader csv, Column column, double least) {
    return csv.has(column) && !csv.isBlank(column) ? csv.number(column, least, 1e12) : Double.NaN;
  }
}
