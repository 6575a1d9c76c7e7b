package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InnovationGateTest {
  /** For eight innovations the limit on χ² is 8 + 5 × 4 + 18, which is 2.398 sigmas for each. */
  @ParameterizedTest
  @CsvSource({"1,4.9,true", "8,2.39,true", "8,2.41,false"})
  void manyLargeInnovationsAreNotSupported(int count, double sigmas, boolean supported) {
    var update = new Update(States.zeros(1));
    update.begin(count);
    IntStream.range(0, count).forEach(k -> update.take(2 * sigmas, 4));
    assertThat(update.isSupported()).isEqualTo(supported);
  }

  @ParameterizedTest
  @CsvSource({"5.9,true", "-6.1,false", "NaN,false"})
  void oneWildInnovationCannotHideAmongGoodOnes(double sigmas, boolean supported) {
    var update = new Update(States.zeros(1));
    update.begin(20);
    IntStream.range(0, 20).forEach(k -> update.take(k == 3 ? sigmas : 0, 1));
    assertThat(update.isSupported()).isEqualTo(supported);
  }
}
