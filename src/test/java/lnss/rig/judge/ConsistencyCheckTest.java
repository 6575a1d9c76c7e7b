package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import lnss.api.Solution;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsistencyCheckTest {
  /**
   * The device states a tenth of the sigma of least squares, which the other checks of accuracy
   * allow.
   */
  private static Hearing claiming(double sigmas, Solution.Integrity integrity, String... settings) {
    var world = new Hearing(settings).play(1);
    return world.play(
        1,
        fix -> {
          Hearing.scale(fix.solution.covariance, 0.01);
          fix.solution.integrity = integrity;
          world.shift(
              fix.solution.position, Axis.VERTICAL, 0.02 + sigmas * 0.2 * world.dop(Axis.VERTICAL));
        });
  }

  @ParameterizedTest
  @CsvSource({"5.99,PASSED,true", "6.01,PASSED,false", "22,ALERT,true"})
  void anUnflaggedFixIsHeldToSixOfItsOwnSigmas(
      double sigmas, Solution.Integrity integrity, boolean passes) {
    Hearing world = claiming(sigmas, integrity, "checks.consistency=true");
    assertThat(world.passes(Check.CONSISTENCY)).isEqualTo(passes);
    assertThat(world.passes(Check.POSITION)).isTrue();
  }

  @Test
  void itIsMadeOnlyOnRequest() {
    assertThat(claiming(22, Solution.Integrity.PASSED).failed()).isEmpty();
    assertThat(claiming(22, Solution.Integrity.PASSED, "checks.require=consistency").failed())
        .containsExactly(Check.CONSISTENCY);
  }
}
