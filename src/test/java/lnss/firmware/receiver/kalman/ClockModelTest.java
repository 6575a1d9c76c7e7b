package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockModelTest {
  private static final double C = 299_792_458;

  private final ClockModel clock =
      new ClockModel(States.settings("clock_white_fm", "1e-9", "clock_walk_fm", "2e-10"));

  /** The two-state model of Brown and Hwang over 5 s, from Allan deviations at 1 s. */
  private void assertNoise(boolean corrected, double whiteScale, double walkScale) {
    double white = whiteScale * Math.pow(C * 1e-9, 2);
    double walk = walkScale * 3 * Math.pow(C * 2e-10, 2);
    StateEstimate state = States.zeros(8);
    state.mean[ClockModel.DRIFT] = 2;
    clock.predict(state, 5, corrected);
    assertThat(state.mean[ClockModel.BIAS]).isEqualTo(10);
    assertThat(States.covariance(state, ClockModel.BIAS, ClockModel.DRIFT))
        .containsExactly(
            new double[] {
              5 * white + 125 * walk / 3 + (corrected ? 900 : 0), 12.5 * walk, 12.5 * walk, 5 * walk
            },
            within(1e-9));
  }

  @Test
  void theProcessNoiseIsTheTextbooksAndABaseAddsToIt() {
    assertNoise(false, 1, 1);
    assertNoise(true, 1, 1);
  }

  @Test
  void aClockThatHadToBeLoosenedIsTrustedLess() {
    clock.learn(States.zeros(8), null, true);
    assertNoise(false, 4, 4);
  }

  /** Each correction is 3 sigmas, so its scale grows by 3 % of 9 − 1. */
  @ParameterizedTest
  @CsvSource({"3,1.24,1", "7,1,1.24"})
  void biasAndDriftLearnTheirNoiseApart(int which, double whiteScale, double walkScale) {
    StateEstimate state = States.zeros(8);
    state.reset(which, 50, 3);
    clock.learn(state, States.measured(state, which, 50 + 15, 16), false);
    assertNoise(false, whiteScale, walkScale);
  }

  @Test
  void aStartKnowsLittleOfTheClock() {
    StateEstimate state = States.zeros(8);
    clock.start(state, 77);
    assertThat(state.mean[ClockModel.BIAS]).isEqualTo(77);
    assertThat(States.covariance(state, ClockModel.BIAS, ClockModel.DRIFT))
        .containsExactly(9e8, 0, 0, 9e6);
  }
}
