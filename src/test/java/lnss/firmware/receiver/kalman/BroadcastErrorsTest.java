package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import lnss.api.Signal;
import lnss.firmware.receiver.Scene;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BroadcastErrorsTest {
  private static final int FIRST = 2;

  /** Between the ends of an upload, for the default correlation time of two hours. */
  private static final double RHO = Math.exp(-0.5);

  /** Of an end of a line whose mean square is one. */
  private static final double END = 3 / (2 + RHO);

  private final StateEstimate state = States.zeros(FIRST + BroadcastErrors.STATES);
  private final Signal signal = new Scene(1).at(0).signals[0];
  private final BroadcastErrors errors =
      new BroadcastErrors(States.settings("bias_margin", "2", "orbit_share", "0.36"), true);

  /** The first upload begins at 900 s. */
  @BeforeEach
  void rise() {
    errors.start(state, FIRST, signal, 1000);
  }

  /** From errors known to be 1 with a change of 2. The jump is a variance, in stated accuracies. */
  private void renew(double after, double jump, boolean noted) {
    IntStream.range(0, 8).forEach(i -> state.reset(FIRST + i, i < 4 ? 1 : 2, 0));
    signal.ephemerisAge = 20;
    signal.ephemerisJump = 2 * 1.5 * Math.sqrt(jump);
    if (noted) {
      errors.noteJump(signal);
    }
    errors.renew(state, FIRST, signal, 900 + after + 20);
  }

  /** An error that runs on tends to ρ times itself; a fresh one gains a variance of its own. */
  private void assertLine(double mean, double variance, double fresh) {
    double pull = (1 - fresh) * (RHO - 1);
    for (int i = FIRST; i < FIRST + 4; i++) {
      assertThat(new double[] {state.mean[i], state.mean[i + 4]})
          .containsExactly(new double[] {mean, pull * mean}, within(2e-3));
      assertThat(States.covariance(state, i, i + 4))
          .containsExactly(
              new double[] {
                variance,
                pull * variance,
                pull * variance,
                pull * pull * variance + END * (1 - RHO * RHO + fresh)
              },
              within(1e-3 * (1 + variance)));
    }
  }

  @Test
  void theMarginIsSharedBetweenOrbitAndClockByVariance() {
    assertThat(new double[] {errors.orbitScale, errors.clockScale})
        .containsExactly(new double[] {1.2, 1.6}, within(1e-12));
  }

  @Test
  void aSatelliteThatRisesHasUnknownErrors() {
    assertLine(0, END, 0.5);
    assertThat(errors.progress(1, 1800)).isEqualTo(0.25);
  }

  @Test
  void aSecondPassCountsForLessOnlyWhileTheUserStands() {
    errors.start(state, FIRST, signal, 1000 + 3600);
    assertLine(0, END * (1 + RHO) / (1 - RHO), 0.5);
    var moving = new BroadcastErrors(States.settings(), false);
    moving.start(state, FIRST, signal, 1000);
    moving.start(state, FIRST, signal, 1000 + 3600);
    assertLine(0, END, 0.5);
  }

  @Test
  void onlyAnEphemerisWithAnotherStartIsNew() {
    signal.ephemerisAge = 600;
    assertThat(List.of(errors.isRenewed(signal, 1500.4), errors.isRenewed(signal, 1501)))
        .containsExactly(false, true);
  }

  @Test
  void theClockWandersFasterAsSeenFromOrbit() {
    state.reset(FIRST + 3, 0, 0);
    errors.predict(state, FIRST, 10, false);
    assertThat(state.variance(FIRST + 3)).isCloseTo(1e-4, within(1e-12));
    errors.predict(state, FIRST, 10, true);
    assertThat(state.variance(FIRST + 3)).isCloseTo(1e-4 + 3e-3, within(1e-12));
  }

  /** Errors of variance V with a correlation k jump by a variance of 2V(1 − k). */
  @ParameterizedTest
  @ValueSource(doubles = {0.999999, 0.6, 0})
  void theMeasuredJumpSetsHowMuchOfTheOldErrorIsKept(double correlation) {
    renew(3600, 2 * END * (1 - correlation), true);
    assertLine(3 * correlation, END * (1 - correlation * correlation), 1 - correlation);
    assertThat(errors.progress(1, 4500)).isZero();
  }

  @Test
  void anEarlyUploadStartsPartWayAlongTheOldLine() {
    renew(900, END, true);
    assertLine(1.5 * 0.5, END * 0.75, 0.5 - (1 - Math.exp(-2700 / 7200.0)));
  }

  @Test
  void aGapBetweenUploadsForgetsAsTheCorrelationTimeSays() {
    renew(7200, 1e-9, true);
    assertLine(3 * RHO, END * (1 - RHO * RHO), 0);
  }

  @Test
  void jumpsAreAveragedAndAnUnknownOneDoesNotCount() {
    renew(3600, 0.2 * END, true);
    renew(7200, 0.6 * END, true);
    renew(10_800, Double.NaN, true);
    assertLine(3 * 0.8, END * (1 - 0.64), 0.2);
  }

  @Test
  void aWildJumpWidensThatSatelliteAlone() {
    renew(3600, 80, false);
    assertLine(0, 80 / 8.0, 0.5);
  }
}
