package lnss.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An algorithm as an object or from a factory, beside the same one by its name. */
public class SuppliedAlgorithmTest {
  private static final Simulation RTK =
      Simulation.of(Path.of("firmware-config/rtk.toml"))
          .set("constellation.trim", false)
          .set("duration", "10min")
          .set("rig.score_after", "0s");

  /** Wraps rtk, and notes how it is called. */
  public static final class Watched implements Algorithm {
    final Set<Thread> threads = new HashSet<>();
    int configured;
    private Algorithm inner;

    @Override
    public void configure(Settings settings) {
      configured++;
      threads.add(Thread.currentThread());
      inner = BuiltIn.RTK.create(settings);
    }

    @Override
    public void solve(Measurements in, Solution out) {
      threads.add(Thread.currentThread());
      inner.solve(in, out);
      // Its own copy, which the receiver must not go on with.
      Arrays.fill(in.approximatePosition, 0);
    }
  }

  /** Creates rtk before it has its settings. */
  private static final class Reconfigured implements Algorithm {
    private final Algorithm inner = BuiltIn.RTK.create(new Settings(Map.of()));

    @Override
    public void configure(Settings settings) {
      inner.configure(settings);
    }

    @Override
    public void solve(Measurements in, Solution out) {
      inner.solve(in, out);
    }
  }

  @TempDir Path folder;

  @Test
  void everyWayOfGivingItGivesTheSameEpochs() {
    Simulation tuned = RTK.set("receiver.multipath_m", 0.5);
    var object = new Watched();
    List<Watched> made = new ArrayList<>();
    Map<String, Simulation> ways =
        Map.of(
            "class",
            tuned.algorithm(Watched.class),
            "object",
            tuned.algorithm(object),
            "factory",
            tuned.algorithm(
                () -> {
                  made.add(new Watched());
                  return made.get(0);
                }),
            "built-in",
            RTK.algorithm(() -> BuiltIn.RTK.create(new Settings(Map.of("multipath_m", "0.5")))),
            "with settings",
            RTK.algorithm("rtk:multipath_m=0.5"),
            "reconfigured",
            tuned.algorithm(Reconfigured::new),
            "replaced",
            tuned.algorithm(new Watched()).algorithm("rtk"));
    tuned.algorithm("rtk").run(folder.resolve("name"));
    ways.forEach(
        (way, simulation) -> {
          assertThat(simulation.run(folder.resolve(way)).number("horizontal_error_m.p50"))
              .isLessThan(1);
          assertThat(folder.resolve(way + "/epochs.csv"))
              .hasSameBinaryContentAs(folder.resolve("name/epochs.csv"));
        });
    assertThat(made).hasSize(1);
    assertThat(List.of(object, made.get(0)))
        .allMatch(
            each -> each.configured == 1 && each.threads.equals(Set.of(Thread.currentThread())));
  }

  @Test
  void anObjectServesOneRunAndAFactoryAnyNumber() {
    Simulation withObject = RTK.algorithm(new Watched());
    assertThatThrownBy(() -> withObject.set("receiver.multipath", 1).run())
        .hasMessageContaining("Did you mean multipath_m?");
    assertThat(withObject.run().number("fixes")).isPositive();
    assertThatThrownBy(() -> withObject.set("seed", 2).run())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("give a factory");
    Simulation withFactory = RTK.algorithm(Watched::new);
    assertThat(withFactory.run().number("horizontal_error_m.rms"))
        .isPositive()
        .isEqualTo(withFactory.run().number("horizontal_error_m.rms"));
  }

  @Test
  void anObjectIsRefusedASecondRunHoweverItIsGivenUnlessItHasNoState() {
    Algorithm filter = BuiltIn.KALMAN.create(new Settings(Map.of()));
    Simulation brief =
        Simulation.defaults().set("constellation.trim", false).set("duration", "10s");
    assertThatThrownBy(() -> brief.set("receiver.dynamics", "rover").algorithm(filter).run())
        .hasMessageContaining("cannot take dynamics from [receiver]");
    assertThat(brief.algorithm(filter).run(folder).number("fixes")).isEqualTo(2);
    assertThatThrownBy(() -> brief.algorithm(filter).run()).hasMessageContaining("already served");
    assertThatThrownBy(() -> brief.algorithm(() -> filter).run())
        .hasMessageContaining("already served");
    assertThatThrownBy(() -> Simulation.of(folder.resolve("scenario.toml")).run())
        .hasMessageContaining("Give that algorithm again");
    for (int k = 0; k < 2; k++) {
      assertThat(brief.algorithm((in, out) -> {}).run().number("epochs")).isEqualTo(2);
    }
  }

  @Test
  void aFailedAssertionEndsTheRunAndReachesTheTest() {
    var failed = new AssertionError("too late");
    Algorithm asserting =
        (in, out) -> {
          if (in.time > 0) {
            throw failed;
          }
        };
    assertThatThrownBy(() -> RTK.algorithm(asserting).run(folder)).isSameAs(failed);
    Json summary = Fixtures.json(folder.resolve("summary.json"));
    assertThat(summary.number("epochs")).isEqualTo(2);
    assertThat(summary.text("stopped_by")).contains("too late");
  }

  @Test
  void anAlgorithmCannotStepItsOwnSession() {
    var own = new AtomicReference<Session>();
    try (Session session = RTK.algorithm((in, out) -> own.get().step()).start()) {
      own.set(session);
      assertThat(session.step().answer().orElseThrow().note).contains("cannot step or finish");
    }
  }

  @Test
  void anExceptionFailsItsEpochAndIsAmongTheWarnings() {
    Simulation.Summary summary =
        RTK.algorithm(
                (in, out) -> {
                  throw new IllegalStateException("not written yet");
                })
            .run();
    assertThat(summary.number("status.algorithm_failed"))
        .isPositive()
        .isEqualTo(summary.number("epochs"));
    assertThat(summary.warnings())
        .anyMatch(
            line ->
                line.contains("supplied threw java.lang.IllegalStateException: not written yet"));
  }

  @Test
  void aWrapperThatHidesItsSettingsFromRtkIsToldHowToGetItsCorrections() {
    Algorithm inner = BuiltIn.RTK.create(new Settings(Map.of()));
    Algorithm wrapper =
        (in, out) -> {
          inner.solve(in, out);
          inner.monitor(in, out);
        };
    assertThat(
            RTK.set("errors.orbit_sigma_m", 0.1)
                .set("errors.clock_sigma_m", 0.1)
                .algorithm(wrapper)
                .run()
                .warnings())
        .anyMatch(line -> line.contains("or forward needs"));
  }
}
