package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Consumer;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarrierStatesTest {
  private static final int FIRST = 2;
  private static final int AMBIGUITY = FIRST + CarrierStates.AMBIGUITY;
  private static final int MULTIPATH = FIRST + Multipath.OFFSET;

  private final StateEstimate state = States.zeros(AMBIGUITY + 1);
  private final CarrierStates carrier = new CarrierStates();

  @ParameterizedTest
  @CsvSource({"false,0.003", "true,0.0005"})
  void multipathStaysStationaryWhileTheAmbiguityWanders(boolean corrected, double wander) {
    var multipath = new Multipath(States.settings("multipath_m", "0.5"), false);
    multipath.start(state, FIRST);
    state.mean[MULTIPATH] = 1;
    multipath.predict(state, FIRST, 30);
    carrier.predict(state, FIRST, 30, corrected);
    assertThat(state.mean[MULTIPATH]).isCloseTo(Math.exp(-0.1), within(1e-6));
    assertThat(States.covariance(state, AMBIGUITY, MULTIPATH))
        .containsExactly(new double[] {30 * wander * wander, 0, 0, 0.25}, within(1e-12));
  }

  /** The ambiguity has been learnt as 6 ± 1 m when the second epoch comes. */
  private double[] after(Consumer<Signal> change) {
    var scene = new Scene(1);
    carrier.follow(state, FIRST, scene.at(0).signals[0]);
    carrier.differences.remember(scene.at(0), new Solution());
    state.reset(AMBIGUITY, 6, 1);
    Measurements in = scene.at(1);
    change.accept(in.signals[0]);
    carrier.differences.detectSlips(in);
    carrier.follow(state, FIRST, in.signals[0]);
    return new double[] {state.mean[AMBIGUITY], state.variance(AMBIGUITY)};
  }

  @Test
  void theAmbiguityIsKeptOnlyWhileThePhaseIsUnbroken() {
    double[] afresh = {7, 2500};
    assertThat(after(signal -> {})).containsExactly(6, 1);
    assertThat(after(signal -> signal.lockTime = 0)).containsExactly(afresh, within(1e-6));
    assertThat(after(signal -> signal.ephemerisJump = Double.NaN))
        .containsExactly(afresh, within(1e-6));
    assertThat(after(signal -> carrier.forget(signal.prn))).containsExactly(afresh, within(1e-6));
    assertThat(after(signal -> signal.phase = Double.NaN)).containsExactly(0, 2500);
  }
}
