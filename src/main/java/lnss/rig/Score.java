package lnss.rig;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import lnss.api.Solution;
import lnss.config.Scenario;
import lnss.io.Json;
import lnss.stats.Distribution;
import lnss.stats.Tally;
import lnss.wire.Drop;
import lnss.wire.Fix;

/** One receiver's statistics, in constant memory. */
public final class Score {
  /** The 95 % points of χ² with two and three degrees of freedom. */
  private static final double REGION_2D = 5.991465;

  private static final double REGION_3D = 7.814728;
  private static final int MAX_NOTES = 20;

  public final Distribution horizontal = new Distribution();
  public final Distribution vertical = new Distribution();
  private final Distribution speed = new Distribution();
  private final Distribution roundTrip = new Distribution();
  private final Distribution device = new Distribution();
  private final Distribution transport = new Distribution();
  private final Tally[] dops = Stream.generate(Tally::new).limit(5).toArray(Tally[]::new);
  private final Tally visible = new Tally();
  private final Tally unflagged = new Tally();
  private final Tally protection = new Tally();
  private final long[] statuses = new long[Solution.Status.values().length];
  private final long[] integrity = new long[Solution.Integrity.values().length];
  private final int[] dropped = new int[Drop.values().length];
  private final Map<String, Long> notes = new LinkedHashMap<>();
  private long epochs;
  private long available;
  private long withCovariance;
  private long inEllipse;
  private long inEllipsoid;
  private double neesSum;
  private long misleading;
  private long falseHdop;
  private long late;
  private long missing;
  private long skipped;
  private double firstFix = Double.NaN;

  void unanswered(boolean wasSkipped) {
    epochs++;
    skipped += wasSkipped ? 1 : 0;
    missing += wasSkipped ? 0 : 1;
  }

  void fixedAt(double elapsed) {
    firstFix = Double.isNaN(firstFix) ? elapsed : firstFix;
  }

  /** True for a note that is new. */
  boolean note(String note) {
    return !note.isEmpty()
        && (notes.size() < MAX_NOTES || notes.containsKey(note))
        && notes.merge(note, 1L, Long::sum) == 1;
  }

  /** Each clock measures a span of its own, so the two need not agree. */
  void time(double roundTripMs, double deviceMs) {
    roundTrip.add(roundTripMs);
    if (deviceMs > 0) {
      device.add(deviceMs);
      transport.add(Math.max(0, roundTripMs - deviceMs));
    }
  }

  void add(Fix fix, Comparison error, boolean flattered, boolean wasLate) {
    Solution solution = fix.solution;
    epochs++;
    late += wasLate ? 1 : 0;
    statuses[solution.status.ordinal()]++;
    visible.add(fix.visible);
    System.arraycopy(fix.dropped, 0, dropped, 0, dropped.length);
    if (!fix.isFix()) {
      return;
    }
    for (int i = 0; i < dops.length; i++) {
      dops[i].add(fix.dop[i]);
    }
    available += fix.dop[Fix.HDOP] <= Scenario.HDOP_LIMIT ? 1 : 0;
    falseHdop += flattered ? 1 : 0;
    horizontal.add(error.horizontal);
    vertical.add(error.error[2]);
    speed.add(error.speedError);
    if (error.nees >= 0) {
      withCovariance++;
      inEllipse += error.horizontalNees <= REGION_2D ? 1 : 0;
      inEllipsoid += error.nees <= REGION_3D ? 1 : 0;
      neesSum += error.nees;
    }
    integrity[solution.integrity.ordinal()]++;
    protection.add(solution.horizontalProtection);
    if (solution.integrity != Solution.Integrity.ALERT) {
      unflagged.add(error.horizontal);
      misleading +=
          error.horizontal > solution.horizontalProtection
                  || Math.abs(error.error[2]) > solution.verticalProtection
              ? 1
              : 0;
    }
  }

  Json summary() {
    long fixes = statuses[Solution.Status.FIX.ordinal()];
    return new Json()
        .put("epochs", epochs)
        .put("fixes", fixes)
        .put("availability", available / (double) epochs)
        .put("fix_share", fixes / (double) epochs)
        .put("hdop", dops[Fix.HDOP].size())
        .put("vdop", dops[Fix.VDOP].size())
        .put("pdop", dops[Fix.PDOP].size())
        .put("visible", visible.range())
        .put("horizontal_error_m", horizontal.errors())
        .put("vertical_error_m", vertical.errors())
        .put("velocity_error_mps", speed.errors())
        .put("time_to_first_fix_s", firstFix)
        .put(
            "consistency",
            new Json()
                .put("horizontal_95", inEllipse / (double) withCovariance)
                .put("position_95", inEllipsoid / (double) withCovariance)
                .put("mean_nees", neesSum / (double) withCovariance))
        .put("status", counts(Solution.Status.values(), i -> statuses[i]))
        .put(
            "integrity",
            counts(Solution.Integrity.values(), i -> integrity[i])
                .put("misleading", misleading)
                .put("unflagged_horizontal_max_m", unflagged.max())
                .put("hpl_m", protection.range()))
        .put("false_hdop", falseHdop)
        .put(
            "delivery",
            new Json()
                .put("late", late)
                .put("missing", missing)
                .put("skipped", skipped)
                .put("missed_deadlines", late + missing + skipped))
        .put(
            "latency_ms",
            new Json()
                .put("round_trip", roundTrip.times())
                .put("device", device.times())
                .put("transport", transport.times()))
        .put("dropped", counts(Drop.values(), i -> dropped[i]))
        .put(
            "notes",
            notes.entrySet().stream()
                .map(note -> new Json().put("note", note.getKey()).put("epochs", note.getValue()))
                .toList());
  }

  private static Json counts(Enum<?>[] kinds, IntToLongFunction count) {
    var counts = new Json();
    for (Enum<?> kind : kinds) {
      counts.put(kind.name().toLowerCase(Locale.ROOT), count.applyAsLong(kind.ordinal()));
    }
    return counts;
  }
}
