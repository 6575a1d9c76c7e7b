package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.firmware.wire.Fix;
import lnss.rig.event.RunListener;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunSummary;
import lnss.world.Truth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scenarios in which the receiver or the checks were once wrong. */
class KnownCasesTest {
  private static final Path CASES = Fixtures.CASES.resolve("scenarios");

  private static RunSummary run(Path file, String... settings) {
    return Trial.of(Fixtures.scenario(file, settings)).toEnd().summary();
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter-with-base", "rtk-with-base", "multipath-with-base"})
  void aFilterWithABaseHoldsTheTruthInItsEllipse(String name) {
    RunSummary summary =
        run(CASES.resolve(name + ".toml"), "checks.consistency=true", "duration=20min");
    assertThat(summary.user().consistency().inEllipse()).isGreaterThan(0.9);
    assertThat(summary.user().horizontalErrorM().rms()).isLessThan(0.3);
    assertThat(summary.failed()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10s,1", "10s,5398", "1s,3"})
  void twoSatellitesDoNotGiveTheFilterAFalseConfidence(String step, int seed) {
    RunSummary summary = run(CASES.resolve("two-satellites.toml"), "step=" + step, "seed=" + seed);
    assertThat(summary.user().fixShare()).isGreaterThan(0.9);
    assertThat(summary.user().consistency().inEllipse()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"phase-drift-with-base", "checks-phase-velocity"})
  void velocityFromPhaseLeavesTheClockDriftHonest(String name) {
    assertThat(run(CASES.resolve(name + ".toml"), "checks.consistency=true").failed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"checks-orbiter", "checks-map", "checks-map-sigma"})
  void theChecksPassOurReceiverInOrbitAndOnAMap(String name) {
    RunSummary summary = run(Fixtures.shared("cases/scenarios/" + name + ".toml"));
    assertThat(summary.checks()).hasSizeGreaterThan(10);
    assertThat(summary.failed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "barely-checked-range",
        "braking-between-epochs",
        "cautious-filter",
        "mirror-image",
        "stale-correction",
        "fast-user-doppler",
        "weak-witness"
      })
  void whatTheSearchFoundStaysMended(String name) {
    RunSummary summary = run(CASES.resolve(name + ".toml"));
    assertThat(summary.checks()).isNotEmpty();
    assertThat(summary.failed()).isEmpty();
  }

  @Test
  void aVagueHeightGivesALanderNoMoreThanLeastSquaresHas() {
    Path file = Fixtures.shared("cases/scenarios/height-aided-lander.toml");
    ReceiverSummary aided = run(file).user();
    ReceiverSummary plain = run(file, "receiver.algorithm=least-squares").user();
    assertThat(aided.availability()).isEqualTo(plain.availability());
    assertThat(aided.velocityErrorMps()).isEqualTo(plain.velocityErrorMps());
  }

  @Test
  void aReceiverWithFewChannelsGetsTheHighestSignals() {
    List<List<Float>> heights = new ArrayList<>();
    for (int channels : new int[] {128, 4}) {
      Trial.of(Fixtures.quick("duration=0s", "user.max_signals=" + channels))
          .heardBy(
              new RunListener() {
                @Override
                public void answered(Fix fix, Truth truth) {
                  heights.add(
                      IntStream.range(0, truth.count)
                          .mapToObj(k -> -truth.sky[4 * k + 2])
                          .sorted()
                          .toList());
                }
              })
          .toEnd();
    }
    assertThat(heights.get(0)).hasSizeGreaterThan(4);
    assertThat(heights.get(1)).isEqualTo(heights.get(0).subList(0, 4));
  }
}
