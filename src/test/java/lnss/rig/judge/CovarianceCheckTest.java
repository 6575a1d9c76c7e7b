package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lnss.scenario.Check;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CovarianceCheckTest {
  /** In east, north, up and clock. The axes are strongly correlated, as they are in a real sky. */
  private static final RealMatrix ROOT =
      MatrixUtils.createRealMatrix(
          new double[][] {{2, 0, 0, 0}, {-3, 1, 0, 0}, {4, 5, 0.5, 0}, {-2, 6, 3, 0.3}});

  private static final RealMatrix TRUE = ROOT.multiplyTransposed(ROOT);

  private final Scorecard card = new Scorecard();
  private final CovarianceCheck check = new CovarianceCheck(card, Check.COVARIANCE, " m");
  private final Random random = new Random(1);
  private int epoch;

  private void score(double[] stated, double[] error) {
    check.score(
        epoch++,
        new Estimate(error, new double[4], error, stated, null, 0),
        stated,
        true,
        axis -> 100);
  }

  private static double[] flat(RealMatrix matrix) {
    return IntStream.range(0, 16).mapToDouble(k -> matrix.getEntry(k / 4, k % 4)).toArray();
  }

  private double[] normals() {
    return DoubleStream.generate(random::nextGaussian).limit(4).toArray();
  }

  /** Errors whose whitened values come from the supplier, under the true covariance. */
  private CheckResult draws(int count, Supplier<double[]> whitened) {
    IntStream.range(0, count).forEach(k -> score(flat(TRUE), ROOT.operate(whitened.get())));
    return result();
  }

  private CheckResult result() {
    check.finish();
    return card.results(Set.of(), 1).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "0,1,",
    "0,2,",
    "3,0.5,",
    "0,3.2,too small",
    "2,3.2,too small",
    "1,0.3,too large",
    "3,0.3,too large"
  })
  void eachWhitenedVarianceMustBeWithinAFactorOfTwoAndAHalf(int axis, double ratio, String cause) {
    CheckResult result =
        draws(
            1000,
            () -> {
              double[] z = normals();
              z[axis] *= Math.sqrt(ratio);
              return z;
            });
    assertThat(result.failed() ? result.failure().cause() : null)
        .isEqualTo(cause == null ? null : "the covariance is " + cause);
    assertThat(
            result
                .sentence()
                .contains(List.of("east", "north", "up", "clock").get(axis) + " errors"))
        .isEqualTo(cause != null);
  }

  @ParameterizedTest
  @CsvSource({"0,1,0.55,false", "0,1,0.82,true", "1,3,-0.82,true", "2,3,0.82,true"})
  void aCorrelationBeyondTheStatedOneIsFound(
      int first, int second, double correlation, boolean found) {
    CheckResult result =
        draws(
            600,
            () -> {
              double[] z = normals();
              z[second] =
                  correlation * z[first] + Math.sqrt(1 - correlation * correlation) * z[second];
              return z;
            });
    assertThat(result.failed()).isEqualTo(found);
    assertThat(result.sentence().contains("a correlation of " + (correlation < 0 ? "-0." : "0.")))
        .isEqualTo(found);
  }

  /** A correlation c in time leaves (1 − c)/(1 + c) of the draws, and 250 are needed. */
  @ParameterizedTest
  @CsvSource({"240,0,false", "330,0,true", "300,0.2,false", "550,0.2,true", "1500,0.45,false"})
  void tooFewIndependentDrawsAreNotJudged(int count, double memory, boolean judged) {
    double[] z = new double[4];
    CheckResult result =
        draws(
            count,
            () -> {
              Arrays.setAll(z, i -> memory * z[i] + 0.2 * random.nextGaussian());
              return z;
            });
    assertThat(result.failed()).isEqualTo(judged);
  }

  /** The errors on the other axes are large, so that they must be taken out exactly. */
  @ParameterizedTest
  @CsvSource({
    "0,4.49,false",
    "0,4.51,true",
    "1,-4.51,true",
    "2,4.49,false",
    "2,4.51,true",
    "3,-4.49,false",
    "3,-4.51,true"
  })
  void anErrorIsWhitenedByCholeskysFactor(int axis, double sigmas, boolean failed) {
    double[] z = {4, -4, 4, -4};
    z[axis] = sigmas;
    assertThat(draws(1, () -> z).failed()).isEqualTo(failed);
    assertThat(result().sentence().contains("got 4.51 sigmas")).isEqualTo(failed);
  }

  @Test
  void variancesAloneAndAMissingClockAreJudgedAxisByAxis() {
    double[] stated = new double[16];
    Arrays.setAll(stated, k -> k % 5 == 0 && k < 15 ? 4 : Double.NaN);
    score(stated, new double[] {8.9, 0, -8.9, 1e6});
    assertThat(result().outcome()).isEqualTo(CheckResult.Outcome.PASSED);
    score(stated, new double[] {0, 9.1, 0, 0});
    assertThat(result().failure().expected()).startsWith("most north errors");
  }

  @ParameterizedTest
  @CsvSource({
    "4,5.9,false",
    "4,6.1,true",
    "14,-20.1,true",
    "14,-20,false",
    "10,-1,true",
    "5,NaN,true",
    "15,Infinity,true"
  })
  void aMatrixThatIsNoCovarianceIsRefused(int at, double value, boolean refused) {
    double[] stated = flat(MatrixUtils.createRealDiagonalMatrix(new double[] {4, 9, 16, 25}));
    stated[at] = value;
    score(stated, new double[4]);
    assertThat(result().failed()).isEqualTo(refused);
    assertThat(result().sentence().contains("a positive definite matrix")).isEqualTo(refused);
  }

  @ParameterizedTest
  @CsvSource({"0,3.9,", "0,4.1,horizontal", "2,4.1,vertical", "3,4.1,clock"})
  void aSigmaOverTwiceThatOfLeastSquaresIsTooTimid(int axis, double factor, String named) {
    var world = new Hearing();
    RealMatrix scale =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, 4)
                .mapToDouble(i -> Math.max(i, 1) == Math.max(axis, 1) ? Math.sqrt(factor) : 1)
                .toArray());
    world.play(
        1,
        fix ->
            world.state(
                fix.solution.covariance,
                scale.multiply(world.cofactors(-1)).multiply(scale).scalarMultiply(4)));
    assertThat(
            world.passes(Check.COVARIANCE)
                ? null
                : world.failure(Check.COVARIANCE).expected().split(" ", -1)[1])
        .isEqualTo(named);
  }

  /** The stated sigma and the error are in sigmas of least squares. */
  @ParameterizedTest
  @CsvSource({"0,0.32,2,true", "0,0.34,2.1,false", "0,0.32,1.9,false", "1,0.32,2,false"})
  void aFirstFixCannotKnowMoreThanOneEpochAllows(
      int before, double stated, double error, boolean failed) {
    Hearing world = new Hearing().play(before);
    double sigma = 2 * world.dop(Axis.VERTICAL);
    world.play(
        1,
        fix -> {
          Hearing.scale(fix.solution.covariance, stated * stated);
          world.shift(fix.solution.position, Axis.VERTICAL, error * sigma);
        });
    assertThat(world.passes(Check.COVARIANCE)).isEqualTo(!failed);
    assertThat(
            world
                .result(Check.COVARIANCE)
                .sentence()
                .contains("vertical sigma near " + Hearing.brief(sigma)))
        .isEqualTo(failed);
  }
}
