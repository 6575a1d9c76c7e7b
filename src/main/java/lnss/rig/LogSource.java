package lnss.rig;

import java.nio.ByteBuffer;
import java.util.Arrays;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Port;
import lnss.io.Progress;
import lnss.rig.event.EventLog;
import lnss.rig.judge.TrueDop;
import lnss.rig.score.RunEnd;
import lnss.rig.score.Scorer;
import lnss.rig.truth.TruthModel;
import lnss.rig.truth.Uplink;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import lnss.world.moon.Moon;
import lnss.world.user.FixLog;
import lnss.world.user.LogTimeline;
import lnss.world.user.LoggedFix;

/**
 * Scores another receiver's log. Each fix is set against the truth of its own instant, and the
 * log's own times give the epochs. Of several answers for one epoch, the worst counts.
 */
public final class LogSource implements EpochSource {
  /**
   * A stamp this close to a multiple of the step, in nanoseconds, differs from it by the clock's
   * bias alone.
   */
  private static final long ON_THE_STEP = 2_000_000;

  private record Answer(LoggedFix logged, Truth truth, double error) {}

  private final TruthModel world;
  private final Scenario scenario;
  private final Progress progress;
  private final EventLog log;
  private final Scorer scorer;
  private final Uplink uplink;
  private final FixLog fixes;

  private int nextEpoch;

  /** The log is taken for the user's. The session closes the world, and the caller the log. */
  public LogSource(RunContext context, TruthModel world, FixLog fixes) {
    context.onClose(world::close);
    this.world = world;
    this.fixes = fixes;
    scenario = context.scenario;
    progress = context.outputs.progress();
    log = context.log;
    context.scores.open(1);
    scorer = context.scores.of(0);
    uplink = new Uplink(world, log.listener(), Port.NONE);
    progress.begin("score", fixes.timeline().epochs());
  }

  @Override
  public boolean step() {
    int epoch = nextEpoch++;
    LogTimeline.Epoch due = fixes.timeline().next();
    Answer worst = null;
    boolean doubted = false;
    for (int k = 0; k < due.answers(); k++) {
      Answer answer = answer(fixes.next(), epoch);
      worst = worst == null || answer.error > worst.error ? answer : worst;
      doubted |= answer.logged.estimated || !answer.logged.hasPosition();
    }
    long elapsed = elapsed(due);
    Scorer.Slot slot = scorer.open();
    slot.truth.read(
        ByteBuffer.wrap((worst == null ? truthAt(elapsed, epoch) : worst.truth).bytes()));
    slot.logged = new Scorer.Logged(elapsed, due.nanos(), doubted);
    if (worst != null) {
      score(epoch, worst);
    }
    progress.advance(1);
    return fixes.timeline().hasNext();
  }

  private long elapsed(LogTimeline.Epoch due) {
    long stamp = 1000 * Math.round(1e6 * due.time());
    long onStep = scenario.step() * Math.round(stamp / (double) scenario.step());
    return Math.max(
        0, Math.abs(stamp - onStep) <= Math.min(ON_THE_STEP, due.nanos() / 4) ? onStep : stamp);
  }

  @Override
  public long elapsed() {
    return world.now();
  }

  @Override
  public RunEnd end() {
    return world.end();
  }

  /** A log that gives its clock's bias is stamped by that clock; any other, in true time. */
  private Answer answer(LoggedFix logged, int epoch) {
    double[] position = logged.solution.position;
    double time = logged.time - (Double.isNaN(position[3]) ? 0 : position[3] / Moon.LIGHT_SPEED);
    Truth truth = truthAt(Math.round(1e9 * time), epoch);
    double later = time - (world.now() / 1e9 - truth.clock[0] / Moon.LIGHT_SPEED);
    double squared = 0;
    for (int i = 0; i < 3; i++) {
      truth.state[i] += later * truth.state[i + 3];
      squared += (position[i] - truth.state[i]) * (position[i] - truth.state[i]);
    }
    return new Answer(logged, truth, Double.isNaN(squared) ? -1 : squared);
  }

  private Truth truthAt(long elapsed, int epoch) {
    world.advanceTo(Math.max(world.now(), Math.min(elapsed, scenario.duration())), log);
    uplink.serve();
    return world.truth(0, epoch);
  }

  private void score(int epoch, Answer answer) {
    Truth truth = answer.truth;
    var fix = new Fix();
    fix.epoch = epoch;
    fix.solution.copyFrom(answer.logged.solution);
    fix.used = answer.logged.used;
    var dop = new TrueDop();
    for (int i = 0; i < truth.count; i++) {
      if (truth.sky[4 * i + 2] >= Math.sin(Math.toRadians(scenario.user().place().maskDeg()))) {
        dop.addRange(truth.sky[4 * i], truth.sky[4 * i + 1], truth.sky[4 * i + 2]);
        fix.visible++;
      }
    }
    double ranged = hdop(dop);
    dop.addHeight();
    double aided = hdop(dop);
    LoggedFix logged = answer.logged;
    fix.solution.heightAided = mayBeHeightAided(logged, aided, fix.visible);
    Arrays.fill(fix.dop, Double.NaN);
    fix.dop[Fix.HDOP] = fix.isFix() ? scoredHdop(logged, ranged, aided) : logged.hdop;
    scorer.answer(fix, 0);
  }

  private static double hdop(TrueDop geometry) {
    double[] all = new double[5];
    geometry.compute(all);
    return all[Fix.HDOP];
  }

  /**
   * No log says whether a map height was used. A fix counts as height-aided if its HDOP is that of
   * the visible satellites and a height, or if it used other satellites than those.
   */
  private static boolean mayBeHeightAided(LoggedFix logged, double aided, int visible) {
    return (logged.hasUsed && logged.used != visible)
        || Math.abs(logged.hdop - aided) <= logged.hdopRounding + 0.01 * aided;
  }

  /** The true HDOP takes the place of one that the log has rounded or left out. */
  private static double scoredHdop(LoggedFix logged, double ranged, double aided) {
    if (Double.isNaN(logged.hdop)) {
      // A filter can coast on too few satellites to have an HDOP, however many are visible.
      return logged.hasUsed && logged.used < 4 ? Double.NaN : ranged;
    }
    if (Math.abs(logged.hdop - ranged) <= logged.hdopRounding) {
      return ranged;
    }
    return Math.abs(logged.hdop - aided) <= logged.hdopRounding ? aided : logged.hdop;
  }
}
