package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SignalModelTest {
  private final Broadcasts world = new Broadcasts(5);
  private final Measurements in = new Measurements();
  private final Fix fix = new Fix();
  private SignalModel model = new SignalModel(Broadcasts.announcement(5));

  private void step(int epoch, EphemerisStore store) {
    model.correct(world.observe(epoch), store, in, fix);
    Scene.set(in.approximatePosition, world.user);
    model.place(in, new double[3], fix);
  }

  @Test
  void aCorrectedSignalLeavesOnlyTheReceiversClock() {
    step(50, world.store());
    assertThat(in.count).isEqualTo(5);
    for (Signal signal : Arrays.copyOf(in.signals, in.count)) {
      Vector3D line = Scene.vector(signal.position).subtract(world.user);
      assertThat(signal.range - line.getNorm()).isCloseTo(Broadcasts.BIAS, within(1e-6));
      assertThat(signal.rangeRate - line.normalize().dotProduct(Scene.vector(signal.velocity)))
          .isCloseTo(Broadcasts.DRIFT, within(1e-7));
      assertThat(signal.phase - signal.range).isCloseTo(5 * Broadcasts.WAVELENGTH, within(1e-6));
      assertThat(
              new double[] {
                signal.noiseSigma,
                signal.biasSigma,
                signal.rateSigma,
                signal.phaseSigma,
                signal.lockTime,
                signal.ephemerisAge,
                signal.cn0
              })
          .containsExactly(
              new double[] {
                0.5, 1.5, Broadcasts.WAVELENGTH / 4, Broadcasts.WAVELENGTH / 8, 60, 2300, 41
              },
              within(1e-9));
    }
  }

  @Test
  void theSkyViewGivesEachSatellitesDirectionAndWhyItIsNotUsed() {
    model = new SignalModel(Broadcasts.announcement(22));
    world.sky.get(0).health = Ephemeris.UNHEALTHY;
    world.sky.get(3).start -= 1801;
    step(0, world.store());
    fix.solution.status = Solution.Status.FIX;
    in.signals[1].used = false;
    model.rate(in, fix);
    assertThat(fix.use)
        .startsWith(
            Fix.Use.UNHEALTHY,
            Fix.Use.MASKED,
            Fix.Use.USED,
            Fix.Use.NO_EPHEMERIS,
            Fix.Use.LEFT_OUT);
    assertThat(fix.azimuth).startsWith(0, 10_000, 23_000, 0, 16_000);
    assertThat(fix.elevation).startsWith(0, 2000, 2500, 0, 4500);
    assertThat(List.of(in.count, in.signals[0].prn, in.signals[1].prn, fix.used))
        .containsExactly(2, 3, 5, 1);
  }

  @Test
  void aMapHeightCountsInTheDopOnlyIfItWasUsed() {
    step(0, world.store());
    RealMatrix normal = Scene.information(in, world.user, signal -> 1);
    model.rate(in, fix);
    assertThat(fix.dop[Fix.GDOP])
        .isCloseTo(Math.sqrt(MatrixUtils.inverse(normal).getTrace()), within(1e-4));
    assertThat(fix.used).as("used, without a fix").isZero();
    fix.solution.heightAided = true;
    model.rate(in, fix);
    assertThat(fix.dop[Fix.GDOP])
        .isCloseTo(
            Math.sqrt(MatrixUtils.inverse(normal.add(Scene.information(Scene.UP, 1))).getTrace()),
            within(1e-4));
  }

  @Test
  void aHandoverTellsByHowMuchItMovedTheRange() {
    EphemerisStore store = world.store();
    step(1, store);
    assertThat(in.signals[0].ephemerisJump).as("at the first sight").isNaN();
    step(2, store);
    assertThat(in.signals[0].ephemerisJump).isCloseTo(0, within(0.0));

    Observation observation = world.observe(3);
    Ephemeris next = world.sky.get(0);
    next.issue++;
    next.clockBias += 4;
    System.arraycopy(new double[] {1, -2, 3}, 0, next.residual, 0, 3);
    store.add(Broadcasts.opened(next));
    observation.issue[0] = next.issue;
    model.correct(observation, store, in, fix);
    model.place(in, new double[3], fix);
    Signal signal = in.signals[0];
    double moved =
        signal.range - Scene.vector(signal.position).distance(world.user) - Broadcasts.BIAS;
    assertThat(signal.ephemerisJump).isCloseTo(moved, within(1e-4));
    assertThat(model.issue(1)).isEqualTo(4);
  }

  @Test
  void disagreementIsTheSpreadOfTheClocksThatTheRangesImply() {
    Measurements scene = new Scene(4).at(0);
    scene.signals[1].range += 30;
    scene.signals[3].range -= 12;
    assertThat(SignalModel.disagreement(scene)).isCloseTo(42, within(1e-6));
    scene.signals[4] = new Scene(5).at(0).signals[4];
    scene.count = 5;
    assertThat(SignalModel.disagreement(scene))
        .as("without the range that may be faulty")
        .isCloseTo(12, within(1e-6));
  }
}
