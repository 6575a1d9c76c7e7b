package lnss.study.explore;

import java.util.ArrayDeque;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Progress;
import lnss.link.Transport;
import lnss.rig.LinkSource;
import lnss.rig.Outputs;
import lnss.rig.Session;
import lnss.rig.event.RunListener;
import lnss.rig.judge.CheckResult;
import lnss.rig.radio.BasebandSource;
import lnss.rig.score.RunResult;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Check;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;

/**
 * Runs trials against the device, and looks after one that runs outside this process. A failure can
 * leave such a device hung or stuck, and every later trial would then fail for no fault of its own.
 * So after each failure it must answer a plain scenario, the probe, as it did at first.
 */
public final class TestBench {
  /**
   * Once a silence has been waited out in full, later ones get this long, or five times the slowest
   * epoch.
   */
  private static final long SHORT_WAIT = 2 * Durations.SECOND;

  private static final long PAUSE = Durations.SECOND / 2;

  /** The keys of the user's that say what the device is, and how long to wait for it. */
  private static final Pattern OF_THE_DEVICE =
      Pattern.compile("receiver\\.(?!base$|map_height).*|rig\\.\\w+_timeout");

  /** Starts the run of one world. */
  private interface Starter {
    Session<?> start(TruthModel world, boolean deviceSeen, Outputs outputs);
  }

  private final Starter starter;
  private final Envelope envelope;
  private final Progress progress;
  private final Scenario probe;
  private List<String> failuresAtFirst = List.of();
  private boolean seen;
  private boolean waitedInFull;
  private boolean suspect;

  /** The longest that an epoch has taken, in nanoseconds. */
  private long slowest;

  /** For a device on a link. */
  public TestBench(Supplier<Transport> transport, Envelope envelope, Progress progress) {
    this(
        (world, deviceSeen, outputs) ->
            LinkSource.start(
                world,
                new LinkSource.Setup(transport.get(), Set.of(), new ArrayDeque<>(), deviceSeen),
                outputs),
        envelope,
        progress);
  }

  /** For the software receiver. The function gives the setup of each world's run. */
  public static TestBench throughSamples(
      Function<TruthModel, BasebandSource.Setup> setups, Envelope envelope, Progress progress) {
    return new TestBench(
        (world, deviceSeen, outputs) -> BasebandSource.start(world, setups.apply(world), outputs),
        envelope,
        progress);
  }

  private TestBench(Starter starter, Envelope envelope, Progress progress) {
    this.starter = starter;
    this.envelope = envelope;
    this.progress = progress;
    Map<String, String> keys =
        new LinkedHashMap<>(
            Map.of(
                "duration",
                "1min",
                "constellation.trim",
                "false",
                "checks.enabled",
                "true",
                "receiver.algorithm",
                "raim"));
    envelope
        .given
        .values()
        .forEach(
            (key, value) -> {
              if (OF_THE_DEVICE.matcher(key).matches()) {
                keys.put(key, value);
              }
            });
    probe = envelope.read(Envelope.equipped(new Outline(keys)));
  }

  /**
   * Waits for the device, and returns the optional checks that it supports.
   *
   * @throws Breakdown if it cannot answer even the probe
   */
  Set<Check> meet() {
    if (envelope.samples) {
      return Set.of();
    }
    RunResult result = execute(probe, progress);
    result.rethrow();
    seen = true;
    failuresAtFirst = Outcome.of(result).names();
    return result.summary().checks().stream()
        .filter(
            check ->
                check.check().isImplied()
                    && check.outcome() != CheckResult.Outcome.NOT_CHECKED
                    && !envelope.variesAlgorithm())
        .map(CheckResult::check)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Check.class)));
  }

  /**
   * Runs one scenario. It may be called from several threads unless the receiver is external.
   *
   * @throws Breakdown if the device has not come back from an earlier failure
   */
  Outcome run(Scenario scenario) {
    if (!envelope.external) {
      return attempt(scenario);
    }
    revive();
    Outcome outcome = attempt(hurried(scenario));
    suspect = !outcome.failures().isEmpty();
    waitedInFull |= outcome.failure(Outcome.FINISHED).isPresent();
    return outcome;
  }

  private Outcome attempt(Scenario scenario) {
    try {
      return Outcome.of(execute(scenario, progress.muted()));
    } catch (BadInput impossibleWorld) {
      return Outcome.VOID;
    }
  }

  private RunResult execute(Scenario scenario, Progress told) {
    Session<?> session =
        starter.start(
            TruthModel.of(scenario, told), seen, new Outputs(null, RunListener.NONE, told));
    // The first epoch counts too: it has no latency, but on a slow line it takes the longest.
    for (long began = System.nanoTime(); session.isRunning(); began = System.nanoTime()) {
      session.step();
      if (envelope.external && seen && !session.wasStopped()) {
        slowest = Math.max(slowest, System.nanoTime() - began);
      }
    }
    return session.finish();
  }

  private Scenario hurried(Scenario scenario) {
    return waitedInFull ? scenario.waitingAtMost(Math.max(SHORT_WAIT, 5 * slowest)) : scenario;
  }

  /** Returns once the device answers the probe as it did at first. */
  private void revive() {
    long began = System.nanoTime();
    for (boolean told = false; suspect && !progress.cancelled(); told = true) {
      long before = slowest;
      suspect =
          !failuresAtFirst.containsAll(
              attempt(probe.waitingAtMost(Math.max(SHORT_WAIT, 5 * slowest))).names());
      slowest = before;
      if (suspect && System.nanoTime() - began > probe.loop().startTimeout()) {
        throw new Breakdown(
            "the device has not answered a plain scenario rightly since its last failure, "
                + Durations.format(probe.loop().startTimeout())
                + " ago. Restart it and add --resume, or run it under a supervisor that restarts it.");
      }
      if (suspect && !told) {
        progress.say(
            "the device hangs, or still fails a plain scenario that it passed. Restart it; the search waits for "
                + Durations.format(probe.loop().startTimeout()));
      }
      LockSupport.parkNanos(suspect ? PAUSE : 0);
    }
  }
}
