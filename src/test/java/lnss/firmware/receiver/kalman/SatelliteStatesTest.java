package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class SatelliteStatesTest {
  @Test
  void theDecayFollowsTheExponentialAndNeverTurnsNegative() {
    assertThat(SatelliteStates.kept(0.25)).isCloseTo(Math.exp(-0.25), within(1e-5));
    assertThat(SatelliteStates.kept(50)).isBetween(0.0, 1e-5);
  }

  @Test
  void aBlockOutlastsItsSignalByTwentyMinutes() {
    StateEstimate state = States.zeros(1);
    var satellites = new SatelliteStates(2);
    assertThat(
            List.of(
                satellites.see(7, 100, state),
                satellites.see(9, 100, state),
                satellites.see(9, 200, state)))
        .containsExactly(true, true, false);
    satellites.releaseGone(1300, state);
    assertThat(satellites.count()).isEqualTo(2);
    satellites.releaseGone(1301, state);
    assertThat(
            List.of(
                satellites.count(), satellites.prn(0), satellites.first(9), satellites.first(7)))
        .containsExactly(1, 9, 1, 0);
  }
}
