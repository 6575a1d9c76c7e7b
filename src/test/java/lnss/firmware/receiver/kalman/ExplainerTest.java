package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.api.Measurements;
import lnss.firmware.receiver.Scene;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainerTest {
  private final Scene scene = new Scene(6);
  private final StateEstimate state = States.zeros(Dynamics.STATES);
  private final Update update = new Update(state);
  private final SatelliteStates satellites = new SatelliteStates(10);
  private final MeasurementModels models =
      new MeasurementModels(new BroadcastErrors(States.settings(), false), update);

  /** The filter knows the scene to 1 m and 0.01 m/s, and each ambiguity to 1 mm. */
  @BeforeEach
  void settle() {
    for (int i = 0; i < 4; i++) {
      state.reset(i, scene.state(0)[i], 1);
      state.reset(4 + i, scene.rates(0)[i], 0.01);
    }
    for (int prn = 1; prn <= 6; prn++) {
      satellites.see(prn, 0, state);
      state.reset(satellites.first(prn) + CarrierStates.AMBIGUITY, 7 * prn, 0.001);
    }
  }

  private Explainer.Finding explain(Measurements in, boolean carrier, double manoeuvreVariance) {
    return new Explainer(state, satellites, update, models, carrier)
        .explain(in, manoeuvreVariance, 10);
  }

  private double[] variances() {
    return IntStream.range(0, 8).mapToDouble(state::variance).toArray();
  }

  private void assertTruth(double metres) {
    assertThat(Arrays.copyOf(update.mean, 4)).containsExactly(scene.state(0), within(metres));
    assertThat(Arrays.copyOfRange(update.mean, 4, 8))
        .containsExactly(scene.rates(0), within(metres / 10));
  }

  @Test
  void aVagueStartIsIteratedUntilTheCurvatureIsGone() {
    for (int i = 0; i < 4; i++) {
      state.reset(i, scene.state(0)[i] + 2e4, 3e4);
    }
    assertThat(explain(scene.at(0), false, 0)).isEqualTo(Explainer.Finding.AS_EXPECTED);
    assertTruth(0.01);
    update.commit();
    assertThat(models.positionVariance)
        .isCloseTo(Dynamics.positionVariance(state), withinPercentage(0.1));
    assertThat(models.velocityVariance)
        .isCloseTo(
            state.variance(4) + state.variance(5) + state.variance(6), withinPercentage(0.1));
  }

  @Test
  void aClockJumpLoosensTheClockAndTheVelocityButNotThePosition() {
    scene.bias += 3e5;
    scene.drift += 20;
    Measurements in = scene.at(0);
    in.signals[5].used = false;
    in.signals[5].range = 0;
    assertThat(explain(in, true, 4)).isEqualTo(Explainer.Finding.RATES);
    assertThat(state.mean[ClockModel.BIAS]).isCloseTo(scene.bias, within(1e-6));
    assertThat(variances())
        .containsExactly(
            new double[] {1, 1, 1, 1e6 + 301, 0.0401, 0.0401, 0.0401, 1e4 + 1e-4}, within(1e-8));
    assertTruth(0.01);
  }

  @Test
  void aFaultyRangeIsLeftOutAndWhatWasLoosenedIsPutBack() {
    double[] before = variances();
    Measurements in = scene.at(0);
    in.signals[2].range += 100;
    assertThat(explain(in, false, 4)).isEqualTo(Explainer.Finding.SATELLITE);
    assertThat(Arrays.stream(in.signals, 0, 6).filter(each -> !each.used).map(each -> each.prn))
        .containsExactly(3);
    assertThat(variances()).containsExactly(before);
    assertTruth(0.01);
  }

  @Test
  void twoSatellitesCannotTellWhichIsFaulty() {
    scene.count = 2;
    Measurements in = scene.at(0);
    in.signals[1].range += 100;
    assertThat(explain(in, false, 0)).isEqualTo(Explainer.Finding.NONE);
  }

  @Test
  void aJumpInPositionAndVelocityIsAManoeuvre() {
    scene.start = Scene.START.add(Scene.local(150, -200, 0));
    scene.velocity = Scene.local(15, -20, 0);
    assertThat(explain(scene.at(0), false, 400)).isEqualTo(Explainer.Finding.MANOEUVRE);
    assertThat(variances())
        .containsExactly(
            new double[] {40_001, 40_001, 40_001, 1, 400.0001, 400.0001, 400.0001, 1e-4},
            within(1e-8));
    assertTruth(0.05);
  }

  @ParameterizedTest
  @CsvSource({"3,400", "6,0"})
  void aManoeuvreIsNoExcuseWithoutASpareRangeOrForAUserThatStands(int count, double variance) {
    double[] before = variances();
    scene.count = count;
    scene.start = Scene.START.add(Scene.local(150, -200, 0));
    assertThat(explain(scene.at(0), false, variance)).isEqualTo(Explainer.Finding.NONE);
    assertThat(variances()).containsExactly(before);
  }

  @Test
  void phasesThatNothingExplainsAreSetAside() {
    Measurements in = scene.at(0);
    IntStream.range(0, 6).forEach(k -> in.signals[k].phase += k * k % 5);
    assertThat(explain(in, true, 0)).isEqualTo(Explainer.Finding.PHASES);
    assertTruth(0.01);
  }
}
