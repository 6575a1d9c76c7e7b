package lnss.world.user;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lnss.api.Solution;
import lnss.io.BadInput;
import lnss.io.Column;
import lnss.io.CsvReader;
import lnss.io.Spelling;

/** What a table of fixes may hold besides time and place, by the names of epochs.csv. */
final class LogColumns {
  private static final Column FIX = Column.of("fix", "fix valid quality", Map.of());
  private static final Column USED = Column.of("used", "used satellites nsat ns", Map.of());
  private static final Column HDOP = Column.of("hdop", "hdop", Map.of());
  private static final Column CLOCK = Column.of("clock_bias_m", "clock_bias_m", Map.of());
  private static final Column HPL = Column.of("hpl_m", "hpl", Column.METRES);
  private static final Column VPL = Column.of("vpl_m", "vpl", Column.METRES);
  private static final Column INTEGRITY = Column.of("integrity", "integrity", Map.of());
  private static final List<Column> VELOCITY =
      Stream.of("vx_mps", "vy_mps", "vz_mps").map(name -> Column.of(name, name, Map.of())).toList();

  private LogColumns() {}

  static boolean saysNoFix(CsvReader csv) {
    return csv.has(FIX)
        && !csv.isBlank(FIX)
        && csv.text(FIX).matches("(?i)0([.,]0*)?|false|no|none");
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
