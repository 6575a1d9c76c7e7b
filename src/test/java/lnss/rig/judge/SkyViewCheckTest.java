package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import lnss.firmware.wire.Fix;
import lnss.scenario.Check;
import lnss.world.moon.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkyViewCheckTest {
  /**
   * The second satellite is at azimuth 100° and elevation 20°. An azimuth may be off by 0.1°/cos
   * 20°, and by the 0.034° that north turns over 600 m at this latitude.
   */
  @ParameterizedTest
  @CsvSource({
    "0,9,true",
    "0,11,false",
    "0,-11,false",
    "14,0,true",
    "15,0,false",
    "-15,0,false",
    "36000,0,false",
    "-10000,-2000,true"
  })
  void aDirectionMustBeRightToATenthOfADegreeOrBeUnknown(
      int azimuth, int elevation, boolean passes) {
    Hearing world =
        new Hearing()
            .play(
                1,
                fix -> {
                  fix.azimuth[1] += azimuth;
                  fix.elevation[1] += elevation;
                });
    assertThat(world.passes(Check.SKY_VIEW)).isEqualTo(passes);
    assertThat(
            world
                .result(Check.SKY_VIEW)
                .sentence()
                .contains(
                    "PRN 2 at azimuth 100.00° and elevation 20.00°, but got "
                        + (10_000 + azimuth) / 100.0))
        .isEqualTo(!passes);
  }

  /** The user is on the meridian of 100°, 60° from the announced one. */
  @ParameterizedTest
  @CsvSource({
    "300,60,true",
    "300,0,false",
    "300,59,false",
    "500,0,true",
    "1500,130,true",
    "1700,0,true",
    "1700,60,false"
  })
  void nearAPoleNorthIsThatOfTheAnnouncedMeridian(double fromAxis, int turnDeg, boolean passes) {
    var world = new Hearing(new Site(-90 + Math.toDegrees(fromAxis / 1_737_400), 100, 0), 6);
    world.play(
        1, fix -> Arrays.setAll(fix.azimuth, k -> (fix.azimuth[k] + 100 * turnDeg) % 36_000));
    assertThat(world.passes(Check.SKY_VIEW)).isEqualTo(passes);
  }

  @Test
  void aListThatContradictsTheObservationOrTheCountsIsRefused() {
    assertThat(new Hearing().play(1, fix -> fix.prn[2] = 1).failure(Check.SKY_VIEW).expected())
        .endsWith("each once");
    assertThat(
            new Hearing()
                .play(1, fix -> fix.use[2] = Fix.Use.MASKED)
                .failure(Check.SKY_VIEW)
                .expected())
        .isEqualTo("PRN 3 as used");
    assertThat(
            new Hearing()
                .play(1, fix -> fix.use[2] = Fix.Use.LEFT_OUT)
                .failure(Check.SKY_VIEW)
                .got())
        .isEqualTo("5");
  }

  @Test
  void aDeviceMayListNothing() {
    assertThat(new Hearing().play(1, fix -> fix.tracked = 0).result(Check.SKY_VIEW).outcome())
        .isEqualTo(CheckResult.Outcome.NOT_CHECKED);
  }
}
