package lnss.firmware.receiver.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.Scene;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RaimTest {
  private final Solution out = new Solution();

  private void run(Measurements in) {
    var raim = new Raim();
    raim.configure(new Settings(Map.of("false_alarm_rate", "1e-4", "integrity_risk", "1e-6")));
    out.clear();
    raim.solve(in, out);
    raim.monitor(in, out);
  }

  private static double threshold(int spare) {
    return new ChiSquaredDistribution(spare).inverseCumulativeProbability(1 - 1e-4);
  }

  private static RealMatrix covariance(Measurements in) {
    return MatrixUtils.inverse(Scene.information(in, Scene.START, Signal::rangeVariance));
  }

  /** By solution separation: each subset is solved in full, which the product never does. */
  private static double level(Measurements in, int spare, Vector3D... axes) {
    ToDoubleFunction<RealMatrix> variance =
        p -> Arrays.stream(axes).mapToDouble(axis -> Scene.variance(p, axis)).sum();
    double worst = 0;
    for (Signal signal :
        Arrays.stream(in.signals, 0, in.count).filter(each -> each.used).toList()) {
      signal.used = false;
      worst = Math.max(worst, variance.applyAsDouble(covariance(in)));
      signal.used = true;
    }
    double sigmas = new NormalDistribution().inverseCumulativeProbability(1 - 1e-6 / 4);
    return Math.sqrt((worst - variance.applyAsDouble(covariance(in))) * threshold(spare))
        + sigmas * Math.sqrt(worst);
  }

  private void assertLevels(Measurements in, int spare) {
    assertThat(out.horizontalProtection)
        .isCloseTo(level(in, spare, Scene.EAST, Scene.NORTH), withinPercentage(0.01));
    assertThat(out.verticalProtection)
        .isCloseTo(level(in, spare, Scene.UP), withinPercentage(0.01));
  }

  @Test
  void theLevelsAreThoseOfSolutionSeparation() {
    Measurements in = new Scene(7).at(0);
    run(in);
    assertThat(out.integrity).isEqualTo(Solution.Integrity.PASSED);
    assertLevels(in, 3);
  }

  @ParameterizedTest
  @CsvSource({"0.99,true", "1.01,false"})
  void theTestTripsAtTheChosenFalseAlarmRate(double share, boolean passed) {
    Measurements in = new Scene(7).at(0);
    Signal signal = in.signals[4];
    RealVector row = Scene.row(signal, Scene.START);
    double shown = signal.rangeVariance() - row.dotProduct(covariance(in).operate(row));
    signal.range += signal.rangeVariance() * Math.sqrt(share * threshold(3) / shown);
    run(in);
    assertThat(out.integrity == Solution.Integrity.PASSED).isEqualTo(passed);
  }

  @Test
  void theFixIsMadeAgainWithoutTheFaultySatellite() {
    var scene = new Scene(8);
    Measurements in = scene.at(0);
    in.signals[6].used = false;
    in.signals[4].range += 300;
    run(in);
    assertThat(out.integrity).isEqualTo(Solution.Integrity.EXCLUDED);
    assertThat(Arrays.stream(in.signals, 0, 8).filter(each -> !each.used).map(each -> each.prn))
        .containsExactly(5, 7);
    assertThat(out.position).containsExactly(scene.state(0), within(1e-4));
    assertLevels(in, 2);
  }

  @Test
  void twoFaultsGiveAnAlertWithoutLevels() {
    Measurements in = new Scene(7).at(0);
    in.signals[1].range += 900;
    in.signals[4].range -= 400;
    run(in);
    assertThat(out.integrity).isEqualTo(Solution.Integrity.ALERT);
    assertThat(out.horizontalProtection).isNaN();
    assertThat(LeastSquares.countUsed(in)).isEqualTo(7);
  }

  @Test
  void nothingIsClaimedWithoutAFix() {
    run(new Scene(3).at(0));
    assertThat(out.integrity).isEqualTo(Solution.Integrity.UNCHECKED);
  }
}
