package lnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Set;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.Recorder;
import lnss.rig.LinkSource;
import lnss.rig.OperatorCommand;
import lnss.rig.Outputs;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;

/**
 * One run for a test. A run reports its failure in its result and does not throw, so a test must
 * say which ending it expects: {@link #toEnd} or {@link #toFailure}.
 */
public final class Trial {
  private final Scenario scenario;
  private Transport transport = new MemoryTransport();
  private OutputFolder folder;
  private Recorder recorder;
  private RunListener listener = RunListener.NONE;
  private Queue<OperatorCommand> commands = new ArrayDeque<>();
  private Progress progress = Progress.NONE;

  private Trial(Scenario scenario) {
    this.scenario = scenario;
  }

  public static Trial of(Scenario scenario) {
    return new Trial(scenario);
  }

  public Trial over(Transport other) {
    transport = other;
    return this;
  }

  public Trial into(Path path) {
    folder = OutputFolder.create(path, "", true);
    return this;
  }

  public Trial recordedIn(Path file) {
    recorder = new Recorder(file, scenario.toml(), true);
    return this;
  }

  public Trial heardBy(RunListener other) {
    listener = other;
    return this;
  }

  public Trial obeying(Queue<OperatorCommand> other) {
    commands = other;
    return this;
  }

  public Trial telling(Progress other) {
    progress = other;
    return this;
  }

  /** Fails the test unless the run reaches its last epoch. */
  public RunResult toEnd() {
    return whole(run());
  }

  /** Fails the test unless something stops the run. */
  public RunResult toFailure() {
    RunResult result = run();
    assertThat(result.failure()).as("the failure that the test expects").isNotNull();
    assertThat(result.summary().partial()).isTrue();
    return result;
  }

  /** Returns the result, once it is known to be that of a run which reached its last epoch. */
  public static RunResult whole(RunResult result) {
    if (result.failure() != null) {
      throw new AssertionError("the run failed", result.failure());
    }
    assertThat(result.summary().stoppedBy()).as("why the run ended early").isNull();
    return result;
  }

  private RunResult run() {
    return LinkSource.start(
            TruthModel.of(scenario, progress),
            new LinkSource.Setup(transport, Set.of(), commands, false),
            new Outputs(folder, recorder, null, listener, progress))
        .run();
  }
}
