package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NavigatorTest {
  private final Broadcasts world = new Broadcasts(6);
  private final Fix fix = new Fix();
  private final Measurements given = new Measurements();
  private Algorithm algorithm = new LeastSquares();
  private Navigator navigator = navigator(Broadcasts.announcement(5));

  private Navigator navigator(Announcement run) {
    return new Navigator(
        run,
        (in, out) -> {
          given.copyFrom(in);
          algorithm.solve(in, out);
        },
        Stage::ignore);
  }

  private void step(int epoch) {
    navigator.step(world.observe(epoch), world.store(), fix);
  }

  private static Algorithm claiming(Vector3D place, Vector3D velocity) {
    return (in, out) -> {
      out.status = Solution.Status.FIX;
      Scene.set(out.position, place);
      Scene.set(out.velocity, velocity);
    };
  }

  private void assertLinearisedAt(Vector3D place) {
    assertThat(given.approximatePosition).containsExactly(place.toArray(), within(50.0));
  }

  @Test
  void theAlgorithmGetsTheRunsTimeAndMapHeightAndAClearedSolution() {
    step(2);
    algorithm = (in, out) -> out.note = String.valueOf(out.position[0]);
    step(3);
    assertThat(new double[] {given.time, given.mapHeight, given.mapHeightSigma})
        .containsExactly(new double[] {30, 12, 3}, within(1e-9));
    assertThat(fix.solution.note).isEqualTo("NaN");
  }

  @ParameterizedTest
  @CsvSource({"20,600", "1.9,0"})
  void theLastFixIsCarriedForwardUnlessItsVelocityMayBeNoise(double speed, double carried) {
    algorithm = claiming(Scene.START, Scene.EAST.scalarMultiply(speed));
    step(1);
    step(4);
    assertThat(given.approximatePosition)
        .containsExactly(Scene.START.add(carried, Scene.EAST).toArray(), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.89, 2.01})
  void anAbsurdFixIsNotLookedFrom(double radii) {
    algorithm = claiming(Scene.START.scalarMultiply(radii), Vector3D.ZERO);
    step(0);
    assertThat(fix.elevation).startsWith(7500, 2000);
  }

  @Test
  void aUserThatWasMovedFarIsSearchedForAgain() {
    step(0);
    world.user = new Vector3D(new Site(-52, 45, 0).position());
    step(1);
    assertLinearisedAt(world.user);
  }

  @Test
  void theSkyViewIsFromTheFixAndNotFromAStaleGuess() {
    world.user = Scene.START.add(10e3, Scene.EAST);
    step(0);
    world.user = Scene.START;
    step(0);
    assertLinearisedAt(Scene.START.add(10e3, Scene.EAST));
    assertThat(fix.azimuth).startsWith(2000, 10_000, 23_000);
  }

  @Test
  void aSpoiltSearchFallsBackOnTheLastPositionOnlyStraightAfterAFix() {
    step(0);
    Observation spoilt = world.observe(1);
    spoilt.range[2] += 5e7;
    spoilt.range[3] -= 4e7;
    algorithm = (in, out) -> out.status = Solution.Status.AMBIGUOUS;
    navigator.step(spoilt, world.store(), fix);
    assertThat(fix.solution.status).isEqualTo(Solution.Status.AMBIGUOUS);
    navigator.step(spoilt, world.store(), fix);
    assertThat(fix.solution.status).isEqualTo(Solution.Status.NO_CONVERGENCE);
    assertThat(fix.dop[Fix.HDOP]).isNaN();
  }

  @Test
  void aBrokenAlgorithmGivesANamedFailureWithoutNumbers() {
    Map<String, Algorithm> broken =
        Map.of(
            "mine threw java.lang.IllegalStateException: oops at lnss.",
                (in, out) -> {
                  out.position[0] = 1;
                  throw new IllegalStateException("oops");
                },
            "mine threw java.lang.NullPointerException: status", (in, out) -> out.status = null,
            "mine returned a fix whose position is NaN",
                (in, out) -> out.status = Solution.Status.FIX);
    broken.forEach(
        (note, each) -> {
          algorithm = each;
          step(0);
          assertThat(fix.solution.status).isEqualTo(Solution.Status.ALGORITHM_FAILED);
          assertThat(fix.solution.note).startsWith(note);
          assertThat(fix.solution.position[0]).isNaN();
        });
  }

  @Test
  void numbersWithoutAFixAreWithdrawn() {
    algorithm = (in, out) -> out.position[0] = 1;
    step(0);
    assertThat(fix.solution.position[0]).isNaN();
  }

  @Test
  void aBaseMeasuresItsErrorsFromTheSurveyedPosition() {
    navigator = navigator(Broadcasts.announcement(5, Announcement.NO_BASE, Scene.START, "mine"));
    Observation observation = world.observe(4);
    observation.range[0] += 6;
    navigator.step(observation, world.store(), fix);
    Correction sent = navigator.correction;
    assertThat(given.approximatePosition).containsExactly(Scene.START.toArray());
    assertThat(List.of(sent.run, sent.receiver, sent.epoch, sent.time))
        .containsExactly(Broadcasts.RUN, Broadcasts.RECEIVER, 4, observation.time);
    assertThat(Arrays.copyOf(sent.error, sent.count))
        .containsExactly(new double[] {5, -1, -1, -1, -1, -1}, within(1e-4));
  }
}
