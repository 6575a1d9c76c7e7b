package lnss.board.baseband;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.io.CsvWriter;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.report.Page;
import lnss.report.stats.Envelope;
import org.jspecify.annotations.Nullable;

/** Streams fixes.csv, and keeps what the report shows of the fixes. It knows no truth. */
final class FixTable implements AutoCloseable {
  private static final String HEADER =
      "time_utc,elapsed_s,visible,used,fix,hdop,vdop,pdop,tdop,gdop,x_m,y_m,z_m,clock_bias_m,vx_mps,vy_mps,vz_mps,clock_drift_mps,"
          + "latitude_deg,longitude_deg,height_m,hpl_m,vpl_m,status,integrity";

  long epochs;
  long fixes;
  double firstFix = Double.NaN;

  /** Latitude, longitude and height of the last fix. */
  double[] place = {Double.NaN, Double.NaN, Double.NaN};

  /** The drift of the clock at the last fix. */
  double oscillatorPpm = Double.NaN;

  /** The position and velocity of the last fix. A velocity that it lacks is zero. */
  final double[] state = new double[6];

  private int mostUsed;
  private int mostVisible;
  private Solution.Status lastStatus = Solution.Status.FIX;
  private final CsvWriter csv;
  private final LocalAxes axes = new LocalAxes(0);
  private final List<Envelope> offsets = Stream.generate(Envelope::new).limit(3).toList();
  private double[] first = {Double.NaN, Double.NaN, Double.NaN};

  FixTable(Path file) {
    csv = new CsvWriter(file, HEADER);
  }

  /** The time is the receiver's reading, if it knows the date. */
  void add(@Nullable Instant time, long elapsed, Fix fix) {
    Solution solution = fix.solution;
    double[] p = solution.position;
    double[] here = {
      Math.toDegrees(Math.atan2(p[2], Math.hypot(p[0], p[1]))),
      Math.toDegrees(Math.atan2(p[1], p[0])),
      Math.sqrt(LocalAxes.dot(p, p)) - Measurements.MOON_RADIUS
    };
    (time == null ? csv.word("") : csv.time(time))
        .seconds(elapsed)
        .integer(fix.visible)
        .integer(fix.used)
        .integer(fix.isFix() ? 1 : 0);
    Arrays.stream(fix.dop).forEach(dop -> csv.fixed(dop, 5));
    Arrays.stream(p).forEach(value -> csv.fixed(value, 3));
    Arrays.stream(solution.velocity).forEach(value -> csv.fixed(value, 4));
    csv.fixed(here[0], 8)
        .fixed(here[1], 8)
        .fixed(here[2], 3)
        .fixed(solution.horizontalProtection, 2)
        .fixed(solution.verticalProtection, 2);
    csv.word(Spelling.of(solution.status)).word(Spelling.of(solution.integrity)).endRow();

    epochs++;
    mostUsed = Math.max(mostUsed, fix.used);
    mostVisible = Math.max(mostVisible, fix.visible);
    lastStatus = solution.status;
    if (fix.isFix()) {
      place = here;
      Arrays.setAll(
          state,
          i ->
              i < 3 ? p[i] : Double.isNaN(solution.velocity[i - 3]) ? 0 : solution.velocity[i - 3]);
      oscillatorPpm = 1e6 * solution.velocity[3] / Ephemeris.LIGHT_SPEED;
      if (fixes++ == 0) {
        firstFix = elapsed / 1e9;
        first = p.clone();
        axes.moveTo(first);
      }
    }
    double[] moved = {p[0] - first[0], p[1] - first[1], p[2] - first[2]};
    offsets.get(0).add(elapsed / 1e9, LocalAxes.dot(axes.east, moved));
    offsets.get(1).add(elapsed / 1e9, LocalAxes.dot(axes.north, moved));
    offsets.get(2).add(elapsed / 1e9, LocalAxes.dot(axes.up, moved));
  }

  /** The likeliest cause if there has been no fix although there were ephemerides. */
  String whyNot() {
    return Math.max(mostUsed, mostVisible) < 4
        ? "no epoch had four satellites with an ephemeris above the mask. Check --prn and --mask, or record for longer"
        : "the algorithm's last status was "
            + Spelling.of(lastStatus)
            + (lastStatus == Solution.Status.SINGULAR_GEOMETRY
                ? ". Give it more satellites, with --prn and --mask"
                : ". Check --carrier and --moon");
  }

  void addTo(Page page) {
    page.fact("Fixes", fixes + " of " + epochs + " epochs");
    if (fixes > 0) {
      page.fact("First fix", Numbers.plain(firstFix) + " s")
          .fact(
              "Last fix",
              Numbers.fixed(place[0], 6)
                  + "°, "
                  + Numbers.fixed(place[1], 4)
                  + "°, "
                  + Numbers.fixed(place[2], 1)
                  + " m");
      if (Math.abs(oscillatorPpm) >= 0.1) {
        page.fact(
            "Oscillator",
            Numbers.fixed(Math.abs(oscillatorPpm), 2)
                + (oscillatorPpm > 0 ? " ppm fast" : " ppm slow"));
      }
      page.chart("Position, from the first fix", "s", "m")
          .line("east", offsets.get(0).points(1))
          .line("north", offsets.get(1).points(1))
          .line("up", offsets.get(2).points(1));
    }
  }

  @Override
  public void close() {
    csv.close();
  }
}
