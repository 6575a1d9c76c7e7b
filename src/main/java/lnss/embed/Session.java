package lnss.embed;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import lnss.firmware.wire.Fix;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Durations;
import lnss.io.Notice;
import lnss.io.Notices;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.link.recording.Recorder;
import lnss.report.Page;
import lnss.rig.LinkSource;
import lnss.rig.OperatorCommand;
import lnss.rig.Outputs;
import lnss.rig.event.RunListener;
import lnss.rig.score.RunResult;
import lnss.rig.score.Tables;
import lnss.rig.truth.TruthModel;
import lnss.rig.view.KeptResults;
import lnss.rig.view.RunPlots;
import lnss.rig.view.RunReport;
import lnss.scenario.FaultKeys;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;
import lnss.world.user.LivePose;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * One run that its caller advances an epoch at a time. Between epochs the caller may move the user
 * and inject faults. Stepped to the end without either, it gives the results of {@link
 * Simulation#run}.
 *
 * <pre>{@code
 * try (Session session = Simulation.defaults().set("duration", "1h").start()) {
 *   while (session.hasNext()) {
 *     Epoch epoch = session.step();
 *     if (epoch.elapsedS() == 600) {
 *       session.inject("range-bias", Map.of("prn", 3, "bias_m", 200));
 *     }
 *   }
 *   System.out.println(session.finish().number("horizontal_error_m.max"));
 * }
 * }</pre>
 *
 * <p>A session is for one thread at a time. It runs in lockstep, whatever {@code rig.pace} says. A
 * call that is refused for its arguments or for its order leaves the session as it was.
 */
public final class Session implements AutoCloseable {
  private static final String NAME = "simulation";

  private final Scenario scenario;
  private final @Nullable SuppliedAlgorithm supplied;
  private final TruthModel world;
  private final @Nullable OutputFolder folder;
  private final RunPlots plots;
  private final Notices notices = new Notices();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Progress progress;
  private final Connection connection;
  private final @Nullable KeptResults kept;
  private final LinkSource.Setup setup;
  private final lnss.rig.Session<LinkSource> loop;

  /** The epochs whose answers have come during the current step. */
  private final List<Epoch> answered = new ArrayList<>();

  private @Nullable Pose pose;
  private boolean stepping;
  private int next;
  private int injected;
  private Simulation.@Nullable Summary summary;

  /** A session that is not stepped can only be run to its end, and keeps no epochs. */
  Session(
      Scenario written,
      @Nullable SuppliedAlgorithm supplied,
      @Nullable Path out,
      boolean stepped,
      Connection connection,
      Extras extras) {
    scenario = stepped || !connection.isWanted() ? written.inLockstep() : written;
    this.supplied = supplied;
    this.connection = connection;
    Extras.Host host = extras.host();
    kept = host == null ? null : host.kept();
    progress = progress(host == null ? Progress.NONE : host.progress());
    if (kept != null) {
      kept.requireRoom(scenario);
    }
    Path recording = extras.recording();
    if (recording != null && Files.exists(recording)) {
      throw new BadInput(recording + " already exists. Record to another file.");
    }
    if (host != null || connection.isWanted()) {
      connection.warn(written, stepped, progress);
    }
    RunListener answers =
        !stepped
            ? RunListener.NONE
            : new RunListener() {
              @Override
              public void answered(Fix fix, Truth truth) {
                answered.add(new Epoch(scenario.step(), truth, fix, List.of()));
              }
            };
    world = TruthModel.of(scenario, progress);
    Recorder recorder;
    try {
      setup = connection.open(world, progress);
      folder = out == null ? null : emptyFolder(out);
      if (folder != null) {
        RunReport.begin(scenario, folder);
      }
      recorder = recording == null ? null : new Recorder(recording, scenario.toml(), false);
    } catch (RuntimeException e) {
      connection.close();
      world.close();
      throw e;
    }
    plots = new RunPlots(scenario, world.scenery());
    loop =
        LinkSource.start(
            world,
            setup,
            new Outputs(
                folder,
                kept != null && kept.withTables ? kept : Tables.in(folder),
                recorder,
                null,
                folder == null && kept == null ? answers : answers.and(plots),
                progress));
    throwIfStopped();
  }

  private Progress progress(Progress host) {
    return new Progress() {
      @Override
      public void begin(String task, long total) {
        host.begin(task, total);
      }

      @Override
      public void advance(long units) {
        host.advance(units);
      }

      @Override
      public void tell(Notice notice) {
        if (notices.add(notice) && (!notice.isWarning() || warnings.add(notice.text()))) {
          host.tell(notice);
        }
      }

      @Override
      public boolean cancelled() {
        return host.cancelled();
      }
    };
  }

  private static OutputFolder emptyFolder(Path path) {
    try {
      return OutputFolder.create(path, NAME, false);
    } catch (BadInput inUse) {
      throw new BadInput(
          path + " is a file, or a folder that holds files. Give a folder that is new or empty.");
    }
  }

  /** Whether there is another epoch to step. */
  public boolean hasNext() {
    return loop.isRunning();
  }

  /** The time of the epoch that {@link #step} will run next, in seconds since the start. */
  public double nextElapsedS() {
    return next * scenario.step() / 1e9;
  }

  /**
   * Runs the next epoch, and returns its truth and the receiver's answer. If the run cannot go on,
   * the session is finished with the results so far, and the reason is thrown.
   *
   * @throws IllegalStateException if no epoch is left, or the user needs a first {@link #pose}
   * @throws IllegalArgumentException if the scenario turns out to be bad, as when a satellite hits
   *     the Moon
   * @throws CancellationException if the thread has been interrupted
   */
  public Epoch step() {
    requireBetweenSteps();
    requireNext();
    LivePose vehicle = world.station(0).livePose();
    if (vehicle != null) {
      place(vehicle);
    }
    answered.clear();
    advance();
    throwIfStopped();
    int index = next++;
    List<Epoch> late = answered.stream().filter(epoch -> epoch.index() < index).toList();
    return answered.size() > late.size()
        ? answered.get(late.size()).withLate(late)
        : new Epoch(scenario.step(), loop.scores().of(0).newestTruth(), null, late);
  }

  /**
   * Puts the user there at the next epoch. Without a new pose for an epoch, the user coasts
   * briefly, and then stands still at the last pose.
   *
   * @throws IllegalStateException unless the scenario sets {@code user.live_pose}
   */
  public void pose(Pose where) {
    requireNext();
    if (!scenario.user().place().livePose()) {
      throw new IllegalStateException(
          "the scenario already says where the user is. To give it poses, set user.live_pose to true.");
    }
    pose = requireNonNull(where, "pose");
  }

  /**
   * Adds a fault, which begins at the next epoch unless {@code at} is later. The scenario.toml of
   * the results lists it, so that the run can be repeated.
   *
   * @param kind such as {@code outage} or {@code range-bias}
   * @param keys the other keys of a {@code [[fault]]} table, such as {@code prn} and {@code
   *     duration}
   * @throws IllegalArgumentException if a scenario could not hold that fault, or its time is past
   */
  public void inject(String kind, Map<String, ?> keys) {
    requireNext();
    if (injected == OperatorCommand.Inject.MAX_FAULTS) {
      throw new IllegalStateException(OperatorCommand.Inject.TOO_MANY + ".");
    }
    long now = next * scenario.step();
    Map<String, String> values = new TreeMap<>(Map.of("at", Durations.format(now)));
    keys.forEach((key, value) -> values.put(key, String.valueOf(value)));
    if (!values.computeIfAbsent("kind", absent -> kind).equals(kind)) {
      throw new IllegalArgumentException(
          "inject: the keys name another kind than " + kind + ". Leave kind out of them.");
    }
    long last = scenario.lastEpochAt();
    try {
      Fault fault = FaultKeys.read(values, "inject", scenario.space().constellation());
      if (fault.at() < now || fault.at() > last) {
        throw new BadInput(
            "inject: fault.at is "
                + Durations.format(fault.at())
                + ", but the rest of the run is from "
                + Durations.format(now)
                + " to "
                + Durations.format(last)
                + ". Leave it out to begin at the next epoch.");
      }
      if (fault.prn() != 0 && !world.has(fault.prn())) {
        throw new BadInput(
            "inject: fault.prn "
                + fault.prn()
                + " is not one of the satellites. Choose one that is.");
      }
      if (fault.sensor() != null && !scenario.hasSensor(fault.sensor())) {
        throw new BadInput(
            "inject: the scenario has no " + Spelling.of(fault.sensor()) + ". Add its table.");
      }
      setup.commands().add(new OperatorCommand.Inject(fault));
      injected++;
    } catch (BadInput e) {
      throw explained(e);
    }
  }

  /** Ends, from the next epoch on, the injected faults that are active then. */
  public void clearFaults() {
    requireNext();
    setup.commands().add(OperatorCommand.Simple.CLEAR);
  }

  /**
   * Ends the run where it stands, writes its files if it has a folder, and returns its figures. If
   * epochs were left, the summary is {@link Simulation.Summary#partial partial}, and has not
   * passed. A later call returns the same summary.
   */
  public Simulation.Summary finish() {
    requireBetweenSteps();
    if (summary != null) {
      return summary;
    }
    RunResult result = loop.finish();
    connection.close();
    if (result.summary().stoppedBy() != null) {
      warnings.add("the run is partial: " + result.summary().stoppedBy());
    }
    var outcome = new Simulation.Summary(result.summary(), List.copyOf(warnings));
    if (folder != null) {
      RunReport.finish(NAME, result, RunReport.page(NAME, result, plots), notices, folder);
    }
    if (kept != null) {
      kept.finish(result, report(result, plots, notices.warnings()));
    }
    summary = outcome;
    Optional<Error> error = supplied == null ? Optional.empty() : supplied.error();
    if (error.isPresent()) {
      throw error.get();
    }
    if (result.failure() != null) {
      throw explained(result.failure());
    }
    return outcome;
  }

  /** It is static, so that a result that is kept does not keep its session's world alive. */
  private static Supplier<Page> report(RunResult result, RunPlots plots, List<String> warnings) {
    return () -> {
      Page page = RunReport.page(NAME, result, plots);
      warnings.forEach(page::alert);
      return page;
    };
  }

  /** Finishes the session, unless that has been done. */
  @Override
  public void close() {
    finish();
  }

  Simulation.Summary runToEnd() {
    while (hasNext()) {
      advance();
    }
    return finish();
  }

  /** Hands the next epoch's pose to the world. The first epoch must have one. */
  private void place(LivePose vehicle) {
    if (pose != null) {
      vehicle.take(pose.site(), pose.velocityEnu(), pose.attitude(), nextElapsedS());
      pose = null;
    } else if (next == 0) {
      if (kept == null) {
        throw new IllegalStateException(
            "user.live_pose is set, so the user has no place yet. Call pose before the first step.");
      }
      // A loop in Python sees its first epoch before it can give a pose.
      progress.warn(
          "no pose came before the first epoch, so the user starts at the scenario's site");
      vehicle.take(scenario.user().place().site(), Vector3D.NaN, null, 0);
    }
  }

  private void advance() {
    stepping = true;
    try {
      loop.step();
    } finally {
      stepping = false;
    }
    if (supplied != null) {
      supplied
          .error()
          .ifPresent(error -> loop.abort(new Breakdown(supplied.name() + " threw " + error)));
    }
  }

  private void requireBetweenSteps() {
    if (stepping) {
      throw new IllegalStateException(
          "an algorithm cannot step or finish the session that it runs in.");
    }
  }

  private void throwIfStopped() {
    if (loop.wasStopped()) {
      finish();
      throw new CancellationException("the thread was interrupted, which ended the session");
    }
  }

  private void requireNext() {
    if (!hasNext()) {
      throw new IllegalStateException(
          "the session has no epoch left. Ask hasNext first, or start another session.");
    }
  }

  /** Bad input as the public API reports it. Any other failure is left as it is. */
  static RuntimeException explained(RuntimeException problem) {
    return problem instanceof BadInput
        ? new IllegalArgumentException(problem.getMessage(), problem)
        : problem;
  }
}
