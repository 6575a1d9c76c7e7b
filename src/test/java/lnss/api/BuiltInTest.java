package lnss.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.io.Spelling;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

public class BuiltInTest {
  /** Keeps PRN 3 from the algorithm that it wraps. */
  public static final class Wrapper implements Algorithm {
    private Algorithm inner;

    @Override
    public void configure(Settings settings) {
      inner = BuiltIn.valueOf(settings.text("inner", "RAIM")).create(settings);
    }

    @Override
    public void solve(Measurements in, Solution out) {
      for (int i = 0; i < in.count; i++) {
        in.signals[i].used = in.signals[i].prn != 3;
      }
      inner.solve(in, out);
    }

    @Override
    public void monitor(Measurements in, Solution out) {
      inner.monitor(in, out);
    }
  }

  /** Passes on the calls that the manual names, and nothing else. */
  public static final class Forwarder implements Algorithm {
    private Algorithm inner;

    @Override
    public void configure(Settings settings) {
      inner = BuiltIn.valueOf(settings.text("inner", "")).create(settings);
    }

    @Override
    public void solve(Measurements in, Solution out) {
      inner.solve(in, out);
    }

    @Override
    public void monitor(Measurements in, Solution out) {
      inner.monitor(in, out);
    }
  }

  static Stream<Arguments> algorithmsInScenarios() {
    return Stream.of(BuiltIn.values())
        .flatMap(
            algorithm ->
                Stream.of("rtk", "differential", "crater", "landing", "integrity")
                    .map(name -> Arguments.of(algorithm, name)));
  }

  /** With small broadcast errors, a base's corrections are withheld unless they are needed. */
  @ParameterizedTest
  @MethodSource("algorithmsInScenarios")
  void aWrappedAlgorithmGivesTheSameFixes(BuiltIn algorithm, String name, @TempDir Path out) {
    Function<List<String>, List<Fixtures.Row>> run =
        keys -> {
          Section root = TomlFile.read(Path.of("firmware-config", name + ".toml"));
          root.table("receiver")
              .remove("dynamics")
              .remove("false_alarm_rate")
              .remove("integrity_risk");
          Stream.of(
                  "duration=10min",
                  "step=5s",
                  "rig.score_after=0s",
                  "constellation.trim=false",
                  "errors.orbit_sigma_m=0.1",
                  "errors.clock_sigma_m=0.1")
              .forEach(root::set);
          if (algorithm == BuiltIn.INERTIAL) {
            root.set("imu.rate_hz=10");
          }
          keys.forEach(root::set);
          return Fixtures.epochs(ScenarioReader.read(root), out);
        };
    List<Fixtures.Row> plain = run.apply(List.of("receiver.algorithm=" + Spelling.of(algorithm)));
    assertThat(
            run.apply(
                List.of(
                    "receiver.algorithm=" + Forwarder.class.getName(),
                    "receiver.inner=" + algorithm)))
        .anyMatch(row -> row.text("status").equals("fix"))
        .zipSatisfy(
            plain, (wrapped, own) -> assertThat(wrapped.cells()).containsAllEntriesOf(own.cells()));
  }

  /** A second satellite is faulty for a while, so that RAIM has to look for it. */
  @ParameterizedTest
  @EnumSource(BuiltIn.class)
  void aSignalThatAWrapperLeavesOutIsAsGoodAsAbsent(BuiltIn algorithm, @TempDir Path out) {
    Function<String[], List<Fixtures.Row>> run =
        keys ->
            Fixtures.epochs(
                Fixtures.quick(
                    Stream.concat(
                            Stream.of(
                                algorithm == BuiltIn.INERTIAL ? "imu.rate_hz=10" : "seed=1",
                                "fault.1.prn=3",
                                "fault.2.kind=range-bias",
                                "fault.2.prn=2",
                                "fault.2.bias_m=300",
                                "fault.2.at=30min"),
                            Stream.of(keys))
                        .toArray(String[]::new)),
                out);
    List<Fixtures.Row> absent =
        run.apply(
            new String[] {"fault.1.kind=outage", "receiver.algorithm=" + Spelling.of(algorithm)});
    List<Fixtures.Row> wrapped =
        run.apply(
            new String[] {
              "fault.1.kind=range-bias",
              "fault.1.bias_m=90",
              "receiver.algorithm=" + Wrapper.class.getName(),
              "receiver.inner=" + algorithm
            });
    assertThat(wrapped)
        .hasSize(361)
        .zipSatisfy(
            absent,
            (ours, theirs) -> {
              assertThat(ours.numbers("x_m", "y_m", "z_m", "used"))
                  .containsExactly(theirs.numbers("x_m", "y_m", "z_m", "used"), within(0.05));
              assertThat(ours.text("integrity") + ours.text("status"))
                  .isEqualTo(theirs.text("integrity") + "fix");
            });
  }
}
