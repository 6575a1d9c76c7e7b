package lnss.rig;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import lnss.api.Solution;
import lnss.config.Scenario;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.moon.TimeScales;
import lnss.moon.Vectors;
import lnss.wire.Fix;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/**
 * Matches one receiver's fixes to the epochs that await them. Fixes come in order, so an answer
 * shows that every earlier epoch still open is missing.
 */
final class Ledger {
  private static final int MAX_OPEN = 1024;
  private static final List<String> STATUS =
      Arrays.stream(Solution.Status.values()).map(Spelling::of).toList();

  /** An epoch without its answer yet. */
  static final class Slot {
    final Truth truth = new Truth();

    /**
     * By {@link System#nanoTime}; meaningful only if the epoch is timed, and the deadline only if
     * paced.
     */
    long sent;

    long deadline;
    boolean timed;
    boolean paced;
  }

  final Score score = new Score();
  private final String name;
  private final Scenario scenario;
  private final @Nullable EpochTable table;
  private final @Nullable Watcher watcher;
  private final EventLog log;
  private final ArrayDeque<Slot> open = new ArrayDeque<>();
  private final ArrayDeque<Slot> free = new ArrayDeque<>();
  private final Comparison comparison = new Comparison();
  private final float[] cn0 = new float[256];
  private String lastStatus = STATUS.get(0);

  Ledger(
      Scenario scenario,
      int station,
      @Nullable OutputFolder folder,
      Watcher watcher,
      EventLog log) {
    this.scenario = scenario;
    this.log = log;
    this.watcher = station == 0 ? watcher : null;
    name = scenario.stations().get(station).name();
    table =
        folder == null
            ? null
            : new EpochTable(
                folder.file(station == 0 ? "epochs.csv" : "epochs-" + name + ".csv"),
                TimeScales.fromUtc(scenario.start()));
  }

  Slot open() {
    if (open.size() == MAX_OPEN) {
      giveUp();
    }
    Slot slot = free.isEmpty() ? new Slot() : free.pop();
    slot.timed = false;
    slot.paced = false;
    open.add(slot);
    return slot;
  }

  /** The time of an epoch that was sent again says nothing about the device. */
  void untime() {
    open.forEach(slot -> slot.timed = false);
  }

  /** False if no open epoch is the fix's. */
  boolean answer(Fix fix, long arrival) {
    if (open.isEmpty()
        || fix.epoch < open.getFirst().truth.epoch
        || fix.epoch > open.getLast().truth.epoch) {
      return false;
    }
    while (open.getFirst().truth.epoch < fix.epoch || open.getFirst().truth.skipped) {
      giveUp();
      if (open.isEmpty() || open.getFirst().truth.epoch > fix.epoch) {
        return false;
      }
    }
    Slot slot = open.remove();
    distrust(fix);
    long elapsed = fix.epoch * scenario.step();
    double latency = slot.timed ? (arrival - slot.sent) / 1e6 : Double.NaN;
    comparison.of(fix, slot.truth);
    String status = STATUS.get(fix.solution.status.ordinal());
    if (fix.isFix()) {
      score.fixedAt(elapsed / 1e9);
    }
    if (elapsed >= scenario.loop().scoreAfter()) {
      score.add(
          fix,
          comparison,
          fix.isFix() && comparison.flattersHdop(fix, slot.truth),
          slot.paced ? arrival - slot.deadline > 0 : !open.isEmpty());
      score.time(latency, fix.deviceNanos / 1e6);
    }
    if (score.note(fix.solution.note)) {
      log.warn(elapsed, name + ": " + fix.solution.note.replaceAll("\\p{Cntrl}", " "));
    }
    mark(
        elapsed,
        fix.solution.integrity == Solution.Integrity.ALERT
            ? "integrity alert"
            : fix.solution.integrity == Solution.Integrity.EXCLUDED ? "fix, one excluded" : status);
    if (table != null) {
      table.add(elapsed, status, fix, comparison);
    }
    if (watcher != null) {
      watcher.epoch(
          new Outcome(
              elapsed / 1e9,
              lastStatus,
              fix.visible,
              fix.dop[Fix.HDOP],
              comparison.error[0],
              comparison.error[1],
              comparison.error[2],
              comparison.horizontalSigma,
              fix.solution.horizontalProtection,
              latency,
              sky(fix, slot.truth)));
    }
    free.push(slot);
    return true;
  }

  /** A device may send numbers with no fix, or a fix with no numbers. */
  private static void distrust(Fix fix) {
    Solution solution = fix.solution;
    if (fix.isFix() && Vectors.norm(solution.position) < 1e15) {
      return;
    }
    Solution.Status status = fix.isFix() ? Solution.Status.ALGORITHM_FAILED : solution.status;
    String note =
        fix.isFix() ? "the device reported a fix without a finite position" : solution.note;
    solution.clear();
    solution.status = status;
    solution.note = note;
  }

  private float[] sky(Fix fix, Truth truth) {
    for (int i = 0; i < truth.count; i++) {
      cn0[truth.prn[i]] = truth.sky[4 * i + 3];
    }
    float[] sky = new float[Outcome.SKY_FIELDS * fix.tracked];
    for (int i = 0, at = 0; i < fix.tracked; i++, at += Outcome.SKY_FIELDS) {
      sky[at] = fix.prn[i];
      sky[at + 1] = fix.azimuth[i] * 0.01f;
      sky[at + 2] =
          fix.azimuth[i] == 0 && fix.elevation[i] == 0 ? Float.NaN : fix.elevation[i] * 0.01f;
      sky[at + 3] = cn0[fix.prn[i]];
      sky[at + 4] = fix.use[i] == Fix.Use.USED ? 1 : 0;
    }
    return sky;
  }

  private void giveUp() {
    Slot slot = open.remove();
    long elapsed = slot.truth.epoch * scenario.step();
    String status = slot.truth.skipped ? "skipped" : "missing";
    if (elapsed >= scenario.loop().scoreAfter()) {
      score.unanswered(slot.truth.skipped);
    }
    mark(elapsed, status);
    if (table != null) {
      table.unanswered(elapsed, status);
    }
    double none = Double.NaN;
    if (watcher != null) {
      watcher.epoch(
          new Outcome(
              elapsed / 1e9, status, none, none, none, none, none, none, none, none, new float[0]));
    }
    free.push(slot);
  }

  private void mark(long elapsed, String status) {
    if (!status.equals(lastStatus)) {
      log.add(elapsed, name + ": " + status);
    }
    lastStatus = status;
  }

  /** Epochs still open count as missing, unless the run was cut before they had their chance. */
  void close(boolean hadTheirChance) {
    try (table) {
      while (hadTheirChance && !open.isEmpty()) {
        giveUp();
      }
    }
  }
}
