package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lnss.Fixtures;
import lnss.Trial;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Port;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.link.recording.Recorder;
import lnss.link.recording.Recording;
import lnss.link.recording.RecordingEntry;
import lnss.rig.event.Event;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunEnd;
import lnss.rig.score.RunResult;
import lnss.rig.score.RunSummary;
import lnss.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The loop alone, with sources that do nothing but count and throw. */
class SessionTest {
  private final List<String> calls = new ArrayList<>();
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private final Progress progress =
      new Progress() {
        @Override
        public boolean cancelled() {
          return cancelled.get();
        }
      };

  @TempDir Path folder;

  /** Has three steps, each of which opens an epoch that is never answered. */
  private final class Counting implements EpochSource {
    private final RunContext context;
    private final Consumer<String> hook;
    private int steps;

    Counting(RunContext context, Consumer<String> hook) {
      this.context = context;
      this.hook = hook;
      context.scores.open(1);
      context.onClose(() -> call("close first"));
      context.onClose(() -> call("close second"));
      call("built");
    }

    private void call(String name) {
      calls.add(name);
      hook.accept(name);
    }

    @Override
    public boolean step() {
      context.scores.of(0).open().truth.epoch = steps;
      call("step " + steps);
      return ++steps < 3;
    }

    @Override
    public long elapsed() {
      return steps * Durations.SECOND;
    }

    @Override
    public RunEnd end() {
      call("end");
      return new RunEnd(false, null, 123, null);
    }
  }

  private Session<Counting> start(Consumer<String> hook) {
    Scenario scenario = Fixtures.quick();
    var recorder = new Recorder(folder.resolve("r"), scenario.toml(), true);
    return Session.start(
        scenario,
        new Outputs(new OutputFolder(folder), recorder, null, RunListener.NONE, progress),
        context -> new Counting(context, hook));
  }

  private Json recordedEnd() {
    try (Recording recording = Recording.open(folder.resolve("r"))) {
      RecordingEntry entry = recording.next();
      assertThat(entry.kind()).isEqualTo(RecordingEntry.Kind.END);
      return Json.parse(entry.text()).orElseThrow();
    }
  }

  @Test
  void itStepsToTheEndAndClosesOnceInReverseOrder() {
    Session<Counting> session = start(name -> {});
    RunResult result = Trial.whole(session.run());
    session.step();
    assertThat(session.finish()).isSameAs(result);
    assertThat(calls)
        .containsExactly(
            "built", "step 0", "step 1", "step 2", "close second", "close first", "end");
    assertThat(result.summary().minAltitudeKm()).isEqualTo(123);
    assertThat(recordedEnd().flag("partial")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"built,0", "step 1,2", "close second,3", "end,3"})
  void aFailureAnywhereIsInTheResultAndAllIsStillClosed(String where, int epochs) {
    RunResult result =
        start(
                name -> {
                  if (name.equals(where)) {
                    throw new StackOverflowError("at " + name);
                  }
                  if (name.equals("close first") && !where.equals("end")) {
                    throw new Breakdown("a later failure");
                  }
                })
            .run();
    assertThat(result.failure()).isInstanceOf(Breakdown.class).hasMessageContaining("at " + where);
    assertThat(result.summary().passed()).isFalse();
    assertThat(result.summary().stoppedBy())
        .isEqualTo(recordedEnd().text("stopped_by"))
        .contains(where);
    assertThat(calls).containsOnlyOnce("close first", "close second");
    assertThat(Fixtures.table(folder.resolve("epochs.csv"))).hasSize(epochs);
  }

  @Test
  void anInterruptionIsNoFailureAndCountsNoEpochAsMissing() {
    RunResult result = start(name -> cancelled.compareAndSet(false, name.equals("step 1"))).run();
    assertThat(result.failure()).isNull();
    assertThat(result.summary().stoppedBy()).isEqualTo("interrupted");
    assertThat(result.summary().user().epochs()).isZero();
    assertThat(result.events()).containsExactly(new Event(2, "interrupted"));
  }

  @Test
  void aCancellationThatNobodyAskedForIsAFailure() {
    Consumer<String> hook =
        name -> {
          throw new CancellationException();
        };
    assertThat(start(hook).run().failure()).hasMessageContaining("CancellationException");
  }

  @Test
  void aSessionThatIsFinishedEarlyHasNotPassed() {
    Session<Counting> session = start(name -> {});
    session.step();
    RunSummary summary = session.finish().summary();
    assertThat(session.isRunning()).isFalse();
    assertThat(summary.stoppedBy()).isEqualTo(Session.FINISHED_EARLY);
    assertThat(summary.passed()).isFalse();
    assertThat(summary.user().delivery().missing()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aTransportThatRefusesAClientEndsTheRunAndTheOthersLeave(int accepted) {
    var joined = new AtomicInteger();
    var left = new AtomicInteger();
    Transport refusing =
        new Transport() {
          @Override
          public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
            if (joined.getAndIncrement() == accepted) {
              throw new Breakdown("no room");
            }
            return new Link() {
              @Override
              public void accept(MessageType type, int id, byte[] bytes, int length) {}

              @Override
              public String address() {
                return "nowhere";
              }

              @Override
              public void close() {
                left.incrementAndGet();
              }
            };
          }

          @Override
          public String address() {
            return "nowhere";
          }
        };
    assertThat(Trial.of(Fixtures.quick()).over(refusing).toFailure().failure())
        .hasMessage("no room");
    assertThat(left).hasValue(accepted);
  }

  @Test
  void aTableThatCannotBeWrittenEndsTheRunWithItsReason() throws IOException {
    Files.createDirectory(folder.resolve("epochs.csv"));
    assertThat(Trial.of(Fixtures.quick()).into(folder).toFailure().summary().stoppedBy())
        .contains("cannot write", "epochs.csv");
  }
}
