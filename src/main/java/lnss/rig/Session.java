package lnss.rig;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.link.recording.Recorder;
import lnss.link.recording.RecordingEntry;
import lnss.report.Findings;
import lnss.rig.score.RunEnd;
import lnss.rig.score.RunResult;
import lnss.rig.score.Scoreboard;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * The one loop of every run, which its caller steps.
 *
 * <p>No method throws, not even for a bug in a source or a listener. The first failure ends the
 * run, and the result names it and holds the epochs so far. A session is used by one thread at a
 * time, and shares nothing that changes with any other session.
 */
public final class Session<S extends EpochSource> {
  public static final String FINISHED_EARLY =
      "the caller finished the session before its last epoch";

  private enum State {
    RUNNING,
    COMPLETE,
    INTERRUPTED,
    FAILED
  }

  private final RunContext context;
  private State state = State.RUNNING;
  private @Nullable S source;
  private @Nullable RuntimeException failure;
  private RunEnd end = RunEnd.UNKNOWN;
  private @Nullable RunResult result;

  private Session(RunContext context) {
    this.context = context;
  }

  /** Builds the source. If that fails, the session is over before its first step. */
  public static <S extends EpochSource> Session<S> start(
      Scenario scenario, Outputs outputs, Function<RunContext, S> source) {
    var session = new Session<S>(new RunContext(scenario, outputs));
    session.attempt(() -> session.source = source.apply(session.context));
    return session;
  }

  /** Empty if it could not be built. */
  public Optional<S> source() {
    return Optional.ofNullable(source);
  }

  public Scoreboard scores() {
    return context.scores;
  }

  /** Whether there is another step to take. */
  public boolean isRunning() {
    return state == State.RUNNING && result == null;
  }

  /** Whether a failure or an interruption has ended it. */
  public boolean wasStopped() {
    return state == State.INTERRUPTED || state == State.FAILED;
  }

  /** Takes the next step, if there is one. */
  public void step() {
    if (isRunning()) {
      attempt(this::advance);
    }
  }

  private void advance() {
    context.throwIfCancelled();
    if (!requireNonNull(source).step()) {
      state = State.COMPLETE;
    }
  }

  /** Ends the run with a failure that its caller has found. */
  public void abort(RuntimeException reason) {
    if (result == null) {
      fail(reason);
    }
  }

  /** Takes all the steps that are left, and finishes. */
  public RunResult run() {
    while (isRunning()) {
      step();
    }
    return finish();
  }

  /**
   * Ends the run where it stands, closes all that it opened, and adds up the scores. A later call
   * returns the same result.
   */
  public RunResult finish() {
    if (result == null) {
      release();
      result = context.scores.result(context.scenarioAsRun(), ending(), failure);
    }
    return result;
  }

  private void release() {
    S last = source;
    if (state == State.INTERRUPTED) {
      attempt(() -> context.log.add(last == null ? 0 : last.elapsed(), Findings.INTERRUPTED));
    }
    context.closers.forEach(this::attempt);
    if (last != null) {
      attempt(() -> end = last.end());
    }
    Recorder recorder = context.outputs.recorder();
    if (recorder != null) {
      attempt(() -> recorder.text(RecordingEntry.Kind.END, Json.of(ending()).toString()));
      attempt(recorder::close);
    }
    // An epoch that was cut off in the middle is not held against the device as a missing one.
    boolean cutOff = state == State.INTERRUPTED || (state == State.COMPLETE && end.partial());
    context.scores.all().forEach(scorer -> attempt(() -> scorer.close(!cutOff)));
  }

  private RunEnd ending() {
    return switch (state) {
      case RUNNING -> end.early(FINISHED_EARLY);
      case COMPLETE -> end;
      case INTERRUPTED -> end.early(null);
      case FAILED -> end.early(requireNonNull(failure).getMessage());
    };
  }

  /** The one place where a run's exceptions are caught. */
  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      if (e instanceof CancellationException && context.isCancelled()) {
        state = state == State.FAILED ? state : State.INTERRUPTED;
      } else {
        fail(e);
      }
    }
  }

  private void fail(Throwable thrown) {
    if (failure == null) {
      failure = Breakdown.explained(thrown);
      state = State.FAILED;
    }
  }
}
