package lnss.rig.score;

import java.util.Arrays;
import java.util.List;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.RowSink;
import lnss.io.Spelling;
import lnss.io.TimeScales;
import lnss.scenario.Station;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** Streams epochs.csv. Nothing in it depends on the wall clock. */
final class EpochTable implements AutoCloseable {
  private static final String HEADER =
      "time_utc,elapsed_s,visible,used,fix,hdop,vdop,pdop,tdop,gdop,x_m,y_m,z_m,clock_bias_m,east_error_m,north_error_m,up_error_m,"
          + "vx_mps,vy_mps,vz_mps,clock_drift_mps,horizontal_sigma_m,vertical_sigma_m,hpl_m,vpl_m,status,integrity,excluded_prn";
  private static final Solution NO_ANSWER = new Solution();
  private static final int NUMBERS_AFTER_FIX = 20;
  private static final List<String> INTEGRITY =
      Arrays.stream(Solution.Integrity.values()).map(Spelling::of).toList();

  private final RowSink csv;
  private final long start;
  private final boolean relative;
  private final @Nullable InertialColumns inertial;

  /** The start is in TT nanoseconds since J2000. */
  EpochTable(Tables tables, String name, long start, Station station) {
    relative = station.device().mayConverge();
    SensorSuite sensors = station.place().equipment().sensors();
    inertial = sensors == null ? null : new InertialColumns(sensors);
    csv =
        tables.open(
            name,
            HEADER + (relative ? ",converged" : "") + (inertial == null ? "" : inertial.header()));
    this.start = start;
  }

  void unanswered(long elapsed, String status, Truth truth) {
    csv.time(TimeScales.toUtc(start + elapsed)).seconds(elapsed).word("").word("").integer(0);
    for (int i = 0; i < NUMBERS_AFTER_FIX; i++) {
      csv.word("");
    }
    csv.word(status).word("").word("");
    endRow(NO_ANSWER, truth);
  }

  void add(long elapsed, String status, Fix fix, FixError error, Truth truth) {
    Solution solution = fix.solution;
    csv.time(TimeScales.toUtc(start + elapsed))
        .seconds(elapsed)
        .integer(fix.visible)
        .integer(fix.used)
        .integer(fix.isFix() ? 1 : 0);
    for (double dop : fix.dop) {
      csv.fixed(dop, 5);
    }
    for (double value : solution.position) {
      csv.fixed(value, 3);
    }
    for (double value : error.error) {
      csv.fixed(value, 3);
    }
    for (double value : solution.velocity) {
      csv.fixed(value, 4);
    }
    csv.fixed(error.horizontalSigma, 3)
        .fixed(error.verticalSigma, 3)
        .fixed(solution.horizontalProtection, 2)
        .fixed(solution.verticalProtection, 2);
    double excluded = Double.NaN;
    for (int i = 0; i < fix.tracked && solution.integrity == Solution.Integrity.EXCLUDED; i++) {
      excluded = fix.use[i] == Fix.Use.LEFT_OUT ? fix.prn[i] : excluded;
    }
    csv.word(status).word(INTEGRITY.get(solution.integrity.ordinal())).fixed(excluded, 0);
    endRow(solution, truth);
  }

  private void endRow(Solution solution, Truth truth) {
    if (relative) {
      csv.integer(solution.converged ? 1 : 0);
    }
    if (inertial != null) {
      inertial.write(solution, truth, csv);
    }
    csv.endRow();
  }

  @Override
  public void close() {
    csv.close();
  }
}
