package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import lnss.firmware.wire.Fix;
import lnss.world.Truth;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

class FixErrorTest {
  private final Fix fix = Fixes.off(0, 3, -4, 7);
  private final FixError error = new FixError();

  private boolean flatters(double hdop) {
    fix.dop[Fix.HDOP] = hdop;
    return error.flattersHdop(fix, Fixes.fill(new Truth(), 0));
  }

  @Test
  void errorsSigmasAndNeesAreThoseOfTheLocalAxes() {
    RealMatrix p =
        MatrixUtils.createRealMatrix(new double[][] {{4, 3, -2}, {3, 12, 5}, {-2, 5, 25}});
    Fixes.state(fix, p);
    FixError found = Fixes.error(fix);
    RealVector e = new ArrayRealVector(new double[] {3, -4, 7});
    RealVector level = e.getSubVector(0, 2);
    assertThat(found.error).containsExactly(e.toArray(), within(1e-8));
    assertThat(
            new double[] {
              found.horizontal, found.speedError, found.horizontalSigma, found.verticalSigma
            })
        .containsExactly(new double[] {5, 0.7, 4, 5}, within(1e-8));
    assertThat(found.nees).isCloseTo(e.dotProduct(MatrixUtils.inverse(p).operate(e)), within(1e-7));
    assertThat(found.horizontalNees)
        .isCloseTo(
            level.dotProduct(MatrixUtils.inverse(p.getSubMatrix(0, 1, 0, 1)).operate(level)),
            within(1e-7));
  }

  @Test
  void anHdopFlattersOnceItIsFivePercentBetterThanTheSkys() {
    assertThat(
            List.of(
                flatters(0.949 * 4 / 3),
                flatters(0.951 * 4 / 3),
                flatters(0.949 * 4 / 3),
                flatters(Double.NaN)))
        .containsExactly(true, false, true, false);
  }

  @Test
  void onlyTheSatellitesListedAsUsedAndAMapHeightCount() {
    assertThat(flatters(2)).isFalse();
    Fixes.listing(fix, Fix.Use.USED, Fix.Use.USED, Fix.Use.USED);
    assertThat(List.of(flatters(19), flatters(20))).containsExactly(true, false);
    Fixes.listing(fix, Fix.Use.USED, Fix.Use.USED, Fix.Use.USED, Fix.Use.LEFT_OUT);
    assertThat(flatters(2)).isTrue();
    fix.solution.heightAided = true;
    assertThat(flatters(4 / 3.0)).isFalse();
  }
}
