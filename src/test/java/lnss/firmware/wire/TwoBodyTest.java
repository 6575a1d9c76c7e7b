package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwoBodyTest {
  /** Escape speed at this place is 2334 m/s. */
  @ParameterizedTest
  @CsvSource({
    "0,1650,1800",
    "0,2334,-1800",
    "1500,2500,1800",
    "-1000,2100,1800",
    "1200,4000,-1800",
    "300,1700,0.02"
  })
  void theIterationConvergesOnEveryKindOfConic(double climb, double along, double seconds) {
    double[] start = {1.8e6, 0, 0, climb, 0.6 * along, 0.8 * along};
    var motion = new TwoBody();
    motion.startAt(start);
    double[] state = new double[6];
    motion.state(seconds, state);
    assertThat(state).containsExactly(Kepler.integrate(start, seconds), within(1e-4));
  }
}
