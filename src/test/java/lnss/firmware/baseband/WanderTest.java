package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A loop at 45 dB-Hz follows a steep ramp of frequency, with a Gauss-Markov wander on top. */
class WanderTest {
  private static final double CARRIER_TO_NOISE = 15_800;
  private static final double STEP = 0.004;

  @ParameterizedTest
  @CsvSource({"15, 0", "5, 0", "15, 0.5", "15, 3", "5, 0.5"})
  void theSigmaHoldsTheErrorAndRisesOnlyWithWander(double bandwidth, double wanderSigma) {
    var random = new Random(3);
    var loop = new CarrierLoop();
    double thermal = CarrierLoop.frequencySigma(bandwidth, CARRIER_TO_NOISE);
    double noise = 1 / Math.sqrt(2 * CARRIER_TO_NOISE * STEP);
    double keep = Math.exp(-STEP / 0.3);
    double wander = 0;
    double phase = 0;
    double nco = 0;
    double squares = 0;
    int raised = 0;
    int count = 50_000;
    for (int k = -5000; k < count; k++) {
      wander = keep * wander + wanderSigma * Math.sqrt(1 - keep * keep) * random.nextGaussian();
      double frequency = wander + 100 * STEP * (k + 5000);
      phase += 2 * Math.PI * (frequency - nco) * STEP;
      nco = loop.update(phase + noise * random.nextGaussian(), bandwidth, STEP);
      if (k == -2000) {
        loop.wander.restart(loop.rate);
      } else if (k >= 0) {
        double sigma = loop.wander.widen(thermal);
        squares += Math.pow((loop.frequency - loop.rate * STEP - frequency) / sigma, 2);
        raised += sigma > thermal ? 1 : 0;
      }
    }
    assertThat(Math.sqrt(squares / count)).isBetween(0.7, 1.5);
    assertThat(raised).isEqualTo(wanderSigma == 0 ? 0 : count);
  }
}
