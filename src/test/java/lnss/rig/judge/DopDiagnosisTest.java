package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.ToDoubleFunction;
import lnss.firmware.wire.Fix;
import org.junit.jupiter.api.Test;

class DopDiagnosisTest {
  /** The true HDOP passes from 1.3 to 1.5, while the VDOP stays at 3. */
  private static String cause(ToDoubleFunction<double[]> reported) {
    var diagnosis = new DopDiagnosis(Fix.HDOP);
    for (int k = 0; k <= 20; k++) {
      double hdop = 1.3 + 0.01 * k;
      double[] right = {hdop, 3, Math.hypot(hdop, 3), 2, Math.sqrt(hdop * hdop + 13)};
      diagnosis.add(reported.applyAsDouble(right), right);
    }
    return diagnosis.cause();
  }

  @Test
  void aPatternThatFitsEveryEpochIsNamed() {
    assertThat(cause(right -> right[Fix.PDOP])).isEqualTo("this is the PDOP");
    assertThat(cause(right -> right[0] * right[0])).isEqualTo("the square root is left out");
  }

  /** At an HDOP of 1.4, the square is 1.4 times it. */
  @Test
  void aConstantFactorIsNotTakenForAMissingRoot() {
    assertThat(cause(right -> 1.4 * right[0])).isEqualTo("it is always 1.4 times the true value");
  }

  @Test
  void aPatternThatFitsOneEpochIsNotNamed() {
    assertThat(cause(right -> 1.96)).isEmpty();
  }
}
