package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import lnss.firmware.wire.Fix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrueDopTest {
  private final TrueDop dop = new TrueDop();
  private final double[] found = new double[5];

  private void ring(int satellites, double elevation) {
    for (int k = 0; k < satellites; k++) {
      double azimuth = 2 * Math.PI * k / satellites;
      dop.addRange(
          Math.cos(elevation) * Math.sin(azimuth),
          Math.cos(elevation) * Math.cos(azimuth),
          Math.sin(elevation));
    }
  }

  /**
   * A ring of n at elevation e gives HDOP 2/(√n cos e); one more overhead, VDOP √(1 + 1/n)/(1 − sin
   * e).
   */
  @ParameterizedTest
  @CsvSource({"3,0", "5,0.3", "9,1.1"})
  void aRingAndOneOverheadHaveAClosedForm(int n, double elevation) {
    ring(n, elevation);
    dop.addRange(0, 0, 1);
    dop.compute(found);
    double sine = Math.sin(elevation);
    assertThat(found[Fix.HDOP]).isCloseTo(2 / Math.sqrt(n) / Math.cos(elevation), within(1e-9));
    assertThat(found[Fix.VDOP]).isCloseTo(Math.sqrt(1 + 1.0 / n) / (1 - sine), within(1e-9));
    assertThat(found[Fix.TDOP])
        .isCloseTo(Math.sqrt(sine * sine + 1.0 / n) / (1 - sine), within(1e-9));
  }

  @Test
  void aRingAloneIsSingularUntilTheHeightIsKnown() {
    ring(6, 0.5);
    dop.compute(found);
    assertThat(found[Fix.HDOP]).isNaN();
    dop.addHeight();
    dop.compute(found);
    assertThat(found[Fix.VDOP]).isCloseTo(1, within(1e-9));
  }

  @Test
  void clearingForgetsEverySatellite() {
    ring(5, 0.1);
    dop.clear();
    ring(4, 0);
    dop.addRange(0, 0, 1);
    dop.compute(found);
    assertThat(found[Fix.HDOP]).isCloseTo(1, within(1e-9));
  }
}
