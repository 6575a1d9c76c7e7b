package lnss.rig.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Spelling;
import lnss.io.TimeScales;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.rig.judge.Judge;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import lnss.world.moon.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Matches one receiver's fixes to the epochs that await them. Fixes come in order, so an answer
 * shows that every earlier epoch still open is missing.
 */
public final class Scorer {
  public static final String ALERT = "integrity alert";
  private static final int MAX_OPEN = 1024;
  private static final List<String> STATUS =
      Arrays.stream(Solution.Status.values()).map(Spelling::of).toList();

  private static final String ESTIMATED = "estimated";

  /**
   * What sets an epoch of a log apart, since those need not lie on the scenario's steps.
   *
   * @param elapsed its time, in nanoseconds from the start
   * @param nanos the time that it stands for in a share of the run
   * @param estimated whether a position in its answer is scored for its error, and is no fix
   */
  public record Logged(long elapsed, long nanos, boolean estimated) {}

  /** An epoch without its answer yet. */
  public static final class Slot {
    public final Truth truth = new Truth();

    /**
     * By {@link System#nanoTime}; meaningful only if the epoch is timed, and the deadline only if
     * paced.
     */
    public long sent;

    public long deadline;
    public boolean timed;
    public boolean paced;
    public @Nullable Logged logged;

    private long weight() {
      return logged == null ? 1 : logged.nanos;
    }
  }

  public final Judge judge;
  final Score score;
  private final String name;
  private final Scenario scenario;
  private final @Nullable EpochTable table;
  private final @Nullable RunListener listener;
  private final EventLog log;
  private final ArrayDeque<Slot> open = new ArrayDeque<>();
  private final ArrayDeque<Slot> free = new ArrayDeque<>();
  private final SideSlipWatch sideSlip;
  private final FixError comparison = new FixError();
  private final float[] cn0 = new float[256];
  private @Nullable Slot newest;
  private String lastStatus = STATUS.get(0);

  public Scorer(
      Scenario scenario, int station, @Nullable Tables tables, RunListener listener, EventLog log) {
    this.scenario = scenario;
    this.log = log;
    judge = Judge.of(scenario, station);
    score = new Score(scenario.stations().get(station).place().equipment().sensors());
    sideSlip = new SideSlipWatch(scenario.stations().get(station));
    this.listener = station == 0 && !listener.equals(RunListener.NONE) ? listener : null;
    name = scenario.stations().get(station).name();
    table =
        tables == null
            ? null
            : new EpochTable(
                tables,
                station == 0 ? "epochs" : "epochs-" + name,
                TimeScales.fromUtc(scenario.start()),
                scenario.stations().get(station));
  }

  public Slot open() {
    if (open.size() == MAX_OPEN) {
      giveUp();
    }
    Slot slot = free.isEmpty() ? new Slot() : free.pop();
    slot.timed = false;
    slot.paced = false;
    slot.logged = null;
    open.add(slot);
    newest = slot;
    return slot;
  }

  /** The truth of the epoch that was opened last. It holds until the next one is opened. */
  public Truth newestTruth() {
    return requireNonNull(newest, "no epoch has been opened").truth;
  }

  /**
   * The rig held that epoch's observation back, and sends it only now, by {@link System#nanoTime}.
   */
  public void sentLate(int epoch, long clock) {
    open.stream().filter(slot -> slot.truth.epoch == epoch).forEach(slot -> slot.sent = clock);
  }

  /**
   * The rig has withheld or spoilt a message, so the open epochs' times say nothing of the device.
   */
  public void untime() {
    open.forEach(slot -> slot.timed = false);
  }

  /** The user is told of the first answer of each kind at once. */
  public void reject(int owedEpoch, Rejection kind, String why, boolean devicesFault) {
    if (score.reject(kind)) {
      log.warn(owedEpoch * scenario.step(), name + ": rejected an answer " + why);
    }
    if (devicesFault) {
      judge.rejected(owedEpoch, why);
    }
  }

  /** False if no open epoch is the fix's. */
  public boolean answer(Fix fix, long arrival) {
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
    long elapsed = elapsed(slot);
    double latency = slot.timed ? (arrival - slot.sent) / 1e6 : Double.NaN;
    comparison.of(fix, slot.truth);
    boolean estimated = fix.isFix() && slot.logged != null && slot.logged.estimated;
    if (estimated) {
      fix.solution.status = Solution.Status.NO_CONVERGENCE;
    }
    String status = estimated ? ESTIMATED : STATUS.get(fix.solution.status.ordinal());
    if (fix.isFix()) {
      score.fixedAt(elapsed / 1e9, fix.solution.converged);
    }
    if (elapsed >= scenario.loop().scoreAfter()) {
      judge.score(fix, slot.truth, latency);
      boolean flattered = fix.isFix() && comparison.flattersHdop(fix, slot.truth);
      // No limit need catch a log's false HDOP, so it must not make the fix available.
      double hdop = flattered && slot.logged != null ? comparison.bestHdop() : fix.dop[Fix.HDOP];
      if (estimated) {
        score.addErrors(fix, comparison);
      }
      score.add(
          fix,
          comparison,
          flattered,
          slot.paced ? arrival - slot.deadline > 0 : !open.isEmpty(),
          slot.weight(),
          hdop);
      score.addInertial(fix, slot.truth);
      sideSlip.follow(elapsed, slot.truth).ifPresent(why -> log.warn(elapsed, name + ": " + why));
      score.time(latency, fix.deviceNanos / 1e6);
    }
    if (score.note(fix.solution.note)) {
      log.warn(elapsed, name + ": " + fix.solution.note.replaceAll("\\p{Cntrl}", " "));
    }
    mark(
        elapsed,
        fix.solution.integrity == Solution.Integrity.ALERT
            ? ALERT
            : fix.solution.integrity == Solution.Integrity.EXCLUDED
                ? "fix, one excluded"
                : fix.isFix() && fix.solution.converged ? "fix, converged" : status);
    if (table != null) {
      table.add(elapsed, status, fix, comparison, slot.truth);
    }
    if (listener != null) {
      listener.answered(fix, slot.truth);
      listener.epoch(
          new ScoredEpoch(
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
              sky(fix, slot.truth),
              Arrays.copyOf(slot.truth.state, 3)));
    }
    free.push(slot);
    return true;
  }

  private long elapsed(Slot slot) {
    return slot.logged == null ? slot.truth.epoch * scenario.step() : slot.logged.elapsed;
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
    float[] sky = new float[ScoredEpoch.SKY_FIELDS * fix.tracked];
    for (int i = 0, at = 0; i < fix.tracked; i++, at += ScoredEpoch.SKY_FIELDS) {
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
    long elapsed = elapsed(slot);
    String status = slot.truth.skipped ? "skipped" : "missing";
    if (elapsed >= scenario.loop().scoreAfter()) {
      score.unanswered(slot.truth.skipped, slot.weight());
    }
    mark(elapsed, status);
    if (table != null) {
      table.unanswered(elapsed, status, slot.truth);
    }
    double none = Double.NaN;
    if (listener != null) {
      listener.epoch(
          new ScoredEpoch(
              elapsed / 1e9,
              status,
              none,
              none,
              none,
              none,
              none,
              none,
              none,
              none,
              new float[0],
              Arrays.copyOf(slot.truth.state, slot.truth.skipped ? 0 : 3)));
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
  public void close(boolean hadTheirChance) {
    try (table) {
      while (hadTheirChance && !open.isEmpty()) {
        giveUp();
      }
      if (newest != null) {
        long end = elapsed(newest);
        judge.caveat().ifPresent(caveat -> log.warn(end, caveat));
      }
    }
  }
}
