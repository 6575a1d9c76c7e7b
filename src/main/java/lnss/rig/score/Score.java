package lnss.rig.score;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.report.stats.Distribution;
import lnss.report.stats.RunningStatistics;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** One receiver's statistics, in constant memory. */
public final class Score {
  /** The 95 % points of χ² with two and three degrees of freedom. */
  private static final double REGION_2D = 5.991465;

  private static final double REGION_3D = 7.814728;
  private static final int MAX_NOTES = 20;

  public final Distribution horizontal = new Distribution();
  public final Distribution vertical = new Distribution();
  private final Distribution converged = new Distribution();
  private final Distribution horizontalLevels = new Distribution();
  private final Distribution verticalLevels = new Distribution();
  private final Distribution speed = new Distribution();
  private final Distribution roundTrip = new Distribution();
  private final Distribution device = new Distribution();
  private final Distribution transport = new Distribution();
  private final RunningStatistics[] dops =
      Stream.generate(RunningStatistics::new).limit(5).toArray(RunningStatistics[]::new);
  private final RunningStatistics visible = new RunningStatistics();
  private final RunningStatistics unflagged = new RunningStatistics();
  private final RunningStatistics unflaggedSigmas = new RunningStatistics();
  private boolean sigmasLacking;
  private final RunningStatistics protection = new RunningStatistics();
  private final long[] statuses = new long[Solution.Status.values().length];
  private final long[] integrity = new long[Solution.Integrity.values().length];
  private final int[] dropped = new int[Drop.values().length];
  private final long[] rejected = new long[Rejection.values().length];
  private final Map<String, Long> notes = new LinkedHashMap<>();
  private long epochs;

  /** The weights of all epochs, of those with a fix, and of those with one that is available. */
  private long total;

  private long fixed;
  private long available;
  private long withCovariance;
  private long inEllipse;
  private long inEllipsoid;
  private double neesSum;
  private long misleading;
  private long unprotected;
  private long protectedFixes;
  private long falseHdop;
  private long late;
  private long missing;
  private long skipped;
  private double firstFix = Double.NaN;
  private double firstConverged = Double.NaN;

  private final @Nullable InertialScore inertial;

  Score(@Nullable SensorSuite sensors) {
    inertial = sensors == null ? null : new InertialScore(sensors);
  }

  void addInertial(Fix fix, Truth truth) {
    if (inertial != null && fix.isFix()) {
      inertial.add(fix.solution, truth);
    }
  }

  void unanswered(boolean wasSkipped, long weight) {
    epochs++;
    total += weight;
    skipped += wasSkipped ? 1 : 0;
    missing += wasSkipped ? 0 : 1;
  }

  void fixedAt(double elapsed, boolean converged) {
    firstConverged = converged && Double.isNaN(firstConverged) ? elapsed : firstConverged;
    firstFix = Double.isNaN(firstFix) ? elapsed : firstFix;
  }

  /** True for the first of its kind. */
  boolean reject(Rejection kind) {
    return rejected[kind.ordinal()]++ == 0;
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

  private void weigh(long weight, Fix fix, double hdop) {
    total += weight;
    fixed += fix.isFix() ? weight : 0;
    available +=
        fix.isFix()
                && hdop <= Scenario.HDOP_LIMIT
                && fix.solution.integrity != Solution.Integrity.ALERT
            ? weight
            : 0;
  }

  /** Those of a position, whether it is a fix or an estimate. */
  void addErrors(Fix fix, FixError error) {
    horizontal.add(error.horizontal);
    vertical.add(error.error[2]);
    if (fix.solution.integrity != Solution.Integrity.ALERT) {
      unflagged.add(error.horizontal);
    }
  }

  /**
   * The weight is the answer's part in the shares of the run, and the HDOP is the one that decides
   * whether it is available.
   */
  void add(Fix fix, FixError error, boolean flattered, boolean wasLate, long weight, double hdop) {
    weigh(weight, fix, hdop);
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

    falseHdop += flattered ? 1 : 0;
    addErrors(fix, error);
    if (solution.converged) {
      converged.add(error.horizontal);
    }

    speed.add(error.speedError);
    if (error.nees >= 0) {
      withCovariance++;
      inEllipse += error.horizontalNees <= REGION_2D ? 1 : 0;
      inEllipsoid += error.nees <= REGION_3D ? 1 : 0;
      neesSum += error.nees;
    }
    integrity[solution.integrity.ordinal()]++;
    protection.add(solution.horizontalProtection);
    horizontalLevels.add(solution.horizontalProtection);
    verticalLevels.add(solution.verticalProtection);
    if (solution.integrity != Solution.Integrity.ALERT) {
      unflaggedSigmas.add(Math.sqrt(error.nees));
      sigmasLacking |= !(error.nees >= 0);
      boolean levels =
          !Double.isNaN(solution.horizontalProtection)
              && !Double.isNaN(solution.verticalProtection);
      protectedFixes += levels ? 1 : 0;
      unprotected += levels || solution.integrity == Solution.Integrity.UNAVAILABLE ? 0 : 1;
      misleading +=
          error.horizontal > solution.horizontalProtection
                  || Math.abs(error.error[2]) > solution.verticalProtection
              ? 1
              : 0;
    }
  }

  ReceiverSummary summary(String algorithm) {
    long fixes = statuses[Solution.Status.FIX.ordinal()];
    return new ReceiverSummary(
        algorithm,
        epochs,
        fixes,
        available / (double) total,
        fixed / (double) total,
        dops[Fix.HDOP].size(),
        dops[Fix.VDOP].size(),
        dops[Fix.PDOP].size(),
        visible.range(),
        horizontal.errors(),
        vertical.errors(),
        speed.errors(),
        speed.count(),
        firstFix,
        new ReceiverSummary.Consistency(
            inEllipse / (double) withCovariance,
            inEllipsoid / (double) withCovariance,
            neesSum / (double) withCovariance),
        counts(Solution.Status.class, i -> statuses[i]),
        new ReceiverSummary.Integrity(
            count(Solution.Integrity.UNCHECKED),
            count(Solution.Integrity.PASSED),
            count(Solution.Integrity.EXCLUDED),
            count(Solution.Integrity.ALERT),
            count(Solution.Integrity.UNAVAILABLE),
            misleading,
            protectedFixes,
            unprotected,
            unflagged.max(),
            sigmasLacking ? Double.NaN : unflaggedSigmas.max(),
            protection.range(),
            horizontalLevels.errors().p50(),
            verticalLevels.errors().p50()),
        new ReceiverSummary.Convergence(converged.count(), firstConverged, converged.errors()),
        falseHdop,
        new ReceiverSummary.Deadlines(late, missing, skipped, late + missing + skipped),
        new ReceiverSummary.Latency(roundTrip.times(), device.times(), transport.times()),
        counts(Drop.class, i -> dropped[i]),
        counts(Rejection.class, i -> rejected[i]),
        notes.entrySet().stream()
            .map(note -> new ReceiverSummary.Note(note.getKey(), note.getValue()))
            .toList(),
        inertial == null ? null : inertial.summary());
  }

  private long count(Solution.Integrity state) {
    return integrity[state.ordinal()];
  }

  private static <E extends Enum<E>> Map<E, Long> counts(Class<E> kinds, IntToLongFunction count) {
    Map<E, Long> counts = new EnumMap<>(kinds);
    for (E kind : kinds.getEnumConstants()) {
      counts.put(kind, count.applyAsLong(kind.ordinal()));
    }
    return counts;
  }
}
