package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lnss.firmware.receiver.Scene;
import lnss.firmware.wire.Ephemeris;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicsTest {
  private static final int[] MOTION = {0, 1, 2, 4, 5, 6};

  private final StateEstimate state = States.zeros(Dynamics.STATES);

  private static Dynamics dynamics(String kind, double acceleration) {
    return new Dynamics(States.settings("acceleration_mps2", String.valueOf(acceleration)), kind);
  }

  /** Flight in turning axes, with the gravity of a point mass and J2 as a potential's slope. */
  private static final class Flight implements OrdinaryDifferentialEquation {
    static double[] of(double[] start, double seconds) {
      return new ClassicalRungeKuttaIntegrator(5)
          .integrate(new Flight(), new ODEState(0, start), seconds)
          .getPrimaryState();
    }

    private static double flattening(Vector3D r) {
      double sine = r.getZ() / r.getNorm();
      return -Ephemeris.GM
          * 2.0323e-4
          * 1738e3
          * 1738e3
          / Math.pow(r.getNorm(), 3)
          * (3 * sine * sine - 1)
          / 2;
    }

    @Override
    public int getDimension() {
      return 6;
    }

    @Override
    public double[] computeDerivatives(double t, double[] y) {
      Vector3D r = Scene.vector(y);
      var v = new Vector3D(y[3], y[4], y[5]);
      var spin = new Vector3D(0, 0, Ephemeris.SPIN);
      Vector3D a =
          new Vector3D(
              -Ephemeris.GM / Math.pow(r.getNorm(), 3),
              r,
              -2,
              spin.crossProduct(v),
              -1,
              spin.crossProduct(spin.crossProduct(r)));
      for (Vector3D axis : List.of(Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K)) {
        a = a.add((flattening(r.add(100, axis)) - flattening(r.subtract(100, axis))) / 200, axis);
      }
      return new double[] {y[3], y[4], y[5], a.getX(), a.getY(), a.getZ()};
    }
  }

  @ParameterizedTest
  @CsvSource({"static,false,false", "rover,true,false", "lander,true,true", "orbiter,true,true"})
  void eachKindKnowsWhetherItMovesAndFlies(String kind, boolean moves, boolean flies) {
    var dynamics = new Dynamics(States.settings(), kind);
    assertThat(List.of(dynamics.moves(), dynamics.flies())).containsExactly(moves, flies);
  }

  @Test
  void aStartIsVagueInPositionVelocityAndAcceleration() {
    dynamics("rover", 0.5).start(state, new double[] {1, 2, 3});
    assertThat(state.mean).startsWith(1, 2, 3);
    assertThat(IntStream.range(0, 12).mapToDouble(state::variance).toArray())
        .containsExactly(1e8, 1e8, 1e8, 0, 25, 25, 25, 0, 0.25, 0.25, 0.25, 0);
    assertThat(Dynamics.positionVariance(state)).isEqualTo(3e8);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anOrbitAndItsSensitivityAgreeWithNumericalIntegration(int axis) {
    double[] start = {1.0e6, -0.9e6, 1.2e6, 1200, 900, -400};
    IntStream.range(0, 6).forEach(i -> state.reset(MOTION[i], start[i], i == axis ? 1 : 0));
    dynamics("orbiter", 0).predict(state, 95);
    double[] end = Flight.of(start, 95);
    start[axis] += 1;
    double[] shifted = Flight.of(start, 95);
    for (int i = 0; i < 6; i++) {
      assertThat(state.mean[MOTION[i]]).isCloseTo(end[i], within(i < 3 ? 0.05 : 3e-4));
      assertThat(state.covariance[MOTION[i]][axis] / Math.sqrt(state.variance(axis)))
          .isCloseTo(shifted[i] - end[i], within(i < 3 ? 5e-5 : 1e-6));
    }
  }

  /**
   * The prior is a variance of 1 in the acceleration. The noise is that of a white acceleration,
   * and of a white jerk that keeps the larger of the stated and the found acceleration alive.
   */
  @ParameterizedTest
  @CsvSource({"0,0.1", "1,3", "2,3"})
  void aRoverFollowsTheConstantAccelerationModel(int axis, double acceleration) {
    double h = 4;
    double kept = Math.exp(-h / 60);
    int[] chain = {axis, Dynamics.VELOCITY + axis, Dynamics.ACCELERATION + axis};
    state.mean[chain[0]] = 1e6;
    state.mean[chain[1]] = 2;
    state.reset(chain[2], acceleration, 1);
    Dynamics rover = dynamics("rover", 0.5);
    rover.learn(state, null, true);
    rover.learn(state, null, true);
    rover.predict(state, h);

    double white = 16 * 0.25;
    double jerk = Math.max(white, acceleration * acceleration) * (1 - kept * kept) / h;
    RealVector prior = new ArrayRealVector(new double[] {h * h / 2, h, kept});
    RealMatrix expected = prior.outerProduct(prior);
    double[] factorial = {2, 1, 1};
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        expected.addToEntry(
            i, j, jerk * Math.pow(h, 5 - i - j) / (5 - i - j) / factorial[i] / factorial[j]);
        expected.addToEntry(
            i, j, i < 2 && j < 2 ? white * Math.pow(h, 3 - i - j) / (3 - i - j) : 0);
      }
    }
    assertThat(Arrays.stream(chain).mapToDouble(i -> state.mean[i]).toArray())
        .containsExactly(
            new double[] {
              1e6 + 2 * h + acceleration * h * h / 2, 2 + acceleration * h, acceleration * kept
            },
            within(1e-6));
    assertThat(States.covariance(state, chain)).containsExactly(Scene.flat(expected), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 6})
  void aLargeCorrectionOfTheVelocityRaisesWhatAManoeuvreMayBe(int which) {
    Dynamics rover = dynamics("rover", 0.5);
    assertThat(rover.manoeuvreVariance(4)).isEqualTo(Math.pow(100 * 0.5 * 4, 2));
    state.reset(which, 50, 3);
    rover.learn(state, States.measured(state, which, 50 + 15, 16), false);
    assertThat(rover.manoeuvreVariance(0.25)).isCloseTo(1.24 * 2500 * 0.25, within(1e-9));
  }
}
