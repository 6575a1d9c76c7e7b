package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseScaleTest {
  private final NoiseScale scale = new NoiseScale();

  /** It starts at 4, and moves 3 % of the way that one correction suggests. */
  @ParameterizedTest
  @CsvSource({"2,2,4", "6,2,4.24", "0,2,3.88", "1e9,2,6.88", "5,0,4"})
  void oneCorrectionMovesTheScaleOnlyALittle(double squared, double learnt, double expected) {
    scale.raise();
    scale.observe(squared, learnt);
    assertThat(scale.value).isCloseTo(expected, within(1e-12));
  }

  @Test
  void theScaleStaysBetweenOneAndItsCeiling() {
    scale.observe(0, 1);
    assertThat(scale.value).isEqualTo(1);
    IntStream.range(0, 20).forEach(k -> scale.raise());
    scale.observe(9, 1);
    assertThat(scale.value).isEqualTo(1e8);
  }
}
