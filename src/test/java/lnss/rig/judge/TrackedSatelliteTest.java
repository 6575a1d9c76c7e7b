package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.world.Truth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackedSatelliteTest {
  private final Observation observation = new Observation();

  private static Ephemeris broadcast(int issue, int health, long start) {
    var ephemeris = new Ephemeris();
    ephemeris.issue = issue;
    ephemeris.health = health;
    ephemeris.start = start;
    ephemeris.length = 100;
    return ephemeris;
  }

  /** The observation names issue 5, and the mask is 10°. */
  private TrackedSatellite judged(double elevationDeg, boolean located, Ephemeris... newestFirst) {
    var truth = new Truth();
    truth.sky[6] = (float) Math.sin(Math.toRadians(elevationDeg));
    observation.issue[1] = 5;
    return TrackedSatellite.of(observation, 1, truth, List.of(newestFirst), 10, 0, located, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "10.06,true,[USED]",
    "10.04,true,'[USED, MASKED]'",
    "9.96,true,'[USED, MASKED]'",
    "9.94,true,[MASKED]",
    "2,false,'[USED, MASKED]'"
  })
  void atTheMaskEitherChoiceIsRight(double elevationDeg, boolean located, String uses) {
    TrackedSatellite satellite = judged(elevationDeg, located, broadcast(5, 0, 0));
    assertThat(satellite.may()).hasToString(uses);
    assertThat(satellite.isVisible()).isEqualTo(uses.equals("[USED]"));
    assertThat(satellite.isOnly(Fix.Use.MASKED)).isEqualTo(uses.equals("[MASKED]"));
  }

  @Test
  void theIssueBeforeTheNamedOneMayServeOnlyOutsideLockstep() {
    Ephemeris[] held = {broadcast(5, 1, 0), broadcast(4, 0, 0), broadcast(3, 0, -500)};
    assertThat(judged(45, true, held).may()).containsExactly(Fix.Use.USED, Fix.Use.UNHEALTHY);
    observation.lockstep = true;
    assertThat(judged(45, true, held).may()).containsExactly(Fix.Use.UNHEALTHY);
    assertThat(judged(45, true, held[1]).may()).containsExactly(Fix.Use.NO_EPHEMERIS);
  }

  @Test
  void theLikeliestEphemerisIsTheNamedOneOrElseTheNewest() {
    assertThat(
            judged(45, true, broadcast(6, 0, 0), broadcast(5, 0, 0), broadcast(4, 0, 0))
                .ephemeris()
                .issue)
        .isEqualTo(5);
    assertThat(judged(45, true, broadcast(7, 0, 0), broadcast(6, 0, 0)).ephemeris().issue)
        .isEqualTo(7);
  }
}
