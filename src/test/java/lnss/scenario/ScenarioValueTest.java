package lnss.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.RandomFaults;
import lnss.io.Durations;
import lnss.world.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A scenario writes itself, and what it writes reads back equal, however it was changed. */
class ScenarioValueTest {
  private static final List<String> EXTRAS =
      List.of(
          "start=2031-02-03 04:05:06",
          "step=0,5 s",
          "user.site=Shackleton-Rim",
          "errors.multipath=true",
          "errors.broadcast=flown",
          "forces.gravity_degree=4",
          "rig.pace=realtime",
          "rig.first_issue=65535",
          "checks.enabled=true",
          "limits.max_hdop=1e1",
          "station.1.name=Bäse;receiver.base=Bäse",
          "receiver.algorithm=raim;receiver.false_alarm_rate=1e-4");

  @TempDir Path folder;

  private void assertReadsBack(Scenario scenario) {
    Scenario again =
        Fixtures.scenario(Fixtures.write(folder.resolve("again.toml"), scenario.toml()));
    assertThat(again).isEqualTo(scenario).hasSameHashCodeAs(scenario);
    assertThat(again)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Keys.nameOf(a).equals(Keys.nameOf(b)), Path.class)
        .withEqualsForType(Double::equals, Double.class)
        .ignoringFields("keys", "space.dateOrigin", "stations.device.spec.settings")
        .isEqualTo(scenario);
  }

  @ParameterizedTest
  @MethodSource("lnss.scenario.ScenarioTest#shipped")
  void everyShippedScenarioDoes(Path file) {
    Scenario scenario = Fixtures.scenario(file);
    assertReadsBack(scenario);
    assertThat(scenario.withSeed(scenario.seed()).toml()).isEqualTo(scenario.toml());
  }

  @Test
  void soDoesEachChangedCopy() {
    var random = new Random(1);
    for (Fault.Kind kind : Fault.Kind.values()) {
      Scenario scenario =
          Fixtures.quick(
              EXTRAS.stream()
                  .filter(extra -> random.nextBoolean())
                  .flatMap(extra -> Stream.of(extra.split(";")))
                  .toArray(String[]::new));
      Fault fault =
          FaultKeys.read(RandomFaults.of(kind, random), "a test", scenario.space().constellation())
              .during(
                  random.nextLong(Durations.DAY),
                  1
                      + random.nextLong(
                          kind == Fault.Kind.DROPPED_SAMPLES
                              ? Durations.SECOND / 5
                              : Durations.DAY));
      long seed = random.nextLong(-1_000_000_000_000_000L, 1_000_000_000_000_000L);
      Scenario changed =
          scenario
              .withSeed(seed)
              .withFaults(List.of(fault))
              .inLockstep()
              .requiring(Set.of(Check.VELOCITY));
      assertThat(changed).isNotEqualTo(scenario);
      assertThat(changed.seed()).isEqualTo(seed);
      assertThat(changed.faults()).containsExactly(fault);
      assertThat(changed.loop().pace()).isZero();
      assertThat(changed.checks().required().contains(Check.VELOCITY))
          .isEqualTo(scenario.checks().enabled());
      assertThat(changed.stations()).isEqualTo(scenario.stations());
      assertReadsBack(changed);
    }
  }

  @Test
  void anotherSeedIsAnotherDigest() {
    Scenario scenario = Fixtures.quick();
    assertThat(scenario.withSeed(2).digest())
        .isEqualTo(Fixtures.quick("seed=2").digest())
        .isNotEqualTo(scenario.digest());
  }

  @Test
  void receiversOnOneAntennaAreNeverWrittenAsIfTheyWereTheOriginal() {
    Scenario scenario = Fixtures.quick();
    Scenario twins = scenario.withStations(List.of(scenario.user(), scenario.user()));
    assertThat(twins).isNotEqualTo(scenario);
    assertThatThrownBy(twins::toml).hasMessageContaining("no file can describe");
  }
}
